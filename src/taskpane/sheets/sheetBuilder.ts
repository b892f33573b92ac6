import type { CellRange } from "../../cells/cells";
import { LIMITS, refuseAbove, refuseLargeTable } from "../../cells/limits";
import { greatest } from "../../math/arrays";
import type { Area, Block, Look, NewSheet, SheetCell, SheetChart } from "../workbook";
import { bandsOf, display, FORMATS, isRatioRow } from "./formats";

export const LOOKS = {
  title: { bold: true, size: 15, color: "#0b3c5d" },
  heading: { bold: true, color: "#0b3c5d" },
  note: { color: "#616161" },
  warning: { bold: true, color: "#b10e1c" },
  header: { bold: true, color: "#000000", fill: "#dce9f2" },
  input: { color: "#0000ff", fill: "#fffbe6" },
} as const satisfies Record<string, Look>;

/** The widths are in pixels. */
const WIDTH = { gap: 24, least: 72, most: 320, character: 7.4, margin: 20 } as const;
/** A column is made as wide as its first rows need. */
const ROWS_MEASURED = 60;

/** Lays out a sheet that does not exist yet. */
export class SheetBuilder implements NewSheet {
  readonly blocks: Block[] = [];
  readonly looks: (Area & Look)[] = [];
  readonly charts: SheetChart[] = [];
  private readonly needed: (number | undefined)[] = [];

  constructor(readonly name: string) {}

  get widths(): number[] {
    return Array.from(this.needed, (width) => width ?? WIDTH.gap);
  }

  put(row: number, column: number, cell: SheetCell, look?: Look): Area {
    const area = this.block(row, column, [[cell]]);
    if (look) this.style(area, look);
    return area;
  }

  block(row: number, column: number, cells: Block["cells"]): Area {
    const area = { row, column, rows: cells.length, columns: cells[0].length };
    const advice = "Use the command line for it.";
    refuseLargeTable(row + area.rows, column + area.columns, `The sheet ${this.name}`, advice);
    const longest = greatest(cells, (line) => greatest(line, (cell) => (typeof cell === "string" ? cell.length : 0)));
    refuseAbove(LIMITS.characters, longest, `A cell of ${this.name}`, "characters", advice);
    this.blocks.push({ row, column, cells });
    return area;
  }

  style(area: Area, look: Look): void {
    this.looks.push({ ...area, ...look });
  }

  /** Widens a column for these texts. */
  fit(column: number, texts: readonly string[]): void {
    const width = WIDTH.character * greatest(texts, (text) => text.length) + WIDTH.margin;
    this.needed[column] = Math.round(Math.min(Math.max(width, this.needed[column] ?? WIDTH.least), WIDTH.most));
  }

  /** Gives the place where `cells` stand, or will spill, their headers, formats and widths. Formats run on for `spare` rows. */
  dress(row: number, column: number, cells: CellRange, name: string, { isInput = false, spare = 0 } = {}): void {
    const bands = bandsOf(cells, name, isInput);
    for (const band of bands) {
      const area = { row: row + band.row, column, rows: band.rows + (bands.length === 1 ? spare : 0), columns: 1 };
      if (band.hasHeader) this.style({ ...area, rows: 1, columns: band.formats.length }, LOOKS.header);
      const lines = cells.slice(band.row, band.row + Math.min(band.rows, ROWS_MEASURED));
      band.formats.forEach((numberFormat, j) => {
        const isValue = bands.length > 1 && !band.hasHeader && j === 1;
        if (numberFormat ?? isValue) this.style({ ...area, column: column + j }, { numberFormat, alignRight: true });
        this.fit(
          column + j,
          lines.map((line) => display(line[j], numberFormat)),
        );
      });
    }
    const ratios = cells.findIndex(isRatioRow);
    if (ratios > 0)
      this.style({ row: row + ratios, column, rows: 1, columns: cells[0].length }, { numberFormat: FORMATS.rate });
  }
}
