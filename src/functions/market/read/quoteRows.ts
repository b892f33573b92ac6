/** Rows of `instrument`, `tenor` and `quote`, as the quotes table, the market table and stored curves all have them. */
import { keyword, readText, show, type Reader, type Reading } from "../../../cells/cells";
import { oneOf } from "../../../cells/choices";
import { readIndex } from "../../../cells/conventions";
import { overnightAsDay, readDate, readDateOrTenor } from "../../../cells/dates";
import type { Fields } from "../../../cells/fields";
import { LIMITS, refuseAbove } from "../../../cells/limits";
import {
  readCreditSpread,
  readFuturesPrice,
  readHazard,
  readMarketVol,
  readPositive,
  readProbability,
  readRate,
  readSpread,
} from "../../../cells/quantities";
import { InputError, readAll, refusalAt, type Source } from "../../../errors";
import type { CreditInstrument, CreditQuote } from "../../../market/creditCurve";
import type { OneDayDeposit, QuotedInstrument, RateQuote } from "../../../market/curveQuotes";
import { INTERPOLATIONS, type Interpolation } from "../../../market/decayCurve";
import { moroccanPillars, type MixedBasis, type YieldLine } from "../../../market/government";
import type { RateIndex } from "../../../market/indices";
import type { CurveInputs } from "../../../market/rateCurve";
import { joined } from "../../../math/arrays";
import { isoDate, yearsBetween, type Day } from "../../../time/day";
import { dayFrom, formatTenor, months, type DayOrTenor } from "../../../time/tenor";
import { contractReader } from "./futuresContracts";
import { RATE_INSTRUMENTS, RATE_SYNONYMS } from "./instruments";
import type { QuoteRow } from "./marketShape";
import { checkCurveScale, checkDoubtfulZeros, checkFixingScale, refuseLoneZero, type ReadQuote } from "./quoteChecks";
const readRateInstrument = oneOf(RATE_INSTRUMENTS, RATE_SYNONYMS);

export const CURVE_KEYS = ["interpolation", "mixedBasis", "stale"] as const;

export interface CurveOptions {
  readonly interpolation?: Interpolation;
  readonly mixedBasis?: MixedBasis;
  /** What to do with a Treasury line that last traded long ago. Without it, such a line is an error. */
  readonly stale?: "keep" | "drop";
}

export function readCurveOptions(options: Fields<(typeof CURVE_KEYS)[number]>): CurveOptions {
  return {
    interpolation: options.optional(
      "interpolation",
      oneOf(INTERPOLATIONS, { cubic: "logCubic", spline: "logCubic", smooth: "logCubic" }),
    ),
    mixedBasis: options.optional("mixedBasis", oneOf(["convert", "raw"])),
    stale: options.optional("stale", oneOf(["keep", "drop"])),
  };
}

const STALE_DAYS = 90;
/** As decimals, how far from zero the neighbours of a rate, and of a credit quote, make a 0 between them suspect. */
const FAR_FROM_ZERO = { rate: 0.005, credit: 0.001 } as const;

function daysToRun(tenor: DayOrTenor | OneDayDeposit, valueDate: Day): number {
  if (typeof tenor === "string") return 1;
  if (typeof tenor === "number") return tenor - valueDate;
  return tenor.unit === "M" ? Math.round((365 * tenor.count) / 12) : dayFrom(0, tenor);
}

function readYieldLine({ source, fields }: QuoteRow, asOf: Day, { stale }: CurveOptions): YieldLine[] {
  const valueDate = fields.optional("valueDate", readDate) ?? asOf;
  const tenor = fields.required("tenor", readDepositTenor);
  const days = daysToRun(tenor, valueDate);
  const isStale = asOf - valueDate > STALE_DAYS;
  if (isStale && !stale) {
    throw new InputError(
      `it last traded on ${isoDate(valueDate)}, and would bend the curve. Add the option stale=drop, or stale=keep.`,
      { field: "valueDate", fix: "stale=drop" },
    );
  }
  return isStale && stale === "drop" ? [] : [{ source, days, rate: fields.required("quote", readRate) }];
}

