/** Where the blocks of quotes are on a sheet: their headings, their rows and the titles over them. */
import { isBlankOrZero, isErrorCell, isMissingMark, type CellRange } from "../../../../cells/cells";
import { looksLikeDate } from "../../../../cells/dates";
import { anyPattern, headingOf } from "../../../../cells/headings/words";
import { isNote } from "../../../../cells/table";
import { figureIn } from "../../../../cells/terms";
import { isTenor } from "./meaning";

/** Rows and columns count from 0. */
export interface QuoteBlock {
  readonly left: number;
  /** The last column. */
  readonly right: number;
  /** The row of its headings, if it has one. */
  readonly header?: number;
  readonly rows: readonly number[];
  /** The block straight above it, of which one without headings may be a further part. */
  readonly above?: QuoteBlock;
}

export interface Title {
  readonly text: string;
  /** Whether it stands over this block alone, and not over a part of the sheet. */
  readonly isOwn: boolean;
}

export const isTenorHeading = anyPattern(
  "tenor (expiry option name), maturity (date option), expiry (date option), date (fixing observation end), period, trade (name), start date",
);
const isNameHeading = anyPattern("name (counterparty entity), counterparty, entity (ref), issuer, emetteur");
const DATE_NOTE = /^\W*(date|as ?of|valuation|value date|market data|au\b|en date|arr[eê]t[eé])/i;
/** A heading in years, as over a matrix, is no larger. */
const MOST_YEARS = 60;

export function isFigure(cell: unknown): boolean {
  // 10M is a tenor before it is ten million.
  return cell !== 0 && figureIn(cell) !== undefined && !(typeof cell === "string" && /m\s*$/i.test(cell));
}

const isTime = (cell: unknown): boolean =>
  isTenor(cell) || isFigure(cell) || (typeof cell === "string" && looksLikeDate(cell));
const isGap = (cell: unknown): boolean => isMissingMark(cell) || isErrorCell(cell);
const isRule = (cell: unknown): boolean => typeof cell === "string" && /^\s*[-=_]{3,}\s*$/.test(cell);

export class Sheet {
  readonly blocks: QuoteBlock[] = [];
  /** By row, the blocks that have a cell on it. */
  private readonly owners = new Map<number, QuoteBlock[]>();

  constructor(readonly cells: CellRange) {
    for (let row = 0; row < cells.length; row++) {
      for (const [left, right] of this.runs(row)) {
        const block = this.headed(row, left, right) ?? this.headless(row, left, right);
        if (block) this.add(block);
      }
    }
  }

  at(row: number, column: number): unknown {
    return this.cells[row]?.[column];
  }

  /** The titles over a column of a block, nearest first. */
  titlesOver(block: QuoteBlock, column: number): Title[] {
    const titles: Title[] = [];
    let isOwn = true;
    for (let row = (block.header ?? block.rows[0]) - 1; row >= 0; row--) {
      if (this.owners.get(row)?.some(({ left, right }) => left <= block.right && right >= block.left)) break;
      const texts = this.freeTexts(row);
      const within = texts.filter((j) => j >= block.left && j <= block.right);
      // A label and its value, such as "Index:" and a name, are one title.
      const isOneLine = within.length === 1 || /:\s*$/.test(String(this.at(row, within[0])));
      const own = isOneLine ? within : within.filter((j) => j <= column).slice(-1);
      const beside = texts.findLast((j) => j < block.left);
      if (own.length > 0) titles.push({ text: own.map((j) => String(this.at(row, j))).join(" "), isOwn });
      else if (within.length === 0 && beside !== undefined)
        titles.push({ text: String(this.at(row, beside)), isOwn: false });
      else if (texts.length === 0 && titles.some((title) => title.isOwn)) isOwn = false;
    }
    const top = this.cells.findIndex((cells) => !cells.every(isBlankOrZero));
    const first = this.freeTexts(top);
    return first.length === 1 ? [...titles, { text: String(this.at(top, first[0])), isOwn: false }] : titles;
  }

  private freeTexts(row: number): number[] {
    const isText = (cell: unknown): boolean => typeof cell === "string" && !isBlankOrZero(cell) && !isRule(cell);
    return this.cells[row].flatMap((cell, j) => (isText(cell) && !this.ownerOf(row, j) ? [j] : []));
  }

  private ownerOf(row: number, column: number): QuoteBlock | undefined {
    return this.owners.get(row)?.find(({ left, right }) => left <= column && column <= right);
  }

  private add(block: QuoteBlock): void {
    this.blocks.push(block);
    const last = block.rows[block.rows.length - 1];
    for (let row = block.header ?? block.rows[0]; row <= last; row++)
      this.owners.set(row, [...(this.owners.get(row) ?? []), block]);
  }

