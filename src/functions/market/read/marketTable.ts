/** A market table, as the source of a market's quotes. */
import { keyword, readText, show, type CellRange, type Reading } from "../../../cells/cells";
import { didYouMean, isNearMiss } from "../../../cells/choices";
import { readPair } from "../../../cells/conventions";
import { Fields } from "../../../cells/fields";
import {
  readCorrelation,
  readLognormalVol,
  readMarketVol,
  readMeanReversion,
  readPositive,
  readRecovery,
} from "../../../cells/quantities";
import { at, refusalAt, UnavailableError } from "../../../errors";
import { CREDIT_INSTRUMENTS } from "../../../market/creditCurve";
import type { RateIndex } from "../../../market/indices";
import type { CorrelationQuote, CreditQuotes, MarketQuotes, QuoteSource } from "../../../market/quotes";
import { groupBy, remember } from "../../../math/arrays";
import { notify } from "../../../notices";
import type { Day } from "../../../time/day";
import type { Subject } from "./instruments";
import { groupOf, readMarketRows, single, type MarketRows } from "./marketRows";
import type { MarketRow } from "./marketShape";
import { readBasket, readForwardQuotes, readFxVols, readOptionQuotes } from "./optionRows";
import { checkFixings, readCreditRows, readFixings, readRateRows, type CurveOptions } from "./quoteRows";
import { readPoolQuotes, readShareQuotes, readWeatherQuotes } from "./structuredRows";

export interface MarketTable extends QuoteSource, MarketRows {}

/** A moved quote is ours, not the user's, so it is not questioned. */
function withQuote(row: MarketRow, quote: number): MarketRow {
  const { cell, reading, blanks } = row.fields;
  return {
    ...row,
    fields: new Fields((key) => (key === "quote" ? quote : cell(key)), { ...reading, allowExtreme: true }, blanks),
  };
}

export function readMarket(range: CellRange, asOf: Day, given: Reading, options: CurveOptions = {}): MarketTable {
  return marketTableOf(readMarketRows(range, { ...given, asOf }), asOf, options);
}

