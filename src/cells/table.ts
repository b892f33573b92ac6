import { InputError, KeelError, unlessRefused, type Location, type Source } from "../errors";
import { listOf } from "../names";
import { headingKey, isBlankOrZero, isErrorCell, isMissingMark, keyword, type CellRange, type Reading } from "./cells";
import { columnReaders, type CellOf } from "./columns";
import { dateOrderOf } from "./dates";
import { blanksIn, Fields, hasZerosForBlanks, type Blanks } from "./fields";
import { NAME_COLUMNS, readHeader, type Header } from "./headings/header";
import type { Column, TableShape } from "./headings/shape";
import { Vocabulary, type Match } from "./headings/vocabulary";
import { headingOf } from "./headings/words";
import { fieldAt, termRefusals } from "./terms";
import { forTable } from "./units";
import { reportUnused } from "./unusedColumns";

export type { TableShape };

/** The header is looked for among this many rows that are not blank. */
export const MOST_TITLE_ROWS = 50;
/** One of Keel's own names for a column, or two other names. */
const LEAST_SCORE = 3;
const NOTE_LABEL =
  /^\s*(sources?|notes?|comments?|as of( date)?|generated( on| at| by)?|exported( on| at| by)?|(last )?updated|(grand |sub)?total|total général|sous-total|remarques?|commentaires?)\s*$/i;

