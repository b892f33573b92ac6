import { InputError } from "../errors";
import { isBlankOrZero, isEmptyRange, keyword, show, type Range, type Reading } from "./cells";
import { isNearMiss, listOf } from "./choices";
import { dateOrderOf } from "./dates";
import { blanksIn, Fields, type Blanks } from "./fields";
import { forTable } from "./units";

/** The header is looked for among this many rows that are not blank. */
const MOST_TITLE_ROWS = 50;

export interface TableShape<K extends string> {
  /** The argument's name, for messages. */
  readonly name: string;
  readonly required: readonly K[];
  readonly optional?: readonly K[];
  /** Whether words alone on a row under the header are a title, as they are unless this says not. */
  readonly hasTitles?: boolean;
}

export interface Row<K extends string> {
  /** Such as "quotes row 4", counted from the top of the range. */
  readonly place: string;
  readonly fields: Fields<K>;
}

const headerKey = (cell: unknown): string => (typeof cell === "string" ? keyword(cell) : "");
const looksNumeric = (cell: unknown): boolean =>
  typeof cell === "number" || (typeof cell === "string" && /^\s*[-+(.]?\d/.test(cell));

/** Words alone on their row. A lone number or tenor is a row with something missing, not a title. */
function isTitle(row: readonly unknown[]): boolean {
  const filled = row.filter((cell) => !isBlankOrZero(cell));
  return filled.length === 1 && typeof filled[0] === "string" && !looksNumeric(filled[0]) && !/^#[A-Z]/.test(filled[0]);
}

/** The rows of a table under its header, without blank rows, titles or repeats of the header. */
export function readTable<const K extends string>(range: Range, shape: TableShape<K>, given: Reading): Row<K>[] {
  const { name, required, optional = [], hasTitles = true } = shape;
  if (isEmptyRange(range))
    throw new InputError(`${name} is empty. Select a table with the columns ${listOf(required, "and")}.`);
  const known = new Map([...required, ...optional].map((column) => [keyword(column), column]));
  const filled = range.map((cells, i) => ({ cells, number: i + 1 })).filter(({ cells }) => !cells.every(isBlankOrZero));

  const scores = filled
    .slice(0, MOST_TITLE_ROWS)
    .map(({ cells }) => cells.filter((cell) => known.has(headerKey(cell))).length);
  const top = scores.indexOf(Math.max(...scores));
  if (scores[top] === 0) {
    throw new InputError(`${name} has no header row. Include one that names the columns ${listOf(required, "and")}.`);
  }
  const header = filled[top].cells;
  const positions = columnPositions(header, known, shape);

  const isHeader = (cells: readonly unknown[]): boolean =>
    required.every((column) => headerKey(cells[positions.get(column) ?? 0]) === keyword(column));
  const body = filled.slice(top + 1).filter(({ cells }) => !(hasTitles && isTitle(cells)) && !isHeader(cells));

  // Sorting a range with its header leaves data above it, which must not pass for a title.
  const pattern = (cells: readonly unknown[]): string =>
    required
      .map((column) => cells[positions.get(column) ?? 0])
      .map((cell) => (isBlankOrZero(cell) ? "-" : looksNumeric(cell) ? "9" : "a"))
      .join("");
  const stray = filled
    .slice(0, top)
    .find(
      ({ cells }) =>
        /^[a9]*9[a9]*$/.test(pattern(cells)) && (body.length === 0 || pattern(cells) === pattern(body[0].cells)),
    );
  if (stray)
    throw new InputError(
      `${name} row ${stray.number} looks like data, but is above the header. Move the header to the top.`,
    );

  const data = range.slice(filled[top].number);
  const reading = { ...forTable(given, name), dateOrder: given.dateOrder ?? dateOrderOf(data) };
  const blanks = blanksIn(data);
  const table = { name, positions, reading, blanks };
  return body.map(({ cells, number }) => new TableRow(table, cells, number));
}

interface TableLayout<K extends string> {
  readonly name: string;
  readonly positions: ReadonlyMap<K, number>;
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
    const cell = (column: K): unknown => {
      const position = table.positions.get(column);
      return position === undefined ? undefined : cells[position];
    };
    return new Fields(cell, table.reading, table.blanks);
  }
}

function columnPositions<K extends string>(
  header: readonly unknown[],
  known: ReadonlyMap<string, K>,
  { name, required }: TableShape<K>,
): Map<K, number> {
  const positions = new Map<K, number>();
  header.forEach((cell, position) => {
    if (typeof cell !== "string") return;
    const column = known.get(keyword(cell));
    if (column === undefined) {
      const meant = [...known.values()].find((candidate) => isNearMiss(cell, candidate));
      if (meant)
        throw new InputError(
          `${name} has a column ${show(cell)}. Did you mean ${meant}? Rename it, or leave it out of the range.`,
        );
    } else if (positions.has(column)) {
      throw new InputError(`${name} has two ${column} columns. Keep one.`);
    } else {
      positions.set(column, position);
    }
  });
  const missing = required.filter((column) => !positions.has(column));
  if (missing.length > 0) {
    throw new InputError(`${name} has no ${listOf(missing)} column. Its header must name ${listOf(required, "and")}.`);
  }
  return positions;
}

/** A row's place with the cells that a user knows it by, such as "quotes row 4 (deposit 6M)". */
export function labelled<K extends string>({ place, fields }: Row<K>, ...columns: K[]): string {
  const words = columns
    .map((column) => fields.cell(column))
    .filter((cell) => !isBlankOrZero(cell) && typeof cell !== "object")
    .map((cell) => String(cell).trim().slice(0, 30));
  return words.length > 0 ? `${place} (${words.join(" ")})` : place;
}
