/** From cells to a book for the capital rules. */
import type { BookedTrade, Trades } from "../../../book/trades";
import { capitalBook, type AgreementsOf, type CapitalBook, type CapitalTerms } from "../../../capital/book";
import { isGrade, qualityOf } from "../../../capital/rules/rule";
import type { Reading } from "../../../cells/cells";
import { attempt, readAll } from "../../../errors";
import type { Market } from "../../../market/market";
import { readBook, tradesOf, type OpenMarket } from "../../book/read/book";
import { readAgreements } from "../../xva/read/agreementsTable";
import { simulatedBook, type KeyedInputs, type ReadXvaBook } from "../../xva/read/xvaBook";
import { qualityIn, readRating, readSectorOrIndex, required } from "./codes";
import type { CapitalInputs } from "./optionKeys";
import { Parties } from "./partiesTable";

/** A book, with what is known of its names and how its tables are read. */
export interface ReadCapitalBook extends CapitalBook {
  readonly parties: Parties;
  readonly reading: Reading;
}

const INDEX_SUBCLASSES = { IG: "IG", HY: "SG" } as const;

/** A reference name's subclass, from its row in `parties` or else from the market's `rating` row. */
function subclassOf(name: string, isIndex: boolean, parties: Parties, market: Market): string | undefined {
  if (!parties.has(name)) {
    const rating = attempt(name, () => readRating(market.quotes.credit(name).rating ?? "NR", {}));
    if (typeof rating !== "string" || !isGrade(rating)) return undefined;
    return isIndex ? INDEX_SUBCLASSES[qualityOf(rating)] : rating;
  }
  return parties.read(name, (fields) => {
    if (isIndex || fields.optional("sector", readSectorOrIndex) === "8")
      return INDEX_SUBCLASSES[required(qualityIn(fields), "it has no quality. Give IG or HY.")];
    const rating = fields.optional("rating", readRating);
    return rating !== undefined && isGrade(rating) ? rating : undefined;
  });
}

function bookOn(
  trades: Trades,
  { market, options, table }: OpenMarket,
  inputs: CapitalInputs,
  saccr: CapitalTerms["saccr"],
): ReadCapitalBook {
  const { reading } = table;
  const parties = new Parties(inputs.parties, reading);
  const terms: CapitalTerms = {
    market,
    saccr,
    reporting: options.currency,
    subclassOf: (name, isIndex) => subclassOf(name, isIndex, parties, market),
  };
  const agreementsOf: AgreementsOf = (names, reporting) => readAgreements(inputs.agreements, names, reporting, reading);
  return { ...capitalBook(trades, terms, agreementsOf), parties, reading };
}

/** With `saccr`, each trade is also mapped to its positions. */
export function readCapitalBook(inputs: CapitalInputs, saccr?: CapitalTerms["saccr"]): ReadCapitalBook {
  const book = readBook(inputs);
  return bookOn(tradesOf(book.rows, book.market), book, inputs, saccr);
}

/** One book for both a simulation and the capital rules. Each trade is resolved once, and kept. */
export function readBothBooks(
  inputs: KeyedInputs & CapitalInputs,
  saccr: CapitalTerms["saccr"],
): { book: ReadXvaBook; capital: ReadCapitalBook } {
  const kept: BookedTrade[] = [];
  const book = simulatedBook(inputs, true, (trade) => kept.push(trade));
  const trades: Trades = (visit) => readAll(kept, "trades", ({ source }) => source, visit);
  return { book, capital: bookOn(trades, book, inputs, saccr) };
}
