/** A header, sorted out: the columns that are read, the terms that Keel cannot honour, and the columns that are not used. */
import { InputError, refuseAny, toFailure, type Details, type Failure } from "../../errors";
import { groupBy } from "../../math/arrays";
import { listOf } from "../../names";
import { isBlankOrZero, isErrorCell, keyword, show, type CellRange, type Reading } from "../cells";
import { isNearMiss } from "../choices";
import { COMMON_TERMS, doubtAbout } from "../terms";
import type { Column, TableShape, TermColumn } from "./shape";
import { RANKS, Vocabulary, type Match } from "./vocabulary";
import { anyPattern, headingOf, isDescriptive, type Heading } from "./words";

export interface Header<K extends string> {
  readonly columns: ReadonlyMap<K, Column>;
  /** Further headings for a column, whose cells must agree with its own. */
  readonly rivals: ReadonlyMap<K, readonly Column[]>;
  /** The column of asks, where a bid and an ask stand in for `quote`, which is then the bid's column. */
  readonly ask?: Column;
  /** The column that gives each row's unit. */
  readonly unit?: Column;
  readonly terms: readonly TermColumn[];
  readonly unused: readonly Column[];
}

type Named<K extends string> = Column & Match<K>;

/** These hold names and codes. Two systems' names for one thing may differ, so the preferred heading is taken. */
export const NAME_COLUMNS = /^(id|name|counterparty|nettingSet|underlying|entity|scenario|rating|group|hedgingSet)$/;
/** What a figure such as 250.000 would be a thousand times too small for. */
export const AMOUNT_COLUMNS =
  /notional$|threshold|mta|.margin|^(collateral|maintenance|ead|value|ee|discountedEe|stressedEe|exposure|face|limit)$/i;
const PERIOD_COLUMNS = /^(tenor|start|end|expiry|maturity|time)$|frequency$/i;

export const isBid = anyPattern("bid (rate price spread yield quote)");
export const isAsk = anyPattern("ask (rate price spread yield quote)");
const isUnit = anyPattern("unit (notional amount quote rate)");

/** Whether a column can be in the unit that a heading states. */
function takesUnit(column: string, { power, currency, period }: Heading): boolean {
  if (power !== undefined || currency !== undefined) return AMOUNT_COLUMNS.test(column);
  return period === undefined || PERIOD_COLUMNS.test(column) || (period === "D" && /(Days|Lag)$/.test(column));
}

export function isIgnored(text: string, { ignore }: Reading): boolean {
  return ignore !== undefined && (ignore.has(keyword(text)) || ignore.has(headingOf(text).key));
}

class HeaderReader<K extends string> {
  private readonly columns = new Map<K, Column>();
  private readonly rivals = new Map<K, Column[]>();
  /** The columns that have no use yet. */
  private readonly left: Set<Column>;
  readonly failures: Failure[] = [];

  constructor(
    private readonly shape: TableShape<K>,
    private readonly vocabulary: Vocabulary<K>,
    private readonly all: readonly Column[],
    private readonly row: number,
  ) {
    this.left = new Set(all);
  }

  read(body: CellRange): Header<K> {
    const ask = this.takeColumns(body);
    const unit = this.shape.unitOf && [...this.left].find(({ heading }) => isUnit(heading));
    if (unit) this.left.delete(unit);
    const terms = [...this.left].flatMap((column) => this.termOf(column));
    const unused = [...this.left].filter(({ position }) => !terms.some((term) => term.position === position));
    unused.forEach((column) => this.refuseSlip(column));
    this.refuseMissing();
    return { columns: this.columns, rivals: this.rivals, ask, unit, terms, unused };
  }

  private refuse(problem: string, column?: Column, details: Details = {}): void {
    const { name } = this.shape;
    const cell = column && { column: column.position + 1, heading: column.heading.text };
    const location = { argument: name, row: this.row, ...cell };
    this.failures.push(toFailure(new InputError(`${name} ${problem}`, { reason: "layout", location, ...details })));
  }

  /** Returns the column of asks, if a bid and an ask stand in for `quote`. */
  private takeColumns(body: CellRange): Column | undefined {
    const bids = this.all.filter(({ heading }) => isBid(heading));
    const asks = this.all.filter(({ heading }) => isAsk(heading));
    const quote = this.vocabulary.columns.find((column) => column === "quote");
    const hasSides = quote !== undefined && bids.length === 1 && asks.length === 1;
    const named = this.all.flatMap((column): Named<K>[] => {
      const { heading, position } = column;
      const match = this.vocabulary.match(heading, body, position);
      if (!match) return [];
      const isPlain = heading.sign === undefined && this.vocabulary.isOwnName(heading);
      if (!isPlain && !takesUnit(match.column, heading)) return [];
      // Beside a bid and an ask, a spread or a price is not their mid.
      if (hasSides && match.column === quote && match.rank !== RANKS.own && !heading.words.has("mid")) return [];
      return [{ ...column, column: match.column, rank: match.rank, order: match.order }];
    });
    for (const [column, candidates] of groupBy(named, (each) => each.column)) this.choose(column, candidates);
    if (!hasSides || this.columns.has(quote)) return undefined;
    this.take(quote, bids[0]);
    this.left.delete(asks[0]);
    return asks[0];
  }

  private take(column: K, found: Column): void {
    if (this.columns.has(column)) this.rivals.set(column, [...(this.rivals.get(column) ?? []), found]);
    else this.columns.set(column, found);
    for (const each of this.left) if (each.position === found.position) this.left.delete(each);
  }

