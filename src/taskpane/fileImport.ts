/** From a user's file to a new sheet. */
import { UnavailableError } from "../errors";
import type { FileSettings, ReadFile, SheetCells } from "../files/readFile";
import { keyword, type DateOrder } from "../tables/cells";
import { LIMITS } from "../tables/limits";
import type { InputName } from "./runs/report";
import { areaName, onSheet, unusedNames } from "./sheets/addresses";
import { display, FORMATS } from "./sheets/formats";
import { SheetBuilder } from "./sheets/sheetBuilder";
import type { Workbook } from "./workbook";

export interface ImportSettings extends FileSettings {
  readonly dateOrder?: DateOrder;
}

export interface Preview extends SheetCells, Pick<ReadFile, "sheets" | "sheet"> {
  readonly name: string;
  /** The first rows, as the sheet will show them. */
  readonly texts: readonly (readonly string[])[];
  /** The input of a run that its headings suggest. */
  readonly role?: InputName;
}

const ROWS_SHOWN = 13;
/** So that a run also reads rows that are added later. */
const SPARE_ROWS = 1000;

/** The first that a row of headings fits. */
const ROLES: readonly (readonly [InputName, RegExp])[] = [
  ["trades", /\bnotional\b/],
  ["market", /\binstrument\b/],
  ["agreements", /\b(threshold|mta)\b/],
  ["profile", /\b(discounted)?ee\b/],
];

export async function previewFile(file: File, settings: ImportSettings): Promise<Preview> {
  const { readFile, refuseLargeFile, sheetCells } = await import(/* webpackChunkName: "files" */ "../files/readFile");
  refuseLargeFile(file.size, file.name);
  const bytes = await file.arrayBuffer().catch(() => {
    throw new UnavailableError(`${file.name} could not be read. If it has changed or moved, choose it again.`);
  });
  const read = await readFile(new Uint8Array(bytes), file.name, settings);
  const cells = sheetCells(read, settings.dateOrder);
  if (cells.rows.every((row) => row.length === 0)) throw new UnavailableError(`${file.name} is empty. Choose another.`);
  const top = cells.rows.slice(0, ROWS_SHOWN);
  const words = top.flat().map((cell) => keyword(String(cell)));
  const dated = cells.dateColumns.includes(0) ? "history" : undefined;
  return {
    ...cells,
    sheets: read.sheets,
    sheet: read.sheet,
    name: read.sheets.length > 1 && read.sheet ? read.sheet : file.name.replace(/\.[^.]*$/, ""),
    notes: [...read.notes, ...cells.notes],
    texts: top.map((row) =>
      row.map((cell, j) => display(cell, cells.dateColumns.includes(j) ? FORMATS.date : undefined)),
    ),
    role: ROLES.find(([, pattern]) => pattern.test(words.join(" ")))?.[0] ?? dated,
  };
}

/** Returns the new sheet's name, and the address for a run to read. */
export async function importFile(workbook: Workbook, preview: Preview): Promise<{ sheet: string; address: string }> {
  const { name, rows, texts, dateColumns } = preview;
  const sheet = new SheetBuilder(unusedNames([name], await workbook.sheetNames())[0]);
  const area = sheet.block(0, 0, rows);
  texts[0].forEach((_, j) =>
    sheet.fit(
      j,
      texts.map((row) => row[j]),
    ),
  );
  for (const column of dateColumns) sheet.style({ ...area, column, columns: 1 }, { numberFormat: FORMATS.date });
  await workbook.addSheets([sheet]);
  await workbook.select({ sheet: sheet.name, row: 0, column: 0 });
  const withRoom = { ...area, rows: Math.min(area.rows + SPARE_ROWS, LIMITS.rows) };
  return { sheet: sheet.name, address: onSheet(sheet.name, areaName(withRoom)) };
}
