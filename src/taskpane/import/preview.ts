/** A user's file, or a range of the workbook, before it is brought in. */
import { isBlank, type CellRange, type DateOrder } from "../../cells/cells";
import type { FileSettings, ReadFile, SheetCells } from "../../cells/files/readFile";
import { Vocabulary } from "../../cells/headings/vocabulary";
import { headingOf } from "../../cells/headings/words";
import { UnavailableError, unlessRefused } from "../../errors";
import { TRADES_SHAPE } from "../../functions/book/read/tradeShape";
import { readMarketRows } from "../../functions/market/read/marketRows";
import { collectNotices } from "../../notices";
import type { InputName } from "../runs/report";
import { display, FORMATS } from "../sheets/formats";
import { readReference } from "../sheets/references";
import type { Workbook } from "../workbook";

export interface ImportSettings extends FileSettings {
  readonly dateOrder?: DateOrder;
}

/** The input of a run that a table is to be. More of the market joins the ranges that the market has. */
export type Role = InputName | "moreMarket";

export interface Preview extends SheetCells, Pick<ReadFile, "sheets" | "sheet" | "doubt"> {
  readonly name: string;
  /** The first rows, as the sheet will show them. */
  readonly texts: readonly (readonly string[])[];
  /** What its headings suggest. */
  readonly role?: Role;
  /** Where the table is, if it is in the workbook already. */
  readonly address?: string;
}

const ROWS_SHOWN = 13;
/** A table with this many of the columns of trades is one, whatever a mapping must add. */
const LEAST_TRADE_COLUMNS = 4;

function roleOf(rows: CellRange, dateColumns: readonly number[]): Role | undefined {
  const top = rows.slice(0, ROWS_SHOWN);
  const has = (...meanings: string[]): boolean =>
    top.some((row) => row.some((cell) => meanings.some((each) => headingOf(cell).words.has(each))));
  const vocabulary = new Vocabulary(TRADES_SHAPE);
  if (has("threshold", "mta")) return "agreements";
  if (has("notional")) return "trades";
  const lenient = {
    allowExtreme: true,
    dateOrder: "dayFirst",
    units: new Map([["market", "decimal" as const]]),
  } as const;
  const quotes =
    unlessRefused(
      () => collectNotices(() => readMarketRows(rows, lenient, { onFailure: () => undefined }).rows).result,
    ) ?? [];
  if (quotes.length > 0) return quotes.every(({ instrument }) => instrument === "fixing") ? "moreMarket" : "market";
  if (top.some((row) => vocabulary.survey(row).named.size >= LEAST_TRADE_COLUMNS)) return "trades";
  if (top.some((row) => row.some((cell) => /^(discounted)?ee$/.test(headingOf(cell).key)))) return "profile";
  return dateColumns.includes(0) ? "history" : undefined;
}

function shown({ rows, dateColumns }: SheetCells): Pick<Preview, "texts" | "role"> {
  const textOf = (cell: unknown, j: number): string =>
    display(cell, dateColumns.includes(j) ? FORMATS.date : undefined);
  return { texts: rows.slice(0, ROWS_SHOWN).map((row) => row.map(textOf)), role: roleOf(rows, dateColumns) };
}

export async function previewFile(file: File, settings: ImportSettings): Promise<Preview> {
  const { readFile, refuseLargeFile, sheetCells } = await import(
    /* webpackChunkName: "files" */ "../../cells/files/readFile"
  );
  refuseLargeFile(file.size, file.name);
  const bytes = await file.arrayBuffer().catch(() => {
    throw new UnavailableError(`${file.name} could not be read. If it has changed or moved, choose it again.`);
  });
  const read = await readFile(new Uint8Array(bytes), file.name, settings);
  const cells = sheetCells(read, settings.dateOrder);
  if (cells.rows.every((row) => row.length === 0)) throw new UnavailableError(`${file.name} is empty. Choose another.`);
  const { sheets, sheet, doubt } = read;
  const name = sheets.length > 1 && sheet ? sheet : file.name.replace(/\.[^.]*$/, "");
  return { ...cells, ...shown(cells), sheets, sheet, doubt, name, notes: [...read.notes, ...cells.notes] };
}

export async function previewRange(workbook: Workbook, address: string): Promise<Preview> {
  const reference = await readReference(workbook, address);
  if (reference.cells.every((row) => row.every(isBlank)))
    throw new UnavailableError(`${address} is empty. Select a table.`);
  const rows = reference.cells.map((row) => row.map((cell) => (cell ?? "") as string | number | boolean));
  const cells = { rows, dateColumns: [], needsDateOrder: false, notes: [] };
  return { ...cells, ...shown(cells), sheets: [], name: reference.sheet, address: reference.address };
}