  private choose(column: K, candidates: Named<K>[]): void {
    // An amount that is also given in some currency is a conversion of it.
    const hasUnit = ({ heading }: Column): number => (heading.currency ? 2 : Number(heading.sign !== undefined));
    const [best, ...others] = candidates.sort(
      (a, b) => a.rank - b.rank || hasUnit(a) - hasUnit(b) || a.order - b.order,
    );
    this.take(column, best);
    const equal = others.find((other) => other.rank === best.rank && hasUnit(other) === hasUnit(best));
    if (equal && best.rank === RANKS.own) return this.refuse(`has two ${column} columns. Keep one.`, equal);
    const isCompared = this.shape.compared?.[column] !== undefined && best.rank !== RANKS.loose;
    if (isCompared) {
      const firm = others.filter(({ rank, heading }) => rank !== RANKS.loose && heading.currency === undefined);
      for (const other of firm) this.take(column, other);
    } else if (equal && !((NAME_COLUMNS.test(column) || column === "type") && equal.order > best.order)) {
      const both = `${show(best.heading.text)} and ${show(equal.heading.text)}`;
      const problem = `has the columns ${both}, and either could be ${column}. Rename the right one to ${column}.`;
      this.refuse(problem, equal, { reason: "ambiguous" });
    }
  }

  /** A heading with all the words of a column that the table lacks may well be that column. */
  private termOf(column: Column): TermColumn[] {
    const { heading } = column;
    const terms = [...(this.shape.terms ?? []), ...COMMON_TERMS];
    const term = terms.find(({ isNamedBy }) => isNamedBy(heading));
    if (term) return [{ ...column, term }];
    if (this.shape.refusesTerms || isDescriptive(heading)) return [];
    const like = (this.shape.optional ?? []).find((key) => {
      const { words } = headingOf(key);
      const isFigure = !NAME_COLUMNS.test(key) && !/date$|^(start|end|time|kind|instrument)$/i.test(key);
      return (
        isFigure && !this.columns.has(key) && words.size > 0 && [...words].every((word) => heading.words.has(word))
      );
    });
    return like === undefined ? [] : [{ ...column, term: doubtAbout(like) }];
  }

  /** A heading whose words are all known is no slip, however few letters it is from a column's name. */
  private refuseSlip(column: Column): void {
    const { text, hasUnknownWord } = column.heading;
    const lacking = this.vocabulary.columns.filter((key) => !this.columns.has(key));
    // The brackets of "notional (lots)" may change what its numbers mean.
    const stem = keyword(text.replace(/[([].*/, ""));
    const isQualified = (key: K): boolean => keyword(key) === stem && !isDescriptive(column.heading);
    const isMisspelt = (key: K): boolean => hasUnknownWord && isNearMiss(text, key);
    const meant = lacking.find(isQualified) ?? this.vocabulary.columns.find(isMisspelt);
    if (meant === undefined) return;
    const fix = `ignore=${text}`;
    const problem = `has a column ${show(text)}. Did you mean ${meant}? Rename it, or add the option ${fix}.`;
    this.refuse(problem, column, { reason: "unknownWord", fix });
  }

  /** The required columns that the header lacks. */
  missing(): K[] {
    const { required, standIns } = this.shape;
    const isGiven = (column: K): boolean =>
      [column, ...(standIns?.[column] ?? [])].some((key) => this.columns.has(key));
    return required.filter((column) => !isGiven(column));
  }

  private refuseMissing(): void {
    const { required } = this.shape;
    const missing = this.missing();
    // A misspelt column is not missing as well.
    if (missing.length > 0 && this.failures.length === 0)
      this.refuse(`has no ${listOf(missing)} column. Its header must name ${listOf(required, "and")}.`);
  }
}

/** The header on row `top` of a range, counted from 0, as far as it can be read, and what is wrong with it. */
export function surveyHeader<K extends string>(
  range: CellRange,
  top: number,
  shape: TableShape<K>,
  reading: Reading,
  vocabulary = new Vocabulary(shape),
): { header: Header<K>; missing: K[]; failures: Failure[] } {
  const cells = range[top];
  const body = range.slice(top + 1);
  const all = cells.flatMap((cell, position): Column[] => {
    const heading = headingOf(cell);
    if (heading.text !== "") return [{ position, heading }];
    // A column without a heading in words is listed if it holds anything.
    if (body.every((row) => isBlankOrZero(row[position]))) return [];
    const text = isBlankOrZero(cell) ? `column ${position + 1}` : String(cell).slice(0, 40);
    return [{ position, heading: { ...heading, text } }];
  });
  const kept = all.filter(({ heading }) => !isIgnored(heading.text, reading));
  const reader = new HeaderReader(shape, vocabulary, kept, top + 1);
  const header = reader.read(body);
  return { header, missing: reader.missing(), failures: reader.failures };
}

export function readHeader<K extends string>(
  range: CellRange,
  top: number,
  shape: TableShape<K>,
  reading: Reading,
  vocabulary: Vocabulary<K>,
): Header<K> {
  const broken = range[top].findIndex(isErrorCell);
  if (broken >= 0) {
    throw new InputError(
      `${shape.name}: the heading of column ${broken + 1} is the error ${show(range[top][broken])}. Fix it.`,
      { reason: "layout", location: { argument: shape.name, row: top + 1, column: broken + 1 } },
    );
  }
  const { header, failures } = surveyHeader(range, top, shape, reading, vocabulary);
  refuseAny(failures, "columns");
  return header;
}
