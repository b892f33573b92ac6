/** What a table reader needs to know of one kind of table. */
import type { Reader } from "../cells";
import type { Fields } from "../fields";
import type { Heading } from "./words";

/** Other names for a column, as patterns of words with commas between them. */
export interface ColumnNames {
  readonly firm?: string;
  /** These count only if the table has no better name for the column. */
  readonly loose?: string;
  /** These count only over cells that pass the test, as "Basis" is a day count only over day counts. */
  readonly over?: readonly [patterns: string, cells: RegExp];
}

/** A term of a deal or a quote that Keel cannot honour. */
export interface Term<Context = Fields<string>> {
  /** Completes "Keel cannot honour". */
  readonly name: string;
  readonly isNamedBy: (heading: Heading) => boolean;
  /** Whether a cell that is not blank changes anything. Without this test, all do but 0 and the words for no. */
  readonly hasEffect?: (cell: unknown, context: Context, heading: Heading) => boolean;
  /** What to do about it, if there is more than to leave the row out. */
  readonly advice?: string;
}

export interface TableShape<K extends string> {
  /** The argument's name, for messages. */
  readonly name: string;
  readonly required: readonly K[];
  readonly optional?: readonly K[];
  /** Columns that can take the place of a required one. */
  readonly standIns?: Readonly<Partial<Record<K, readonly K[]>>>;
  /** Whether words alone on a row under the header are a title, as they are unless this says not. */
  readonly hasTitles?: boolean;
  /** These names stand in place of the names that a column has in other tables. */
  readonly names?: Readonly<Partial<Record<K, ColumnNames>>>;
  /** A column with a reader here may be under several headings. Each row takes the one that is filled, and they must agree. */
  readonly compared?: Readonly<Partial<Record<K, Reader<unknown>>>>;
  /** The table's own terms, which come before the ones that any table may have. */
  readonly terms?: readonly Term<never>[];
  /** Whether its reader refuses the rows on which a term has an effect. If not, reading such a row's figures fails. */
  readonly refusesTerms?: boolean;
  /** The column whose unit a column headed `unit` gives, row by row. */
  readonly unitOf?: K;
  /** Columns that hold rates on some rows and prices on others. */
  readonly rates?: {
    readonly columns: readonly K[];
    /** Rows have rates if their cell in the column `by` is one of these `kinds`. */
    readonly by: K;
    readonly kinds: (cell: unknown) => boolean;
    /** The column that names a row's index, and so its currency. */
    readonly index: K;
  };
}

export interface Column {
  readonly position: number;
  readonly heading: Heading;
}

export interface TermColumn extends Column {
  readonly term: Term<never>;
}
