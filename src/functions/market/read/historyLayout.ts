/** Where the header, the dates and the data are in a dated table, among the notes that publishers put around them. */
import {
  cellSource,
  headingKey,
  isBlankOrZero,
  isErrorCell,
  isMissingMark,
  show,
  type CellRange,
  type Reading,
} from "../../../cells/cells";
import { dateOrderOf, looksLikeDate, monthNumber, readDate, yearLastDate } from "../../../cells/dates";
import { parseNumber } from "../../../cells/numbers";
import { MOST_TITLE_ROWS } from "../../../cells/table";
import { at, InputError, refusalAt, type Source } from "../../../errors";
import { civil, makeDay, type Day } from "../../../time/day";

const DATE_HEADING =
  /^((observation|trade|trading|value|price|business|effective|asof|close)?(dates?|day)|datetime|time(stamp|period)?|period|asof|datum|fecha)$/;
/** Below this, a column with no heading to say otherwise is taken for prices. */
const EARLIEST_UNNAMED = makeDay(1950, 1, 1);

export interface DatedRow {
  /** The row's number, counted from 1 at the top of the range. */
  readonly number: number;
  readonly date: Day;
  readonly cells: readonly unknown[];
}

export interface HistoryLayout {
  readonly dateColumn: number;
  /** The rows above the data that may name its columns, with the header first. */
  readonly headers: CellRange;
  /** The rows are in the table's own order. */
  readonly rows: readonly DatedRow[];
}

const isDateHeading = (cell: unknown): boolean => DATE_HEADING.test(headingKey(cell));

export function isFigure(cell: unknown): boolean {
  return typeof cell === "number" ? cell !== 0 : typeof cell === "string" && parseNumber(cell, ".") !== undefined;
}

function isDateLike(cell: unknown): boolean {
  if (typeof cell === "number") return cell > 2200;
  return typeof cell === "string" && (/^\s*\d{5}(\.\d+)?\s*$/.test(cell) || looksLikeDate(cell));
}

/** Words such as Average. With digits, only those that start with a word other than a month, as a mistyped date does not. */
function isLabel(cell: unknown): boolean {
  if (typeof cell !== "string" || isBlankOrZero(cell) || isErrorCell(cell)) return false;
  const word = /^\D*?(\p{L}{2,})/u.exec(cell)?.[1];
  return !/\d/.test(cell) || (word !== undefined && monthNumber(word.toLowerCase()) === 0);
}

/** A column headed as dates with a date under it, or else the first that has dates. The row is -1 without a heading. */
function findDates(filled: CellRange): { column: number; row: number } | undefined {
  const start = filled.slice(0, 2 * MOST_TITLE_ROWS);
  const headed = start
    .slice(0, MOST_TITLE_ROWS)
    .flatMap((cells, row) =>
      cells.flatMap((cell, column) =>
        isDateHeading(cell) && start.slice(row + 1).some((below) => isDateLike(below[column])) ? [{ column, row }] : [],
      ),
    );
  // A note such as "As of" may come first, but has a date beside it and is not a header.
  const header = headed.filter(({ row }) => !start[row].some(isDateLike));
  const plain = header.find(({ row, column }) => headingKey(start[row][column]) === "date");
  const isSerial = (cell: unknown): boolean => isDateLike(cell) && !(Number(cell) < EARLIEST_UNNAMED);
  const column = start[0].findIndex((_, j) => start.some((cells) => !isBlankOrZero(cells[j])));
  const count = (j: number): number => start.filter((cells) => isSerial(cells[j])).length;
  const hasText = (j: number): boolean =>
    start.some((cells) => typeof cells[j] === "string" && looksLikeDate(cells[j]));
  const unnamed = count(column) > 0 ? column : start[0].findIndex((_, j) => hasText(j) && 2 * count(j) > start.length);
  // Dates that come first are the table's own, whatever later column is headed as a value date or a period.
  const isFirst = header.length > 0 && hasText(column) && 2 * count(column) > start.length;
  if (!plain && isFirst) return { column, row: header[0].row };
  return plain ?? header.at(0) ?? (unnamed < 0 ? undefined : { column: unnamed, row: -1 });
}

