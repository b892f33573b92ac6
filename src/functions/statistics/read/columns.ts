/** The columns of a range of observations, which may be a dated table or bare numbers in order. */
import type { CellRange, Reader, Reading } from "../../../cells/cells";
import {
  cellSource,
  isBlank,
  isBlankOrZero,
  isEmptyRange,
  isErrorCell,
  isMissingMark,
  keyword,
  readText,
  show,
} from "../../../cells/cells";
import { didYouMean } from "../../../cells/choices";
import { refuseAbove } from "../../../cells/limits";
import { decimalMarkAmong, readNumber, settled } from "../../../cells/numbers";
import { forTable } from "../../../cells/units";
import { at, InputError, UnavailableError } from "../../../errors";
import { listOf } from "../../../names";
import type { Day } from "../../../time/day";
import { looksLikeDates, readColumn, readHistory, type Series } from "../../market/read/history";
import { isFigure } from "../../market/read/historyLayout";

const MOST_ROWS = 50_000;
const DATE_HEADING = /(^|[^a-z])dates?\s*$/i;
const TIME_HEADING = /dat|day|week|month|quarter|time|period|as ?of/i;

export interface Columns {
  /** The argument's name, for messages. */
  readonly name: string;
  readonly isDated: boolean;
  /** Whether it has a blank cell among its data, so that its zeros are real. */
  readonly keepsBlanks: boolean;
  /** A table without dates has how many rows are above the data, and how many hold it. A series is then keyed by its place among these, from 1. */
  readonly top: number;
  readonly length: number;
  /** A table with dates has the date of every row. */
  readonly dates: readonly Day[];
  readonly series: readonly Series[];
  /** Finds a column by heading, or by number. */
  readonly find: (column: unknown) => Series;
}

const isWord = (cell: unknown): boolean =>
  typeof cell === "string" && !isBlank(cell) && !isFigure(cell) && !isMissingMark(cell) && !isErrorCell(cell);

/** When whole numbers that could be dates are taken for them: always, not under another kind of heading, or never. */
export type Serials = "dates" | "unlessHeaded" | "numbers";

function hasDates(range: CellRange, serials: Serials): boolean {
  const start = range.slice(0, 100);
  if (serials === "numbers" || start.every((row) => row.filter((cell) => !isBlankOrZero(cell)).length < 2))
    return false;
  if (start.some((row) => row.some((cell) => isWord(cell) && DATE_HEADING.test(String(cell))))) return true;
  const first = start[0].findIndex((_, j) => start.some((row) => !isBlankOrZero(row[j])));
  const column = range.map((row) => row[first]);
  const cells = column.filter((cell) => typeof cell === "number" || /^\s*\d/.test(String(cell)));
  const heading = column.find(isWord);
  if (
    serials === "unlessHeaded" &&
    heading !== undefined &&
    !TIME_HEADING.test(heading as string) &&
    !cells.some(isWord)
  )
    return false;
  return looksLikeDates(cells) || looksLikeDates(cells.slice(-3).filter(isWord));
}

/** A series may run along a row. */
function upright(range: CellRange): CellRange {
  const filled = range.filter((row) => !row.every(isBlankOrZero));
  return filled.length === 1 && filled[0].length > 2 ? filled[0].map((cell) => [cell]) : range;
}

