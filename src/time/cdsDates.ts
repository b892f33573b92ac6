import { InputError } from "../errors";
import { adjust, type Calendar } from "./calendar";
import { addMonths, civil, isoDate, makeDay, type Day } from "./day";
import { formatTenor, type DayOrTenor } from "./tenor";

/** The last 20 March, June, September or December on or before `date`. */
function previousTwentieth(date: Day): Day {
  const { year, month, day } = civil(date);
  const latestMonth = day >= 20 ? month : month - 1;
  return makeDay(year, latestMonth - (latestMonth % 3), 20);
}

/** A date stands as it is. A tenor counts from the June or December after the last roll, on 20 March or 20 September. */
export function cdsMaturity(tradeDate: Day, when: DayOrTenor): Day {
  if (typeof when === "number") return when;
  if (when.unit !== "M" || when.count % 3 !== 0 || when.count < 0) {
    throw new InputError(`${formatTenor(when)} is not a standard CDS tenor. Use whole quarters, such as 6M or 5Y.`);
  }
  const twentieth = previousTwentieth(tradeDate);
  const maturity = addMonths(twentieth, when.count + (civil(twentieth).month % 6 === 3 ? 3 : 0));
  if (maturity <= tradeDate) {
    throw new InputError(`The ${formatTenor(when)} contract expired on ${isoDate(maturity)}. Use a longer tenor.`);
  }
  return maturity;
}

export interface PremiumPeriod {
  readonly start: Day;
  /** The first day that does not accrue. The last period includes the maturity date, so it ends the day after. */
  readonly end: Day;
  readonly payDate: Day;
}

/** The quarterly periods of a standard contract, from the one that is running on the step-in date. */
export function premiumPeriods(stepIn: Day, maturity: Day, calendar: Calendar): PremiumPeriod[] {
  const paid = (date: Day): Day => adjust(date, calendar, "following");
  let twentieth = previousTwentieth(stepIn);
  if (paid(twentieth) > stepIn || twentieth >= maturity) twentieth = addMonths(twentieth, -3);

  const periods: PremiumPeriod[] = [];
  for (;;) {
    const start = paid(twentieth);
    twentieth = addMonths(twentieth, 3);
    const end = paid(twentieth);
    if (end >= maturity) return [...periods, { start, end: maturity + 1, payDate: paid(maturity) }];
    periods.push({ start, end, payDate: end });
  }
}
