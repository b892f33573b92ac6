import { hashCells } from "../../tables/inputHash";

/**
 * A short text that changes when the cells do. A report sheet uses it to mark results whose inputs have changed.
 * @customfunction INPUT.HASH
 * @param cells Any range. Blank rows and margins do not count, and a blank is the same as 0.
 */
export function inputHash(cells: unknown[][]): unknown[][] {
  return [[hashCells(cells)]];
}
