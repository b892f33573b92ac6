import { at, InputError } from "../errors";
import { isBlankOrZero, type CellRange, type ResultCell, type ResultTable } from "./cells";
import { refuseLargeResult } from "./limits";

/**
 * Applies `calculate` cell by cell, for a result shaped like the arguments. A single row or column is repeated to fit,
 * as in Excel. Where the cell of a range is blank the result is blank too, so a range may be longer than its contents.
 */
export function elementwise(
  ranges: Readonly<Record<string, CellRange>>,
  calculate: (...cells: unknown[]) => ResultCell,
): ResultTable {
  const all = Object.values(ranges);
  const height = Math.max(...all.map((range) => range.length));
  const width = Math.max(...all.map((range) => range[0].length));
  if (all.some((range) => ![1, height].includes(range.length) || ![1, width].includes(range[0].length))) {
    throw new InputError(
      `${Object.keys(ranges).join(" and ")} have different sizes. Give ranges of one size, or a single cell.`,
    );
  }
  refuseLargeResult(height, width);
  if (height * width === 1) return [[calculate(...all.map((range) => range[0][0]))]];
  return Array.from({ length: height }, (_, i) =>
    Array.from({ length: width }, (_, j) => {
      const cells = all.map((range) => range[i % range.length][j % range[0].length]);
      if (cells.some((cell, k) => isBlankOrZero(cell) && all[k].length * all[k][0].length > 1)) return "";
      return at(`Row ${i + 1}${width > 1 ? `, column ${j + 1}` : ""}`, () => calculate(...cells));
    }),
  );
}
