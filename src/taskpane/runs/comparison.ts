/** How a repeat compares with the run that it repeats. JavaScript engines differ in the last digits of exp and log. */
import { isBlank, type CellRange, type ResultTable } from "../../cells/cells";
import { hashCells } from "../../cells/inputHash";
import { LIMITS } from "../../cells/limits";
import { isFailure } from "../../errors";
import { greatest } from "../../math/arrays";
import type { Workbook } from "../workbook";
import type { Report } from "./report";
import type { RunRecord } from "./settings";

/** The tolerance is a share of a figure's size. Engines differ at about 1e-9, which a bump or a calibration can magnify. */
const TOLERANCE = 1e-6;
/** A figure below this, such as a residual, is mostly rounding, and is compared as if it were this large. */
const LEAST_SIZE = 1e-3;

export interface Gap {
  /** The gap, as a share of the figure, or of the largest of its column. */
  readonly share: number;
  readonly where: string;
  readonly before: unknown;
  readonly after: unknown;
}

export interface Comparison {
  /** The verdict is `unknown` if the hashes differ and the recorded figures are no longer on their sheet. */
  readonly verdict: "same" | "close" | "different" | "unknown";
  readonly version: string;
  readonly gap?: Gap;
}

/** The figures, without the time that the run took. Notices are left out too, since records without them must still repeat. */
function figuresOf(table: CellRange): CellRange {
  return table
    .filter((row) => row.length !== 2 || row[0] !== "notices")
    .map((row) => row.filter((_, j) => table[0][j] !== "seconds"));
}

export function hashResults(tables: readonly CellRange[]): string {
  return hashCells(tables.flatMap(figuresOf));
}

/** The table under a heading of a report's sheet, as wide as its repeat. */
function tableUnder(sheet: CellRange, heading: string, repeat: ResultTable): CellRange {
  const isHeading = ([first, ...others]: CellRange[number], i: number): boolean =>
    i > 0 && first === heading && others.every(isBlank);
  const below = sheet.slice(sheet.findIndex(isHeading) + 1);
  const end = below.findIndex((row) => row.every(isBlank));
  const cellOf = (row: CellRange[number], j: number): unknown => {
    const cell = row[j] ?? "";
    // An error was written as its text.
    return cell === "#VALUE!" || cell === "#N/A" ? { error: cell, message: "" } : cell;
  };
  return below.slice(0, end < 0 ? undefined : end).map((row) => repeat[0].map((_, j) => cellOf(row, j)));
}

function largestGap(title: string, before: CellRange, after: CellRange): Gap {
  if (before.length !== after.length)
    return { share: Infinity, where: `the rows of ${title}`, before: before.length, after: after.length };
  const sizeOf = (cell: unknown): number => (typeof cell === "number" ? Math.abs(cell) : 0);
  const isSummary = after[0].length === 2 && typeof after[0][1] === "number";
  const columnSizes = after[0].map((_, j) => greatest(after, (row) => sizeOf(row[j])));
  let largest: Gap = { share: 0, where: title, before: "", after: "" };
  after.forEach((row, i) =>
    row.forEach((now, j) => {
      const then = before[i][j];
      const size = Math.max(isSummary ? sizeOf(now) : columnSizes[j], LEAST_SIZE);
      const isSame = then === now || (isFailure(then) && isFailure(now)) || (isBlank(then) && isBlank(now));
      const areFigures = typeof then === "number" && typeof now === "number";
      if (isSame) return;
      const share = areFigures ? Math.abs(now - then) / size : Infinity;
      const name = isSummary ? String(row[0]) : `${String(after[0][j])} on row ${i}`;
      if (share > largest.share) largest = { share, where: `${name} of ${title}`, before: then, after: now };
    }),
  );
  return largest;
}

export async function compareWithRecord(
  workbook: Workbook,
  record: RunRecord,
  { sections }: Report,
  tables: readonly ResultTable[],
): Promise<Comparison> {
  const { version, resultHash } = record;
  if (hashResults(tables) === resultHash) return { verdict: "same", version };
  const sheet = await workbook.read(record.sheet, `1:${LIMITS.rows}`).catch(() => undefined);
  const recorded = sections.map(({ title }, i) => tableUnder(sheet?.cells ?? [], title, tables[i]));
  // The sheet counts only while it still holds the figures that were recorded.
  if (!sheet || hashResults(recorded) !== resultHash) return { verdict: "unknown", version };
  const gaps = sections.map(({ title }, i) => largestGap(title, figuresOf(recorded[i]), figuresOf(tables[i])));
  const gap = gaps.reduce((largest, each) => (each.share > largest.share ? each : largest));
  return { verdict: gap.share <= TOLERANCE ? "close" : "different", version, gap };
}