/** Opened under the wrong locale, a file's dates up to the 12th have day and month swapped, and the rest stay text. */
function refuseHalfConverted(name: string, rows: readonly DatedRow[], column: number): void {
  const serials = rows.filter(({ cells }) => typeof cells[column] === "number");
  if (serials.length <= 2) return;
  const texts = rows.filter(({ cells }) => yearLastDate(cells[column]));
  const isEarly = ({ date }: DatedRow): boolean => civil(date).day <= 12;
  const steps = new Set(rows.slice(1).map(({ date }, i) => Math.sign(date - rows[i].date)));
  if (texts.length > 2 && serials.every(isEarly) && !texts.some(isEarly) && steps.size > 1) {
    throw new InputError(
      `${name} row ${texts[0].number} has its date as text and row ${serials[0].number} as a number, so Excel has probably swapped days and months. Import the file through Keel's pane.`,
    );
  }
}

export function historyLayout(range: CellRange, given: Reading, name: string): HistoryLayout {
  const numbers = range.flatMap((cells, i) => (cells.every(isBlankOrZero) ? [] : [i + 1]));
  const filled = numbers.map((number) => range[number - 1]);
  if (filled.length === 0) throw new InputError(`${name} is empty. Select a table of dates and values.`);
  const found = findDates(filled);
  if (!found && filled.length === 1) throw new InputError(`${name} has only one row. Select its header and its dates.`);
  if (!found) throw new InputError(`${name} has no column of dates. Put them first, or head their column Date.`);
  const { column } = found;
  const others = (cells: readonly unknown[]): unknown[] => cells.filter((_, j) => j !== column);
  const isDated = filled.map((cells) => isDateLike(cells[column]));
  // A date alone on its row, with headings still to come, is a title.
  const isTitle = (i: number): boolean =>
    !others(filled[i]).some((cell) => isFigure(cell) || isMissingMark(cell)) && (i < found.row || !isDated[i + 1]);
  const firstWithData = isDated.findIndex((dated, i) => dated && !isTitle(i));
  const first = firstWithData < 0 ? isDated.indexOf(true, found.row + 1) : firstWithData;
  if (first < found.row)
    throw new InputError(`${name} row ${numbers[first]} is above the header. Move the header to the top.`, {
      reason: "layout",
      location: { argument: name, row: numbers[first] },
    });

  const width = (cells: readonly unknown[]): number => others(cells).filter((cell) => !isBlankOrZero(cell)).length;
  const rank = (cells: readonly unknown[]): number => {
    const ofBlank = isBlankOrZero(cells[column]) ? 2 : 0;
    return 4 * width(cells) + (isDateHeading(cells[column]) ? 3 : ofBlank);
  };
  const above = filled.slice(Math.max(first - MOST_TITLE_ROWS, 0), first).filter((cells) => width(cells) > 0);
  const named = found.row >= 0 && width(filled[found.row]) > 0 ? filled[found.row] : undefined;
  // Of equals, a header with a blank corner is above its notes, and any other is under them.
  const best = Math.max(...above.map(rank));
  const equals = above.filter((cells) => rank(cells) === best);
  const header = named ?? equals.at(best % 4 === 2 ? 0 : -1);

  const reading = { ...given, dateOrder: given.dateOrder ?? dateOrderOf(filled.slice(first).map((r) => [r[column]])) };
  const last = isDated.lastIndexOf(true);
  const dateSource = (number: number): Source => cellSource(name, number - 1, column, false);
  const rows: DatedRow[] = [];
  for (let i = header ? filled.indexOf(header) + 1 : 0; i < filled.length; i++) {
    const cells = filled[i];
    const number = numbers[i];
    const when = cells[column];
    if (isDated[i] && i >= first) {
      rows.push({ number, cells, date: at(dateSource(number), () => readDate(when, reading)) });
      continue;
    }
    if (header && i > first && i < last && isDateHeading(when)) {
      if (cells.every((cell, j) => headingKey(cell) === headingKey(header[j]))) continue;
      throw new InputError(`${name} row ${number} is a second header, with other columns. Line them up under one.`, {
        reason: "layout",
        location: { argument: name, row: number },
      });
    }
    const isBroken = i > first && isErrorCell(when) && !isMissingMark(when);
    if (!isBroken && !others(cells).some(isFigure)) continue;
    // Notes and totals around the data have a label in words. Anything else with figures has lost its date.
    const isApart = isBlankOrZero(when) && (i < first || number > numbers[last] + 1 || isLabel(cells[0]));
    if ((i < first || i > last) && (isLabel(when) || isApart)) continue;
    const problem = isBlankOrZero(when) ? "it has a value but no date" : `${show(when)} is not a date`;
    throw refusalAt(dateSource(number), `${problem}. Enter one such as 2026-03-17, or remove the row.`);
  }
  refuseHalfConverted(name, rows, column);
  return { dateColumn: column, headers: header ? [header, ...above.filter((cells) => cells !== header)] : [], rows };
}
