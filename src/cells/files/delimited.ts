/** Delimited text to rows of fields. */
import Papa from "papaparse";
import { InputError } from "../../errors";
import { greatest } from "../../math/arrays";
import { LIMITS, refuseAbove, refuseLargeTable } from "../limits";
import { parseNumber } from "../numbers";

export interface Delimited {
  readonly rows: string[][];
  /** The separator is undefined for a lone column. */
  readonly separator?: string;
}

/** Text that a spreadsheet would run as a formula, behind any apostrophes that already guard it. */
export const FORMULA_START = /^'*[=+\-@\t\r]/;

/** The separator is told from so many characters. */
const SAMPLE = 100_000;
const SPLIT = "Split the file.";

function occurrences(text: string, mark: string): number {
  let count = 0;
  for (let i = text.indexOf(mark); i >= 0; i = text.indexOf(mark, i + 1)) count++;
  return count;
}

const isNumber = (text: string): boolean => parseNumber(text, ".") !== undefined;

/** A comma may be a decimal mark, so it separates only where nothing else does, and not in a lone column of numbers. */
function separatorOf(text: string): string | undefined {
  const lines = text
    .slice(0, SAMPLE)
    .replace(/"[^"]*"/g, "q")
    .split("\n", 2000)
    .slice(0, text.length > SAMPLE ? -1 : undefined)
    .filter((line) => line.trim() !== "");
  const commas = lines.map((line) => occurrences(line, ","));
  const scores = ["\t", ";", "|"].map((mark) => {
    const own = lines.flatMap((line, i) => (line.includes(mark) ? [i] : []));
    const commasOnly = lines.filter((line, i) => commas[i] > 0 && !line.includes(mark)).length;
    // The mark is part of a field if the line before it first appears is a header that commas divide alike.
    const isInField = commas[own[0] - 1] > 0 && own.every((i) => commas[i] === commas[own[0] - 1]);
    return { mark, score: own.length >= commasOnly && !isInField ? own.length : 0 };
  });
  const best = scores.reduce((first, other) => (other.score > first.score ? other : first));
  if (best.score > 0) return best.mark;
  return lines.every((line, i) => commas[i] === 0 || isNumber(line)) ? undefined : ",";
}

const FIGURE = /^\s*[-+($€£]*\.?\d[\d.]*\)?\s*(%|bps?)?\s*$/;

/** An unquoted 0,025 or 1,000 spills into the next field, which makes its row longer than the header. */
function refuseSplitNumbers(rows: readonly string[][]): void {
  const headerWidths = new Set<number>();
  let width = Infinity;
  let shortest = Infinity;
  const long: number[] = [];
  rows.forEach((row, i) => {
    if (row.length < 2) return;
    if (!row.some((field) => FIGURE.test(field))) {
      if (row.filter((field) => field.trim() !== "").length > 1) {
        width = row.length;
        headerWidths.add(width);
      }
      return;
    }
    if (width < Infinity) shortest = Math.min(shortest, row.length);
    if (row.length <= width || headerWidths.has(row.length)) return;
    if (row.slice(width).some((field) => field.trim() !== "")) throw tooLong(i);
    long.push(i);
  });
  // Blank fields at the end of a row are harmless, unless a split number pushed them there.
  const isSplit = (row: readonly string[]): boolean =>
    row.some(
      (field, j) =>
        j > 0 &&
        /^\s*[-+(]?\d{1,3}$/.test(row[j - 1]) &&
        /^\d/.test(field) &&
        FIGURE.test(field) &&
        (row.length > shortest || /^0\d/.test(field)),
    );
  const split = long.find((i) => isSplit(rows[i]));
  if (split !== undefined) throw tooLong(split);
}

function tooLong(row: number): InputError {
  return new InputError(
    `row ${row + 1} has more fields than the header. Put numbers and names with commas in quotes, or separate with semicolons.`,
  );
}

/** Exports keep a field as text by writing ="007", or an apostrophe before what would be a formula. */
function unguarded(field: string): string {
  if (field.startsWith("'") && FORMULA_START.test(field)) return field.slice(1);
  return field.startsWith('="') && /^="[^"]*"$/.test(field) ? field.slice(2, -1) : field;
}

/** The text, with one kind of line end. An accent may be saved with its letter or after it, and names must match either way. */
function tidied(text: string): string {
  return text
    .normalize()
    .replace(/\r\r?\n|\r/g, "\n")
    .replaceAll("\ufeff", "")
    .replaceAll("\x1a", "")
    .trimEnd();
}

export function parseDelimited(decoded: string): Delimited {
  if (decoded.includes("\0")) throw new InputError("it is not a text file. Save it as CSV or xlsx.");
  const start = tidied(decoded.slice(0, 2 * SAMPLE));
  if (/^\s*<(!doctype|html|\?xml|table)/i.test(start))
    throw new InputError("it is a web page or XML, not a table. Open it in Excel, and save it as CSV or xlsx.");
  const declared = /^"?sep=([^"\n])"?\n/i.exec(start);
  const separator = declared?.[1] ?? separatorOf(start);
  const delimiter = separator ?? "\t";

  // Counted before the text is copied. A line may end with two carriage returns.
  const filled = decoded.trimEnd();
  const feeds = occurrences(filled, "\n");
  const returns = occurrences(filled, "\r");
  const lines = 1 + (feeds === 0 ? returns : Math.max(feeds, Math.floor(returns / 2)));
  refuseAbove(LIMITS.rows, lines, "it", "rows", SPLIT);
  refuseAbove(LIMITS.cells, lines + occurrences(filled, delimiter), "it", "cells", SPLIT);
  const text = tidied(filled).slice(declared ? declared[0].length - 1 : 0);

  // A space before an opening quotation mark would make it an ordinary character.
  const closedUp = text.includes(`${delimiter} "`)
    ? text.replace(/([,;\t|]) +(?=")|"[^"]*"/g, (all, mark?: string) => mark ?? all)
    : text;
  const { data: rows, errors } = Papa.parse<string[]>(closedUp, { delimiter, newline: "\n" });
  if (errors.length > 0)
    throw new InputError(`row ${(errors[0].row ?? 0) + 1} has a quotation mark that is not closed or not doubled.`);
  const width = greatest(rows, (row) => row.length);
  refuseLargeTable(rows.length, Math.max(width, 0), "it", SPLIT);
  if (separator === ",") refuseSplitNumbers(rows);
  const isGuarded = /'[=+\-@\t]|="/.test(text);
  return { rows: isGuarded ? rows.map((row) => row.map(unguarded)) : rows, separator };
}
