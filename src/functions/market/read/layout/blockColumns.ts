/** What each column of a block holds: labels for its rows, quotes, or something else. */
import { isBlankOrZero, type Reading } from "../../../../cells/cells";
import { isAsk, isBid, isIgnored } from "../../../../cells/headings/header";
import { anyPattern, headingOf, isDescriptive, type Heading } from "../../../../cells/headings/words";
import { figureIn } from "../../../../cells/terms";
import { isFigure, isTenorHeading, type QuoteBlock, type Sheet, type Title } from "./blocks";
import { isTenor, meaningOf, type Meaning } from "./meaning";

export type ColumnRole = "tenor" | "name" | "label" | "unit" | "valueDate" | "quote" | "other";

export interface BlockColumn {
  readonly position: number;
  readonly heading: Heading;
  readonly role: ColumnRole;
  readonly meaning: Meaning;
  /** The titles over the column, nearest first. */
  readonly titles: readonly Meaning[];
  readonly side?: "bid" | "ask";
}

const isNameHeading = anyPattern(
  "name (counterparty entity curve), counterparty (id), entity (ref), issuer, emetteur, curve, index, pair (currency fx)",
);
const isLabelHeading = anyPattern("instrument (type), type, product (type), currency");
const isValueDate = anyPattern("value date");
const isUnit = anyPattern("unit");
// prettier-ignore
const isQuoteHeading = anyPattern(
  "rate (market par mid fixed last ref), quote (market mid last), price (market mid last), mid (yield spread), last, value, level, spread (par mid cds), yield (par)",
);
/** These are about a quote, and are not one. */
const ABOUT_A_QUOTE =
  /\b(chg|change|variation|var|diff|delta|prev\w*|veille|prior|high|low|open|shift\w*|volume|size|weight|dv01|time)\b/i;

/** A title over a part of the sheet can say what its blocks are, but not which curve one of them is. */
function titleMeaning({ text, isOwn }: Title): Meaning {
  const meaning = meaningOf(text);
  if (isOwn) return meaning;
  const { index, family, pair, currency, sign, law } = meaning;
  return (index ?? family ?? pair) === undefined ? { currency, sign, law } : {};
}

/** The titles over a column. Under a subtitle such as "Swaps", a block goes on from the one above it. */
function titlesOf(sheet: Sheet, block: QuoteBlock, position: number): Meaning[] {
  const titles = sheet.titlesOver(block, position);
  const own = titles.map(titleMeaning);
  const isSubtitle = own.every(({ text, rest }) => text === undefined || rest === undefined);
  if (!block.above || !isSubtitle) return own;
  const inherited = titlesOf(sheet, block.above, position).map((meaning) => ({ ...meaning, instrument: undefined }));
  return [...own, ...inherited];
}

/** The row of a block's headings, which a further part shares with the block above it. */
export function headerOf({ header, above }: QuoteBlock, sheet: Sheet): number | undefined {
  if (header !== undefined || !above) return header;
  return isTenor(sheet.at(above.rows[0], above.left)) ? headerOf(above, sheet) : undefined;
}

function roleOf(cell: unknown, cells: readonly unknown[], isFirst: boolean): ColumnRole {
  const heading = headingOf(cell);
  const filled = cells.filter((each) => !isBlankOrZero(each));
  const mostly = (test: (each: unknown) => boolean): boolean => 2 * filled.filter(test).length > filled.length;
  if (isValueDate(heading)) return "valueDate";
  if (isUnit(heading)) return "unit";
  if (isTenorHeading(heading)) return "tenor";
  if (isNameHeading(heading)) return "name";
  if (isLabelHeading(heading)) return "label";
  if (isFirst) return mostly(isTenor) || mostly(isFigure) ? "tenor" : "name";
  const isRating = typeof cell === "string" && meaningOf(cell).instrument === "rating";
  if (isRating || (filled.some(isFigure) && !mostly(isTenor)))
    return ABOUT_A_QUOTE.test(heading.text) ? "other" : "quote";
  return "other";
}

function headingMeaning(cell: unknown): Meaning {
  const years = isFigure(cell) ? figureIn(cell) : undefined;
  if (years !== undefined) return { tenor: `${years}Y`, terms: [12 * years] };
  if (typeof cell !== "string") return {};
  const meaning = meaningOf(cell);
  return isTenor(cell) && meaning.point === undefined ? { tenor: cell, terms: meaning.terms } : meaning;
}

/** Whether a heading says that its figures are quotes, and nothing more about them. */
export function saysOnlyQuote({ heading, side }: BlockColumn): boolean {
  return heading.text === "" || side !== undefined || isQuoteHeading(heading);
}

function namesQuotes(cell: unknown): boolean {
  const { index, family, pair } = headingMeaning(cell);
  return isQuoteHeading(headingOf(cell)) || (index ?? family ?? pair) !== undefined;
}

export function columnsOf(sheet: Sheet, block: QuoteBlock, reading: Reading): BlockColumn[] {
  const header = headerOf(block, sheet);
  const headings = header === undefined ? [] : sheet.cells[header].slice(block.left, block.right + 1);
  const hasLabelsLast = isTenorHeading(headingOf(headings.at(-1))) && namesQuotes(headings[0]);
  const columns: BlockColumn[] = [];
  for (let position = block.left; position <= block.right; position++) {
    const cell = header === undefined ? undefined : sheet.at(header, position);
    const heading = headingOf(cell);
    const cells = block.rows.map((row) => sheet.at(row, position));
    if (
      (heading.text !== "" && isIgnored(heading.text, reading)) ||
      cells.every((each) => isBlankOrZero(each) && each !== 0)
    )
      continue;
    const role = roleOf(cell, cells, position === block.left && !hasLabelsLast);
    const side = (["bid", "ask"] as const).find((each) => heading.words.has(each));
    const isPlainSide = isBid(heading) || isAsk(heading);
    const meaning = isPlainSide ? { sign: heading.sign } : headingMeaning(cell);
    // A ticker or a source names no curve.
    const isAside = role === "name" && position === block.left && isDescriptive(heading) && !isNameHeading(heading);
    columns.push({
      position,
      heading,
      role: isAside ? "other" : role,
      meaning,
      titles: titlesOf(sheet, block, position),
      side,
    });
  }
  return columns;
}
