/** What a host hands to a worksheet function, and what it may be handed back. */
import { isBlankOrZero, type CellRange, type ResultCell, type ResultTable } from "../cells/cells";
import { LIMITS, refuseAbove, refuseBeyondSheet, refuseLargeTable } from "../cells/limits";
import { InputError, isFailure, UnavailableError } from "../errors";
import { greatest } from "../math/arrays";

export interface Parameter {
  readonly name: string;
  readonly description: string;
  readonly dimensionality?: string;
  readonly optional?: boolean;
}

/** So many blank or zero rows, or columns, at the end of a range are the unused part of a reference such as A:D. */
const UNUSED_ROWS = 10_000;
const UNUSED_COLUMNS = 1_000;

const SELECT_LESS = "Select a smaller range.";

/** An error becomes its text, which the readers refuse where they meet it, and a formatted value becomes a plain one. */
function plainCell(cell: unknown): unknown {
  if (typeof cell === "number") return Number.isFinite(cell) ? cell : "#NUM!";
  if (typeof cell !== "object" || cell === null) return cell ?? null;
  if (isFailure(cell)) return cell.error;
  const { code, type, basicValue } = cell as Record<string, unknown>;
  if (typeof code === "string" && code.startsWith("#")) return code;
  const isValue = ["Error", "FormattedNumber", "Double", "String", "Boolean", "Empty"].includes(type as string);
  // What is left is refused by its kind alone, so nothing else of it need be kept or sent to a worker.
  return isValue && typeof basicValue !== "object" ? (basicValue ?? null) : {};
}

function isPlain(cell: unknown): boolean {
  return typeof cell === "string"
    ? cell.length <= LIMITS.characters
    : cell === null || typeof cell === "boolean" || Number.isFinite(cell);
}

function usedHeight(rows: CellRange): number {
  let height = rows.length;
  while (height > 1 && rows[height - 1].every(isBlankOrZero)) height--;
  return rows.length - height >= UNUSED_ROWS ? height : rows.length;
}

function usedWidth(rows: CellRange): number {
  const width = greatest(rows, (row) => row.length);
  if (width <= UNUSED_COLUMNS) return Math.max(width, 1);
  const used = greatest(rows, (row) => row.reduce<number>((end, cell, j) => (isBlankOrZero(cell) ? end : j + 1), 1));
  return width - used >= UNUSED_COLUMNS ? used : width;
}

/** A rectangle of plain cells. Rows that are so already are shared, not copied. */
function rangeOf(name: string, rows: CellRange): CellRange {
  const width = usedWidth(rows);
  refuseLargeTable(rows.length, width, name, SELECT_LESS);
  return rows.map((row, i) => {
    if (row.length === width && !row.includes(undefined) && row.every(isPlain)) return row;
    return Array.from({ length: width }, (_, j) => {
      const cell = plainCell(row[j]);
      if (typeof cell === "string")
        refuseAbove(LIMITS.characters, cell.length, `${name} row ${i + 1}: a cell`, "characters", "Shorten it.");
      return cell;
    });
  });
}

/** One argument for each parameter: a rectangle with at least one cell for a range, and a bare value otherwise. */
export function shapeArguments(id: string, parameters: readonly Parameter[], args: readonly unknown[]): unknown[] {
  if (args.slice(parameters.length).some((arg) => arg !== null && arg !== undefined)) {
    throw new InputError(
      `${id} takes at most ${parameters.length} arguments: ${parameters.map(({ name }) => name).join(", ")}.`,
    );
  }
  const given = parameters.map((_, i): CellRange => {
    const arg = args[i];
    const rows: readonly unknown[] = Array.isArray(arg) && arg.length > 0 ? arg : [Array.isArray(arg) ? null : arg];
    return Array.from(rows, (row): unknown[] => (Array.isArray(row) ? row : [row]));
  });
  const heights = given.map(usedHeight);
  return parameters.map(({ name, dimensionality, optional }, i) => {
    if ((args[i] ?? null) === null && optional) return undefined;
    // Columns that came alike stay alike, for the functions that pair their cells.
    const height = Math.max(...heights.filter((_, k) => given[k].length === given[i].length));
    const range = rangeOf(name, height < given[i].length ? given[i].slice(0, height) : given[i]);
    if (dimensionality === "matrix") return range;
    if (given[i].length > 1 || given[i][0].length > 1)
      throw new InputError(`${name} takes one value, not a range. Check the order of the arguments.`);
    return range[0][0];
  });
}

function safeCell(cell: unknown): ResultCell {
  if (typeof cell === "string") return cell.slice(0, LIMITS.characters);
  if (typeof cell === "boolean" || isFailure(cell)) return cell;
  // Adding zero turns a negative zero into a plain one.
  if (typeof cell === "number" && Number.isFinite(cell)) return cell + 0;
  throw new UnavailableError(
    "These inputs give no finite result. Check them for a value that is far too large or too small.",
  );
}

/** Excel shows NaN, infinity and a missing cell in an array as 0, so none of them may reach it. */
export function safeResult(result: unknown): number | ResultTable {
  if (!Array.isArray(result)) return safeCell(result) as number;
  const rows = (result.length > 0 ? result : [[]]) as unknown[][];
  const width = Math.max(
    greatest(rows, (row) => row.length),
    1,
  );
  refuseBeyondSheet(rows.length, width);
  return rows.map((row) => {
    const cells: ResultCell[] = [];
    for (let j = 0; j < width; j++) cells.push(safeCell(row[j] ?? ""));
    return cells;
  });
}
