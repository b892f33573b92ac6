/** Charts as data, which the pane draws and a report sheet makes native. */
import type { ResultCell, ResultTable } from "../cells/cells";
import { sortedUnique } from "../math/arrays";

export interface ChartSeries {
  readonly label: string;
  /** There is one value for each x. A line runs on over a null. */
  readonly values: readonly (number | null)[];
  readonly points?: boolean;
  /** Series of one group share a colour, and the first stands for them in the pane's legend. */
  readonly group?: number;
}

export interface Chart {
  readonly title: string;
  readonly kind: "lines" | "bars";
  /** `date` makes it an axis of dates. */
  readonly xLabel: string;
  /** The values of x are in ascending order. */
  readonly x: readonly number[];
  readonly series: readonly ChartSeries[];
  readonly inPercent?: boolean;
}

export type ChartRow = Partial<Record<string, ResultCell>>;

/** A table's rows, by column name. */
export function rowsOf([header, ...rows]: ResultTable): ChartRow[] {
  return rows.map((row) => Object.fromEntries(header.map((name, j) => [name as string, row[j]])));
}

/** A summary's values, by key. */
export function keysOf(summary: ResultTable): ChartRow {
  return Object.fromEntries(summary.map(([key, value]) => [key as string, value]));
}

export interface Line extends Omit<ChartSeries, "values"> {
  readonly rows: readonly ChartRow[];
  readonly y: string;
}

/** Lines over the column `x`, each from rows of its own. One with no figures is left out. */
export function lineChart(title: string, x: string, lines: readonly Line[], more?: Partial<Chart>): Chart {
  const drawn = lines
    .map(({ rows, y, ...look }) => ({
      look,
      points: new Map(
        rows.flatMap(({ [x]: at, [y]: value }) =>
          typeof at === "number" && typeof value === "number" ? [[at, value] as const] : [],
        ),
      ),
    }))
    .filter(({ points }) => points.size > 0);
  const all = sortedUnique(drawn.flatMap(({ points }) => [...points.keys()]));
  const series = drawn.map(({ look, points }) => ({ ...look, values: all.map((at) => points.get(at) ?? null) }));
  return { title, kind: "lines", xLabel: x, x: all, series, ...more };
}

/** Counts in about the square root of as many bins as there are values, each of a round width. */
export function histogram(title: string, xLabel: string, values: readonly number[]): Chart {
  const sorted = [...values].sort((a, b) => a - b);
  const rough = (sorted[sorted.length - 1] - sorted[0]) / Math.min(Math.ceil(1.5 * Math.sqrt(sorted.length)), 60) || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const width = power * ([1, 2, 5].find((step) => step * power >= rough) ?? 10);
  const binOf = (value: number): number => Math.round(value / width);
  const first = binOf(sorted[0]);
  const counts = Array<number>(binOf(sorted[sorted.length - 1]) - first + 1).fill(0);
  for (const value of sorted) counts[binOf(value) - first]++;
  const x = counts.map((_, i) => (first + i) * width);
  return { title, kind: "bars", xLabel, x, series: [{ label: "Scenarios", values: counts }] };
}
