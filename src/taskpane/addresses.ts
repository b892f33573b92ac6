import type { Area } from "./workbook";

function columnLetters(column: number): string {
  return (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));
}

export function cellName(row: number, column: number): string {
  return `${columnLetters(column)}${row + 1}`;
}

export function areaName({ row, column, rows, columns }: Area): string {
  return cellName(row, column) + (rows * columns > 1 ? `:${cellName(row + rows - 1, column + columns - 1)}` : "");
}

export function onSheet(sheet: string, cells: string): string {
  return `'${sheet.replaceAll("'", "''")}'!${cells}`;
}

const CELLS = /^(?:[A-Z]{1,3}\d+(?::[A-Z]{1,3}\d+)?|[A-Z]{1,3}:[A-Z]{1,3}|\d+:\d+)$/;

/** The two parts of an address such as 'My book'!$A$1:$J$51, or undefined if it is not one. */
export function parseAddress(address: string): { sheet: string; cells: string } | undefined {
  const match = /^=?(?:'(.+)'|([^']+))!([^!]+)$/.exec(address.trim());
  if (!match) return undefined;
  const cells = match[3].replaceAll("$", "").toUpperCase();
  return CELLS.test(cells) ? { sheet: match[2] || match[1].replaceAll("''", "'"), cells } : undefined;
}

/** The names, each followed if need be by the first number that leaves them all unused. Excel ignores letter case. */
export function unusedNames(wanted: readonly string[], existing: readonly string[]): string[] {
  const taken = new Set(existing.map((name) => name.toLowerCase()));
  for (let n = 1; ; n++) {
    const names = wanted.map((name) => (n === 1 ? name : `${name} ${n}`));
    if (!names.some((name) => taken.has(name.toLowerCase()))) return names;
  }
}
