/** From a function's message to the cell that it is about. */
import { isBlankOrZero, keyword, type Range } from "../tables/cells";
import type { Place } from "./workbook";

export interface Problem {
  readonly message: string;
  readonly place?: Place;
}

/** An argument, under the name that messages know it by. */
export interface Source {
  readonly name: string;
  readonly cells: Range;
  /** Its top left corner, if it is on a sheet. */
  readonly reference?: Place;
}

/** The rows that a message is about, and the cell to show. */
interface Finding {
  readonly input: Source;
  readonly rows: readonly number[];
  readonly column: number;
  /** The message, from where it turns to those rows. */
  readonly cause: string;
}

/** The column that the message names first, or else the one that holds the value it quotes. */
function columnOf(cells: Range, row: number, detail: string): number {
  const words = (detail.match(/\p{L}+/gu) ?? []).slice(0, 2).map(keyword);
  for (const header of cells.slice(0, Math.min(row, 50))) {
    const found = header.findIndex((cell) => typeof cell === "string" && words.includes(keyword(cell)));
    if (found >= 0 && header.filter((cell) => !isBlankOrZero(cell)).length > 1) return found;
  }
  const quoted = cells[row].findIndex((cell) => !isBlankOrZero(cell) && detail.includes(`"${String(cell)}"`));
  return quoted >= 0
    ? quoted
    : Math.max(
        cells[row].findIndex((cell) => !isBlankOrZero(cell)),
        0,
      );
}

export function locate(message: string, inputs: readonly Source[]): Finding | undefined {
  const named = (name: string): Source | undefined => inputs.find((input) => input.name === name);
  // A trade that fails on a market row names both. The last is the cause.
  const places = [...message.matchAll(/\b(\w+) row ([\d,]*\d)(?: \([^:]*\))?(?:, column (\d+))?[^:]*: ?/g)];
  for (const { 0: text, 1: name, 2: number, 3: column, index } of places.reverse()) {
    const [input, row] = [named(name), Number(number.replaceAll(",", "")) - 1];
    if (!input?.cells[row]) continue;
    const detail = message.slice(index + text.length);
    return {
      input,
      rows: [row],
      cause: message.slice(index),
      column: column ? Number(column) - 1 : columnOf(input.cells, row, detail),
    };
  }
  // What is missing for a counterparty has no row of its own, so its trades stand for it.
  const trades = named("trades");
  const column = trades?.cells.flatMap((row) => row.flatMap((cell, j) => (cell === "counterparty" ? [j] : []))).at(0);
  if (!trades || column === undefined) return undefined;
  const party = trades.cells
    .map((row) => row[column])
    .filter((cell): cell is string => typeof cell === "string" && !["", "counterparty"].includes(cell))
    .filter((cell) => message.includes(` ${cell}`))
    .reduce((longest, cell) => (cell.length > longest.length ? cell : longest), "");
  const rows = trades.cells.flatMap((row, i) => (party !== "" && row[column] === party ? [i] : []));
  return rows.length > 0 ? { input: trades, rows, column, cause: message } : undefined;
}

export function placeOf(message: string, inputs: readonly Source[]): Place | undefined {
  const found = locate(message, inputs);
  const { reference } = found?.input ?? inputs.find(({ name }) => name === /^\w+/.exec(message)?.[0]) ?? {};
  if (!reference) return undefined;
  return {
    sheet: reference.sheet,
    row: reference.row + (found?.rows[0] ?? 0),
    column: reference.column + (found?.column ?? 0),
  };
}
