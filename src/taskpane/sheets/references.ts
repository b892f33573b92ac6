/** From a reference, in any form that a formula may give it, to its cells. */
import { parseA1Ref, parseStructRef } from "@borgar/fx";
import { isBlank, type CellRange } from "../../cells/cells";
import { InputError } from "../../errors";
import type { Area, Cells, Place, SheetTable, Workbook } from "../workbook";
import { areaName, onSheet, parseAddress } from "./addresses";

export interface Reference extends Cells {
  /** The address, as a formula on another sheet would write it. */
  readonly address: string;
}

interface Target {
  readonly sheet: string;
  readonly cells: string;
  /** The ends at which blank rows and columns are left out, as in A1:.C4. */
  readonly trim?: string | null;
}

interface TablePart {
  readonly columns?: readonly string[];
  readonly sections?: readonly string[];
}

/** The first and last rows of a section of a table, counted from its top. */
function rowsOf(section: string, table: SheetTable, whole: Area, home?: Place): [number, number] {
  const first = Number(table.hasHeader);
  const last = whole.rows - 1 - Number(table.hasTotals);
  if (section === "all") return [0, whole.rows - 1];
  if (section === "data") return [first, last];
  if (section === "headers" && table.hasHeader) return [0, 0];
  if (section === "totals" && table.hasTotals) return [last + 1, last + 1];
  const own = (home?.row ?? NaN) - whole.row;
  if (section === "this row" && own >= first && own <= last) return [own, own];
  throw new InputError(section === "this row" ? "the table has no row here." : `the table has no row of ${section}.`);
}

function partOf(table: SheetTable, { columns = [], sections = [] }: TablePart, home?: Place): Target | undefined {
  const address = parseAddress(table.address);
  const corners = address && parseA1Ref(address.cells);
  if (!corners || !("range" in corners)) return undefined;
  const { top, left, bottom } = corners.range;
  const row = top ?? 0;
  const whole = { row, column: left ?? 0, rows: (bottom ?? row) - row + 1, columns: table.headings.length };
  // In a formula, a table's bare name leaves out its header. A run needs the header, but not a row of totals.
  const usual = home || !table.hasHeader ? ["data"] : ["headers", "data"];
  const rows = (sections.length > 0 ? sections : usual).flatMap((section) => rowsOf(section, table, whole, home));
  const positions = columns.map((name) => {
    const position = table.headings.findIndex((heading) => heading.toLowerCase() === name.toLowerCase());
    if (position < 0) throw new InputError(`the table has no column ${name}.`);
    return position;
  });
  const sides = positions.length > 0 ? positions : [0, whole.columns - 1];
  const cells = areaName({
    row: whole.row + Math.min(...rows),
    column: whole.column + Math.min(...sides),
    rows: Math.max(...rows) - Math.min(...rows) + 1,
    columns: Math.max(...sides) - Math.min(...sides) + 1,
  });
  return { sheet: address.sheet, cells };
}

async function targetOf(workbook: Workbook, text: string, home?: Place): Promise<Target | undefined> {
  const plain = parseAddress(text) ?? (home && parseAddress(onSheet(home.sheet, text)));
  if (plain) return plain;
  const structured = text.endsWith("]") ? parseStructRef(text) : undefined;
  if (structured) {
    const which = structured.table || home;
    const table = which && (await workbook.tableOf(which));
    return table ? partOf(table, structured, home) : undefined;
  }
  const parsed = parseA1Ref(text);
  if (!parsed) return undefined;
  const [sheet = home?.sheet, ...more] = parsed.context ?? [];
  if (more.length > 0) throw new InputError(`"${text}" is in another workbook, which the pane cannot read.`);
  if ("range" in parsed) {
    const untrimmed = text.slice(text.lastIndexOf("!") + 1).replace(/\.?:\.?/, ":");
    const address = sheet === undefined ? undefined : parseAddress(onSheet(sheet, untrimmed));
    return address && { ...address, trim: parsed.range.trim };
  }
  const named = await workbook.addressOf(parsed.name, sheet);
  if (named !== undefined) return parseAddress(named);
  const table = await workbook.tableOf(parsed.name);
  return table && partOf(table, {}, home);
}

function trimmed({ sheet, row, column, cells }: Cells, trim: string): Cells {
  const filledRows = cells.map((line) => !line.every(isBlank));
  const filledColumns = cells[0].map((_, j) => cells.some((line) => !isBlank(line[j])));
  if (!filledRows.includes(true)) return { sheet, row, column, cells };
  const startOf = (filled: boolean[]): number => (trim === "tail" ? 0 : filled.indexOf(true));
  const endOf = (filled: boolean[]): number => (trim === "head" ? filled.length : filled.lastIndexOf(true) + 1);
  const kept: CellRange = cells
    .slice(startOf(filledRows), endOf(filledRows))
    .map((line) => line.slice(startOf(filledColumns), endOf(filledColumns)));
  return { sheet, row: row + startOf(filledRows), column: column + startOf(filledColumns), cells: kept };
}

/** Reads an address, a defined name, or a table or a part of one. `home` is the cell of the formula that holds it, if one does. */
export async function readReference(workbook: Workbook, text: string, home?: Place): Promise<Reference> {
  const target = await targetOf(workbook, text.trim().replace(/^=/, ""), home);
  if (!target) throw new InputError(`"${text}" is not an address with its sheet, a defined name or a table.`);
  const sheet = (await workbook.sheetNames()).find((each) => each.toLowerCase() === target.sheet.toLowerCase());
  if (sheet === undefined) throw new InputError(`there is no sheet named ${target.sheet}.`);
  const cells = await workbook.read(sheet, target.cells);
  return { ...(target.trim ? trimmed(cells, target.trim) : cells), address: onSheet(sheet, target.cells) };
}
