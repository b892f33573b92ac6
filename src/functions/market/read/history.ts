/** Series of numbers: a range of P&L, and the columns of a dated table. */
import type { CellRange, Reader, Reading } from "../../../cells/cells";
import { cellSource, isBlank, isBlankOrZero, isMissingMark, keyword, readText, show } from "../../../cells/cells";
import { didYouMean } from "../../../cells/choices";
import { looksLikeDate } from "../../../cells/dates";
import { decimalMarkAmong, parseNumber, readNumber, settled } from "../../../cells/numbers";
import { readPositive } from "../../../cells/quantities";
import { forTable } from "../../../cells/units";
import { at, InputError, sourceAt, UnavailableError } from "../../../errors";
import { joined, sortedUnique } from "../../../math/arrays";
import { listOf } from "../../../names";
import { isoDate, makeDay, type Day } from "../../../time/day";
import { historyLayout, isFigure, type HistoryLayout } from "./historyLayout";

/** So many zeros at the end of a P&L that has as many other figures, and no other zero, are blank cells. */
const SUSPECT_ZEROS = 20;

/** In a history these too mark a day without a value. Elsewhere `none` is a choice. */
const isGap = (cell: unknown): boolean =>
  isMissingMark(cell) || (typeof cell === "string" && /^\s*(none|-+)\s*$/i.test(cell));

export function looksLikeDates(column: readonly unknown[]): boolean {
  if (column.slice(0, 3).some((cell) => typeof cell === "string" && /\D/.test(cell) && looksLikeDate(cell)))
    return true;
  const days = column.filter((cell): cell is number => typeof cell === "number" && cell !== 0);
  const inOrder = new Set(days.slice(1).map((day, i) => Math.sign(day - days[i]))).size === 1;
  return (
    inOrder && days.every((day) => Number.isInteger(day) && day > makeDay(1950, 1, 1) && day < makeDay(2100, 1, 1))
  );
}

/** Every number of the range. Blanks and marks such as N/A are skipped, and so are headings above the first number. */
export function readPnl(range: CellRange, name = "pnl"): number[] {
  const dated = range[0].findIndex((_, j) => range[0].length > 1 && looksLikeDates(range.map((row) => row[j])));
  if (dated >= 0)
    throw new InputError(
      `${name} column ${dated + 1} looks like dates. Select the ${name === "pnl" ? "P&L" : "figures"} alone.`,
      { location: { argument: name, column: dated + 1 } },
    );
  const firstFilled = range.findIndex((row) => !row.every(isBlank));
  const firstFigure = range.findIndex((row) => row.some(isFigure));
  const cells = joined(range);
  const width = range[0].length;
  const mark = decimalMarkAmong(cells);
  const pnl: number[] = [];
  cells.forEach((cell, k) => {
    if (Number.isFinite(cell)) return void pnl.push(cell as number);
    const i = Math.floor(k / width);
    const j = k % width;
    const mayBeHeading =
      (i < firstFigure && !/\d/.test(String(cell))) || (i === firstFilled && (range.length > 1 || j === 0));
    const isWord = typeof cell === "string" && !cell.startsWith("#");
    if (isBlank(cell) || (isWord && (isMissingMark(cell) || (mayBeHeading && /^\p{L}/u.test(cell))))) return;
    pnl.push(at(cellSource(name, i, j, width > 1), () => readNumber(settled(cell, mark))));
  });
  if (pnl.length === 0)
    throw new UnavailableError(
      `${name} has no numbers. Select the ${name === "pnl" ? "range of gains and losses" : "figures"}.`,
      { field: name },
    );
  const before = pnl.indexOf(0);
  const zeros = pnl.length - before;
  if (before >= SUSPECT_ZEROS && zeros >= SUSPECT_ZEROS && cells.slice(-zeros).every((cell) => cell === 0)) {
    throw new InputError(
      `${name} ends with ${zeros} zeros, which may be blank cells. Select the filled cells only, or write the last zero as text.`,
    );
  }
  return pnl;
}

export interface Series {
  readonly heading: string;
  /** The values are by date, oldest first, without the days that have no value. A bad cell is an error only once these are asked for. */
  readonly values: ReadonlyMap<Day, number>;
  /** Days on which the cell is 0, which may be a blank as Excel hands it over. They are not in `values`. */
  readonly zeros: ReadonlySet<Day>;
  /** The column as a reader such as `readRate` takes it: in the table's `units`, and refused if it is implausible. */
  readonly as: (reader: Reader<number>) => Series;
}

export interface History {
  /** The dates of every dated row, oldest first. */
  readonly dates: readonly Day[];
  readonly series: readonly Series[];
}

interface Source extends HistoryLayout {
  readonly name: string;
  readonly reading: Reading;
}

function open(range: CellRange, given: Reading, name: string): Source {
  const layout = historyLayout(range, given, name);
  const rows = [...layout.rows].sort((a, b) => a.date - b.date);
  return { ...layout, rows, name, reading: forTable(given, "history") };
}

function headingOf({ headers, name }: Source, position: number): string {
  const cell = headers.at(0)?.[position];
  return isBlankOrZero(cell) ? "" : at(`${name} column ${position + 1}, heading`, () => readText(cell));
}

