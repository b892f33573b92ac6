/** The sheets that an import adds: the user's data as it was, its mapping, and a live formula that shows it as Keel reads it. */
import type { ResultTable } from "../../cells/cells";
import { LIMITS } from "../../cells/limits";
import { NAMESPACE } from "../../functions/catalogue";
import { areaName, onSheet, unusedNames } from "../sheets/addresses";
import { FORMATS } from "../sheets/formats";
import { LOOKS, SheetBuilder } from "../sheets/sheetBuilder";
import { MOST_CELLS_ON_THE_WEB } from "../sheets/webLimit";
import { showSheet, type Workbook } from "../workbook";
import { MAPPING_SHEET, mappingArea, mappingTable, type MappingRow, type SavedMapping } from "./mappingDraft";
import type { Preview } from "./preview";

/** There are spare rows so that a run also reads rows that are added later. */
const SPARE_ROWS = { least: 20, most: 1000 } as const;
/** The cells of a table with its spare rows. Trades, a mapping and two ranges of a market then fit one formula on the web. */
const ROOM = { trades: 4500, other: 2200 } as const;

export interface ImportPlan {
  readonly preview: Preview;
  readonly mapping?: readonly MappingRow[];
  /** The mapping that the workbook has for such a table. It is written again only if it has changed. */
  readonly saved?: SavedMapping;
  /** The function that shows the table as Keel's, and its result today. */
  readonly view?: { readonly fn: "IMPORT.TRADES" | "IMPORT.MARKET"; readonly result: ResultTable };
}

export interface Imported {
  readonly sheetNames: readonly string[];
  /** The address for a run to read. */
  readonly address: string;
  readonly mapping?: string;
}

function dataSheet(
  name: string,
  { rows, texts, dateColumns }: Preview,
  room: number,
): { sheet: SheetBuilder; address: string } {
  const sheet = new SheetBuilder(name);
  const area = sheet.block(0, 0, rows);
  texts[0].forEach((_, j) =>
    sheet.fit(
      j,
      texts.map((row) => row[j]),
    ),
  );
  for (const column of dateColumns) sheet.style({ ...area, column, columns: 1 }, { numberFormat: FORMATS.date });
  const fitting = Math.floor(room / area.columns) - area.rows;
  const isTooLarge = area.rows * area.columns > MOST_CELLS_ON_THE_WEB;
  const spare = isTooLarge ? SPARE_ROWS.most : Math.min(Math.max(fitting, SPARE_ROWS.least), SPARE_ROWS.most);
  const withRoom = { ...area, rows: Math.min(area.rows + spare, LIMITS.rows) };
  return { sheet, address: onSheet(name, areaName(withRoom)) };
}

function mappingSheet(name: string, rows: readonly MappingRow[]): { sheet: SheetBuilder; address: string } {
  const sheet = new SheetBuilder(name);
  const table = mappingTable(rows);
  sheet.style({ ...sheet.block(0, 0, table), rows: 1 }, LOOKS.header);
  table[0].forEach((_, j) =>
    sheet.fit(
      j,
      table.map((row) => row[j]),
    ),
  );
  return { sheet, address: onSheet(name, mappingArea(table.length)) };
}

export async function importSheets(
  workbook: Workbook,
  { preview, mapping = [], saved, view }: ImportPlan,
): Promise<Imported> {
  const taken = await workbook.sheetNames();
  const sheets: SheetBuilder[] = [];
  const add = (wanted: string, make: (name: string) => { sheet: SheetBuilder; address: string }): string => {
    const { sheet, address } = make(unusedNames([wanted], [...taken, ...sheets.map(({ name }) => name)])[0]);
    sheets.push(sheet);
    return address;
  };
  const room = view?.fn === "IMPORT.TRADES" ? ROOM.trades : ROOM.other;
  const address = preview.address ?? add(preview.name, (name) => dataSheet(name, preview, room));
  const isSaved =
    saved !== undefined && JSON.stringify(mappingTable(saved.rows)) === JSON.stringify(mappingTable(mapping));
  let rules: string | undefined;
  if (mapping.length > 0) rules = isSaved ? saved.address : add(MAPPING_SHEET, (name) => mappingSheet(name, mapping));
  if (view) {
    add(`${preview.name.slice(0, 18)} in Keel`, (name) => {
      const sheet = new SheetBuilder(name);
      sheet.put(0, 0, { formula: `=${NAMESPACE}.${view.fn}(${[address, rules].filter(Boolean).join(",")})` });
      sheet.dress(0, 0, view.result, view.fn, { isInput: true, spare: SPARE_ROWS.most });
      // The grid of the playground has only as many rows as a sheet's cells need.
      sheet.put(view.result.length, view.result[0].length, "");
      return { sheet, address };
    });
  }
  if (sheets.length > 0) {
    await workbook.addSheets(sheets);
    await showSheet(workbook, sheets[0].name);
  }
  return { sheetNames: sheets.map(({ name }) => name), address, mapping: rules };
}
