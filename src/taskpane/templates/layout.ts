/**
 * Turns pages into sheets. Fields and single figures run down the first two columns. Each table has columns of its own
 * to their right, so that a result can grow without meeting another.
 */
import type { CellRange } from "../../cells/cells";
import { readDate } from "../../cells/dates";
import { isFailure, KeelError } from "../../errors";
import { findFunction, NAMESPACE } from "../../functions/catalogue";
import type { Value } from "../../functions/example";
import { areaName, cellName, onSheet, unusedNames } from "../sheets/addresses";
import { display, formatFor, FORMATS } from "../sheets/formats";
import { LOOKS, SheetBuilder } from "../sheets/sheetBuilder";
import { showSheet, type Area, type Workbook } from "../workbook";
import { COLUMN_CHOICES } from "./choices";
import type { Field, InputTable, Operand, Page, Part, Result } from "./template";

const NOTE = "Shaded cells are inputs. All the data is illustrative: replace it with your own.";
const OVERFLOW = "Cells outside the shaded area are NOT read. Insert rows or columns inside it, and paste again.";
/** The first row is under a title, a note and a blank row. */
const TOP = 3;
/** Rows for a result to grow into: they are formatted, and without A1# they are read as part of a curve. */
const ROOM = 40;

const isPart = (operand: Operand): operand is Part => typeof operand === "object" && operand !== null;
const isIsoDate = (cell: unknown): boolean => typeof cell === "string" && /^\d{4}-\d\d-\d\d$/.test(cell);
const asEntered = (cell: Value | null): Value => (isIsoDate(cell) ? readDate(cell, {}) : (cell ?? ""));

/** Calculates each part once. The results give the formulas their formats, and wait in the cache for the spreadsheet. */
async function calculate(part: Part, known: Map<Part, CellRange>): Promise<CellRange> {
  const cellsOf = async (): Promise<CellRange> => {
    if (part.kind === "field") return [[asEntered(part.value)]];
    if (part.kind === "options") return part.fields.map(({ label, value }) => [label, asEntered(value)]);
    if (part.kind === "table") return part.rows.map((row) => row.map(asEntered));
    const args: unknown[] = [];
    for (const arg of part.args) args.push(isPart(arg) ? await calculate(arg, known) : arg);
    const outcome = await findFunction(part.fn).call(args);
    if (isFailure(outcome)) throw new KeelError(outcome.error, `${part.fn}: ${outcome.message}`);
    return typeof outcome === "number" ? [[outcome]] : outcome;
  };
  const cells = known.get(part) ?? (await cellsOf());
  known.set(part, cells);
  return cells;
}

const isSingle = (cells: CellRange): boolean => cells.length === 1 && cells[0].length === 1;

/** Places the parts of one page. Formulas come later, when every part has an address. */
class PageLayout {
  readonly sheet: SheetBuilder;
  readonly areas = new Map<Part, Area>();
  private row = TOP - 1;
  private column: number;

  constructor(name: string, { title, parts }: Page, cellsOf: (part: Part) => CellRange) {
    this.sheet = new SheetBuilder(name);
    this.sheet.put(0, 0, title, LOOKS.title);
    this.sheet.put(1, 0, NOTE, LOOKS.note);
    const isWide = (part: Part | string): part is InputTable | Result =>
      typeof part !== "string" && (part.kind === "table" || (part.kind === "result" && !isSingle(cellsOf(part))));
    this.column = parts.every(isWide) ? 0 : 3;
    for (const part of parts) {
      if (typeof part === "string") this.heading(part);
      else if (isWide(part)) this.areas.set(part, this.beside(part, cellsOf(part)));
      else this.areas.set(part, this.below(part, cellsOf(part)[0][0]));
    }
  }

  private heading(text: string): void {
    this.row += this.row < TOP ? 1 : 2;
    this.sheet.style({ ...this.sheet.put(this.row, 0, text), columns: 2 }, LOOKS.header);
  }

  private below(part: Part, value: unknown): Area {
    if (part.kind === "options") {
      // A formula may also refer to one option alone.
      for (const each of part.fields) this.areas.set(each, this.field(each));
      const row = this.row + 1 - part.fields.length;
      if (part.spare > 0) this.sheet.style({ row: this.row + 1, column: 0, rows: part.spare, columns: 2 }, LOOKS.input);
      this.row += part.spare;
      return { row, column: 0, rows: part.fields.length + part.spare, columns: 2 };
    }
    if (part.kind === "field") return this.field(part);
    const numberFormat =
      part.kind === "result" ? (part.format ?? formatFor(`${part.title} ${part.fn}`, [value])) : undefined;
    const area = this.line(part.title, display(value, numberFormat));
    this.sheet.style(area, { numberFormat, bold: true, alignRight: true });
    return area;
  }

