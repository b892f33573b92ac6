import type { Range } from "../tables/cells";

/** Anything else is a value: text stays text, even if it starts with an equals sign. */
export interface Formula {
  readonly formula: string;
}

export type SheetCell = number | string | boolean | Formula;

/** Rows and columns count from 0. */
export interface Area {
  readonly row: number;
  readonly column: number;
  readonly rows: number;
  readonly columns: number;
}

export interface Look {
  readonly bold?: boolean;
  readonly size?: number;
  readonly color?: string;
  readonly fill?: string;
  readonly alignRight?: boolean;
  readonly numberFormat?: string;
}

/** A rectangle of cells, by its top left corner. */
export interface Block {
  readonly row: number;
  readonly column: number;
  readonly cells: readonly (readonly SheetCell[])[];
}

export interface NewSheet {
  readonly name: string;
  readonly blocks: readonly Block[];
  readonly looks: readonly (Area & Look)[];
  /** In pixels, from the first column. */
  readonly widths: readonly number[];
}

/** All that the pane asks of a spreadsheet. It has no way to write to a sheet that exists. */
export interface Workbook {
  /** Whether A1# refers to a spilled result. */
  readonly hasSpillReferences: boolean;
  sheetNames(): Promise<string[]>;
  /** Adds all the sheets or none, and shows the first. */
  addSheets(sheets: readonly NewSheet[]): Promise<void>;
  /** The selection's address, with its sheet. With `wholeTable`, one cell stands for the block of filled cells around it. */
  selection(wholeTable: boolean): Promise<string>;
  read(sheet: string, cells: string): Promise<Range>;
}
