/** The one reader of files, for the pane's import and the command line. */
import { InputError, KeelError } from "../../errors";
import { formatCount, LIMITS, refuseManyBytes } from "../limits";
import type { DecimalMark } from "../numbers";
import { settleNumbers } from "./decimalMarks";
import { decode, startsWith } from "./decode";
import { parseDelimited } from "./delimited";
import type { FileCell } from "./sheetCells";

export { sheetCells, type SheetCells } from "./sheetCells";

export interface FileSettings {
  /** The sheet of a workbook. By default, the first that is visible and not empty. */
  readonly sheet?: string;
  /** The encoding of text that does not mark its own, such as windows-1250. */
  readonly encoding?: string;
  /** The decimal mark for text whose numbers do not settle it. */
  readonly decimalMark?: DecimalMark;
}

export interface ReadFile {
  /** The cells as a worksheet function should get them. Rows may differ in length. */
  readonly rows: readonly (readonly FileCell[])[];
  readonly format: "csv" | "xlsx";
  readonly encoding?: string;
  /** The separator is undefined for a workbook, and for text of one column. */
  readonly separator?: string;
  readonly sheets: readonly string[];
  readonly sheet?: string;
  /** The columns of a workbook, from 0, with cells that are formatted as dates. */
  readonly dateColumns: readonly number[];
  /** How it was read, in words. */
  readonly notes: string[];
  /** What was guessed, and may be wrong. */
  readonly doubt?: string;
}

const SEPARATORS = new Map([[",", "commas"], [";", "semicolons"], ["\t", "tabs"], ["|", "bars"]]); // prettier-ignore
const OTHER_FORMATS = [
  ["\xd0\xcf\x11\xe0", "an old xls workbook, or has a password. Save it as xlsx without one, or as CSV"],
  ["%PDF", "a PDF. Export the table as CSV or xlsx"],
  ["\x1f\x8b", "compressed with gzip. Unpack it first"],
];

/** A host calls this with a file's size, before it loads the file. */
export function refuseLargeFile(size: number, fileName: string): void {
  refuseManyBytes(LIMITS.fileBytes, size, fileName);
}

/** Delimited text, or a sheet of an xlsx workbook. The content tells which, and the name only starts any message. */
export async function readFile(bytes: Uint8Array, fileName: string, settings: FileSettings = {}): Promise<ReadFile> {
  refuseLargeFile(bytes.length, fileName);
  try {
    const other = OTHER_FORMATS.find(([signature]) => startsWith(bytes, signature));
    if (other) throw new InputError(`it is ${other[1]}.`);
    return startsWith(bytes, "PK\x03\x04") ? await readXlsx(bytes, settings) : readCsv(bytes, settings);
  } catch (error) {
    throw error instanceof KeelError ? new KeelError(error.code, `${fileName}: ${error.message}`) : error;
  }
}

const rowCount = ({ length }: readonly unknown[]): string => `${formatCount(length)} ${length === 1 ? "row" : "rows"}`;

function readCsv(bytes: Uint8Array, settings: FileSettings): ReadFile {
  if (settings.sheet !== undefined) throw new InputError("it is text, which has no sheets. Leave the sheet out.");
  const { text, encoding, doubt } = decode(bytes, settings.encoding);
  const { rows: fields, separator } = parseDelimited(text);
  const { rows, marks } = settleNumbers(fields, separator, settings.decimalMark);
  const layout = separator ? `separated by ${SEPARATORS.get(separator) ?? separator}` : "in one column";
  const notes = [
    `${rowCount(rows)} of ${encoding.replace("utf", "UTF").replace("win", "Win")} text, ${layout}.`,
    ...[...marks].map((mark) => `Numbers such as 1${mark}234 have a decimal ${mark === "." ? "point" : "comma"}.`),
  ];
  return { rows, format: "csv", encoding, separator, sheets: [], dateColumns: [], notes, doubt };
}

async function readXlsx(bytes: Uint8Array, settings: FileSettings): Promise<ReadFile> {
  const { readWorkbook } = await import(/* webpackChunkName: "xlsx" */ "./workbook");
  const { is1904, ...read } = await readWorkbook(bytes, settings.sheet);
  const among = read.sheets.length > 1 ? `, one of ${read.sheets.length} in the workbook` : "";
  const notes = [
    `${rowCount(read.rows)} of the sheet ${read.sheet}${among}.`,
    ...(is1904 ? ["The workbook counts dates from 1904. Those formatted as dates were converted."] : []),
  ];
  return { ...read, format: "xlsx", notes };
}
