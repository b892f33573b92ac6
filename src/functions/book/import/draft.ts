import { isBlankOrZero, keyword, type CellRange } from "../../../cells/cells";
import { Vocabulary } from "../../../cells/headings/vocabulary";
import { headingOf } from "../../../cells/headings/words";
import { isNote } from "../../../cells/table";
import { greatest } from "../../../math/arrays";
import { TRADES_SHAPE } from "../read/tradeShape";

/** A row with fewer cells than this is a title or a total, and gets no constants. */
const LEAST_CELLS = 3;

/** A copy of a trades table that is being rewritten. Every cell keeps its place, so that errors point into the original. */
export class Draft {
  readonly cells: unknown[][];
  /** The rows of trades, counted from 0. */
  readonly rows: readonly number[];
  private readonly vocabulary = new Vocabulary(TRADES_SHAPE);

  constructor(
    range: CellRange,
    readonly top: number,
  ) {
    const width = greatest(range, (row) => row.length);
    const isRepeat = (row: CellRange[number], i: number): boolean =>
      i > top && row.every((cell, j) => cell === range[top][j]);
    this.cells = range.map((row, i) => Array.from({ length: width }, (_, j) => (isRepeat(row, i) ? null : row[j])));
    this.rows = this.cells.flatMap((row, i) => {
      const words = row.filter((cell) => !isBlankOrZero(cell));
      const isTotal = isNote(words, 2 * words.length < width ? 2 : 0, true);
      return i > top && words.length >= LEAST_CELLS && !isTotal ? [i] : [];
    });
  }

  get headings(): unknown[] {
    return this.cells[this.top];
  }

  /** The heading that Keel would read as a column, or -1. */
  positionOf(column: string): number {
    const own = this.headings.findIndex((cell) => headingOf(cell).key === keyword(column));
    if (own >= 0) return own;
    const body = this.cells.slice(this.top + 1);
    const matches = this.headings.map((cell, j) => this.vocabulary.match(headingOf(cell), body, j));
    const ranks = matches.map((match) => (match?.column === column ? match.rank : Infinity));
    const best = Math.min(...ranks);
    return best === Infinity ? -1 : ranks.indexOf(best);
  }

  addColumn(heading: string): number {
    for (const row of this.cells) row.push(null);
    this.headings[this.headings.length - 1] = heading;
    return this.headings.length - 1;
  }

  /** The position of a column, which is added if the table lacks it. */
  ensure(column: string): number {
    const position = this.positionOf(column);
    return position < 0 ? this.addColumn(column) : position;
  }

  clearColumn(position: number): void {
    for (const row of this.cells.slice(this.top)) row[position] = null;
  }

  /** Marks a row as one that Keel cannot value, which any total then refuses. */
  refuse(row: number, reason: string): void {
    const position = this.ensure("unsupported");
    this.cells[row][position] ??= reason;
  }
}