// prettier-ignore
const ONE_DAY_DEPOSITS = new Map<string, OneDayDeposit>([
  ["on", "ON"], ["overnight", "ON"], ["1d", "ON"], ["jj", "ON"], ["tn", "TN"], ["tomnext", "TN"], ["sn", "SN"], ["spotnext", "SN"],
]);

function readDepositTenor(cell: unknown, reading: Reading): DayOrTenor | OneDayDeposit {
  return ONE_DAY_DEPOSITS.get(keyword(readText(cell))) ?? readDateOrTenor(cell, reading);
}

const readFromToday: Reader<DayOrTenor> = (cell, reading) => readDateOrTenor(overnightAsDay(cell), reading);

function readFraTenor(cell: unknown): { startMonths: number; endMonths: number } {
  const match = /^(\d{1,3}) ?m? ?[x×] ?(\d{1,3}) ?m?$/i.exec(readText(cell));
  if (!match || Number(match[2]) <= Number(match[1])) {
    throw new InputError(
      `${show(cell)} is not an FRA's tenor. Write the months to its start and its end, such as 6x12.`,
    );
  }
  return { startMonths: Number(match[1]), endMonths: Number(match[2]) };
}

function discountReader(years: number): Reader<number> {
  return (cell, { allowExtreme }) => {
    const discount = readPositive(cell);
    const rate = -Math.log(discount) / years;
    if (years <= 0 || allowExtreme || (rate >= -0.1 && rate <= 0.3)) return discount;
    throw new InputError(
      `a discount factor of ${show(discount)} means a zero rate of ${(100 * rate).toFixed(1)}%. A rate belongs on a zero row; if this is right, add the option allowExtreme=true.`,
    );
  };
}

type Fixing = ReadQuote & { readonly date: Day };

/** The fixings, oldest first. */
function fixingRows(rows: readonly QuoteRow[]): Fixing[] {
  const rates = new Map<Day, number>();
  const read = readAll(
    rows,
    "rows",
    ({ source }) => source,
    (row): Fixing[] => {
      const { fields } = row;
      if (fields.required("instrument", readRateInstrument) !== "fixing") return [];
      const date = fields.required("tenor", readDate);
      const value = fields.required("quote", readRate);
      if ((rates.get(date) ?? value) !== value)
        throw new InputError(`${isoDate(date)} has two different fixings. Keep one.`, {
          reason: "duplicate",
          field: "quote",
        });
      rates.set(date, value);
      return [{ row, date, value }];
    },
  );
  const fixings = joined(read).sort((a, b) => a.date - b.date);
  refuseLoneZero(fixings, FAR_FROM_ZERO.rate);
  return fixings;
}

const byDate = (fixings: readonly Fixing[]): Map<Day, number> =>
  new Map(fixings.map(({ date, value }) => [date, value]));

export function readFixings(rows: readonly QuoteRow[]): Map<Day, number> {
  return byDate(fixingRows(rows));
}

/** Refuses fixings that are in another unit than the curve's quotes. */
export function checkFixings(rows: readonly QuoteRow[], quotes: readonly RateQuote[], asOf: Day): void {
  const latest = fixingRows(rows).findLast(({ date }) => date <= asOf);
  if (latest) checkFixingScale(latest, quotes, asOf);
}

