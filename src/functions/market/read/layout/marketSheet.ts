/** A market as it is laid out, in any mix of Keel's own tables and blocks under titles, as rows of Keel's table. */
import { headingKey, isBlankOrZero, show, type CellRange, type Reading } from "../../../../cells/cells";
import { isNearMiss } from "../../../../cells/choices";
import { dateOrderOf, readDate } from "../../../../cells/dates";
import { blanksIn } from "../../../../cells/fields";
import type { TableShape } from "../../../../cells/headings/shape";
import { Vocabulary } from "../../../../cells/headings/vocabulary";
import { headingOf } from "../../../../cells/headings/words";
import { currencyOfIndex } from "../../../../cells/indexNames";
import { readTable, type Row } from "../../../../cells/table";
import { forTable } from "../../../../cells/units";
import { attempt, isFailure, refuseAny, unlessRefused, type Failure } from "../../../../errors";
import { joined } from "../../../../math/arrays";
import { notify } from "../../../../notices";
import { isoDate } from "../../../../time/day";
import { isInstrument } from "../instruments";
import type { MarketColumn } from "../marketShape";
import { blockQuotes, type SheetQuote } from "./blockQuotes";
import { isFigure, Sheet, startsBlock } from "./blocks";
import { eiopaRows } from "./eiopa";
import { meaningOf } from "./meaning";
import { partsOf, readPart } from "./parts";
import { rowsOfQuotes } from "./quoteFields";
import type { Defaults } from "./subjects";

type Shape = TableShape<MarketColumn>;

/** Rows from `top` up to, but without, `end`. */
interface Span {
  readonly top: number;
  readonly end: number;
}

const isPadding = (cell: unknown): boolean => cell === "#N/A";

/** VSTACK pads its narrower ranges with #N/A, which shows on rows that have no figures. */
function withoutPadding(cells: CellRange): CellRange {
  if (!cells.some((row) => isPadding(row.at(-1)) && !row.some(isFigure) && !row.some(isInstrument))) return cells;
  return cells.map((row) => {
    const last = row.findLastIndex((cell) => !isPadding(cell));
    return row.map((cell, j) => (j > last ? null : cell));
  });
}

/** Where Keel's own tables are. One runs until another header comes, or the title of a block. */
function tableSpans(cells: CellRange, shape: Shape): Span[] {
  const vocabulary = new Vocabulary(shape);
  const isHeader = (row: CellRange[number]): boolean => {
    const { named } = vocabulary.survey(row);
    const hasBid = row.some((cell) => /^(px)?bid/.test(headingKey(cell)));
    // A header with a slip in it is still one, and its slip is refused by name.
    const isMisspelt = (column: string): boolean =>
      row.some((cell) => headingOf(cell).hasUnknownWord && isNearMiss(String(cell), column));
    return shape.required.every(
      (column) => named.has(column) || (column === "quote" && hasBid) || (named.size > 1 && isMisspelt(column)),
    );
  };
  const spans: Span[] = [];
  let top: number | undefined;
  const close = (end: number): void => {
    if (top !== undefined) spans.push({ top, end });
    top = undefined;
  };
  cells.forEach((row, i) => {
    if (row.every(isBlankOrZero) || row.some(isFigure)) return;
    if (isHeader(row)) {
      if (top !== undefined && row.every((cell, j) => cell === cells[top ?? 0][j])) return;
      close(i);
      top = i;
    } else if (top !== undefined && !row.some(isInstrument) && startsBlock(cells, i)) {
      const hasInstruments = cells[i + 1].some(isInstrument);
      if (!hasInstruments) close(cells.findLastIndex((each, k) => k < i && (k === top || each.some(isInstrument))) + 1);
    }
  });
  close(cells.length);
  return spans;
}

/** The range with only some of its rows, each in its place. */
function only(cells: CellRange, isKept: (row: number) => boolean): CellRange {
  return cells.map((row, i) => (isKept(i) ? row : []));
}

