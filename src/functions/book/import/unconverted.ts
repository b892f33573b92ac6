import { isBlankOrZero, type CellRange, type ResultCell, type ResultTable } from "../../../cells/cells";

/** A range as a result, for another function to read as it would the range. The blank rows at its end are left off. */
export function unconverted(range: CellRange): ResultTable {
  const height = range.findLastIndex((row) => !row.every(isBlankOrZero)) + 1;
  const cellOf = (cell: unknown): ResultCell =>
    typeof cell === "object" && cell !== null ? "#VALUE!" : ((cell ?? "") as ResultCell);
  return range.slice(0, height).map((row) => row.map(cellOf));
}
