import { isBlankOrZero, type CellRange } from "./cells";

/** Hosts differ in the digits that they keep, and in whether they pass on TRUE and "7" as they are. */
function canonical(cell: unknown): string {
  const number = typeof cell === "object" ? NaN : Number(cell);
  if (Number.isFinite(number)) return number === 0 ? "" : number.toPrecision(12);
  return typeof cell === "string" ? cell : "#";
}

/**
 * 64 bits that change when a table does. Blank rows and margins do not count, nor does a blank differ from 0, since
 * Excel may hand over either for the other. Report sheets store these, so the rule must never change.
 */
export function hashCells(range: CellRange): string {
  const rows = range.filter((row) => !row.every(isBlankOrZero));
  const margin = rows.reduce(
    (least, row) =>
      Math.min(
        least,
        row.findIndex((cell) => !isBlankOrZero(cell)),
      ),
    Infinity,
  );
  let high = 0x811c9dc5;
  let low = 0x6a09e667;
  rows.forEach((row, i) =>
    row.forEach((cell, j) => {
      const value = isBlankOrZero(cell) ? "" : canonical(cell);
      const text = value && `${i},${j - margin},${value.length},${value}`;
      for (let k = 0; k < text.length; k++) {
        high = Math.imul(high ^ text.charCodeAt(k), 0x01000193);
        low = Math.imul(((low << 13) | (low >>> 19)) ^ text.charCodeAt(k), 0x9e3779b1);
      }
    }),
  );
  // The letter keeps a spreadsheet from reading it as a number.
  return `h${[high, low].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("")}`;
}
