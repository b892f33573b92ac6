import Papa from "papaparse";
import { InputError } from "../errors";
import { decimalMarkOf, parseNumber, type DecimalMark } from "../tables/numbers";

/** By the byte-order mark; failing that UTF-8, and Windows' western code page for bytes that are not UTF-8. */
function decode(bytes: Uint8Array): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0))
    return new TextDecoder("utf-16le").decode(bytes);
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** A comma may be a decimal mark, so it separates only where nothing else does, and not in a lone column of numbers. */
function delimiterOf(text: string): string {
  const lines = text
    .slice(0, 100_000)
    .replace(/"[^"]*"/g, "q")
    .split("\n")
    .filter((line) => line.trim() !== "");
  const other = ["\t", ";", "|"].find((mark) => 2 * lines.filter((line) => line.includes(mark)).length >= lines.length);
  return other ?? (lines.every((line) => !line.includes(",") || /^\s*-?[\d.]+,\d+\s*$/.test(line)) ? "\t" : ",");
}

/** An unquoted 0,025 or 1,000 spills into the next field, which shows as digits beyond the end of the header. */
function refuseSplitNumbers(rows: readonly string[][]): void {
  let width = Infinity;
  rows.forEach((row, i) => {
    if (row.length > 1 && row.every((field) => /^\s*\p{L}/u.test(field))) width = row.length;
    if (row.length > width && /^\s*-?\d/.test(row[width])) {
      throw new InputError(
        `row ${i + 1} has more fields than the header. Put numbers with commas in quotes, or separate with semicolons.`,
      );
    }
  });
}

/** The rows of a delimited file. Fields stay text, except numbers such as 1,234 that only the whole file can settle. */
export function parseCsv(bytes: Uint8Array): unknown[][] {
  // An accent may be saved with its letter or after it, and names must match across files either way.
  const whole = decode(bytes).normalize().replace(/\r\n?/g, "\n");
  if (whole.includes("\0")) throw new InputError("it is not a text file. Save it as CSV or xlsx.");
  const declared = /^sep=(.)\n/i.exec(whole);
  const text = declared ? whole.slice(declared[0].length - 1) : whole;
  const delimiter = declared?.[1] ?? delimiterOf(text);
  const { data: rows, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  if (errors.length > 0)
    throw new InputError(`row ${(errors[0].row ?? 0) + 1} has a quotation mark that is not closed or not doubled.`);
  if (delimiter === ",") refuseSplitNumbers(rows);

  const marks = new Set<DecimalMark | undefined>();
  for (const row of rows) for (const field of row) marks.add(decimalMarkOf(field));
  marks.delete(undefined);
  const mark = marks.size === 1 ? [...marks][0] : marks.size === 0 && delimiter === "," ? "." : undefined;
  const settle = (field: string, row: number): unknown => {
    if (!/^\s*[-(]?[1-9]\d{0,2}[.,]\d{3}\)?\s*$/.test(field)) return field;
    if (mark) return parseNumber(field, mark)?.value ?? field;
    // Left as text, its point would be read as a decimal mark, and semicolons or round thousands suggest otherwise.
    if (field.includes(".") && (delimiter === ";" || field.includes(".000")))
      throw new InputError(
        `row ${row + 1}: the point in ${field.trim()} could mark decimals or thousands. Write ${field.trim().replace(".", "")}, or give it a fourth decimal.`,
      );
    return field;
  };
  return rows.map((fields, row) => fields.map((field) => settle(field, row)));
}

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
export function formatCsv(table: readonly unknown[][]): string {
  return `${Papa.unparse([...table], { escapeFormulae: true, newline: "\n" })}\n`;
}
