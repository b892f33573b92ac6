/** The observations that a statistic uses: which rows, and which of their zeros are really blank cells. */
import { show, type CellRange } from "../../../cells/cells";
import { choice, oneOf } from "../../../cells/choices";
import { readDate } from "../../../cells/dates";
import type { Fields } from "../../../cells/fields";
import { wholeNumber } from "../../../cells/quantities";
import { InputError, UnavailableError } from "../../../errors";
import { greatest, lastAtOrBefore, sortedUnique, sum } from "../../../math/arrays";
import { isoDate } from "../../../time/day";
import type { Series } from "../../market/read/history";
import { chooseColumn, readColumns, type Columns } from "./columns";

export const SAMPLE_KEYS = ["column", "start", "end", "window", "zeros"] as const;
export const SERIES_KEYS = [...SAMPLE_KEYS, "transform"] as const;
type SampleOptions = Fields<(typeof SAMPLE_KEYS)[number]>;

/** Squares and their sums stay finite within this. */
const LARGEST = 1e100;

export interface Variable {
  readonly source: Columns;
  readonly series: Series;
}

export interface Sample {
  /** Dates, oldest first, or else row numbers in the first variable's range. */
  readonly keys: readonly number[];
  readonly columns: readonly Float64Array[];
  /** Rows inside the sample that were left out because a value is missing. */
  readonly skipped: number;
}

/** Whether a 0 at a key is out of the series' reach: its neighbours are both on one side of it, many steps away. */
function strayZeroTest(values: ReadonlyMap<number, number>): (key: number) => boolean {
  const keys = [...values.keys()];
  const levels = [...values.values()];
  const steps = levels.slice(1).map((level, i) => Math.abs(level - levels[i]));
  const smallest = -greatest(steps, (step) => (step > 0 ? -step : -Infinity));
  const reach = Math.max((10 * sum(steps, (step) => step)) / steps.length, 2 * smallest);
  return (key) => {
    const before = lastAtOrBefore(keys, key);
    const neighbours = levels.slice(Math.max(before, 0), before + 2);
    return (
      keys.length > 1 && (neighbours.every((level) => level > reach) || neighbours.every((level) => level < -reach))
    );
  };
}

/** How many rows of zeros at the end are blank cells: all of them, if so long a run is unlikely among the zeros before it. */
function padding(isZero: readonly boolean[], endsStray: boolean): number {
  const before = isZero.lastIndexOf(false) + 1;
  const run = isZero.length - before;
  const share = (isZero.slice(0, before).filter(Boolean).length + 1) / (before + 2);
  return endsStray || share ** run < 0.01 ? run : 0;
}

function chooseRows(keys: readonly number[], { name, isDated }: Columns, options: SampleOptions): number[] {
  const start = options.optional("start", readDate);
  const end = options.optional("end", readDate);
  if (!isDated && (start ?? end) !== undefined)
    throw new InputError(`start and end need dates, but ${name} has none. Select its dates too.`);
  const inRange = keys.filter((key) => key >= (start ?? key) && key <= (end ?? key));
  const window = options.optional("window", wholeNumber(1, 1_000_000)) ?? inRange.length;
  if (window > inRange.length)
    throw new UnavailableError(`window is ${window}, but ${name} has only ${inRange.length} values. Shorten it.`);
  return inRange.slice(inRange.length - window);
}

/** The rows on which every variable has a value. Desktop Excel hands a blank over as 0, and the option `zeros` settles any doubt. */
export function readSample(variables: readonly Variable[], options: SampleOptions): Sample {
  const rule = options.optional("zeros", choice({ values: "keep", blanks: "skip" }, { keep: "keep", skip: "skip" }));
  const read = variables.map(({ source, series: { values, zeros } }) => {
    const isInDoubt = rule === undefined && !source.keepsBlanks && zeros.size > 0;
    return { source, values, zeros, isInDoubt, isStray: isInDoubt ? strayZeroTest(values) : (): boolean => false };
  });
  const [first] = read;
  const { isDated, top } = first.source;
  const present = sortedUnique([...first.values.keys(), ...first.zeros]);
  let keys = present.filter((key) =>
    read.every(({ values, zeros }) => values.has(key) || (zeros.has(key) && rule !== "skip")),
  );
  if (first.isInDoubt) {
    const isZero = keys.map((key) => read.every(({ zeros }) => zeros.has(key)));
    keys = keys.slice(0, keys.length - padding(isZero, first.isStray(Infinity)));
  }
  // A dated series has holidays. Anywhere else a missing value is a surprise, and is asked about.
  if (isDated) keys = keys.filter((key) => !(first.zeros.has(key) && first.isStray(key)));
  keys = chooseRows(keys, first.source, options);

  const columns = read.map(({ source, values, zeros, isStray }) => {
    const place = (key: number): string =>
      `${source.name} ${isDated ? `on ${isoDate(key)}` : `row ${source.top + key}`}`;
    return Float64Array.from(keys, (key) => {
      if (zeros.has(key) && isStray(key)) {
        throw new InputError(
          `${place(key)} is 0, far from its neighbours, and may be a blank cell. Add the option zeros=blanks to skip such rows, or zeros=values to use them.`,
        );
      }
      const value = values.get(key) ?? 0;
      if (Math.abs(value) > LARGEST) throw new InputError(`${place(key)}: ${show(value)} is too large. Rescale it.`);
      return value;
    });
  });
  const from = keys[0];
  const to = keys[keys.length - 1];
  const spanned = isDated ? first.source.dates.filter((date) => date >= from && date <= to).length : to - from + 1;
  return {
    keys: isDated ? keys : keys.map((key) => top + key),
    columns,
    skipped: keys.length > 0 ? spanned - keys.length : 0,
  };
}

export function requireObservations(name: string, count: number, least: number): void {
  if (count < least)
    throw new UnavailableError(`${name} gives ${count} observations, and at least ${least} are needed. Add more.`);
}

export function requireVariation(name: string, values: Float64Array): void {
  if (values.every((value) => Math.abs(value - values[0]) <= 1e-13 * Math.abs(values[0])))
    throw new UnavailableError(
      `${name} is ${show(values[0])} throughout, so there is nothing to measure. Check the range.`,
    );
}

const readTransform = oneOf(["level", "change", "log", "logReturn"], {
  none: "level",
  difference: "change",
  diff: "change",
});

/** One series, oldest first, after the option `transform`. */
export function readOneSeries(
  range: CellRange,
  name: string,
  options: Fields<(typeof SERIES_KEYS)[number]>,
  least: number,
): { values: Float64Array; skipped: number } {
  const source = readColumns(range, name, options.reading);
  const transform = options.optional("transform", readTransform) ?? "level";
  const { keys, columns, skipped } = readSample(
    [{ source, series: chooseColumn(source, options.cell("column")) }],
    options,
  );
  const levels = columns[0].map((value, i) => {
    if (!transform.startsWith("log")) return value;
    if (value > 0) return Math.log(value);
    const place = source.isDated ? `on ${isoDate(keys[i])}` : `row ${keys[i]}`;
    throw new InputError(`${name} ${place}: ${show(value)} has no logarithm. Use transform=change.`);
  });
  const isChange = transform === "change" || transform === "logReturn";
  const values = isChange ? levels.subarray(1).map((level, i) => level - levels[i]) : levels;
  requireObservations(name, values.length, least);
  requireVariation(name, values);
  return { values, skipped };
}
