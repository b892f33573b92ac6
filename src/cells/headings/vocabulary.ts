/** Which of a table's columns a heading names, and how surely. */
import { remember } from "../../math/arrays";
import { isBlankOrZero, keyword, type CellRange } from "../cells";
import { FIRM_NAMES, LOOSE_NAMES } from "./columnNames";
import type { TableShape } from "./shape";
import { headingOf, wordPattern, type Heading } from "./words";

/** The rank is lowest for the surest. */
export const RANKS = { own: 0, firm: 1, loose: 2 } as const;

export interface Match<K extends string> {
  readonly column: K;
  readonly rank: number;
  /** Among the names of one rank, the preferred has the lowest order. */
  readonly order: number;
}

interface Name<K extends string> extends Match<K> {
  readonly fits: (heading: Heading) => boolean;
  readonly cells?: RegExp;
}

/** A name that depends on its cells is judged by so many rows. */
const ROWS_SAMPLED = 200;

const patterns = new Map<string, (heading: Heading) => boolean>();

function namesOf<K extends string>(column: K, rank: number, text: string | undefined, cells?: RegExp): Name<K>[] {
  const own = text === undefined ? [] : text.split(",").map((pattern) => pattern.trim());
  return own.map((pattern, order) => {
    const fits = remember(patterns, pattern, () => wordPattern(pattern));
    return { column, rank, order, fits, cells };
  });
}

/** A column is also known by any heading whose words mean the same as those of its own name. */
function translationOf<K extends string>(column: K): Name<K> {
  const { words } = headingOf(column);
  const fits = (heading: Heading): boolean =>
    words.size > 0 && heading.words.size === words.size && [...words].every((word) => heading.words.has(word));
  return { column, rank: RANKS.firm, order: 0, fits };
}

export class Vocabulary<K extends string> {
  readonly columns: readonly K[];
  private readonly own: Map<string, K>;
  private readonly names: Name<K>[];

  constructor({ required, optional = [], names }: TableShape<K>) {
    this.columns = [...new Set([...required, ...optional])];
    this.own = new Map(this.columns.map((column) => [keyword(column), column]));
    const all = this.columns.flatMap((column) => {
      const usual = { firm: FIRM_NAMES[column], loose: required.includes(column) ? LOOSE_NAMES[column] : undefined };
      const given = names?.[column];
      const { firm, loose } = given ?? usual;
      return [
        ...namesOf(column, RANKS.firm, given?.over?.[0], given?.over?.[1]),
        ...namesOf(column, RANKS.firm, firm),
        ...namesOf(column, RANKS.loose, loose),
      ];
    });
    const untouched = this.columns.filter((column) => names?.[column] === undefined);
    // A translation comes last, so that a loose word stays loose.
    this.names = [...all.sort((a, b) => a.rank - b.rank), ...untouched.map(translationOf)];
  }

  /** Whether a heading, unit and all, is a column's own name. */
  isOwnName({ text }: Heading): boolean {
    return this.own.has(keyword(text));
  }

  /** `body` has the cells under the heading at `position`. */
  match(heading: Heading, body: CellRange = [], position = 0): Match<K> | undefined {
    const own = this.own.get(keyword(heading.text)) ?? this.own.get(heading.key);
    if (own !== undefined) return { column: own, rank: RANKS.own, order: 0 };
    if (heading.words.size === 0) return undefined;
    const isOver = (cells: RegExp): boolean =>
      body.slice(0, ROWS_SAMPLED).some((row) => !isBlankOrZero(row[position]) && cells.test(String(row[position])));
    return this.names.find(({ fits, cells }) => fits(heading) && (!cells || isOver(cells)));
  }

  /** The columns that a row would name if it were the header, and how much it looks like one. */
  survey(cells: readonly unknown[]): { named: Set<K>; score: number } {
    const scores = new Map<K, number>();
    for (const cell of cells) {
      const match = this.match(headingOf(cell));
      if (match) scores.set(match.column, Math.max(match.rank === RANKS.own ? 3 : 2, scores.get(match.column) ?? 0));
    }
    return { named: new Set(scores.keys()), score: [...scores.values()].reduce((total, each) => total + each, 0) };
  }
}
