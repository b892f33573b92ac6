/** How a row gives the cell of a column: with marks such as N/A as blanks, in its heading's unit, or as a mid. */
import { InputError, unlessRefused } from "../errors";
import { mid, type Quoted } from "./bidAsk";
import {
  headingKey,
  isBlank,
  isBlankOrZero,
  isMissingMark,
  show,
  type CellRange,
  type Reader,
  type Reading,
  type Unit,
} from "./cells";
import { bareNumber, headingUnits, rateTest, type TableCells } from "./columnUnits";
import { AMOUNT_COLUMNS, NAME_COLUMNS } from "./headings/header";
import type { Column } from "./headings/shape";
import { statedUnit } from "./headings/statedUnits";
import { decimalMarkAmong, needsDecimalMark, readTypedNumber, settled, shiftPoint } from "./numbers";
import { fieldAt, powerIn } from "./terms";

export type CellOf = (cells: readonly unknown[]) => unknown;

function plainCell(key: string, { position }: Column, body: CellRange): CellOf {
  const isName = NAME_COLUMNS.test(key);
  const isAmount = AMOUNT_COLUMNS.test(key);
  let mark: { readonly proven: ReturnType<typeof decimalMarkAmong> } | undefined;
  return (cells) => {
    const cell = cells[position];
    if (typeof cell !== "string") return cell;
    // NA and NaN may be somebody's name.
    if (cell.length <= 6 && !cell.includes("#") && isMissingMark(cell))
      return isName && (key === "id" || /^\s*(na[nt]?|nd)\s*$/i.test(cell)) ? cell : null;
    if (isName || cell.length < 5 || !needsDecimalMark(cell)) return cell;
    mark ??= { proven: decimalMarkAmong(body.map((row) => row[position])) };
    if (mark.proven === undefined && isAmount && /\.000\W*$/.test(cell)) {
      const problem = `${key}: the point in ${show(cell)} could mark decimals or thousands. Enter it as a number.`;
      throw new InputError(problem, { reason: "ambiguous", field: key });
    }
    return mark.proven === "mixed" ? cell : settled(cell, mark.proven);
  };
}

/** A bare number with a sign after it, so that no option scales it again. Any other cell is as it was. */
export function withSign(cell: unknown, sign: "%" | "bp"): unknown {
  return cell === 0 || bareNumber(cell) === undefined ? cell : `${readTypedNumber(cell).value}${sign}`;
}

/** An amount that is given in thousands or millions. One with a suffix of its own, such as 10m, is as it was. */
export function scaledBy(cell: unknown, power: number): unknown {
  const hasSuffix = typeof cell === "string" && /\p{L}\W*$/u.test(cell);
  return hasSuffix || bareNumber(cell) === undefined ? cell : shiftPoint(readTypedNumber(cell).value, power);
}

/** A small bare number under "Tenor (years)" is a tenor. */
function withPeriod(cell: unknown, period: string): unknown {
  const count = bareNumber(cell) ?? 0;
  return count > 0 && (count < 1900 || period === "D") ? `${count}${period}` : cell;
}

function inHeadingUnit<K extends string>(key: K, column: Column, unit: Unit | undefined, table: TableCells<K>): CellOf {
  const own = plainCell(key, column, table.body);
  const { power, period } = column.heading;
  if (power !== undefined) return (cells) => scaledBy(own(cells), power);
  // A table whose times are in years takes them as they are.
  const takesTenors = key === "tenor" || period !== "Y" || table.shape.rates !== undefined;
  if (period !== undefined && takesTenors && !/(Days|Lag)$/.test(key)) return (cells) => withPeriod(own(cells), period);
  if (unit === undefined || key === "quote") return own;
  const hasRate = rateTest(key, table);
  return (cells) => (hasRate(cells) ? withSign(own(cells), unit === "bp" ? "bp" : "%") : own(cells));
}

function inRowUnit(key: string, cellOf: CellOf, { position, heading }: Column, isScaled: boolean): CellOf {
  return (cells) => {
    const unit = cells[position];
    const sign = typeof unit === "string" ? statedUnit(unit)?.sign : undefined;
    const power = powerIn(unit);
    if (sign !== undefined && key === "quote") return withSign(cellOf(cells), sign);
    if (power !== undefined && key !== "quote" && !isScaled) return scaledBy(cellOf(cells), power);
    const isFactor = ![undefined, 0, 1].includes(bareNumber(unit));
    if (sign === undefined && power === undefined && !isFactor) return cellOf(cells);
    throw new InputError(
      `${heading.text} is ${show(unit)}, which Keel cannot apply to the ${key}. Put the unit in the heading of its column, and add the option ignore=${heading.text}.`,
      { reason: "unsupportedTerm", field: fieldAt(position) },
    );
  };
}

