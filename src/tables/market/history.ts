/** Series of numbers for value-at-risk: a range of P&L, and one column of a dated table. */
import { at, InputError, UnavailableError } from "../../errors";
import { isoDate, makeDay, type Day } from "../../time/day";
import { isBlank, isBlankOrZero, keyword, readText, show, type Range, type Reading } from "../cells";
import { nearest } from "../choices";
import { dateOrderOf, parseDate, readDate } from "../dates";
import { parseNumber, readNumber } from "../numbers";
import { readPositive } from "../quantities";

/** How data publishers mark a day with no value. */
const MISSING = /^(#?n\/?a|null|nan|nd|none|\.|-+)$/i;

function looksLikeDates(column: readonly unknown[]): boolean {
  const days = column.filter((cell): cell is number => typeof cell === "number" && cell !== 0);
  const inOrder = new Set(days.slice(1).map((day, i) => Math.sign(day - days[i]))).size === 1;
  return (
    inOrder && days.every((day) => Number.isInteger(day) && day > makeDay(1950, 1, 1) && day < makeDay(2100, 1, 1))
  );
}

/** Every number of the range. Blanks are skipped, and so is a heading in the first row. */
export function readPnl(range: Range): number[] {
  const dated = range[0].findIndex((_, j) => range[0].length > 1 && looksLikeDates(range.map((row) => row[j])));
  if (dated >= 0) throw new InputError(`pnl column ${dated + 1} looks like dates. Select the P&L alone.`);
  const top = range.findIndex((row) => !row.every(isBlank));
  const pnl = range.flatMap((row, i) =>
    row.flatMap((cell, j) => {
      const mayBeHeading = i === top && (range.length > 1 || j === 0);
      if (isBlank(cell) || (mayBeHeading && typeof cell === "string" && /^\p{L}/u.test(cell))) return [];
      return at(`pnl row ${i + 1}${row.length > 1 ? `, column ${j + 1}` : ""}`, () => readNumber(cell));
    }),
  );
  if (pnl.length === 0) throw new UnavailableError("pnl has no numbers. Select the range of gains and losses.");
  return pnl;
}

export interface Observation {
  readonly date: Day;
  readonly price: number;
}

/** The header's row and the column's position, from a column's name or else its number. */
function findColumn(range: Range, column: unknown): { top: number; position: number } {
  const name = at("column", () => readText(column));
  const isNamed = (cell: unknown): boolean =>
    (typeof cell === "string" || cell === column) && keyword(String(cell)) === keyword(name);
  // A title may repeat the name, but it has no other heading beside it.
  const headers = range
    .slice(0, 50)
    .map((row) => (row.filter((cell) => !isBlankOrZero(cell)).length > 1 || isBlank(row[0]) ? row : []));
  const top = headers.findIndex((row) => row.some(isNamed));
  if (top >= 0 && typeof column !== "number") {
    if (range[top].filter(isNamed).length > 1)
      throw new InputError(`history has two columns named ${show(column)}. Give the column's number.`);
    return { top, position: range[top].findIndex(isNamed) };
  }
  const number = parseNumber(name)?.value ?? 0;
  if (Number.isInteger(number) && number >= 1 && range.some((row) => row.length >= number))
    return { top: -1, position: number - 1 };
  const names =
    headers.find((row) => row.length > 0)?.filter((cell): cell is string => typeof cell === "string" && cell !== "") ??
    [];
  throw new UnavailableError(
    `history has no column ${show(column)}. ${names.length > 0 ? `Did you mean ${nearest(name, names)}?` : "Include the header row."}`,
  );
}

/** A column's prices, oldest first. Days without one are dropped, as are the notes that publishers put above and below. */
export function readPriceHistory(range: Range, column: unknown, given: Reading): Observation[] {
  const { top, position } = findColumn(range, column);
  const named = top < 0 ? -1 : range[top].findIndex((cell) => typeof cell === "string" && keyword(cell) === "date");
  const dateColumn = Math.max(named, 0);
  if (position === dateColumn) throw new InputError(`column ${show(column)} holds the dates. Name a column of prices.`);
  const reading = { ...given, dateOrder: given.dateOrder ?? dateOrderOf(range) };

  const rows = range
    .map((cells, i) => ({ place: `history row ${i + 1}`, when: cells[dateColumn], price: cells[position] }))
    .slice(top + 1);
  const startsWithDigit = ({ when }: (typeof rows)[number]): boolean =>
    !isBlankOrZero(when) && /^\s*\d/.test(String(when));
  const isDated = rows.map(
    (row) =>
      startsWithDigit(row) ||
      (typeof row.when === "string" && at(row.place, () => parseDate(row.when, reading)) !== undefined),
  );

  const prices = new Map<Day, number>();
  for (const { place, when, price } of rows.slice(isDated.indexOf(true), isDated.lastIndexOf(true) + 1)) {
    if (isBlankOrZero(price) || (typeof price === "string" && MISSING.test(price.trim()))) continue;
    at(place, () => {
      if (isBlankOrZero(when)) throw new InputError("it has a price but no date.");
      const date = readDate(when, reading);
      if (readNumber(price) === 0) return;
      const value = readPositive(price);
      if ((prices.get(date) ?? value) !== value)
        throw new InputError(`${isoDate(date)} has two different prices. Keep one.`);
      prices.set(date, value);
    });
  }
  if (prices.size === 0)
    throw new UnavailableError(`history has no dated prices under ${show(column)}. The dates go in the first column.`);
  return [...prices].map(([date, price]) => ({ date, price })).sort((a, b) => a.date - b.date);
}

/** Every column of a dated table, `first` first, on the days when all have a price. */
export function readSeries(range: Range, first: unknown, reading: Reading): { names: string[]; series: number[][] } {
  const { top, position } = findColumn(range, first);
  if (top < 0) throw new InputError("history needs a header row, and column one of its headings.");
  const headings = range[top].map((cell) => (isBlankOrZero(cell) ? "" : readText(cell)));
  const dateColumn = Math.max(headings.map(keyword).indexOf("date"), 0);
  const names = [
    headings[position],
    ...headings.filter((name, j) => name !== "" && j !== position && j !== dateColumn),
  ];
  const columns = names.map(
    (name) => new Map(readPriceHistory(range, name, reading).map(({ date, price }) => [date, price])),
  );
  const days = [...columns[0].keys()].filter((date) => columns.every((prices) => prices.has(date)));
  return { names, series: columns.map((prices) => days.map((date) => prices.get(date) ?? NaN)) };
}

export interface Series {
  readonly heading: string;
  /** By date, without the days that have no value. */
  readonly values: ReadonlyMap<Day, number>;
  /** Days on which the cell is 0, which may be a blank as Excel hands it over. They are not in `values`. */
  readonly zeros: ReadonlySet<Day>;
}

export interface History {
  /** Of every dated row, oldest first. */
  readonly dates: readonly Day[];
  readonly series: readonly Series[];
}

/** Every column of a dated table, with values of any sign. */
export function readHistory(range: Range, given: Reading, name = "history"): History {
  const reading = { ...given, dateOrder: given.dateOrder ?? dateOrderOf(range) };
  const isDated = range.map((row) => !isBlankOrZero(row[0]) && /^\s*\d/.test(String(row[0])));
  const top = isDated.indexOf(true) - 1;
  if (top < 0) throw new InputError(`${name} needs a header row, with dates under it in the first column.`);
  const rows = range.flatMap((cells, i) => {
    const place = `${name} row ${i + 1}`;
    return isDated[i] ? [{ place, cells, date: at(place, () => readDate(cells[0], reading)) }] : [];
  });
  const series = range[top].flatMap((heading, j) => {
    if (j === 0 || isBlankOrZero(heading)) return [];
    const [values, zeros] = [new Map<Day, number>(), new Set<Day>()];
    for (const { place, cells, date } of rows) {
      const cell = cells[j];
      if (isBlank(cell) || (typeof cell === "string" && MISSING.test(cell.trim()))) continue;
      if (cell === 0) zeros.add(date);
      else
        values.set(
          date,
          at(place, () => readNumber(cell)),
        );
    }
    return [{ heading: readText(heading), values, zeros }];
  });
  return { dates: [...new Set(rows.map(({ date }) => date))].sort((a, b) => a - b), series };
}