export interface Row<K extends string> {
  /** The row's place, such as "quotes row 4", counted from the top of the range. */
  readonly source: Source;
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
export function isNote([label, ...rest]: readonly unknown[], lacks: number, mayBeName: boolean): boolean {
  if (typeof label !== "string") return false;
  if (label.trimEnd().endsWith(":")) return rest.length < 2 || lacks >= 2;
  return NOTE_LABEL.test(label) && (lacks >= 2 || !mayBeName);
}

/** The row that looks most like the header, if any does, counted from 0. */
export function headerRow<K extends string>(
  range: CellRange,
  shape: TableShape<K>,
  vocabulary = new Vocabulary(shape),
): number | undefined {
  let top: number | undefined;
  let best = LEAST_SCORE - 1;
  let seen = 0;
  for (let i = 0; i < range.length && seen < MOST_TITLE_ROWS; i++) {
    if (range[i].every(isFiller)) continue;
    const { named, score } = vocabulary.survey(range[i]);
    const isWhole = shape.required.every((column) => named.has(column));
    if (isWhole && shape.required.length > 3) return i;
    if (score > best) {
      top = i;
      best = score;
    }
    seen++;
  }
  return top;
}

/** The cells under one heading, for a table whose shape depends on them. There are none if it lacks the column. */
export function cellsUnder<K extends string>(range: CellRange, shape: TableShape<K>, column: K): unknown[] {
  const vocabulary = new Vocabulary(shape);
  const top = headerRow(range, shape, vocabulary);
  if (top === undefined) return [];
  const matches = range[top].map((cell) => vocabulary.match(headingOf(cell)));
  const rankOf = (match: Match<K> | undefined): number =>
    match?.column === column ? 100 * match.rank + match.order : Infinity;
  const best = Math.min(...matches.map(rankOf));
  const position = matches.findIndex((match) => rankOf(match) === best);
  return best === Infinity ? [] : range.slice(top + 1).map((cells) => cells[position]);
}

interface Line {
  readonly cells: readonly unknown[];
  /** The row's number, counted from 1 at the top of the range. */
  readonly number: number;
}

/** The rows under a header, without titles, notes or repeats of the header. */
function dataLines<K extends string>(
  filled: readonly Line[],
  top: number,
  header: Header<K>,
  shape: TableShape<K>,
): Line[] {
  const { name, required, hasTitles = true } = shape;
  const headings = filled[top].cells;
  const positionOf = (column: string): number => header.columns.get(column as K)?.position ?? -1;
  const needed = required.map(positionOf).filter((position) => position >= 0);
  const misplaced = (number: number, problem: string): InputError =>
    new InputError(`${name} row ${number} ${problem}`, { reason: "layout", location: { argument: name, row: number } });

  const isHeader = (cells: readonly unknown[], number: number): boolean => {
    const repeats = (_: unknown, j: number): boolean => headingKey(cells[j]) === headingKey(headings[j]);
    // The last column that a row needs is seldom an id, whose keyword would be made in vain.
    if (needed.length === 0 ? !headings.every(repeats) : needed.findLast((j) => !repeats(null, j)) !== undefined)
      return false;
    if (cells.every((cell, j) => isBlankOrZero(cell) || repeats(cell, j))) return true;
    throw misplaced(number, "is a second header, with other columns. Line them up under one.");
  };
  const isData = ({ cells, number }: Line): boolean => {
    if (isHeader(cells, number)) return false;
    const lacks = needed.reduce((count, j) => count + Number(isBlankOrZero(cells[j])), 0);
    // Nearly every row is whole, and no note is that wide.
    if (needed.length > 2 && lacks === 0) return true;
    const words = cells.filter((cell) => !isBlankOrZero(cell));
    if (words.every((cell) => isMissingMark(cell) && !isErrorCell(cell)) && words.length > 1) return false;
    const mayBeName = !["instrument", "tenor", "date"].some((column) => cells[positionOf(column)] === words[0]);
    return !(hasTitles && isTitle(words)) && !isNote(words, lacks, mayBeName);
  };
  const body = filled.slice(top + 1).filter(isData);

  // Sorting a range with its header leaves data above it, which must not pass for a title.
  const pattern = (cells: readonly unknown[]): string =>
    needed
      .map((j) => {
        if (isBlankOrZero(cells[j])) return "-";
        return looksNumeric(cells[j]) ? "9" : "a";
      })
      .join("");
  const stray = filled
    .slice(0, top)
    .find(
      (row) =>
        /^[a9]*9[a9]*$/.test(pattern(row.cells)) &&
        (body.length === 0 || pattern(row.cells) === pattern(body[0].cells)) &&
        isData(row),
    );
  if (stray) throw misplaced(stray.number, "looks like data, but is above the header. Move the header to the top.");
  return body;
}

export interface OpenTable<K extends string> {
  readonly name: string;
  readonly header: Header<K>;
  /** The header's row, counted from 1. */
  readonly headerRow: number;
  readonly readers: ReadonlyMap<K, CellOf>;
  readonly reading: Reading;
  readonly blanks: Blanks;
  readonly rows: readonly TableRow<K>[];
}

/** A row on which a term has an effect fails once any of its figures is asked for. Its names can still be read. */
function guardFigures<K extends string>(readers: Map<K, CellOf>, table: OpenTable<K>): void {
  const refusals = new Map<readonly unknown[], KeelError>();
  for (const row of table.rows) {
    const refusal = unlessRefused(() => termRefusals(table.header.terms, row.cells, row.fields).at(0));
    if (refusal) refusals.set(row.cells, refusal);
  }
  if (refusals.size === 0) return;
  for (const [key, cellOf] of readers) {
    if (NAME_COLUMNS.test(key) || ["instrument", "tenor", "class", "bucket", "hedge"].includes(key)) continue;
    readers.set(key, (cells) => {
      const refusal = refusals.get(cells);
      if (refusal) throw refusal;
      return cellOf(cells);
    });
  }
}

/** Finds a table's header and rows. Columns that it has no use for are listed in a notice. */
export function openTable<const K extends string>(
  range: CellRange,
  shape: TableShape<K>,
  given: Reading,
): OpenTable<K> {
  const { name, required } = shape;
  const whole = { reason: "layout", location: { argument: name } } as const;
  const filled: Line[] = [];
  range.forEach((cells, i) => cells.every(isFiller) || filled.push({ cells, number: i + 1 }));
  const columns = listOf(required, "and");
  if (filled.length === 0) throw new InputError(`${name} is empty. Select a table with the columns ${columns}.`, whole);

  const vocabulary = new Vocabulary(shape);
  const top = headerRow(range, shape, vocabulary);
  if (top === undefined)
    throw new InputError(`${name} has no header row. Include one that names the columns ${columns}.`, whole);
  const header = readHeader(range, top, shape, given, vocabulary);
  const lines = dataLines(
    filled,
    filled.findIndex(({ number }) => number === top + 1),
    header,
    shape,
  );
  const body = lines.map(({ cells }) => cells);
  const below = range.slice(top + 1);
  const dated = {
    ...forTable(given, name),
    dateOrder: given.dateOrder ?? dateOrderOf(body),
    hasZerosForBlanks: hasZerosForBlanks(below),
  };
  const { readers, reading, idle } = columnReaders({ shape, header, headerRow: top + 1, body, reading: dated });

  const rows: TableRow<K>[] = [];
  const table = { name, header, headerRow: top + 1, readers, reading, blanks: blanksIn(below), rows };
  for (const { cells, number } of lines) rows.push(new TableRow(table, cells, number));
  if (header.terms.length > 0 && !shape.refusesTerms) guardFigures(readers, table);
  reportIdle(table, [...header.unused, ...header.terms, ...idle]);
  return table;
}

/** Lists columns of a table as unused. */
function reportIdle<K extends string>(
  { name, headerRow: row, reading }: OpenTable<K>,
  columns: readonly Column[],
): void {
  const inOrder = columns
    .filter(({ heading }) => !reading.grouping?.has(keyword(heading.text)))
    .sort((a, b) => a.position - b.position);
  reportUnused(
    inOrder.map(({ position, heading }) => ({ argument: name, row, column: position + 1, heading: heading.text })),
    reading,
  );
}

/** The rows of a table under its header, without blank rows, titles, notes or repeats of the header. */
export function readTable<const K extends string>(
  range: CellRange,
  shape: TableShape<K>,
  given: Reading,
): readonly Row<K>[] {
  return openTable(range, shape, given).rows;
}

/** A row holds as little as it can, since a book's rows all stay in memory while it is valued. */
export class TableRow<K extends string> implements Row<K> {
  constructor(
    private readonly table: OpenTable<K>,
    readonly cells: readonly unknown[],
    readonly number: number,
  ) {}

