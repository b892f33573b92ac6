import { show, type CellRange, type ResultTable } from "../../../cells/cells";
import { oneOf } from "../../../cells/choices";
import { refuseAbove } from "../../../cells/limits";
import { readOptions } from "../../../cells/options";
import { readRate } from "../../../cells/quantities";
import { at, InputError, UnavailableError } from "../../../errors";
import { commonChanges, type Levels } from "../../../risk/changes";
import { covariance } from "../../../risk/parametric";
import { isoDate } from "../../../time/day";
import { readHistory, type Series } from "../../market/read/history";
import { MOST_HOLDINGS } from "../read/holdings";
import { readDecay, readSpan, SPAN_KEYS } from "../read/varOptions";
import { emptyDays, realZeros } from "../read/zeros";

const CHANGES = {
  simple: (before, after) => (after - before) / before,
  log: (before, after) => Math.log(after / before),
  absolute: (before, after) => after - before,
} satisfies Record<string, (before: number, after: number) => number>;

/** The limit on series squared times days. */
const MOST_PRODUCTS = 2e9;

function prices({ heading, values }: Series): Levels {
  for (const [date, value] of values)
    if (value < 0)
      throw new InputError(
        `it is ${show(value)} on ${isoDate(date)}, which is no price. Give levels; for rates, add changes=absolute.`,
      );
  return { heading, values: new Map([...values].filter(([, value]) => value > 0)) };
}

/** The VAR.COVARIANCE matrix, with names above and beside it. Its corner says how many changes it rests on. */
export function covarianceTable({ history, options }: { history: CellRange; options?: CellRange }): ResultTable {
  const given = readOptions(options, [...SPAN_KEYS, "changes", "decay"]);
  const kind = given.optional("changes", oneOf(["simple", "log", "absolute"], { relative: "simple" })) ?? "simple";
  const { dates, series } = readHistory(history, given.reading);
  if (series.length === 0) throw new UnavailableError("history has no column of values. Select them with their dates.");
  refuseAbove(MOST_HOLDINGS, series.length, "history", "series", "Leave some out.");
  const empty = emptyDays(dates, series);
  const levels = series.map((own): Levels => {
    if (kind !== "absolute") return at(`history column ${show(own.heading)}`, () => prices(own));
    const scaled = given.reading.units ? own.as(readRate) : own;
    const zeros = realZeros(scaled, empty).map((date) => [date, 0] as const);
    return { heading: own.heading, values: new Map([...scaled.values, ...zeros]) };
  });
  const { starts, ends, dropped } = commonChanges(dates, levels, readSpan(given));
  if (ends.length < 2) throw new UnavailableError("One change is too few to estimate a covariance from. Add history.");
  refuseAbove(MOST_PRODUCTS, series.length ** 2 * ends.length, "The covariance", "products", "Set a window.");
  const days = ends.map((end, i) =>
    Float64Array.from(levels, ({ values }) => CHANGES[kind](values.get(starts[i]) ?? NaN, values.get(end) ?? NaN)),
  );
  const names = series.map(({ heading }) => heading);
  return [
    [`Changes: ${ends.length}. Dates dropped: ${dropped.length}.`, ...names],
    ...covariance(days, given.optional("decay", readDecay)).map((row, i) => [names[i], ...row]),
  ];
}
