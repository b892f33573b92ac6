/** How large an input or a result may be. Each limit is far above real use, and is checked before the work starts. */
import { InputError } from "../errors";

const MEGABYTE = 2 ** 20;

export const LIMITS = {
  fileBytes: 64 * MEGABYTE,
  /** The parts of a workbook that one sheet needs. */
  unzippedBytes: 160 * MEGABYTE,
  /** The size of a worksheet. */
  rows: 1_048_576,
  columns: 16_384,
  /** Rows times columns, of a file or of a range without its blank end. */
  cells: 10_000_000,
  /** The text of one cell. */
  characters: 32_767,
  resultCells: 5_000_000,
  /** The most quotes of one curve. A spline's are solved together, at the cube of their number. */
  curveQuotes: 20_000,
  splineQuotes: 1_200,
  /** Calls within calls, on the command line. */
  nesting: 64,
} as const;

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** The message is such as: "trades has 2,000,000 rows, and the limit is 1,048,576. Split it." */
export function refuseAbove(limit: number, count: number, subject: string, things: string, advice: string): void {
  if (count > limit) {
    throw new InputError(
      `${subject} has ${formatCount(count)} ${things}, and the limit is ${formatCount(limit)}. ${advice}`,
    );
  }
}

export function refuseLargeTable(rows: number, columns: number, subject: string, advice: string): void {
  refuseAbove(LIMITS.rows, rows, subject, "rows", advice);
  refuseAbove(LIMITS.columns, columns, subject, "columns", advice);
  refuseAbove(LIMITS.cells, rows * columns, subject, "cells", advice);
}

const SPILL = "It is too large to spill: work on part of the input at a time.";

/** Every result must fit on a sheet. */
export function refuseBeyondSheet(rows: number, columns: number): void {
  refuseAbove(LIMITS.rows, rows, "The result", "rows", SPILL);
  refuseAbove(LIMITS.columns, columns, "The result", "columns", SPILL);
}

/** Checks a result whose rows and columns both grow with the input, so that a small call can ask for a vast one. */
export function refuseLargeResult(rows: number, columns: number): void {
  refuseBeyondSheet(rows, columns);
  refuseAbove(LIMITS.resultCells, rows * columns, "The result", "cells", SPILL);
}

export function refuseManyBytes(limit: number, bytes: number, subject: string): void {
  if (bytes > limit)
    throw new InputError(
      `${subject} is over the limit of ${limit / MEGABYTE} MB. Keep only the rows and columns that you need.`,
    );
}