  get source(): Source {
    return { label: `${this.table.name} row ${this.number}`, locate: (field) => this.locate(field) };
  }

  get fields(): Fields<K> {
    const { cells, table } = this;
    return new Fields((column) => table.readers.get(column)?.(cells), table.reading, table.blanks);
  }

  /** A field's cell. Where its column has several headings, that is under the one that this row fills. */
  locate(field = ""): Location {
    const { name, header } = this.table;
    const { columns, rivals, terms, unit } = header;
    const own = [columns.get(field as K), ...(rivals.get(field as K) ?? [])];
    const others = [...[...rivals.values()].flat(), ...terms, unit];
    const column =
      own.find((each) => each && !isBlankOrZero(this.cells[each.position])) ??
      own[0] ??
      others.find((each) => each && fieldAt(each.position) === field);
    return {
      argument: name,
      row: this.number,
      ...(column && { column: column.position + 1, heading: column.heading.text }),
    };
  }
}

/** A row's source with the cells that a user knows it by, such as "quotes row 4 (deposit 6M)". */
export function labelled<K extends string>({ source, fields }: Row<K>, ...columns: K[]): Source {
  const words = columns
    .map((column) => fields.cell(column))
    .filter((cell) => !isBlankOrZero(cell) && typeof cell !== "object")
    .map((cell) => String(cell).trim().slice(0, 30));
  return words.length > 0 ? { label: `${source.label} (${words.join(" ")})`, locate: source.locate } : source;
}