export function readColumns(given: CellRange, name: string, reading: Reading, serials: Serials = "dates"): Columns {
  if (isEmptyRange(given)) throw new InputError(`${name} is empty. Select a column of numbers, or a dated table.`);
  const range = upright(given);
  const filled = range.filter((row) => !row.every(isBlankOrZero)).length;
  refuseAbove(MOST_ROWS, filled, name, "rows", "Select the latest.");
  if (!hasDates(range, serials)) return bareColumns(range, name, reading);

  const data = range.filter((row) => row.some(isFigure));
  const layout = { name, isDated: true, keepsBlanks: data.some((row) => row.includes(null)), top: 0, length: 0 };
  const hasHeader = range.some((row) => row.slice(1).some(isWord));
  const table = hasHeader ? range : [range[0].map((_, j) => (j === 0 ? "date" : `column ${j + 1}`)), ...range];
  const { dates, series } = readHistory(table, reading, name);
  // Read from the range itself, a column's messages count the user's own rows.
  const byNumber = (j: number): Series => ({ ...readColumn(range, j + 2, reading, name), heading: series[j].heading });
  const find = (column: unknown): Series => readColumn(table, column, reading, name);
  return { ...layout, find, dates, series: hasHeader ? series : series.map((_, j) => byNumber(j)) };
}

function bareColumns(range: CellRange, name: string, given: Reading): Columns {
  const firstFigure = range.findIndex((row) => row.some(isFigure));
  if (firstFigure < 0) throw new UnavailableError(`${name} has no numbers. Select the values too.`);
  const top = range.slice(0, firstFigure).reduce((above: number, row, i) => (row.some(isWord) ? i + 1 : above), 0);
  const rows = range.slice(top);
  const reading = forTable(given, "history");
  const columnAt = (j: number, reader: Reader<number> = readNumber): Series => {
    const read = (): Map<number, number> => {
      const mark = decimalMarkAmong(rows.map((row) => row[j]));
      const values = new Map<number, number>();
      rows.forEach(({ [j]: cell }, i) => {
        if (isBlankOrZero(cell) || isMissingMark(cell)) return;
        const place = cellSource(name, top + i, j, range[0].length > 1);
        values.set(i + 1, at(place, () => reader(settled(cell, mark), reading))); // prettier-ignore
      });
      return values;
    };
    return {
      heading: top > 0 && isWord(range[top - 1][j]) ? readText(range[top - 1][j]) : "",
      get values() {
        return read();
      },
      get zeros() {
        return new Set(rows.flatMap((row, i) => (row[j] === 0 ? [i + 1] : [])));
      },
      as: (other) => columnAt(j, other),
    };
  };
  const all = range[0].map((_, j) => columnAt(j));
  const series = all.filter(({ heading }, j) => heading !== "" || rows.some((row) => !isBlankOrZero(row[j])));
  const find = (column: unknown): Series => {
    const wanted = at("column", () => readText(column));
    const named = all.filter(({ heading }) => heading !== "" && keyword(heading) === keyword(wanted));
    if (named.length > 1)
      throw new InputError(`${name} has two columns named ${show(column)}. Give the column's number.`);
    const found = named.at(0) ?? (/^[1-9]\d*$/.test(wanted) ? all.at(Number(wanted) - 1) : undefined);
    if (found) return found;
    const headings = series.map(({ heading }) => heading);
    throw new UnavailableError(
      `${name} has no column ${show(column)}.${top > 0 ? didYouMean(wanted, headings) : " Include the header row."}`,
    );
  };
  return {
    name,
    isDated: false,
    keepsBlanks: rows.some((row) => row.some(isBlank)),
    top,
    length: rows.length,
    dates: [],
    series,
    find,
  };
}

/** The column that the option `column` names, or the only one, or that of a table of residuals. */
export function chooseColumn({ name, series, find }: Columns, column: unknown): Series {
  if (!isBlankOrZero(column)) return find(column);
  const only = series.length === 1 ? series[0] : series.find(({ heading }) => heading === "residual");
  if (only) return only;
  if (series.length === 0) throw new UnavailableError(`${name} has no numbers. Select the values too.`);
  const headings = series.slice(0, 5).flatMap(({ heading }) => (heading === "" ? [] : show(heading)));
  throw new InputError(
    `${name} has ${series.length} columns of numbers. Select one, or add the option column with its number${headings.length > 0 ? ` or heading, such as ${listOf(headings)}` : ""}.`,
  );
}
