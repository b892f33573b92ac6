/** How a row gives the cell of a column: with marks such as N/A as blanks, in its heading's unit, or as a mid. */
import { at, InputError } from "../errors";
import {
  headingKey,
  isBlank,
  isBlankOrZero,
  isMissingMark,
  keyword,
  show,
  type Range,
  type Reading,
  type Unit,
} from "./cells";
import type { Column, Header, TableShape } from "./headers";
import { decimalMarkAmong, needsDecimalMark, parseNumber, readTypedNumber, settled, shiftPoint } from "./numbers";
import { unitsOption } from "./units";

export type CellOf = (cells: readonly unknown[]) => unknown;

/** In these, NA and NaN may be somebody's name. */
const NAMES = /^(id|name|counterparty|nettingSet|underlying|entity|scenario|rating|group|hedgingSet)$/;
/** What a figure such as 250.000 would be a thousand times too small for. */
const AMOUNTS = /notional|threshold|mta|margin|collateral|maintenance|^(ead|value|ee|discountedEe)$/i;

function bareNumber(cell: unknown): number | undefined {
  const typed = typeof cell === "string" ? parseNumber(cell, ".") : undefined;
  return typeof cell === "number" ? cell : typed && !typed.scaled ? typed.value : undefined;
}

function plainCell(key: string, { position }: Column, body: Range): CellOf {
  const isName = NAMES.test(key);
  const isAmount = AMOUNTS.test(key);
  let mark: { readonly proven: ReturnType<typeof decimalMarkAmong> } | undefined;
  return (cells) => {
    const cell = cells[position];
    if (typeof cell !== "string") return cell;
    if (cell.length <= 6 && !cell.includes("#") && isMissingMark(cell))
      return isName && (key === "id" || /^\s*(na[nt]?|nd)\s*$/i.test(cell)) ? cell : null;
    if (isName || cell.length < 5 || !needsDecimalMark(cell)) return cell;
    mark ??= { proven: decimalMarkAmong(body.map((row) => row[position])) };
    if (mark.proven === undefined && isAmount && /\.000\W*$/.test(cell))
      throw new InputError(
        `${key}: the point in ${show(cell)} could mark decimals or thousands. Enter it as a number.`,
      );
    return mark.proven === "mixed" ? cell : settled(cell, mark.proven);
  };
}

/**
 * A heading of "rate (%)" is as likely to be over 0.025 formatted as 2.5% as over 2.5. So it is believed only where
 * a rate shows that they are not decimals. A figure of 50 or more among quotes is a price, and shows nothing.
 */
function unitOf(
  key: string,
  { position, sign }: Column,
  body: Range,
  { name, rates }: TableShape<string>,
): Unit | undefined {
  if (sign !== "%") return sign;
  const sizes = body.map((cells) => Math.abs(bareNumber(cells[position]) ?? 0));
  if (sizes.some((size) => size > 1 && (size < 50 || key !== "quote"))) return "percent";
  if ((key === "quote" || key === rates?.column) && sizes.some((size) => size > 0.1 && size <= 1)) {
    const option = unitsOption(keyword(name));
    throw new InputError(
      `${name} has ${key}s that could be decimals or percent, under a heading with %. Add the option ${option}, or ${option.replace("percent", "decimal")}.`,
    );
  }
  return undefined;
}

function withSign(cellOf: CellOf, unit: Unit | undefined, hasRate: (cells: readonly unknown[]) => boolean): CellOf {
  if (unit === undefined) return cellOf;
  return (cells) => {
    const cell = cellOf(cells);
    if (cell === 0 || bareNumber(cell) === undefined || !hasRate(cells)) return cell;
    return `${readTypedNumber(cell).value}${unit === "bp" ? "bp" : "%"}`;
  };
}

function mid(bid: unknown, ask: unknown): unknown {
  if (bid === ask || (isBlankOrZero(bid) && isBlankOrZero(ask))) return isBlank(bid) ? ask : bid;
  if (isBlankOrZero(bid) || isBlankOrZero(ask)) {
    const [side, other] = isBlankOrZero(bid) ? ["bid", ask] : ["ask", bid];
    // A rating, or a term of an index, has one side only.
    if (typeof other === "string" && /^\s*\p{L}/u.test(other)) return other;
    throw new InputError(`${side} is blank or 0, so there is no mid. Give both sides, and a zero as 0bp.`);
  }
  const [low, high] = [at("bid", () => readTypedNumber(bid)), at("ask", () => readTypedNumber(ask))];
  const [least, most] = [Math.abs(low.value), Math.abs(high.value)].sort((a, b) => a - b);
  if (least > 0 && (low.scaled !== high.scaled || (most > 50 * least && most > 0.1)))
    throw new InputError(`the bid ${show(bid)} and the ask ${show(ask)} are not in one unit. Write them alike.`);
  const value = Number(((low.value + high.value) / 2).toPrecision(15));
  return (low.scaled && low.value !== 0) || (high.scaled && high.value !== 0) ? `${shiftPoint(value, 2)}%` : value;
}

/** The way to each column's cell, and the reading for them all. The heading of `quote` acts as the option `units` would. */
export function columnReaders<K extends string>(
  { columns, sides }: Header<K>,
  body: Range,
  shape: TableShape<K>,
  given: Reading,
): { readers: Map<K, CellOf>; reading: Reading } {
  let { unit } = given;
  const readers = new Map<K, CellOf>();
  for (const [key, column] of columns) {
    const own = plainCell(key, column, body);
    const by = key === shape.rates?.column ? columns.get(shape.rates.by) : undefined;
    const hasRate = (cells: readonly unknown[]): boolean =>
      !by || shape.rates?.kinds.test(headingKey(cells[by.position])) === true;
    const isStated = column.sign === "bp" || (column.sign === "%" && given.unit === undefined);
    const stated = isStated ? unitOf(key, column, body.filter(hasRate), shape) : undefined;
    if (key !== "quote") readers.set(key, withSign(own, stated, hasRate));
    else {
      unit = stated ?? unit;
      const ask = sides && plainCell(key, sides.ask, body);
      readers.set(key, ask ? (cells): unknown => mid(own(cells), ask(cells)) : own);
    }
  }
  return { readers, reading: { ...given, unit } };
}
