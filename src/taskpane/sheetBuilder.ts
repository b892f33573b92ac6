import type { Area, Block, Look, NewSheet, SheetCell } from "./workbook";

export const FORMATS = {
  amount: "#,##0",
  date: "yyyy-mm-dd",
  rate: "0.000%",
  factor: "0.000000",
  score: "0.00",
} as const;

export const LOOKS = {
  title: { bold: true, size: 15, color: "#0b3c5d" },
  heading: { bold: true, color: "#0b3c5d" },
  note: { color: "#616161" },
  header: { bold: true, fill: "#dce9f2" },
  input: { color: "#0000ff" },
} as const satisfies Record<string, Look>;

/** Lays out a sheet that does not exist yet. */
export class SheetBuilder implements NewSheet {
  readonly blocks: Block[] = [];
  readonly looks: (Area & Look)[] = [];

  constructor(
    readonly name: string,
    readonly widths: readonly number[],
  ) {}

  put(row: number, column: number, cell: SheetCell, look?: Look): Area {
    const area = this.block(row, column, [[cell]]);
    if (look) this.style(area, look);
    return area;
  }

  block(row: number, column: number, cells: Block["cells"]): Area {
    this.blocks.push({ row, column, cells });
    return { row, column, rows: cells.length, columns: cells[0].length };
  }

  style(area: Area, look: Look): void {
    this.looks.push({ ...area, ...look });
  }

  /** Dresses an area as a table: a header row, and a number format for each column that has one. */
  tableLook(area: Area, formats: readonly (string | undefined)[]): void {
    this.style({ ...area, rows: 1 }, LOOKS.header);
    formats.forEach((numberFormat, j) => {
      if (numberFormat)
        this.style({ ...area, column: area.column + j, columns: 1 }, { numberFormat, alignRight: true });
    });
  }
}