/** A title may date the quotes. */
function noteOtherDate(cells: CellRange, argument: string, { asOf, dateOrder }: Reading): void {
  const title = cells.find((row) => !row.every(isBlankOrZero))?.filter((cell) => !isBlankOrZero(cell)) ?? [];
  const written = title.length <= 2 ? /\d{1,4}[/.-]\d\d?[/.-]\d{2,4}/.exec(title.join(" "))?.[0] : undefined;
  const orders = dateOrder ? [dateOrder] : (["dayFirst", "monthFirst"] as const);
  const dates = orders.flatMap((order) => unlessRefused(() => readDate(written ?? "", { dateOrder: order })) ?? []);
  if (asOf === undefined || dates.length === 0 || dates.includes(asOf)) return;
  notify({
    reason: "assumption",
    message: `The title of ${argument} has the date ${written}, but the valuation date is ${isoDate(asOf)}.`,
  });
}

function blockRows(sheet: Sheet, argument: string, defaults: Defaults, given: Reading): Row<MarketColumn>[] {
  const { cells } = sheet;
  const reading = { ...forTable(given, argument), dateOrder: given.dateOrder ?? dateOrderOf(cells) };
  const isZeroed = cells.some(
    (row) => row.includes(0) && !row.some(isFigure) && blanksIn([row, ...cells.slice(0, 50)]) === "zeroed",
  );
  const setting = { argument, sheet, defaults, reading, isZeroed };
  noteOtherDate(cells, argument, reading);
  const outcomes = sheet.blocks.map((block) => attempt(undefined, () => blockQuotes(block, setting)));
  refuseAny(
    outcomes.filter((outcome): outcome is Failure => isFailure(outcome)),
    "blocks",
  );
  return rowsOfQuotes(joined(outcomes as SheetQuote[][]), setting);
}

function partRows(
  part: CellRange,
  shape: Shape,
  given: Defaults,
  market: CellRange,
  reading: Reading,
): readonly Row<MarketColumn>[] {
  const eiopa = eiopaRows(part, shape.name, given, reading);
  if (eiopa) return eiopa;
  const cells = withoutPadding(part);
  const spans = tableSpans(cells, shape);
  const sheet = new Sheet(only(cells, (row) => !spans.some(({ top, end }) => row >= top && row < end)));
  // Figures without headings over a table are its notes, or rows that have strayed.
  const isOneTable = spans.length === 1 && sheet.blocks.every(({ header }) => header === undefined);
  for (const { rows, left } of isOneTable ? sheet.blocks : []) {
    const message = `The figures beside ${show(sheet.at(rows[0], left))}, above the header of ${shape.name}, are not used.`;
    notify({ reason: "unusedRow", message, location: { argument: shape.name, row: rows[0] + 1, column: left + 1 } });
  }
  if (isOneTable || (spans.length === 0 && sheet.blocks.length === 0)) return readTable(cells, shape, reading);
  const tables = spans.map(({ top, end }) =>
    readTable(
      only(cells, (row) => row >= top && row < end),
      shape,
      reading,
    ),
  );
  return [
    ...joined(tables),
    ...(sheet.blocks.length > 0
      ? blockRows(sheet, shape.name, { ...given, currency: onlyCurrency(market) }, reading)
      : []),
  ];
}

/** The currency of a market whose indices are all in one. */
function onlyCurrency(range: CellRange): string | undefined {
  const texts = new Set(joined(range).filter((cell) => typeof cell === "string" && /[a-z]{3}/i.test(cell)));
  const currencies = [...texts].flatMap((text) => {
    const { family, currency } = meaningOf(String(text));
    return currencyOfIndex(text) ?? (family === undefined ? [] : (currency ?? []));
  });
  return new Set(currencies).size === 1 ? currencies[0] : undefined;
}

/** `shape` is that of Keel's own table for the argument. */
export function readMarketSheet(
  range: CellRange,
  shape: Shape,
  reading: Reading,
  given: Defaults = {},
): Row<MarketColumn>[] {
  const outcomes = partsOf(range).map((part, k) =>
    attempt(undefined, () =>
      readPart(part, k, () =>
        partRows(part.cells, shape, given, range, reading).map(({ source, fields }) => ({ source, fields })),
      ),
    ),
  );
  refuseAny(
    outcomes.filter((outcome): outcome is Failure => isFailure(outcome)),
    "parts",
  );
  const rows = joined(outcomes as Row<MarketColumn>[][]);
  // With nothing that can be placed, the plain reader says best what is lacking.
  return rows.length > 0 || outcomes.length > 1 ? rows : [...readTable(range, shape, reading)];
}
