import { InputError } from "../errors";
import { sum } from "../math/arrays";
import type { NewSheet, SheetCell } from "../taskpane/workbook";
import { decorate } from "./decoration";
import { inExcel, REQUEST } from "./requests";

/** Stands in A1 until all else is written, so that a sheet cut short by a crash does not look whole. */
const UNFINISHED = "UNFINISHED: Keel stopped while writing this sheet. Do not rely on it.";

/** A null leaves the cell as it is. */
type Entry = string | number | boolean | null;

/** The apostrophe keeps text from being taken for a formula, a number or a date. Excel does not show it. */
export function toEntry(cell: SheetCell): Entry {
  if (typeof cell === "object") return cell.formula;
  return typeof cell === "string" && cell !== "" ? `'${cell}` : cell;
}

/** The size is an upper bound: a character takes up to six bytes of JSON, which is itself sent inside JSON. */
const bytesOf = (entry: Entry): number => 25 + (typeof entry === "string" ? 7 * entry.length : 0);

/** Writes every cell but A1, and returns what belongs there. */
async function fill(context: Excel.RequestContext, { name, blocks }: NewSheet): Promise<Entry> {
  const worksheet = context.workbook.worksheets.getItem(name);
  let corner: Entry = "";
  let queued = 0;
  for (const { row, column, cells } of blocks) {
    let lines: Entry[][] = [];
    for (const [i, line] of cells.entries()) {
      const entries = line.map(toEntry);
      if (row + i === 0 && column === 0) {
        corner = entries[0];
        entries[0] = null;
      }
      lines.push(entries);
      queued += sum(entries, bytesOf);
      if (queued < REQUEST.bytes && i < cells.length - 1) continue;
      worksheet.getRangeByIndexes(row + i + 1 - lines.length, column, lines.length, entries.length).formulas = lines;
      lines = [];
      if (queued < REQUEST.bytes) continue;
      await context.sync();
      queued = 0;
    }
  }
  await context.sync();
  return corner;
}

export function removeSheets(names: readonly string[], doing: string): Promise<void> {
  return inExcel(doing, async (context) => {
    for (const name of names) context.workbook.worksheets.getItem(name).delete();
    await context.sync();
  });
}

/** Excel's own refusal does not say why. */
async function refuseProtectedWorkbook(): Promise<void> {
  const isProtected = await inExcel("tell whether the workbook is protected", async (context) => {
    const protection = context.workbook.protection.load("protected");
    await context.sync();
    return protection.protected;
  }).catch(() => false);
  if (isProtected)
    throw new InputError("This workbook is protected, so no sheet can be added. Turn off Review > Protect Workbook.");
}

async function writeSheets(sheets: readonly NewSheet[]): Promise<void> {
  // Only sheets that Excel has confirmed as ours are ever removed.
  const added: string[] = [];
  try {
    await inExcel("write the new sheet", async (context) => {
      const { worksheets } = context.workbook;
      const setCorner = (name: string, entry: Entry): void => {
        worksheets.getItem(name).getRangeByIndexes(0, 0, 1, 1).formulas = [[entry]];
      };
      // Formulas refer across the sheets, so all must exist before any is filled.
      for (const { name } of sheets) {
        worksheets.add(name);
        await context.sync();
        added.push(name);
        setCorner(name, UNFINISHED);
      }
      const corners: Entry[] = [];
      for (const sheet of sheets) corners.push(await fill(context, sheet));
      sheets.forEach(({ name }, i) => setCorner(name, corners[i]));
      await context.sync();
    });
  } catch (error) {
    if (added.length === 0) await refuseProtectedWorkbook();
    else await removeSheets(added, `finish or remove ${added.join(", ")}, so do not rely on it`);
    throw error;
  }
}

export async function addSheets(sheets: readonly NewSheet[]): Promise<string[]> {
  await writeSheets(sheets);
  const missing: string[] = [];
  for (const sheet of sheets) missing.push(...(await decorate(sheet)));
  return missing;
}
