import { InputError } from "../errors";
import { headingKey, isBlankOrZero, isErrorCell, isMissingMark, type Range, type Reading } from "./cells";
import { listOf } from "./choices";
import { columnReaders, type CellOf } from "./columns";
import { dateOrderOf } from "./dates";
import { blanksIn, Fields, type Blanks } from "./fields";
import { Vocabulary, type TableShape } from "./headers";
import { forTable } from "./units";

export type { TableShape };

/** The header is looked for among this many rows that are not blank. */
export const MOST_TITLE_ROWS = 50;
const NOTE_LABEL =
  /^\s*(sources?|notes?|comments?|as of( date)?|generated( on| at| by)?|exported( on| at| by)?|(last )?updated|(grand |sub)?total)\s*$/i;

export interface Row<K extends string> {
  /** Such as "quotes row 4", counted from the top of the range. */
  readonly place: string;
  readonly fields: Fields<K>;
}

const looksNumeric = (cell: unknown): boolean =>
  typeof cell === "number" || (typeof cell === "string" && /^\s*[-+(.]?\d/.test(cell));
/** Reports rule off their headers with dashes. */
const isFiller = (cell: unknown): boolean =>
  isBlankOrZero(cell) || (typeof cell === "string" && /^\s*[-=_]+\s*$/.test(cell));

/** Words alone on their row. A lone number or tenor is a row with something missing, not a title. */
function isTitle([first, second]: readonly unknown[]): boolean {
  if (typeof first !== "string" || second !== undefined || isErrorCell(first)) return false;
  return !looksNumeric(first) || /^\W*\d[\d,]* (rows?|records?|trades?)\b/i.test(first);
}

/**
 * A label and its value, such as "Source:" and a name, or a total. Total may be a counterparty, so where a name
 * could stand, a row without a colon must also lack more of what a row needs than a slip would explain.
 */
function isNote([label, ...rest]: readonly unknown[], lacks: number, mayBeName: boolean): boolean {
  if (typeof label !== "string") return false;
  if (label.trimEnd().endsWith(":")) return rest.length < 2 || lacks >= 2;
  return NOTE_LABEL.test(label) && (lacks >= 2 || !mayBeName);
}

/** The row that looks most like the header, if any does. */
function headerRow<K extends string>(range: Range, vocabulary: Vocabulary<K>): number | undefined {
  let [top, best, seen] = [-1, 0, 0];
  for (let i = 0; i < range.length && seen < MOST_TITLE_ROWS; i++) {
    if (range[i].every(isFiller)) continue;
    const score = vocabulary.score(range[i]);
    if (score > best) [top, best] = [i, score];
    seen++;
  }
  return best < 3 ? undefined : top;
}

/** The cells under one heading, for a table whose shape depends on them. There are none if it lacks the column. */
export function cellsUnder<K extends string>(range: Range, shape: TableShape<K>, column: K): unknown[] {
  const vocabulary = new Vocabulary(shape);
  const top = headerRow(range, vocabulary);
  const position = top === undefined ? -1 : vocabulary.position(range[top], column);
  return top === undefined || position < 0 ? [] : range.slice(top + 1).map((cells) => cells[position]);
}

/** The rows of a table under its header, without blank rows, titles, notes or repeats of the header. */
export function readTable<const K extends string>(range: Range, shape: TableShape<K>, given: Reading): Row<K>[] {
  const { name, required, hasTitles = true } = shape;
  const filled: { cells: readonly unknown[]; number: number }[] = [];
  range.forEach((cells, i) => cells.every(isFiller) || filled.push({ cells, number: i + 1 }));
  if (filled.length === 0)
    throw new InputError(`${name} is empty. Select a table with the columns ${listOf(required, "and")}.`);

  const vocabulary = new Vocabulary(shape);
  const row = headerRow(range, vocabulary);
  if (row === undefined) {
    throw new InputError(`${name} has no header row. Include one that names the columns ${listOf(required, "and")}.`);
  }
  const top = filled.findIndex(({ number }) => number === row + 1);
  const headings = filled[top].cells;
  const header = vocabulary.read(headings);
  const positionOf = (column: K): number => header.columns.get(column)?.position ?? -1;
  const needed = required.map(positionOf);

  const isHeader = (cells: readonly unknown[], number: number): boolean => {
    const repeats = (_: unknown, j: number): boolean => headingKey(cells[j]) === headingKey(headings[j]);
    if (needed.length === 0 ? !headings.every(repeats) : !needed.every((j) => repeats(null, j))) return false;
    if (cells.every((cell, j) => isBlankOrZero(cell) || repeats(cell, j))) return true;
    throw new InputError(`${name} row ${number} is a second header, with other columns. Line them up under one.`);
  };
  const isData = ({ cells, number }: (typeof filled)[number]): boolean => {
    if (isHeader(cells, number)) return false;
    const lacks = needed.reduce((count, j) => count + Number(isBlankOrZero(cells[j])), 0);
    // Nearly every row is whole, and no note is that wide.
    if (needed.length > 2 && lacks === 0) return true;
    const words = cells.filter((cell) => !isBlankOrZero(cell));
    if (words.every((cell) => isMissingMark(cell) && !isErrorCell(cell)) && words.length > 1) return false;
    const mayBeName = !["instrument", "tenor", "date"].some((column) => cells[positionOf(column as K)] === words[0]);
    return !(hasTitles && isTitle(words)) && !isNote(words, lacks, mayBeName);
  };
  const body = filled.slice(top + 1).filter(isData);

  // Sorting a range with its header leaves data above it, which must not pass for a title.
  const pattern = (cells: readonly unknown[]): string =>
    needed.map((j) => (isBlankOrZero(cells[j]) ? "-" : looksNumeric(cells[j]) ? "9" : "a")).join("");
  const stray = filled
    .slice(0, top)
    .find(
      (row) =>
        /^[a9]*9[a9]*$/.test(pattern(row.cells)) &&
        (body.length === 0 || pattern(row.cells) === pattern(body[0].cells)) &&
        isData(row),
    );
  if (stray)
    throw new InputError(
      `${name} row ${stray.number} looks like data, but is above the header. Move the header to the top.`,
    );

  const data = body.map(({ cells }) => cells);
  const dated = { ...forTable(given, name), dateOrder: given.dateOrder ?? dateOrderOf(data) };
  const blanks = blanksIn(range.slice(filled[top].number));
  const table = { name, blanks, ...columnReaders(header, data, shape, dated) };
  return body.map(({ cells, number }) => new TableRow(table, cells, number));
}

interface TableLayout<K extends string> {
  readonly name: string;
  readonly readers: ReadonlyMap<K, CellOf>;
  readonly reading: Reading;
  readonly blanks: Blanks;
}

/** It holds as little as it can, since a book's rows all stay in memory while it is valued. */
class TableRow<K extends string> implements Row<K> {
  constructor(
    private readonly table: TableLayout<K>,
    private readonly cells: readonly unknown[],
    private readonly number: number,
  ) {}

  get place(): string {
    return `${this.table.name} row ${this.number}`;
  }

  get fields(): Fields<K> {
    const { cells, table } = this;
    return new Fields((column) => table.readers.get(column)?.(cells), table.reading, table.blanks);
  }
}

/** A row's place with the cells that a user knows it by, such as "quotes row 4 (deposit 6M)". */
export function labelled<K extends string>({ place, fields }: Row<K>, ...columns: K[]): string {
  const words = columns
    .map((column) => fields.cell(column))
    .filter((cell) => !isBlankOrZero(cell) && typeof cell !== "object")
    .map((cell) => String(cell).trim().slice(0, 30));
  return words.length > 0 ? `${place} (${words.join(" ")})` : place;
}
