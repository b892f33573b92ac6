/** The columns of a table of quotes, and the terms of a quote that Keel cannot honour. */
import type { Quoted } from "../../../cells/bidAsk";
import { headingKey, isBlankOrZero, type Reader } from "../../../cells/cells";
import { readDayCount, readFrequency, readIndex } from "../../../cells/conventions";
import { readDate } from "../../../cells/dates";
import type { Fields } from "../../../cells/fields";
import type { TableShape, Term } from "../../../cells/headings/shape";
import { isSomething, term, wordIn } from "../../../cells/terms";
import { unlessRefused, type Source } from "../../../errors";
import type { RateIndex } from "../../../market/indices";
import { formatTenor } from "../../../time/tenor";
import type { Instrument, Subject } from "./instruments";

/** The columns that only some rows need: the other index of a basis swap, and the day of a Treasury line. */
export const QUOTE_EXTRAS = ["versus", "valueDate"] as const;

export type MarketColumn = "name" | "instrument" | "tenor" | "quote" | "recovery" | (typeof QUOTE_EXTRAS)[number];

type QuoteFields = Fields<MarketColumn>;

/** The quotes that can show a table to be in percent, as a spot, a discount factor or a recovery cannot. */
const RATES = /^(dep|dép|cash|fra|swaps?$|irs|ois|basis|zero|zéro|bill|par|yield|fixing|cds|spread|hazard)/;

export function quotedAs(instrument: unknown): Quoted {
  const word = headingKey(instrument);
  if (/^(bill|par|yield)$/.test(word)) return "yield";
  return RATES.test(word) ? "rate" : "price";
}

const kindOf = (fields: QuoteFields): string => headingKey(fields.cell("instrument"));

function read<T>(cell: unknown, reader: Reader<T>, fields: QuoteFields): T | undefined {
  return unlessRefused(() => reader(cell, fields.reading));
}

/** A table of one curve's quotes has that curve's index first among those that it is read with. */
function indexOf(fields: QuoteFields): RateIndex | undefined {
  const name = fields.cell("name");
  const named = isBlankOrZero(name) ? undefined : read(name, readIndex, fields);
  return named ?? (fields.reading.table === "quotes" ? fields.reading.indices?.[0] : undefined);
}

function hasOtherDayCount(cell: unknown, fields: QuoteFields): boolean {
  const index = indexOf(fields);
  const dayCount = read(cell, readDayCount, fields);
  if (!index || index.government || !isSomething(cell)) return false;
  if (kindOf(fields).startsWith("zero")) return dayCount !== "ACT/365F";
  if (/^(swap|irs|ois)/.test(kindOf(fields))) return dayCount !== index.conventions.fixedDayCount;
  return /^(dep|cash|fra)/.test(kindOf(fields)) && dayCount !== index.dayCount;
}

function hasOtherFrequency(cell: unknown, fields: QuoteFields): boolean {
  const usual = indexOf(fields)?.conventions.fixedFrequency;
  if (usual === undefined || !isSomething(cell)) return false;
  if (kindOf(fields).startsWith("zero")) return !wordIn(cell).startsWith("cont");
  const [own, expected] = [read(cell, readFrequency, fields), usual].map((each) =>
    typeof each === "object" ? formatTenor(each) : each,
  );
  return /^(swap|irs|ois)/.test(kindOf(fields)) && own !== expected;
}

/** A spot start is never more days away. */
const LONGEST_SPOT_LAG = 7;

function startsForward(cell: unknown, fields: QuoteFields): boolean {
  if (
    !/^(dep|cash|swap|irs|ois|basis)/.test(kindOf(fields)) ||
    !isSomething(cell) ||
    /^(spot|0[dmy]|today)$/.test(wordIn(cell))
  )
    return false;
  const start = read(cell, readDate, fields);
  const { asOf } = fields.reading;
  return start === undefined || (asOf !== undefined && Math.abs(start - asOf) > LONGEST_SPOT_LAG);
}

function hasOtherLaw(cell: unknown, fields: QuoteFields): boolean {
  if (!/swaption|cap/.test(kindOf(fields))) return false;
  return /^(black|lognormal|shifted)/.test(wordIn(cell)) !== kindOf(fields).startsWith("black") && isSomething(cell);
}

const on =
  (kinds: RegExp, harmless = /^$/) =>
  (cell: unknown, fields: QuoteFields): boolean =>
    kinds.test(kindOf(fields)) && isSomething(cell) && !harmless.test(wordIn(cell));

const CONVENTIONS = "Give the index's conventions as define rows, or as options of CURVE.BOOTSTRAP.";

// prettier-ignore
export const QUOTE_TERMS: readonly Term<QuoteFields>[] = [
  term("a zero rate that is not continuous", "compounding (type frequency)", on(/^zero/, /^cont/), "Convert it, or give a discount factor."),
  term("another day count for one quote", "dayCount (fixed basis)", hasOtherDayCount, CONVENTIONS),
  term("another frequency for one quote", "frequency (fixed pay coupon)", hasOtherFrequency, CONVENTIONS),
  term("a quote that does not start at spot", "start (date forward)", startsForward),
  term("a volatility away from the money", "strike (rate spread lag), moneyness", on(/swaption|cap|vol$/, /^atmf?$/)),
  term("that kind of volatility on this row", "vol type, model, law", hasOtherLaw, "Write swaption or cap for a normal one, and blackSwaption or blackCap for a lognormal one."),
  term("a shift for one quote", "shift", on(/^black/), "Give it as a shift row."),
  term("a convexity adjustment for one contract", "convexity *", on(/^fut/), "Give a convexity row, or adjust the price."),
  term("a CDS that is quoted upfront", "quote type, price type", (cell, fields) => kindOf(fields) === "cds" && /upfront|price/.test(wordIn(cell))),
  term("a factor on a quote", "gearing, factor", (cell) => isSomething(cell) && Number(cell) !== 1),
];

const COMMON = {
  terms: QUOTE_TERMS,
  unitOf: "quote",
  rates: { columns: ["quote"], by: "instrument", kinds: (cell: unknown) => quotedAs(cell) !== "price", index: "name" },
} as const;

/** A column of recoveries beside CDS quotes stands for recovery rows. */
export const MARKET_SHAPE: TableShape<MarketColumn> = {
  ...COMMON,
  name: "market",
  required: ["name", "instrument", "tenor", "quote"],
  optional: [...QUOTE_EXTRAS, "recovery"],
};

/** The shape of one curve's quotes. */
export const QUOTES_SHAPE: TableShape<MarketColumn> = {
  ...COMMON,
  name: "quotes",
  required: ["instrument", "tenor", "quote"],
  optional: ["name", ...QUOTE_EXTRAS],
};

export interface QuoteRow {
  /** The source names the row in messages. */
  readonly source: Source;
  readonly fields: Fields<"instrument" | "tenor" | "quote" | (typeof QUOTE_EXTRAS)[number]>;
}

export interface MarketRow extends QuoteRow {
  readonly position: number;
  readonly name: string;
  readonly instrument: Instrument;
  readonly subject: Subject;
  /** The key that is shared by the rows that are read together. */
  readonly group: string;
}
