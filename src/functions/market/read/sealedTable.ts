/**
 * The envelope of a table that users store in their workbooks: a first row with its kind and format version,
 * and a last row with a check figure. Released formats must stay readable, so nothing here may change for version 1.
 */
import { isBlankOrZero, isErrorCell, show, type CellRange, type ResultTable } from "../../../cells/cells";
import { InputError } from "../../../errors";
import { hashText } from "../../../math/random";

const VERSION = 1;
const CHECK_LABEL = "check";
/** Spreadsheets keep 12 to 15 digits. An edit smaller than this moves no price by a visible amount. */
const CHECK_TOLERANCE = 1e-9;

export interface TableKind {
  readonly title: string;
  /** The function that makes it. */
  readonly maker: string;
}

/** A cell that went through a text file comes back as text, perhaps with a decimal comma. */
function revive(cell: unknown): unknown {
  return typeof cell === "string" && /^-?\d{1,30}([.,]\d+)?(e[+-]?\d\d?)?$/i.test(cell)
    ? Number(cell.replace(",", "."))
    : cell;
}

/**
 * A figure in [0, 1). Text and dates are hashed with their position. Other numbers enter a weighted sum instead,
 * so that losing their last digits moves the figure by as little. Blanks and zeros count for nothing.
 */
function checkFigure(rows: CellRange): number {
  let figure = 0;
  rows.forEach((row, i) =>
    row.forEach((cell, j) => {
      if (isBlankOrZero(cell)) return;
      const isAmount = typeof cell === "number" && Math.abs(cell) < 1000;
      const hash = hashText(`${isAmount ? "" : JSON.stringify(cell)} ${i} ${j} of a Keel table`) / 2 ** 32;
      figure += isAmount ? (1 + hash) * cell : hash;
      figure -= Math.floor(figure);
    }),
  );
  return figure;
}

export function seal({ title }: TableKind, body: ResultTable): ResultTable {
  const rows = [[title, VERSION], ...body];
  return [...rows, [CHECK_LABEL, checkFigure(rows)]];
}

/** The rows between the first and the last, once they are known to be as they were made. Blank margins are ignored. */
export function unseal({ title, maker }: TableKind, range: CellRange): CellRange {
  const filled = range.filter((row) => !row.every(isBlankOrZero));
  const margin = filled.at(0)?.findIndex((cell) => !isBlankOrZero(cell)) ?? 0;
  const rows = filled.map((row) => row.slice(margin).map(revive));
  const [found, version] = rows.at(0) ?? [];
  const broken = range.findIndex((row) => row.some(isErrorCell));
  if (isErrorCell(found))
    throw new InputError(`it holds the error ${String(found).slice(0, 40)}. Fix the cell with ${maker} first.`);
  if (found !== title) {
    const what = found === undefined ? "is empty" : `starts with ${show(found)}`;
    throw new InputError(
      `this range ${what}, so it is not a ${title}. Refer to the whole result of ${maker}, such as A1#.`,
    );
  }
  if (typeof version === "number" && version > VERSION) {
    throw new InputError(`this table has format ${version}, from a later Keel. Update Keel, or recalculate ${maker}.`);
  }
  const last = rows.findIndex(([label]) => label === CHECK_LABEL);
  if (broken >= 0 && (last < 0 || filled.indexOf(range[broken]) <= last))
    throw new InputError(`row ${broken + 1} holds an error. Refer to the whole result of ${maker}, such as A1#.`);
  if (last < 0) throw new InputError(`the table is cut short. Refer to the whole result of ${maker}, such as A1#.`);
  const gap = Math.abs(checkFigure(rows.slice(0, last)) - Number(rows[last][1]));
  if (!(Math.min(gap, Math.abs(1 - gap)) < CHECK_TOLERANCE)) {
    throw new InputError(
      `the table was edited, rounded or only partly selected. Change the quotes instead, and refer to the whole result of ${maker}.`,
    );
  }
  return rows.slice(1, last);
}

/** The rows of key and value above a body's header, and the rows under it as cells by column name. */
export function splitBody(body: CellRange): {
  setting: (key: string) => unknown;
  records: ((column: string) => unknown)[];
} {
  const top = body.findIndex(([label]) => label === "instrument");
  const settings = new Map(body.slice(0, top).map(([key, value]) => [key, value]));
  return {
    setting: (key) => settings.get(key),
    records: body.slice(top + 1).map((row) => (column) => row[body[top].indexOf(column)]),
  };
}
