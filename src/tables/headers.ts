/** Which column of a table is which, under the names that other systems give them. */
import { InputError } from "../errors";
import { isErrorCell, keyword, show } from "./cells";
import { isNearMiss, listOf } from "./choices";

export interface TableShape<K extends string> {
  /** The argument's name, for messages. */
  readonly name: string;
  readonly required: readonly K[];
  readonly optional?: readonly K[];
  /** Whether words alone on a row under the header are a title, as they are unless this says not. */
  readonly hasTitles?: boolean;
  /** The columns that are known by their own names alone. */
  readonly withoutSynonyms?: readonly K[];
  /** Keywords that are synonyms in other tables, but not in this one. */
  readonly notSynonyms?: readonly string[];
  /** A column that holds rates on some rows and prices on others, and the `kinds` in the column `by` that have rates. */
  readonly rates?: { readonly column: K; readonly by: K; readonly kinds: RegExp };
}

/** A synonym counts only where the table lacks the column's own name, and has no column of its own by that word. */
const SYNONYMS = new Map(
  Object.entries({
    id: "tradeId dealId tradeRef dealRef tradeNumber dealNumber tradeNo dealNo",
    counterparty: "cpty ctpy cparty counterpartyName counterpartyId",
    nettingSet: "nettingSetId nettingSetName nettingId nettingGroup",
    notional: "nominal notionalAmount nominalAmount principal",
    strike: "fixedRate strikeRate strikePrice rate coupon",
    start: "startDate effective effectiveDate",
    end: "endDate maturity maturityDate terminationDate",
    maturity: "maturityDate",
    expiry: "expiryDate expiration expirationDate exerciseDate",
    currency: "ccy",
    optionType: "callPut putCall",
    amortisation: "amortization",
    vol: "volatility impliedVol",
    recovery: "recoveryRate",
    hazard: "hazardRate",
    mta: "minimumTransferAmount minTransferAmount",
    mporDays: "mpor marginPeriodOfRisk",
  }),
);
/** Words too loose to take for a column that a table can do without. */
const IF_REQUIRED = new Map(
  Object.entries({
    id: "trade deal reference ref",
    type: "product productType tradeType instrument instrumentType",
    underlying: "index floatIndex floatingIndex pair currencyPair ccyPair",
    side: "direction payReceive payRec buySell",
    notional: "amount size",
    end: "tenor term",
    name: "curve curveName index",
    instrument: "type instrumentType product",
    tenor: "term maturity maturityDate pillar",
    quote: "mid midRate midPrice rate value price spread parRate parSpread cdsSpread marketQuote last pxLast pxMid",
    rating: "grade",
    pd: "defaultProbability probabilityOfDefault",
  }),
);
const SIDES = new Map(
  ["bid", "ask", "offer"].flatMap((side) =>
    [side, `${side}rate`, `${side}price`, `${side}spread`, `px${side}`].map(
      (word) => [word, side === "bid" ? "bid" : "ask"] as const,
    ),
  ),
);
const UNIT_SUFFIX = /[\s_([]*(?:in )?(%|pct|percent|bps?)[)\]\s]*$/i;

export interface Column {
  readonly position: number;
  /** What the heading says that its numbers are in. */
  readonly sign?: "%" | "bp";
}

export interface Header<K extends string> {
  readonly columns: ReadonlyMap<K, Column>;
  /** Where the two stand in for `quote`. */
  readonly sides?: { readonly bid: Column; readonly ask: Column };
}

/** The words by which the columns of one kind of table are known. */
export class Vocabulary<K extends string> {
  private readonly own: Map<string, K>;
  private readonly synonyms = new Map<string, K>();

  constructor(private readonly shape: TableShape<K>) {
    const { required, optional = [], withoutSynonyms = [], notSynonyms = [] } = shape;
    this.own = new Map([...required, ...optional].map((column) => [keyword(column), column]));
    for (const column of this.own.values()) {
      if (withoutSynonyms.includes(column)) continue;
      const words = `${SYNONYMS.get(column) ?? ""} ${required.includes(column) ? (IF_REQUIRED.get(column) ?? "") : ""}`;
      for (const word of words.toLowerCase().split(" "))
        if (word && !notSynonyms.includes(word) && !this.own.has(word) && !this.synonyms.has(word))
          this.synonyms.set(word, column);
    }
  }