  private field({ label, value, choices, format }: Field): Area {
    const cell = asEntered(value);
    const numberFormat = isIsoDate(value) ? FORMATS.date : (format ?? formatFor(label, [cell], true));
    const { row, column } = this.line(label, display(cell, numberFormat));
    return this.sheet.put(row, column, cell, { ...LOOKS.input, numberFormat, choices, alignRight: true });
  }

  private line(label: string, shown: string): Area {
    this.sheet.put(++this.row, 0, label);
    this.sheet.fit(0, [label]);
    this.sheet.fit(1, [`${shown}00`]);
    return { row: this.row, column: 1, rows: 1, columns: 1 };
  }

  private beside(part: InputTable | Result, cells: CellRange): Area {
    const { sheet, column } = this;
    const { rows: spare = 0, columns: spareColumns = 0 } = part.kind === "table" ? part.spare : {};
    const area = { row: TOP + 1, column, rows: cells.length + spare, columns: cells[0].length + spareColumns };
    sheet.put(TOP, column, part.title, LOOKS.heading);
    this.column += area.columns + 1;
    if (part.kind === "result") {
      sheet.dress(area.row, column, cells, part.fn, { spare: ROOM });
      return area;
    }
    sheet.block(area.row, column, cells as Value[][]);
    sheet.style(area, LOOKS.input);
    for (let j = 0; j < area.columns; j++) sheet.fit(column + j, []);
    // What is pasted past the edge would otherwise be left out unseen.
    const [inside, around] = [area, { ...area, rows: area.rows + ROOM, columns: area.columns + 1 }].map(areaName);
    sheet.put(TOP - 1, column, { formula: `=IF(COUNTA(${around})>COUNTA(${inside}),"${OVERFLOW}","")` }, LOOKS.warning);
    sheet.dress(area.row, column, cells, part.title, { isInput: true, spare });
    cells[0].forEach((name, j) => {
      const body = { row: area.row + 1, column: column + j, rows: area.rows - 1, columns: 1 };
      const choices = COLUMN_CHOICES.get(name);
      const given = cells.slice(1).flatMap((row) => (row[j] === "" ? [] : [String(row[j])]));
      if (choices && given.every((each) => choices.includes(each))) sheet.style(body, { choices });
      if (part.rows.some((row) => isIsoDate(row[j]))) sheet.style(body, { numberFormat: FORMATS.date });
    });
    return area;
  }
}

export interface Inserted {
  /** The first is the one to show. */
  readonly sheetNames: readonly string[];
  readonly addressOf: (part: Part) => string;
}

/** Adds the pages as new sheets, and shows the first. */
export async function insertPages(workbook: Workbook, pages: readonly Page[]): Promise<Inserted> {
  const known = new Map<Part, CellRange>();
  for (const part of pages.flatMap(({ parts }) => parts)) if (typeof part !== "string") await calculate(part, known);
  const cellsOf = (part: Part): CellRange => known.get(part) ?? [];
  const wanted = pages.map(({ name }) => name);
  const sheetNames = unusedNames(wanted, await workbook.sheetNames());
  const layouts = pages.map((page, i) => new PageLayout(sheetNames[i], page, cellsOf));

  const addressOf = (part: Part, from?: PageLayout): string => {
    const home = layouts.find(({ areas }) => areas.has(part));
    const area = home?.areas.get(part);
    if (!home || !area) throw new Error("a formula refers to a part that is on no page");
    const spills = part.kind === "result" && !isSingle(cellsOf(part));
    const isCurve = spills && String(cellsOf(part)[0][0]).startsWith("Keel ");
    const cells =
      spills && workbook.hasSpillReferences
        ? `${cellName(area.row, area.column)}#`
        : areaName({ ...area, rows: area.rows + (isCurve ? ROOM : 0) });
    return home === from ? cells : onSheet(home.sheet.name, cells);
  };
  for (const layout of layouts) {
    for (const [part, { row, column }] of layout.areas) {
      if (part.kind !== "result") continue;
      const args = part.args.map((arg) => {
        if (isPart(arg)) return addressOf(arg, layout);
        return typeof arg === "string" ? `"${arg.replaceAll('"', '""')}"` : display(arg);
      });
      layout.sheet.put(row, column, { formula: `=${NAMESPACE}.${part.fn}(${args.join(",")})` });
    }
  }
  await workbook.addSheets(layouts.map(({ sheet }) => sheet));
  await showSheet(workbook, sheetNames[0]);
  return { sheetNames, addressOf };
}
