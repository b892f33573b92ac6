/** Forecasts of VaR day by day, and their tests. */
import { summaryOf, tableOf, type ResultTable } from "../../../cells/cells";
import { oneOf } from "../../../cells/choices";
import type { Fields } from "../../../cells/fields";
import { refuseAbove } from "../../../cells/limits";
import { readDays } from "../../../cells/quantities";
import { InputError, UnavailableError } from "../../../errors";
import { addOn, BASEL_CONFIDENCE, BASEL_DAYS, clustering, coverage, type Coverage } from "../../../risk/backtest";
import type { Measures } from "../../../risk/historicalVar";
import { DAILY_DECAY, ewmaLaw, lawMeasures, sampleLaw, unitMeasures } from "../../../risk/parametric";
import { slidingMeasures, windowsOfCount } from "../../../risk/windows";
import type { VarFigures } from "../read/figures";
import { LAW_KEYS, MOST_SCENARIOS, readDecay, readDegrees, refuseKeys, riskSettings } from "../read/varOptions";
import { shortfallNote } from "./outcomes";

export const ROLLING_KEYS = ["window", "method", "quantile", "decay", ...LAW_KEYS] as const;
type RollingOptions = Fields<(typeof ROLLING_KEYS)[number]>;

/** The limit on days times the window's length, which a cell works through without a worker. */
const MOST_STEPS = 20_000_000;

interface Forecast {
  /** The day's position among the figures. */
  readonly day: number;
  readonly var: number;
}

/** Each from the window that ends the day before. */
function forecasts({ values }: VarFigures, confidence: unknown, given: RollingOptions): (Forecast & Measures)[] {
  const settings = riskSettings(confidence, given);
  const length = given.optional("window", readDays(2, MOST_SCENARIOS)) ?? BASEL_DAYS;
  if (values.length <= length)
    throw new UnavailableError(
      `pnl has ${values.length} days, and the first forecast needs a window of ${length} before it. Add history, or set a shorter window.`,
    );
  const windows = windowsOfCount(values.length - 1, length);
  refuseAbove(MOST_STEPS, windows.length * length, "The rolling VaR", "steps, days times window", "Shorten either.");
  const method =
    given.optional("method", oneOf(["historical", "parametric", "ewma"], { normal: "parametric" })) ?? "historical";
  const unread = { historical: ["decay", ...LAW_KEYS], parametric: ["quantile", "decay"], ewma: ["quantile"] } as const;
  refuseKeys(given, unread[method], `method=${method}`);

  const unit = unitMeasures(settings.confidence, readDegrees(given));
  const decay = given.optional("decay", readDecay) ?? DAILY_DECAY;
  const fromLaw = (pnl: readonly number[]): Measures =>
    lawMeasures(method === "ewma" ? ewmaLaw(pnl, decay, false) : { ...sampleLaw(pnl), mean: 0 }, unit, 1);
  const all =
    method === "historical"
      ? slidingMeasures(values, windows, settings)
      : windows.map(({ from, to }) => fromLaw(values.slice(from, to)));
  return all.map((own, i) => ({ ...own, day: length + i }));
}

function isException({ values }: VarFigures, forecast: Forecast): boolean {
  return -values[forecast.day] > forecast.var;
}

export function rollingTable(figures: VarFigures, confidence: unknown, given: RollingOptions): ResultTable {
  const { dates, values } = figures;
  const isConservative = riskSettings(confidence, given).quantile === "conservative";
  return tableOf(forecasts(figures, confidence, given), {
    [dates ? "date" : "number"]: ({ day }) => dates?.[day] ?? day + 1,
    pnl: ({ day }) => values[day],
    var: (forecast) => forecast.var,
    exception: (forecast) => Number(isException(figures, forecast)),
    es: ({ es }) => es,
    ...(isConservative && { note: shortfallNote }),
  });
}

/** The user's own forecasts. Days without one are not tested. */
function givenForecasts(vars: readonly (number | undefined)[]): Forecast[] {
  const known = vars.flatMap((figure, day) => (figure === undefined ? [] : [{ day, var: figure }]));
  if (known.length === 0) throw new UnavailableError("pnl has a var column with no figures. Fill it, or leave it out.");
  if (2 * known.filter((forecast) => forecast.var < 0).length > known.length)
    throw new InputError("pnl: most of its var column is negative. VaR is positive for a loss, so change its sign.");
  return known;
}

/** The add-on is only defined for 250 days at 99%. */
export function coverageSummary(
  { days, exceptions, expected, zone, ...tests }: Coverage,
  baselExceptions?: number,
): object {
  return {
    days,
    exceptions,
    expected,
    zone,
    addOn: baselExceptions === undefined ? "" : addOn(baselExceptions),
    ...tests,
  };
}

export function backtestSummary(
  figures: VarFigures,
  confidence: unknown,
  given: Fields<(typeof ROLLING_KEYS)[number] | "days">,
): ResultTable {
  const { vars, dates, values } = figures;
  const level = riskSettings(confidence, given).confidence;
  // VAR.ROLLING's table may come with the options that made it.
  if (vars && !figures.isRolling) refuseKeys(given, ROLLING_KEYS, "a table with its own var column");
  const all = vars ? givenForecasts(vars) : forecasts(figures, confidence, given);
  const days = given.optional("days", readDays(1, MOST_SCENARIOS)) ?? all.length;
  if (days > all.length)
    throw new UnavailableError(`days is ${days}, but only ${all.length} days have a VaR. Lower it, or add history.`);
  const tested = all.slice(-days);
  const hits = tested.map((forecast) => isException(figures, forecast));
  const count = (some: readonly boolean[]): number => some.filter(Boolean).length;
  const covered = coverage(count(hits), days, level);
  const latest = level === BASEL_CONFIDENCE && days >= BASEL_DAYS ? count(hits.slice(-BASEL_DAYS)) : undefined;
  return summaryOf({
    ...coverageSummary(covered, latest),
    ...clustering(hits, covered.kupiec),
    latestExceptions: latest ?? "",
    ...(dates && { start: dates[tested[0].day], end: dates[tested[days - 1].day] }),
    skippedDays: figures.skipped + (vars ? values.length - all.length : 0),
  });
}
