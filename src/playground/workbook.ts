import { CellValueType, HorizontalAlign, type FUniver, type ICellData, type IStyleData } from "@univerjs/presets";
import { UnavailableError } from "../errors";
import { greatest } from "../math/arrays";
import { onSheet } from "../taskpane/addresses";
import type { Look, NewSheet, SheetCell, Workbook } from "../taskpane/workbook";

type GridWorkbook = ReturnType<FUniver["createWorkbook"]>;

/** Room to work in, below and beside what a new sheet holds. */
const SPARE_ROWS = 2000;
const COLUMNS = 40;

function toCellData(cell: SheetCell): ICellData {
  if (typeof cell === "object") return { f: cell.formula };
  if (typeof cell === "string") return cell === "" ? {} : { v: cell, t: CellValueType.STRING };
  return { v: Number(cell), t: typeof cell === "number" ? CellValueType.NUMBER : CellValueType.BOOLEAN };
}

function toStyle({ bold, size, color, fill, alignRight, numberFormat }: Look): IStyleData {
  return {
    ...(bold && { bl: 1 }),
    ...(size && { fs: size }),
    ...(color && { cl: { rgb: color } }),
    ...(fill && { bg: { rgb: fill } }),
    ...(alignRight && { ht: HorizontalAlign.RIGHT }),
    ...(numberFormat && { n: { pattern: numberFormat } }),
  };
}

/** A sheet's cells with their styles, by row and column. */
function cellDataOf({ blocks, looks }: NewSheet): Record<number, Record<number, ICellData>> {
  const data: Record<number, Record<number, ICellData>> = {};
  const cellAt = (row: number, column: number): ICellData => ((data[row] ??= {})[column] ??= {});
  for (const { row, column, cells } of blocks) {
    cells.forEach((line, i) => line.forEach((cell, j) => Object.assign(cellAt(row + i, column + j), toCellData(cell))));
  }
  for (const look of looks) {
    for (let i = 0; i < look.rows * look.columns; i++) {
      const cell = cellAt(look.row + Math.floor(i / look.columns), look.column + (i % look.columns));
      cell.s = { ...(cell.s as IStyleData | undefined), ...toStyle(look) };
    }
  }
  return data;
}

export function gridWorkbook(book: GridWorkbook): Workbook {
  const addSheets = (sheets: readonly NewSheet[]): void => {
    // Formulas refer across the sheets, so all must exist before any is filled.
    const added = sheets.map(({ name, blocks, widths }) => {
      const rows = greatest(blocks, ({ row, cells }) => row + cells.length) + SPARE_ROWS;
      const columnData = Object.fromEntries(widths.map((w, column) => [column, { w }]));
      return book.create(name, rows, COLUMNS, { sheet: { columnData } });
    });
    added.forEach((sheet, i) => sheet.getRange(0, 0).setValues(cellDataOf(sheets[i])));
    book.setActiveSheet(added[0]);
  };

  const read = (name: string, cells: string): unknown[][] => {
    const sheet = book.getSheetByName(name);
    if (!sheet) throw new UnavailableError(`There is no sheet named ${name}.`);
    const { startRow, startColumn, endRow, endColumn } = sheet.getRange(cells).getRange();
    const rows = Math.min(endRow, sheet.getMaxRows() - 1) - startRow + 1;
    const columns = Math.min(endColumn, sheet.getMaxColumns() - 1) - startColumn + 1;
    return sheet.getRange(startRow, startColumn, rows, columns).getValues();
  };

  const selection = (wholeTable: boolean): string => {
    const selected = book.getActiveRange();
    if (!selected) throw new UnavailableError("Nothing is selected. Click a cell of the table first.");
    const range = wholeTable && selected.getWidth() * selected.getHeight() === 1 ? selected.getDataRegion() : selected;
    return onSheet(book.getActiveSheet().getSheetName(), range.getA1Notation());
  };

  return {
    hasSpillReferences: false,
    sheetNames: () => Promise.resolve(book.getSheets().map((sheet) => sheet.getSheetName())),
    addSheets: (sheets) => Promise.resolve(sheets).then(addSheets),
    read: (name, cells) => Promise.resolve().then(() => read(name, cells)),
    selection: (wholeTable) => Promise.resolve(wholeTable).then(selection),
  };
}