  private isFree(row: number, column: number): boolean {
    return column >= 0 && !isBlankOrZero(this.at(row, column)) && !this.ownerOf(row, column);
  }

  /** Stretches of filled cells that no block has. Where a heading of tenors comes again, another stretch starts. */
  private runs(row: number): [number, number][] {
    const runs: [number, number][] = [];
    for (let j = 0; j < this.cells[row].length; j++) {
      if (!this.isFree(row, j)) continue;
      const last = runs.at(-1);
      const isRepeat = last && this.at(row, j) === this.at(row, last[0]) && isTenorHeading(headingOf(this.at(row, j)));
      if (last?.[1] === j - 1 && !isRepeat) last[1] = j;
      else runs.push([j, j]);
    }
    return runs;
  }

  private slice(row: number, left: number, right: number): readonly unknown[] {
    return this.cells[row]?.slice(left, right + 1) ?? [];
  }

  /** A header in years is such as: Expiry, 1, 2, 5, 10. */
  private isHeaderInYears([corner, ...years]: readonly unknown[]): boolean {
    const counts = years.map((cell) => figureIn(cell) ?? NaN).filter((count) => !Number.isNaN(count));
    const isCorner = isTenorHeading(headingOf(corner)) || isNameHeading(headingOf(corner));
    return (
      isCorner && counts.length > 1 && counts.every((count, i) => count > (counts[i - 1] ?? 0) && count <= MOST_YEARS)
    );
  }

  private isData(cells: readonly unknown[]): boolean {
    const [label, ...others] = cells;
    if (this.isHeaderInYears(cells) || isRule(label)) return false;
    if (others.some(isFigure) || others.some(isGap)) return true;
    if (isFigure(label) && others.length === 1) return true;
    return (isTenor(label) || isFigure(label)) && !others.some(isTenor);
  }

  /** The rows of figures from `first` down. They may have single blank rows, rules and totals among them. */
  private body(first: number, left: number, right: number): number[] {
    const rows: number[] = [];
    for (let row = first, skipped = 0; row < this.cells.length && skipped <= 1; row++) {
      const cells = this.slice(row, left, right);
      const words = cells.filter((cell) => !isBlankOrZero(cell) && !isRule(cell));
      const isBelowGap = skipped > 0 && rows.length > 0;
      if (words.length === 0) skipped++;
      else if (!this.isData(cells) || this.ownerOf(row, left)) break;
      else if (isBelowGap && isTenor(cells[0]) !== isTenor(this.at(rows[0], left))) break;
      else {
        // Total may be a counterparty, if it has as many quotes as the others.
        const lacks = cells.length - words.length;
        const mayBeName = rows.length === 0 || !isTime(this.at(rows[0], left));
        if (!isNote(words, lacks, mayBeName)) rows.push(row);
        skipped = 0;
      }
    }
    return rows;
  }

  private headed(row: number, first: number, right: number): QuoteBlock | undefined {
    const headings = this.slice(row, first, right);
    if (headings.some(isFigure) && !this.isHeaderInYears(headings)) return undefined;
    // The corner over the labels may be blank.
    const hasLabels =
      isBlankOrZero(this.at(row, first - 1)) &&
      this.isFree(row + 1, first - 1) &&
      !isFigure(this.at(row + 1, first - 1));
    const left = hasLabels && isFigure(this.at(row + 1, first)) ? first - 1 : first;
    if (left === right || /:\s*$/.test(String(headings[0]))) return undefined;
    const rows = this.body(row + 1, left, right);
    const hasLabelsLater = headings.slice(1).some((cell) => isTenorHeading(headingOf(cell)));
    const firstFigure = hasLabelsLater ? left : left + 1;
    const hasFigures = rows.some((each) => this.slice(each, firstFigure, right).some(isFigure));
    return hasFigures ? { left, right, header: row, rows } : undefined;
  }

  private headless(row: number, left: number, right: number): QuoteBlock | undefined {
    const [label, ...others] = this.slice(row, left, right);
    if (!others.some(isFigure) || DATE_NOTE.test(String(label))) return undefined;
    const above = [1, 2, 3].map((up) => this.ownerOf(row - up, left)).find((block) => block?.left === left);
    if (above && isTime(this.at(above.rows[0], left)) && isNote([label, ...others], 0, false)) return undefined;
    const last = Math.max(right, above?.right ?? right);
    const rows = this.body(row, left, last);
    return rows.length > 0 ? { left, right: last, rows, above } : undefined;
  }
}

/** Whether a row starts a block with headings of its own. */
export function startsBlock(cells: CellRange, row: number): boolean {
  return new Sheet(cells.slice(row, row + 3)).blocks.some(({ header }) => header === 0);
}
