import type { CellRange } from "../cells/cells";
import { InputError } from "../errors";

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

export interface Place {
  readonly sheet: string;
  readonly row: number;
  readonly column: number;
}

/** Values that were read, by their top left corner. */
export interface Cells extends Place {
  readonly cells: CellRange;
}

export interface Look {
  readonly bold?: boolean;
  readonly size?: number;
  readonly color?: string;
  readonly fill?: string;
  readonly alignRight?: boolean;
  readonly numberFormat?: string;
  /** A drop-down. It suggests, and refuses nothing, since Keel reads synonyms. No choice may hold a comma. */
  readonly choices?: readonly string[];
}

/** A rectangle of cells, by its top left corner. */
export interface Block {
  readonly row: number;
  readonly column: number;
  readonly cells: readonly (readonly SheetCell[])[];
}

export interface SheetChart {
  readonly title: string;
  readonly kind: "lines" | "bars";
  /** A header row, then a row for each point: the x value, and the value of each series. */
  readonly data: Area;
  /** The names of the series. */
  readonly names: readonly string[];
  /** The series that are drawn as points without a line, counted from 0. */
  readonly points: readonly number[];
  /** The ends of the x axis of a line chart. */
  readonly span: readonly [number, number];
  /** The chart goes in a strip of charts that starts at this row. */
  readonly row: number;
}

export interface NewSheet {
  readonly name: string;
  readonly blocks: readonly Block[];
  readonly looks: readonly (Area & Look)[];
  /** The widths are in pixels, from the first column. */
  readonly widths: readonly number[];
  readonly charts: readonly SheetChart[];
}

export interface SheetTable {
  /** The address of the whole table, with its sheet. */
  readonly address: string;
  readonly headings: readonly string[];
  readonly hasHeader: boolean;
  readonly hasTotals: boolean;
}

export interface HostDescription {
  readonly platform: string;
  readonly build: string;
}

export interface CheckResult {
  readonly name: string;
  readonly hasPassed: boolean;
  readonly detail: string;
}

export interface SelfTestReport {
  readonly host: HostDescription;
  readonly results: readonly CheckResult[];
}

export type WorkbookEvent = "selection" | "edit";

/** All that the pane asks of a spreadsheet. On a sheet that exists it can write only a single value, for a setting. */
export interface Workbook {
  /** Whether A1# refers to a spilled result. */
  readonly hasSpillReferences: boolean;
  readonly hasCharts: boolean;
  sheetNames(): Promise<string[]>;
  /** Adds the cells of all the sheets or of none. Returns a sentence for each format, drop-down or chart that is missing. */
  addSheets(sheets: readonly NewSheet[]): Promise<readonly string[]>;
  /** Setting a value refuses to replace a formula. "" clears the cell. */
  setValue(place: Place, value: string | number): Promise<void>;
  /** The selection's address, with its sheet. With `wholeTable`, one cell stands for the block of filled cells around it. */
  selection(wholeTable: boolean): Promise<string>;
  select(place: Place): Promise<void>;
  /** Reading may leave out blank rows at the bottom and blank columns at the sides. `cells` may be a spill, as A1#. */
  read(sheet: string, cells: string): Promise<Cells>;
  /** The address of a defined name, if there is one. That of `sheet` comes before the workbook's. */
  addressOf(name: string, sheet?: string): Promise<string | undefined>;
  /** The table of that name, or the one that a cell is in. */
  tableOf(which: string | Place): Promise<SheetTable | undefined>;
  /** The selected cell, or the cell whose result spills over it. */
  activeCell(): Promise<Place & { readonly formula: string; readonly value: unknown }>;
  /** The text that the pane keeps in the workbook. */
  loadSettings(): Promise<string | undefined>;
  saveSettings(text: string): Promise<void>;
  uses1904Dates(): Promise<boolean>;
  watch(listener: (event: WorkbookEvent) => void): Promise<void>;
  /** Only a host that can differ from the one that Keel was tested on has it. */
  readonly selfTest?: () => Promise<SelfTestReport>;
}

export function formulaInTheWay(): InputError {
  return new InputError("That setting is a formula on its sheet. Change it there.");
}

/** Shows a sheet that has been added. The sheet is whole even if that fails, so the failure is passed over. */
export function showSheet(workbook: Workbook, sheet: string): Promise<void> {
  return workbook.select({ sheet, row: 0, column: 0 }).catch(() => undefined);
}

/** What `addSheets` could not do, for the user. */
export function missingText(missing: readonly string[]): string {
  return `The figures are all there. ${missing.join(" ")}`;
}
