import { at, InputError, UnavailableError } from "../errors";
import type { CreditInstrument } from "../market/creditCurve";
import { INDICES, type RateIndex } from "../market/indices";
import type { CreditQuotes, MarketQuotes, ModelQuotes, SwaptionQuote } from "../market/market";
import { groupBy } from "../math/arrays";
import type { Day } from "../time/day";
import { keyword, nameKey, readText, show, type Range, type Reader, type Reading } from "./cells";
import { isNearMiss, nearest, oneOf } from "./choices";
import { readDateOrTenor, readPositiveTenor } from "./dates";
import { readNumber } from "./numbers";
import { readMarketVol, readMeanReversion, readPositive, readRecovery } from "./quantities";
import { RATE_INSTRUMENTS, RATE_SYNONYMS, readCreditRow, readRateRows, type QuoteRow } from "./quoteRows";
import { labelled, readTable } from "./table";

const CREDIT_INSTRUMENTS = ["cds", "hazard", "pd"] as const;

/** What the name of a row must be, by its instrument. A `basis` may also belong to a currency pair. */
const INSTRUMENTS = {
  index: [...RATE_INSTRUMENTS, "future", "basis"],
  pair: ["spot", "points", "vol"],
  currency: ["swaption", "meanReversion", "sigma"],
  party: [...CREDIT_INSTRUMENTS, "recovery"],
  factors: ["correlation"],
} as const;

type Subject = keyof typeof INSTRUMENTS;
type Instrument = (typeof INSTRUMENTS)[Subject][number];

const readInstrument = oneOf<Instrument>(Object.values(INSTRUMENTS).flat(), RATE_SYNONYMS);

interface MarketRow extends QuoteRow {
  readonly name: string;
  readonly instrument: Instrument;
  readonly subject: Subject;
}

const isPair = (name: string): boolean => /^[a-z]{3}[/ -]?[a-z]{3}$/i.test(name);
const rowKey = (subject: Subject, name: string): string =>
  `${subject} ${subject === "party" || subject === "factors" ? nameKey(name).replace(/ ?~ ?/, "~") : keyword(name)}`;

function subjectOf(instrument: Instrument, name: string): Subject {
  if (instrument === "basis" && isPair(name)) return "pair";
  const subjects = Object.keys(INSTRUMENTS) as Subject[];
  const subject = subjects.find((each) => INSTRUMENTS[each].some((known) => known === instrument)) ?? "index";
  const [fits, example] = {
    index: [true, ""],
    party: [true, ""],
    pair: [isPair(name), "a currency pair, such as EURUSD"],
    currency: [/^[a-z]{3}$/i.test(name), "a currency, such as EUR"],
    factors: [name.includes("~"), "two factors, such as EUR~EURUSD"],
  }[subject];
  if (!fits) throw new InputError(`the name of a ${instrument} row is ${example}.`);
  return subject;
}