export function marketTableOf({ rows, reading }: MarketRows, asOf: Day, options: CurveOptions = {}): MarketTable {
  const groups = groupBy(rows, ({ group }) => group);
  const indices = groupBy(reading.indices, ({ currency }) => currency);
  const known = new Set(reading.indices.map(({ name }) => keyword(name)));
  const strangers = rows.filter(({ subject, name }) => subject === "index" && !known.has(keyword(name)));
  const currencies = [
    ...new Set(rows.filter(({ subject }) => subject === "index").map(({ name }) => name.slice(0, 3).toUpperCase())),
  ];
  const pairRows = rows.filter(({ subject }) => subject === "pair");
  const loners = rows.filter(
    ({ instrument, group }) =>
      ["dividend", "shareVol", "member", "defaulted", "baseCorrelation"].includes(instrument) &&
      groups.get(group)?.length === 1,
  );
  for (const [name, own] of groupBy(strangers, (row) => row.name)) {
    const message = `The rows of ${show(name)} in market are not used, since Keel knows no such index.`;
    notify({ reason: "unusedRow", message, location: own[0].source.locate?.("name") });
  }
  const fixings = new Map<RateIndex, ReadonlyMap<Day, number>>();

  /** A misspelt index would drop a quote, or the whole discount curve, unseen. Only another currency's is safe to pass over. */
  const refuseStrangers = (index: RateIndex): void => {
    const stray = strangers.find(
      ({ name }) =>
        !/^[a-z]{3}-/i.test(name) || keyword(name).startsWith(keyword(index.currency)) || isNearMiss(name, index.name),
    );
    if (!stray) return;
    const guess = didYouMean(
      stray.name,
      reading.indices.map(({ name }) => name),
    );
    throw refusalAt(
      stray.source,
      `${show(stray.name)} is not a known index.${guess} If it is a new one, add define rows.`,
      { reason: "unknownWord", field: "name" },
    );
  };
  const indexRows = (index: RateIndex): MarketRow[] => {
    refuseStrangers(index);
    return groups.get(groupOf("index", index.name)) ?? [];
  };
  const isQuote = ({ instrument }: MarketRow): boolean => instrument !== "fixing" && instrument !== "define";
  const fixingRowsOf = (index: RateIndex): MarketRow[] =>
    indexRows(index).filter(({ instrument }) => instrument === "fixing");
  const fixingsOf = (index: RateIndex): ReadonlyMap<Day, number> =>
    remember(fixings, index, () => readFixings(fixingRowsOf(index)));

  /** A misspelt name would drop a dividend or a pool's member unseen. Such a row is alone under its name. */
  const refuseLoners = (subject: Subject, name: string): void => {
    const loner = loners.find(
      (row) => row.subject === subject && row.group !== groupOf(subject, name) && isNearMiss(row.name, name),
    );
    if (loner) throw refusalAt(loner.source, `it is the only row under ${show(loner.name)}. Did you mean ${name}?`);
  };

  const loneRecoveries = rows.filter((row) => row.instrument === "recovery" && groups.get(row.group)?.length === 1);
  const pairs = new Map<string, ReadonlySet<string>>();
  const pairsWith = (instruments: readonly string[]): Set<string> => {
    const own = pairRows.filter(({ instrument }) => instruments.includes(instrument));
    return new Set(own.map(({ source, name }) => at(source, () => readPair(name))));
  };

  const quotes = (changes: ReadonlyMap<number, number>, read: (name: string) => void): MarketQuotes => {
    const rowsOf = (subject: Subject, name: string): MarketRow[] => {
      const group = groupOf(subject, name);
      read(group);
      return (groups.get(group) ?? []).map((row) => {
        const quote = changes.get(row.position);
        return quote === undefined ? row : withQuote(row, quote);
      });
    };
    return {
      currencies: () => currencies,
      indices: (currency) => indices.get(currency) ?? [],
      hasCurve: (index) => indexRows(index).some(isQuote),
      fixings: fixingsOf,
      rates: (index) => {
        if (!indexRows(index).some(isQuote))
          throw new UnavailableError(`The market has no quotes for ${index.name}. Add rows under that name.`, {
            reason: "missingQuote",
            subject: index.name,
          });
        const rates = readRateRows(rowsOf("index", index.name).filter(isQuote), asOf, index, options);
        if (changes.size === 0) checkFixings(fixingRowsOf(index), rates.quotes, asOf);
        return { ...rates, fixings: fixingsOf(index) };
      },
      parameters: (name) => ({
        meanReversion: single(rowsOf("model", name), "meanReversion", readMeanReversion),
        // A default intensity's volatility is of its square root, and far above a short rate's.
        sigma: single(
          rowsOf("model", name),
          "sigma",
          groups.has(groupOf("party", name)) ? readLognormalVol : readMarketVol,
        ),
      }),
      options: (currency) => readOptionQuotes(rowsOf("currency", currency)),
      credit: (name) => {
        const own = creditQuotes(rowsOf("party", name));
        const orphan = own.recovery === undefined && loneRecoveries.find((row) => isNearMiss(row.name, name));
        if (orphan)
          throw refusalAt(
            orphan.source,
            `${show(orphan.name)} has a recovery but no credit curve. Did you mean ${name}?`,
          );
        return own;
      },
      pairs: (...instruments) => [...remember(pairs, instruments.join(), () => pairsWith(instruments))],
      spot: (pair) => single(rowsOf("pair", pair), "spot", readPositive),
      forwards: (pair) => readForwardQuotes(rowsOf("pair", pair)),
      fxVols: (pair) => readFxVols(rowsOf("pair", pair)),
      basket: (pair) => readBasket(rowsOf("pair", pair)),
      correlations: () => rowsOf("factors", "").map(readCorrelationRow),
      share: (name) => {
        refuseLoners("share", name);
        return readShareQuotes(rowsOf("share", name));
      },
      pool: (name) => {
        refuseLoners("pool", name);
        return readPoolQuotes(rowsOf("pool", name));
      },
      weather: (station) => readWeatherQuotes(rowsOf("station", station)),
    };
  };
  return { asOf, rows, reading, quotes, nameOf: (position) => rows[position].group };
}

function readCorrelationRow({ source, name, fields }: MarketRow): CorrelationQuote {
  const [first, second] = name.split("~").map((factor) => factor.trim());
  return { source, factors: [first, second], value: at(source, () => fields.required("quote", readCorrelation)) };
}

function creditQuotes(rows: readonly MarketRow[]): CreditQuotes {
  const kinds = CREDIT_INSTRUMENTS.map(
    (instrument) => [instrument, rows.filter((row) => row.instrument === instrument)] as const,
  );
  return {
    recovery: single(rows, "recovery", readRecovery),
    rating: single(rows, "rating", readText),
    quotes: new Map(
      kinds
        .filter(([, own]) => own.length > 0)
        .map(([instrument, own]) => [instrument, readCreditRows(own, instrument)]),
    ),
  };
}
