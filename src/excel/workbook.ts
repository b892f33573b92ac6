import { UnavailableError } from "../errors";
import type { Range } from "../tables/cells";
import type { Area, Look, NewSheet, SheetCell, Workbook } from "../taskpane/workbook";

/** Excel on the web refuses a request or a response above 5 MB, which this many cells stay well under. */
const CELLS_PER_REQUEST = 40_000;
const POINTS_PER_PIXEL = 0.75;

/** Waits out a cell that is being edited, and words Excel's own failures for the user. */
async function inExcel<T>(doing: string, batch: (context: Excel.RequestContext) => Promise<T>): Promise<T> {
  try {
    return await Excel.run({ delayForCellEdit: true }, batch);
  } catch (error) {
    throw new UnavailableError(`Excel could not ${doing}: ${(error as Error).message}`);
  }
}

/** The apostrophe keeps text from being taken for a formula, a number or a date. Excel does not show it. */
function toEntry(cell: SheetCell): string | number | boolean {
  if (typeof cell === "object") return cell.formula;
  return typeof cell === "string" && cell !== "" ? `'${cell}` : cell;
}

function applyLook(worksheet: Excel.Worksheet, look: Area & Look): void {
  const range = worksheet.getRangeByIndexes(look.row, look.column, look.rows, look.columns);
  if (look.bold) range.format.font.bold = true;
  if (look.size) range.format.font.size = look.size;
  if (look.color) range.format.font.color = look.color;
  if (look.fill) range.format.fill.color = look.fill;
  if (look.alignRight) range.format.horizontalAlignment = "Right";
  // One format stands for the whole range.
  if (look.numberFormat) range.numberFormat = [[look.numberFormat]];
}

async function fill(
  context: Excel.RequestContext,
  worksheet: Excel.Worksheet,
  { blocks, looks, widths }: NewSheet,
): Promise<void> {
  widths.forEach((width, column) => {
    worksheet.getRangeByIndexes(0, column, 1, 1).format.columnWidth = width * POINTS_PER_PIXEL;
  });
  looks.forEach((look) => applyLook(worksheet, look));
  let queued = 0;
  for (const { row, column, cells } of blocks) {
    const columns = cells[0].length;
    const step = Math.ceil(CELLS_PER_REQUEST / columns);
    for (let top = 0; top < cells.length; top += step) {
      const rows = cells.slice(top, top + step);
      worksheet.getRangeByIndexes(row + top, column, rows.length, columns).formulas = rows.map((each) =>
        each.map(toEntry),
      );
      queued += rows.length * columns;
      if (queued < CELLS_PER_REQUEST) continue;
      await context.sync();
      queued = 0;
    }
  }
  await context.sync();
}

async function addSheets(sheets: readonly NewSheet[]): Promise<void> {
  // Only sheets that Excel has confirmed as ours are ever removed.
  const added: string[] = [];
  try {
    await inExcel("write the new sheet", async (context) => {
      const { worksheets } = context.workbook;
      // Formulas refer across the sheets, so all must exist before any is filled.
      for (const { name } of sheets) {
        worksheets.add(name);
        await context.sync();
        added.push(name);
      }
      for (const sheet of sheets) await fill(context, worksheets.getItem(sheet.name), sheet);
      worksheets.getItem(sheets[0].name).activate();
      await context.sync();
    });
  } catch (error) {
    await inExcel(`finish or remove ${added.join(", ")}, so do not rely on it`, async (context) => {
      for (const name of added) context.workbook.worksheets.getItem(name).delete();
      await context.sync();
    });
    throw error;
  }
}

function read(sheet: string, cells: string): Promise<Range> {
  return inExcel(`read ${sheet}!${cells}`, async (context) => {
    const worksheet = context.workbook.worksheets.getItem(sheet);
    const asked = worksheet.getRange(cells).load("rowIndex");
    // A whole column has a million rows, of which only the used ones are wanted.
    const used = asked.getUsedRangeOrNullObject(true).load("rowIndex,columnIndex,rowCount,columnCount");
    await context.sync();
    if (used.isNullObject) return [[""]];

    // Blank rows at the top are kept, so that messages count rows from where the user does.
    const end = used.rowIndex + used.rowCount;
    const step = Math.ceil(CELLS_PER_REQUEST / used.columnCount);
    let values: Range = [];
    for (let top = asked.rowIndex; top < end; top += step) {
      const part = worksheet
        .getRangeByIndexes(top, used.columnIndex, Math.min(step, end - top), used.columnCount)
        .load("values");
      await context.sync();
      values = values.concat(part.values);
    }
    return values;
  });
}

export const excelWorkbook: Workbook = {
  hasSpillReferences: true,
  addSheets,
  read,
  sheetNames: () =>
    inExcel("list the sheets", async (context) => {
      const worksheets = context.workbook.worksheets.load("items/name");
      await context.sync();
      return worksheets.items.map((worksheet) => worksheet.name);
    }),
  selection: (wholeTable) =>
    inExcel("read the selection", async (context) => {
      const selected = context.workbook.getSelectedRange().load("address,cellCount");
      const region = selected.getSurroundingRegion().load("address");
      await context.sync();
      return wholeTable && selected.cellCount === 1 ? region.address : selected.address;
    }),
};