export function readMarket(range: Range, asOf: Day, reading: Reading): MarketQuotes {
  const table = readTable(range, { name: "market", required: ["name", "instrument", "tenor", "quote"] }, reading);
  const rows = table.map((row): MarketRow => {
    const source = labelled(row, "name", "instrument", "tenor");
    return at(source, () => {
      const name = row.fields.optional("name", readText);
      if (name === undefined) throw new InputError("name is blank. Repeat the name on every row.");
      const instrument = row.fields.required("instrument", readInstrument);
      return { source, fields: row.fields, name, instrument, subject: subjectOf(instrument, name) };
    });
  });
  const groups = groupBy(rows, ({ subject, name }) => rowKey(subject, name));
  const rowsOf = (subject: Subject, name: string): MarketRow[] => groups.get(rowKey(subject, name)) ?? [];
  const unknownIndices = rows.filter(
    (row) => row.subject === "index" && !INDICES.some((index) => keyword(index.name) === keyword(row.name)),
  );

  const indexRows = (index: RateIndex): MarketRow[] => {
    // A misspelt index would drop a quote, or the whole discount curve, unseen. Only another currency's is safe to pass over.
    const stray = unknownIndices.find(
      ({ name }) =>
        !/^[a-z]{3}-/i.test(name) || keyword(name).startsWith(keyword(index.currency)) || isNearMiss(name, index.name),
    );
    if (stray) {
      throw new InputError(
        `${stray.source}: ${show(stray.name)} is not a known index. Did you mean ${nearest(
          stray.name,
          INDICES.map(({ name }) => name),
        )}?`,
      );
    }
    return rowsOf("index", index.name);
  };

  return {
    asOf,
    hasCurve: (index) => indexRows(index).some((row) => row.instrument !== "fixing"),
    rates: (index) => {
      const own = indexRows(index);
      if (own.length === 0)
        throw new UnavailableError(`The market has no quotes for ${index.name}. Add rows under that name.`);
      return readRateRows(own, asOf);
    },
    model: (currency) => modelQuotes(rowsOf("currency", currency)),
    credit: (name) => {
      const quotes = creditQuotes(rowsOf("party", name));
      const orphan =
        quotes.recovery === undefined &&
        rows.find(
          (row) =>
            row.instrument === "recovery" && rowsOf("party", row.name).length === 1 && isNearMiss(row.name, name),
        );
      if (orphan)
        throw new InputError(
          `${orphan.source}: ${show(orphan.name)} has a recovery but no credit curve. Did you mean ${name}?`,
        );
      return quotes;
    },
    spot: (pair) => single(rowsOf("pair", pair), "spot", readPositive),
    correlation: (first, second) =>
      single(
        [...rowsOf("factors", `${first}~${second}`), ...rowsOf("factors", `${second}~${first}`)],
        "correlation",
        readNumber,
      ) ?? 0,
  };
}

/** The number that an instrument has one of. */
function single(rows: readonly MarketRow[], instrument: Instrument, reader: Reader<number>): number | undefined {
  const own = rows.filter((row) => row.instrument === instrument);
  const values = own.map(({ source, fields }) => at(source, () => fields.required("quote", reader)));
  const other = values.findIndex((value) => value !== values[0]);
  if (other > 0) throw new InputError(`${own[0].source} and ${own[other].source} give different values. Keep one.`);
  return values.at(0);
}

function readSwaptionTenor(cell: unknown, reading: Reading): Pick<SwaptionQuote, "expiry" | "tenor"> {
  const parts = readText(cell).split(/[x×]/i);
  if (parts.length !== 2)
    throw new InputError(`${show(cell)} is not a swaption's tenor. Write expiry and length, such as 5Yx10Y.`);
  return { expiry: readDateOrTenor(parts[0], reading), tenor: readPositiveTenor(parts[1]) };
}

function modelQuotes(rows: readonly MarketRow[]): ModelQuotes {
  const swaptions = rows
    .filter((row) => row.instrument === "swaption")
    .map(({ source, fields }) =>
      at(source, () => {
        const vol = fields.required("quote", readMarketVol);
        if (vol === 0) throw new InputError("quote is 0 or blank. Enter the volatility, or remove the row.");
        return { source, vol, ...fields.required("tenor", readSwaptionTenor) };
      }),
    );
  return {
    meanReversion: single(rows, "meanReversion", readMeanReversion),
    sigma: single(rows, "sigma", readMarketVol),
    swaptions,
  };
}

function creditQuotes(rows: readonly MarketRow[]): CreditQuotes {
  const quotesOf = (instrument: CreditInstrument): MarketRow[] => rows.filter((row) => row.instrument === instrument);
  const kinds = CREDIT_INSTRUMENTS.filter((instrument) => quotesOf(instrument).length > 0);
  return {
    recovery: single(rows, "recovery", readRecovery),
    quotes: new Map(
      kinds.map((instrument) => [instrument, quotesOf(instrument).map((row) => readCreditRow(row, instrument))]),
    ),
  };
}