  private parse(cell: unknown): { word: string; sign?: Column["sign"] } {
    if (typeof cell !== "string" || cell.length > 100) return { word: "" };
    const suffix = UNIT_SUFFIX.exec(cell);
    if (!suffix || (suffix[1] !== "%" && this.own.has(keyword(cell)))) return { word: keyword(cell) };
    return { word: keyword(cell.slice(0, suffix.index)), sign: /^b/i.test(suffix[1]) ? "bp" : "%" };
  }

  /** How much a row looks like the header. */
  score(cells: readonly unknown[]): number {
    const words = [...new Set(cells.map((cell) => this.parse(cell).word))];
    return words.reduce((score, word) => score + (this.own.has(word) ? 3 : this.synonyms.has(word) ? 2 : 0), 0);
  }

  /** Where a header has a column, or -1, whatever else may be wrong with it. */
  position(cells: readonly unknown[], column: K): number {
    const under = (names: ReadonlyMap<string, K>): number =>
      cells.findIndex((cell) => names.get(this.parse(cell).word) === column);
    return under(this.own) >= 0 ? under(this.own) : under(this.synonyms);
  }

  read(cells: readonly unknown[]): Header<K> {
    const { name, required } = this.shape;
    const broken = cells.findIndex(isErrorCell);
    if (broken >= 0)
      throw new InputError(`${name}: the heading of column ${broken + 1} is the error ${show(cells[broken])}. Fix it.`);
    const headings = cells.map((cell, position) => ({ cell, position, ...this.parse(cell) }));
    const sidesOf = (side: string): typeof headings => headings.filter(({ word }) => SIDES.get(word) === side);
    const [bids, asks] = [sidesOf("bid"), sidesOf("ask")];
    const hasSides = this.own.has("quote") && bids.length === 1 && asks.length === 1;

    const columns = new Map<K, Column>();
    for (const column of this.own.values()) {
      const exact = headings.filter(({ word }) => this.own.get(word) === column);
      // Beside a bid and an ask, a spread or a price is not their mid.
      const others = headings.filter(
        ({ word }) => this.synonyms.get(word) === column && !(hasSides && column === "quote" && !word.includes("mid")),
      );
      const plain = exact.filter(({ sign }) => sign === undefined);
      const found = plain.length > 0 ? plain : exact.length > 0 ? exact : others;
      if (found.length > 1) {
        throw new InputError(
          exact.length > 0
            ? `${name} has two ${column} columns. Keep one.`
            : `${name} has the columns ${show(found[0].cell)} and ${show(found[1].cell)}, and either could be ${column}. Rename the right one to ${column}.`,
        );
      }
      if (found.length > 0) columns.set(column, found[0]);
    }
    for (const { cell, word } of headings) {
      if (word === "" || this.own.has(word) || this.synonyms.has(word)) continue;
      // The brackets of "notional (m)" may change what its numbers mean.
      const stem = this.own.get(keyword(String(cell).replace(/[([].*/, "")));
      const meant =
        stem !== undefined && !columns.has(stem) && !this.shape.withoutSynonyms?.includes(stem)
          ? stem
          : [...this.own.values()].find((candidate) => isNearMiss(String(cell), candidate));
      if (meant)
        throw new InputError(
          `${name} has a column ${show(cell)}. Did you mean ${meant}? Rename it, or leave it out of the range.`,
        );
    }
    const sides = hasSides && !columns.has("quote" as K) ? { bid: bids[0], ask: asks[0] } : undefined;
    if (sides) columns.set("quote" as K, sides.bid);
    const missing = required.filter((column) => !columns.has(column));
    if (missing.length > 0)
      throw new InputError(
        `${name} has no ${listOf(missing)} column. Its header must name ${listOf(required, "and")}.`,
      );
    return { columns, sides };
  }
}