/** Whether two cells say the same. It is undefined if the reader makes nothing of one of them. */
function agreement(first: unknown, second: unknown, reader: Reader<unknown>, reading: Reading): boolean | undefined {
  if (first === second) return true;
  const [a, b] = [first, second].map((cell) => unlessRefused(() => reader(cell, reading)));
  if (a === undefined || b === undefined) return undefined;
  if (typeof a === "object" && a !== null && "isCloseTo" in a) return (a as Approximate).isCloseTo(b as Approximate);
  if (typeof a === "number" && typeof b === "number") return Math.abs(a - b) <= 1e-6 * Math.abs(a);
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

/** A value with its own idea of agreement. */
export interface Approximate {
  readonly value: number;
  readonly isCloseTo: (other: Approximate) => boolean;
}

interface Candidate {
  readonly column: Column;
  readonly cellOf: CellOf;
}

/** The first of the cells that is filled. The others must agree with it. */
function agreed(candidates: readonly Candidate[], reader: Reader<unknown>, reading: Reading): CellOf {
  return (cells) => {
    const filled = candidates.filter(({ cellOf }) => !isBlankOrZero(cellOf(cells)));
    const [first = candidates.find(({ cellOf }) => !isBlank(cellOf(cells))), ...others] = filled;
    const cell = first?.cellOf(cells);
    const other = others.find(({ cellOf }) => agreement(cell, cellOf(cells), reader, reading) === false);
    if (!first || !other) return cell;
    const said = [first, other].map(({ column }) => `${column.heading.text} is ${show(cells[column.position])}`);
    throw new InputError(
      `${said.join(", but ")}. Make them agree, or add the option ignore=${other.column.heading.text}.`,
      { reason: "contradiction", field: fieldAt(other.column.position) },
    );
  };
}

/** Whether a second heading for a column ever fills it, or can be checked against it on every row. */
function isUseful(
  first: Candidate,
  other: Candidate,
  reader: Reader<unknown>,
  body: CellRange,
  reading: Reading,
): boolean {
  const pairs = body.map((cells) => [first, other].map(({ cellOf }) => unlessRefused(() => cellOf(cells))));
  const filled = pairs.filter(([, second]) => !isBlankOrZero(second));
  if (filled.some(([own]) => isBlankOrZero(own))) return true;
  return filled.every(([own, second]) => agreement(own, second, reader, reading) !== undefined);
}

function midOf<K extends string>(bid: CellOf, ask: CellOf, key: K, table: TableCells<K>, reading: Reading): CellOf {
  const by = table.shape.rates && table.header.columns.get(table.shape.rates.by);
  const hasRate = rateTest(key, table);
  const quotedAs = (cells: readonly unknown[]): Quoted => {
    if (by && /^(bill|par|yield)$/.test(headingKey(cells[by.position]))) return "yield";
    return hasRate(cells) ? "rate" : "price";
  };
  return (cells) => mid(bid(cells), ask(cells), quotedAs(cells), reading);
}

export interface ColumnReaders<K extends string> {
  readonly readers: Map<K, CellOf>;
  /** The reading serves every column. The heading of `quote` acts as the option `units` would. */
  readonly reading: Reading;
  /** Second headings that turn out to be of no use. */
  readonly idle: readonly Column[];
}

export function columnReaders<K extends string>(table: TableCells<K>): ColumnReaders<K> {
  const { shape, header, body } = table;
  const units = headingUnits(table);
  const quote = header.columns.get("quote" as K);
  const quoteUnit = quote && units.get(quote);
  const reading = quoteUnit ? { ...table.reading, unit: quoteUnit, isUnitCertain: true } : table.reading;
  const readers = new Map<K, CellOf>();
  const idle: Column[] = [];
  for (const [key, column] of header.columns) {
    const candidates = [column, ...(header.rivals.get(key) ?? [])].map((each) => ({
      column: each,
      cellOf: inHeadingUnit(key, each, units.get(each), table),
    }));
    const [first, ...others] = candidates;
    let { cellOf } = first;
    const reader = shape.compared?.[key];
    if (reader && others.length > 0) {
      cellOf = agreed(candidates, reader, reading);
      idle.push(...others.filter((other) => !isUseful(first, other, reader, body, reading)).map((each) => each.column));
    }
    if (key === "quote" && header.ask) cellOf = midOf(cellOf, plainCell(key, header.ask, body), key, table, reading);
    if (key === shape.unitOf && header.unit)
      cellOf = inRowUnit(key, cellOf, header.unit, column.heading.power !== undefined);
    readers.set(key, cellOf);
  }
  return { readers, reading, idle };
}