function seriesOf(source: Source, position: number, reader: Reader<number> = readNumber): Series {
  const heading = headingOf(source, position);
  const read = (): Pick<Series, "values" | "zeros"> => {
    const { rows, name, reading } = source;
    const values = new Map<Day, number>();
    const zeros = new Set<Day>();
    const label = heading && ` (${heading.slice(0, 30)})`;
    const mark = decimalMarkAmong(rows.map(({ cells }) => cells[position]));
    for (const { number, cells, date } of rows) {
      const cell = cells[position];
      if (cell === 0 && !values.has(date)) zeros.add(date);
      if (isBlankOrZero(cell) || isGap(cell)) continue;
      const location = { argument: name, row: number, column: position + 1, heading };
      at(sourceAt(location, `${name} row ${number}${label}`), () => {
        const value = reader(settled(cell, mark), reading);
        if ((values.get(date) ?? value) !== value)
          throw new InputError(`${isoDate(date)} has two different values. Keep one.`);
        values.set(date, value);
        zeros.delete(date);
      });
    }
    return { values, zeros };
  };
  let known: ReturnType<typeof read> | undefined;
  return {
    heading,
    get values() {
      known ??= read();
      return known.values;
    },
    get zeros() {
      known ??= read();
      return known.zeros;
    },
    as: (other) => seriesOf(source, position, other),
  };
}

/** The columns that have a heading, but for the dates and for columns of remarks. */
function dataColumns(source: Source): number[] {
  const { headers, rows, dateColumn, name } = source;
  if (headers.length === 0) throw new InputError(`${name} needs a header row that names its columns.`);
  const isRemark = (cell: unknown): boolean => typeof cell === "string" && /^\s*\p{L}/u.test(cell) && !isGap(cell);
  return headers[0].flatMap((heading, j) => {
    if (j === dateColumn || isBlankOrZero(heading)) return [];
    const isText = !rows.some(({ cells }) => isFigure(cells[j])) && rows.some(({ cells }) => isRemark(cells[j]));
    return isText ? [] : [j];
  });
}

/** Every column of a dated table, with values of any sign and as they are written: `Series.as` applies `units`. */
export function readHistory(range: CellRange, given: Reading, name = "history"): History {
  const source = open(range, given, name);
  return {
    dates: sortedUnique(source.rows.map(({ date }) => date)),
    series: dataColumns(source).map((position) => seriesOf(source, position)),
  };
}

/** A column's position, from a heading or else its number. */
function findColumn({ headers, rows, name, dateColumn }: Source, column: unknown): number {
  if (isBlank(column)) throw new InputError("column is blank. Enter the heading of a column, or its number.");
  const wanted = at("column", () => readText(column));
  const positions = (cells: readonly unknown[], key: (text: string) => string): number[] =>
    cells.flatMap((cell, j) => (!isBlankOrZero(cell) && key(String(cell)) === key(wanted) ? [j] : []));
  // To `keyword`, 1.5 Mo is 15 Mo, so the same text comes first.
  const matches = headers
    .flatMap((cells) => [positions(cells, (text) => text.trim().toLowerCase()), positions(cells, keyword)])
    .find((found) => found.length > 0 && typeof column !== "number");
  if (matches && matches.length > 1)
    throw new InputError(`${name} has two columns named ${show(column)}. Give the column's number.`);
  const position = matches?.[0] ?? (/^\d+$/.test(wanted) ? (parseNumber(wanted)?.value ?? 0) - 1 : -1);
  if (position === dateColumn) throw new InputError(`column ${show(column)} holds the dates. Name a column of values.`);
  if (position >= 0 && rows.some(({ cells }) => position < cells.length)) return position;
  const names = (headers.at(0) ?? []).filter(
    (cell, j): cell is string => typeof cell === "string" && cell !== "" && j !== dateColumn,
  );
  throw new UnavailableError(
    `${name} has no column ${show(column)}.${names.length > 0 ? didYouMean(wanted, names) || ` It has ${listOf(names.slice(0, 8), "and")}.` : " Include the header row."}`,
  );
}

/** One column of a dated table, by its heading or its number. With a number, the table needs no header. */
export function readColumn(range: CellRange, column: unknown, given: Reading, name = "history"): Series {
  const source = open(range, given, name);
  return seriesOf(source, findColumn(source, column));
}

export interface Observation {
  readonly date: Day;
  readonly price: number;
}

/** Publishers too write 0 for a day without a price. */
function pricesOf(series: Series): Map<Day, number> {
  const { values } = series.as((cell) => (readNumber(cell) === 0 ? 0 : readPositive(cell)));
  const prices = new Map([...values].filter(([, price]) => price > 0));
  if (prices.size === 0)
    throw new UnavailableError(`history has no prices under ${show(series.heading)}. Choose another column.`);
  return prices;
}

/** A column's prices, oldest first. Days without one are dropped. */
export function readPriceHistory(range: CellRange, column: unknown, given: Reading): Observation[] {
  return [...pricesOf(readColumn(range, column, given))].map(([date, price]) => ({ date, price }));
}

/** Every column of a dated table, `first` first, on the days when all have a price. */
export function readSeries(
  range: CellRange,
  first: unknown,
  reading: Reading,
): { names: string[]; series: number[][] } {
  const source = open(range, reading, "history");
  const position = findColumn(source, first);
  const all = [position, ...dataColumns(source).filter((j) => j !== position)].map((j) => seriesOf(source, j));
  const columns = all.map(pricesOf);
  const days = [...columns[0].keys()].filter((date) => columns.every((prices) => prices.has(date)));
  return {
    names: all.map(({ heading }) => heading),
    series: columns.map((prices) => days.map((date) => prices.get(date) ?? NaN)),
  };
}