/** The quotes and the fixings of one index. */
export function readRateRows(
  rows: readonly QuoteRow[],
  asOf: Day,
  index: RateIndex,
  options: CurveOptions = {},
): Pick<CurveInputs, "quotes" | "fixings" | "convexity"> {
  const quotes: RateQuote[] = [];
  const lines: YieldLine[] = [];
  let flat: Source | undefined;
  let convexity: number | undefined;
  const rates: ReadQuote[] = [];
  const readRow = (row: QuoteRow): void => {
    const { source, fields } = row;
    const add = (quoted: QuotedInstrument, reader = readRate): void => {
      // Whether a rate of 0 is a blank depends on the rest of its curve.
      const isZeroRate = reader === readRate && fields.cell("quote") === 0;
      const quote = isZeroRate ? 0 : fields.required("quote", reader);
      quotes.push({ ...quoted, quote, source });
      if (reader === readRate) rates.push({ row, value: quote });
    };
    const instrument = fields.required("instrument", readRateInstrument);
    switch (instrument) {
      case "deposit":
        return add({ instrument, tenor: fields.required("tenor", readDepositTenor) });
      case "fra":
        return add({ instrument, tenor: fields.required("tenor", readFraTenor) });
      case "future":
        return add({ instrument, tenor: fields.required("tenor", contractReader(asOf, index)) }, readFuturesPrice);
      case "basis":
        return add(
          {
            instrument,
            tenor: fields.required("tenor", readDateOrTenor),
            versus: fields.optional("versus", readIndex),
          },
          readSpread,
        );
      case "yield":
        if (index.government === "morocco") return void lines.push(...readYieldLine({ source, fields }, asOf, options));
        return add({ instrument: "par", tenor: fields.required("tenor", readDateOrTenor) });
      case "ois":
      case "swap":
        // A swap of one night pays what a deposit does, and starts when it does.
        if (/^\s*([ots]\/?n|overnight|jj)\s*$/i.test(String(fields.cell("tenor"))))
          return add({ instrument: "deposit", tenor: fields.required("tenor", readDepositTenor) });
        return add({ instrument, tenor: fields.required("tenor", readDateOrTenor) });
      case "bill":
      case "par":
        return add({ instrument, tenor: fields.required("tenor", readDateOrTenor) });
      case "zero": {
        const tenor = fields.optional("tenor", readFromToday);
        if (tenor === undefined) flat = source;
        return add({ instrument, tenor: tenor ?? months(12) });
      }
      case "discount": {
        const tenor = fields.required("tenor", readFromToday);
        const years = yearsBetween(asOf, dayFrom(asOf, tenor));
        // Exported curves often start with today's factor of 1, which every curve has already.
        if (years === 0 && fields.required("quote", readPositive) === 1) return;
        return add({ instrument, tenor }, discountReader(years));
      }
      case "convexity":
        if (convexity !== undefined) throw new InputError("there is another convexity row. Keep one.");
        convexity = fields.required("quote", readMarketVol);
        return;
      case "fixing":
    }
  };
  readAll(rows, "rows", ({ source }) => source, readRow);
  checkDoubtfulZeros(rates, FAR_FROM_ZERO.rate);
  refuseLoneZero(rates, FAR_FROM_ZERO.rate);
  checkCurveScale(rates, index.name, asOf);
  const most = options.interpolation === "logCubic" ? LIMITS.splineQuotes : LIMITS.curveQuotes;
  refuseAbove(most, quotes.length + lines.length, index.name, "quotes", "Keep fewer, such as one a month.");
  if (lines.length > 0) quotes.push(...moroccanPillars(lines, options.mixedBasis ?? "convert"));
  if (flat !== undefined && quotes.length > 1) {
    throw refusalAt(flat, "a blank tenor means a flat curve, but there are other quotes. Give it a tenor.", {
      reason: "blank",
      field: "tenor",
    });
  }
  checkFixings(rows, quotes, asOf);
  return { quotes, fixings: readFixings(rows), convexity };
}

/** A tenor as a cell that reads back the same. A date stays a serial number. */
export function tenorCell(tenor: RateQuote["tenor"]): string | number {
  if (typeof tenor !== "object") return tenor;
  return "unit" in tenor ? formatTenor(tenor) : `${tenor.startMonths}x${tenor.endMonths}`;
}

const CREDIT_READERS = {
  cds: readCreditSpread,
  spread: readCreditSpread,
  hazard: readHazard,
  pd: readProbability,
} as const;

export function readCreditRows(
  rows: readonly { source: Source; fields: Fields<"tenor" | "quote"> }[],
  instrument: CreditInstrument,
): CreditQuote[] {
  const quotes = readAll(
    rows,
    "rows",
    ({ source }) => source,
    ({ source, fields }) => ({
      source,
      tenor: fields.optional("tenor", readDateOrTenor),
      quote: fields.required("quote", CREDIT_READERS[instrument]),
    }),
  );
  // A hazard rate is for its own period alone, in which there may be no risk.
  if (instrument === "cds" || instrument === "spread")
    refuseLoneZero(
      rows.map((row, i) => ({ row, value: quotes[i].quote })),
      FAR_FROM_ZERO.credit,
    );
  return quotes;
}
