/** A mapping while the user works on it, and what Keel makes of the trades under it. */
import { cellText, isBlank, isBlankOrZero, plainKey, type CellRange, type ResultTable } from "../../cells/cells";
import { surveyHeader } from "../../cells/headings/header";
import { CancelledError, isFailure, toFailure, unlessRefused, type Failure } from "../../errors";
import { applyMapping, findHeader } from "../../functions/book/import/applyMapping";
import { MAPPING_COLUMNS, readMapping } from "../../functions/book/import/mapping";
import { TRADES_SHAPE } from "../../functions/book/read/tradeShape";
import { groupFailures, type Finding } from "../../functions/xva/check/findings";
import { isoDate } from "../../time/day";
import { callNamed } from "../calls";
import { areaName, onSheet } from "../sheets/addresses";
import type { Workbook } from "../workbook";
import type { Preview } from "./preview";

export type MappingRow = Readonly<Partial<Record<(typeof MAPPING_COLUMNS)[number], string>>>;

export const MAPPING_SHEET = "Keel mapping";

export function mappingTable(rows: readonly MappingRow[]): string[][] {
  return [[...MAPPING_COLUMNS], ...rows.map((row) => MAPPING_COLUMNS.map((key) => row[key] ?? ""))];
}

const isOfValues = ({ value, becomes }: MappingRow): boolean => Boolean(value ?? becomes);

/** The row that says what a heading is, as opposed to what its values are. */
export function headingRow(rows: readonly MappingRow[], heading: string): MappingRow {
  return rows.find((row) => row.heading === heading && !isOfValues(row)) ?? { heading };
}

export function withHeadingRow(rows: readonly MappingRow[], heading: string, changes: MappingRow): MappingRow[] {
  const before = headingRow(rows, heading);
  const after = { ...before, ...changes };
  const others = rows.filter((row) => row !== before);
  return after.column || after.unit ? [...others, after] : others;
}

/** The rows, with a change of one value, or a constant, in place of any that there is for the same. A blank `becomes` removes it. */
export function withValueRow(rows: readonly MappingRow[], row: MappingRow): MappingRow[] {
  const isSame = (other: MappingRow): boolean =>
    isOfValues(other) && other.heading === row.heading && other.column === row.column && other.value === row.value;
  return [...rows.filter((other) => !isSame(other)), ...(row.becomes ? [row] : [])];
}

export interface SavedMapping {
  readonly address: string;
  readonly rows: readonly MappingRow[];
}

/** The latest mapping in the workbook whose headings the table has. */
export async function savedMapping(workbook: Workbook, table: CellRange): Promise<SavedMapping | undefined> {
  const names = (await workbook.sheetNames()).filter((name) => name.startsWith(MAPPING_SHEET)).reverse();
  for (const name of names) {
    const { cells } = await workbook.read(name, "A:F");
    const isOwnLayout = MAPPING_COLUMNS.every((key, j) => cells[0][j] === key);
    if (!isOwnLayout || unlessRefused(() => applyMapping(table, cells, {})) === undefined) continue;
    const filled = cells.slice(1).filter((row) => !row.every(isBlank));
    const rowOf = (row: CellRange[number]): MappingRow =>
      Object.fromEntries(MAPPING_COLUMNS.flatMap((key, j) => (isBlank(row[j]) ? [] : [[key, String(row[j])]])));
    return { address: onSheet(name, mappingArea(cells.length)), rows: filled.map(rowOf) };
  }
  return undefined;
}

/** Room for rules that are added by hand. */
const SPARE_RULES = 100;

export function mappingArea(rows: number): string {
  return areaName({ row: 0, column: 0, rows: Math.min(rows, 1000) + SPARE_RULES, columns: MAPPING_COLUMNS.length });
}

export interface ColumnReading {
  /** The position, counted from 0. */
  readonly position: number;
  readonly heading: string;
  readonly sample: string;
  /** What Keel makes of it without a rule of its own: a column, or else why it is none. */
  readonly guess: string;
}

export interface TradesReading {
  readonly columns: readonly ColumnReading[];
  /** Keel's columns that the table has not got. */
  readonly missing: readonly string[];
  /** Words that Keel does not know, by their headings. */
  readonly unknown: readonly { readonly heading: string; readonly value: string }[];
  readonly problems: readonly Finding[];
  /** The trades as Keel's table, unless they cannot be read at all. */
  readonly result?: ResultTable;
}

type Source = Pick<Preview, "rows" | "dateColumns">;

const MOST_UNKNOWN_WORDS = 30;

function columnReadings({ rows: table, dateColumns }: Source, top: number): ColumnReading[] {
  const { columns, rivals, terms, unit } = surveyHeader(table, top, TRADES_SHAPE, {}).header;
  const guesses = new Map([
    ...[...columns].flatMap(([key, column]) =>
      [column, ...(rivals.get(key) ?? [])].map(({ position }) => [position, key] as const),
    ),
    ...terms.map(({ position }) => [position, "checked only"] as const),
    ...(unit ? [[unit.position, "the notional's unit"] as const] : []),
  ]);
  return table[top].flatMap((cell, j) => {
    if (isBlank(cell)) return [];
    const sample = table.slice(top + 1, top + 200).find((row) => !isBlankOrZero(row[j]))?.[j];
    const text = dateColumns.includes(j) && typeof sample === "number" ? isoDate(sample) : cellText(sample);
    return [{ position: j, heading: String(cell).trim(), sample: text, guess: guesses.get(j) ?? "not used" }];
  });
}

/** With no row that Keel can tell for it, the header is the first of the fullest. */
function headerOf(table: CellRange, mapping: CellRange): number {
  const found = unlessRefused(() => findHeader(table, readMapping(mapping)));
  const counts = table
    .slice(0, 50)
    .map((row) => row.filter((cell) => typeof cell === "string" && !isBlank(cell)).length);
  return found ?? counts.indexOf(Math.max(...counts));
}

export async function readUnderMapping(
  source: Source,
  rows: readonly MappingRow[],
  signal: AbortSignal,
): Promise<TradesReading> {
  const table = source.rows;
  const mapping = mappingTable(rows);
  const top = headerOf(table, mapping);
  const outcome = await callNamed("IMPORT.TRADES", { table, mapping }, { signal }).catch((error: unknown): Failure => {
    if (error instanceof CancelledError) throw error;
    return toFailure(error);
  });
  const failures = isFailure(outcome) ? [outcome] : outcome.flatMap((row) => row.filter(isFailure));
  const unknown = failures.flatMap(({ reason, location }) => {
    const { argument, row = 0, column = 0 } = location ?? {};
    const value = table[row - 1]?.[column - 1];
    const isWord = reason === "unknownWord" && argument === "trades" && row > top + 1 && !isBlank(value);
    return isWord ? [{ heading: String(table[top][column - 1]).trim(), value: String(value).trim() }] : [];
  });
  const mapped = unlessRefused(() => applyMapping(table, mapping, {})) ?? table;
  return {
    columns: columnReadings(source, top),
    missing: surveyHeader(mapped, top, TRADES_SHAPE, {}).missing,
    unknown: [...new Map(unknown.map((word) => [`${word.heading} ${plainKey(word.value)}`, word])).values()].slice(
      0,
      MOST_UNKNOWN_WORDS,
    ),
    problems: groupFailures(failures),
    result: isFailure(outcome) ? undefined : outcome,
  };
}
