/** A default model's probabilities as a credit curve, which is what CDS and CVA take. */
import { UnavailableError } from "../../errors";
import { CDS_CALENDAR, type CreditCurve, type CreditQuote } from "../../market/creditCurve";
import { decayCurve } from "../../market/decayCurve";
import { yearsBetween, type Day } from "../../time/day";
import { dayFrom, months, type DayOrTenor } from "../../time/tenor";

/** Below this, one less the probability of default no longer holds the survival to six digits. */
const LEAST_SURVIVAL = 1e-9;
/** The greatest hazard rate is under the most that a market's bootstrap looks for. */
const GREATEST_HAZARD = 90;

export interface CurveNode {
  readonly tenor: DayOrTenor;
  readonly date: Day;
}

/** Monthly for three years, quarterly to ten, then yearly to the horizon; and on each of `dates`. */
export function curveNodes(asOf: Day, horizonYears: number, dates: readonly Day[] = []): CurveNode[] {
  const tenors = new Map<Day, DayOrTenor>(dates.filter((date) => date > asOf).map((date) => [date, date]));
  for (let count = 0; count < 12 * horizonYears;) {
    if (count < 36) count += 1;
    else count += count < 120 ? 3 : 12;
    tenors.set(dayFrom(asOf, months(count)), months(count));
  }
  return [...tenors].map(([date, tenor]) => ({ date, tenor })).sort((a, b) => a.date - b.date);
}

/** The curve's quotes are `pd`, so a market builds the same curve from them. They never fall, and end where default is all but certain. */
export function modelCurve(
  asOf: Day,
  nodes: readonly CurveNode[],
  defaultBy: (years: number) => number,
  recovery: number,
  calendar = CDS_CALENDAR,
): CreditCurve {
  const dates: Day[] = [asOf];
  const logs: number[] = [0];
  const quotes: CreditQuote[] = [];
  for (const { date, tenor } of nodes) {
    const last = quotes.length;
    const quote = Math.max(defaultBy(yearsBetween(asOf, date)), quotes.at(-1)?.quote ?? 0);
    const log = Math.log1p(-quote);
    if (1 - quote < LEAST_SURVIVAL || logs[last] - log > GREATEST_HAZARD * yearsBetween(dates[last], date)) break;
    dates.push(date);
    logs.push(log);
    quotes.push({ tenor, quote, source: { label: `quote ${last + 1}` } });
  }
  if (quotes.length === 0)
    throw new UnavailableError(
      "Default within a month is all but certain, so there is no curve. Check the units of the inputs.",
    );
  return { instrument: "pd", quotes, recovery, calendar, ...decayCurve(dates, logs, "logLinear") };
}
