import { InputError, isFailure, sourceAt, type Failure, type Source } from "../errors";
import type { RateIndex } from "../market/indices";
import { remember } from "../math/arrays";
import { noticesSoFar, noticesText } from "../notices";
import type { Calendar } from "../time/calendar";
import type { Day } from "../time/day";

/** A range as a host hands it over, row by row. Nothing about its cells can be assumed. */
export type CellRange = readonly (readonly unknown[])[];

/** A cell of a result. A failure shows as an error in that cell alone. */
export type ResultCell = number | string | boolean | Failure;
export type ResultTable = ResultCell[][];

export type DateOrder = "dayFirst" | "monthFirst";

/** How bare rates, spreads and volatilities are written. `quoted` is percent, but basis points for spreads and normal volatilities. */
export type Unit = "decimal" | "percent" | "bp" | "quoted";

/** What the user has said, or a table shows, about how cells are to be read. */
export interface Reading {
  readonly allowExtreme?: boolean;
  readonly dateOrder?: DateOrder;
  /** The option `units`, by the keyword of a table's name, or by "" where it names none. It has no effect until `forTable`. */
  readonly units?: ReadonlyMap<string, Unit>;
  /** The keyword and the unit of the table that is being read. */
  readonly table?: string;
  readonly unit?: Unit;
  /** Whether the unit was given for this very table, by name or in a heading, and so is not questioned. */
  readonly isUnitCertain?: boolean;
  /** Whether the table came from a host that hands a blank cell over as 0. */
  readonly hasZerosForBlanks?: boolean;
  /** The keywords of the headings that the option `ignore` lists. */
  readonly ignore?: ReadonlySet<string>;
  readonly strict?: boolean;
  /** The keywords of headings that a report groups by, and that are therefore not unused. */
  readonly grouping?: ReadonlySet<string>;
  /** Where they are known, the valuation date and the currency of a table's rates, which help to tell their unit. */
  readonly asOf?: Day;
  readonly currency?: string;
  /** A market's own calendars, by keyword, and all the indices that it knows. */
  readonly calendars?: ReadonlyMap<string, Calendar>;
  readonly indices?: readonly RateIndex[];
}

/** Turns a cell that is not blank into a value, or throws. The caller adds the cell's place to the message. */
export type Reader<T> = (cell: unknown, reading: Reading) => T;

export function isBlank(cell: unknown): boolean {
  return cell === null || cell === undefined || (typeof cell === "string" && cell.trim() === "");
}

/** Older desktop Excel hands a blank cell over as 0. */
export function isBlankOrZero(cell: unknown): boolean {
  return cell === 0 || isBlank(cell);
}

/** How data publishers, and programs that export tables, mark a value that they do not have. */
const MISSING =
  /^\s*(?:#?n\/?a|#n\/a (?:n\/a|field not applicable)|n\.a\.?|<na>|null|nan|nat|n\/?d|\.{1,3}|[-–—]{1,3})\s*$/i;
const ERROR_TEXT = /^\s*#(?:N\/A\b|[\p{Lu}/0_¡¿]+[!?]\s*$|GETTING_DATA|NV\s*$|#{2,}\s*$)/u;

export function isMissingMark(cell: unknown): boolean {
  return typeof cell === "string" && MISSING.test(cell);
}

/** An error such as #REF!, which reaches the readers as its text. */
export function isErrorCell(cell: unknown): boolean {
  return typeof cell === "string" ? ERROR_TEXT.test(cell) : isFailure(cell);
}

export function isEmptyRange(range: CellRange | undefined): boolean {
  return !range || range.every((row) => row.every(isBlankOrZero));
}

/** A cell as a message quotes it. */
export function show(cell: unknown): string {
  if (typeof cell === "string") return `"${cell.length > 40 ? `${cell.slice(0, 40)}...` : cell}"`;
  if (typeof cell === "number") return String(Number(cell.toPrecision(12)));
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  return isFailure(cell) ? `the error ${cell.error}` : "an error or a data type";
}

/** A cell as plain text, for matching and for messages. A blank, an error object or a data type is "". */
export function cellText(cell: unknown): string {
  return typeof cell === "string" || typeof cell === "number" || typeof cell === "boolean" ? String(cell) : "";
}

/** Text or a number, trimmed and with single spaces. */
export function readText(cell: unknown): string {
  if (typeof cell === "number") return String(cell);
  if (typeof cell !== "string") throw new InputError(`found ${show(cell)}, where text or a number belongs.`);
  // Most cells are one plain word or number.
  if (!/[^ -"$-~]|^ | $| {2}/.test(cell)) return cell;
  if (isErrorCell(cell)) throw new InputError(`the cell holds the error ${cell.slice(0, 40)}. Fix that cell first.`);
  // Text copied from a web page brings marks of no width, and an accent may come with its letter or after it.
  return cell
    .normalize()
    .replace(/[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/g, "")
    .trim()
    .replace(/\s+/g, " ");
}

/** A table repeats the same few words on every row. */
const keywords = new Map<string, string>();
const MOST_KEYWORDS = 2000;

/** Keywords match whatever their letter case, spaces and punctuation. */
export function keyword(text: string): string {
  if (keywords.size > MOST_KEYWORDS) keywords.clear();
  return remember(keywords, text, () =>
    text
      .normalize("NFKC")
      .toLowerCase()
      .replaceAll("€", "e")
      .replace(/[^\p{L}\p{N}]/gu, ""),
  );
}

export function unaccented(text: string): string {
  return /^[ -~]*$/.test(text) ? text : text.normalize("NFD").replace(/\p{M}/gu, "");
}

/** A keyword that also matches whatever its accents, for the words that Keel knows in French. */
export function plainKey(text: string): string {
  return keyword(unaccented(text));
}

/** The keyword of a cell that may be a heading, and "" for any that is not text. */
export function headingKey(cell: unknown): string {
  return typeof cell === "string" ? keyword(cell) : "";
}

/** A summary: two columns, key and value. If reading its inputs raised any notices, it ends with them. */
export function summaryOf(values: object): ResultTable {
  const notices = noticesText(noticesSoFar());
  return Object.entries(notices === "" ? values : { ...values, notices }) as [string, ResultCell][];
}

/** A table: a header row of the columns' names, then a row for each item. */
export function tableOf<T>(
  items: readonly T[],
  columns: Readonly<Record<string, (item: T) => ResultCell>>,
): ResultTable {
  const cellsOf = Object.values(columns);
  return [Object.keys(columns), ...items.map((item) => cellsOf.map((cellOf) => cellOf(item)))];
}

/** A cell of a range that has no named columns, by its row and column from 0. */
export function cellSource(argument: string, i: number, j: number, namesColumn = true): Source {
  const label = `${argument} row ${i + 1}${namesColumn ? `, column ${j + 1}` : ""}`;
  return sourceAt({ argument, row: i + 1, column: j + 1 }, label);
}
