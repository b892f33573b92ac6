/** Rows of `instrument`, `tenor` and `quote`, as the quotes table, the market table and stored curves all have them. */
import { at, InputError } from "../../errors";
import type { CreditInstrument, CreditQuote } from "../../market/creditCurve";
import { INTERPOLATIONS, type Interpolation } from "../../market/decayCurve";
import { moroccanPillars, type MixedBasis, type YieldLine } from "../../market/government";
import type { RateIndex } from "../../market/indices";
import type { CurveInputs } from "../../market/rateCurve";
import type { OneDayDeposit, QuotedInstrument, RateQuote } from "../../market/rateQuotes";
import { civil, isoDate, thirdWednesday, yearsBetween, type Day } from "../../time/day";
import { dayFrom, formatTenor, months, type DayOrTenor } from "../../time/tenor";
import { keyword, readText, show, type Reader, type Reading } from "../cells";
import { oneOf } from "../choices";
import { readIndex } from "../conventions";
import { monthNumber, overnightAsDay, parseDate, readDate, readDateOrTenor } from "../dates";
import type { Fields } from "../fields";
import { LIMITS, refuseAbove } from "../limits";
import {
  readCreditSpread,
  readFuturesPrice,
  readHazard,
  readMarketVol,
  readPositive,
  readProbability,
  readRate,
  readSpread,
} from "../quantities";

/** The columns that only some rows need: the other index of a basis swap, and the day of a Treasury line. */
export const QUOTE_EXTRAS = ["versus", "valueDate"] as const;

/** The quotes that can show a table to be in percent, as a spot, a discount factor or a recovery cannot. */
export const QUOTED_RATES = {
  column: "quote",
  by: "instrument",
  kinds: /^(dep|cash|fra|swaps?$|irs|ois|basis|zero|bill|par|yield|fixing|cds|spread|hazard)/,
} as const;

export interface QuoteRow {
  /** Names the row in messages. */
  readonly source: string;
  readonly fields: Fields<"instrument" | "tenor" | "quote" | (typeof QUOTE_EXTRAS)[number]>;
}

// prettier-ignore
export const RATE_INSTRUMENTS = [
  "deposit", "fra", "future", "swap", "ois", "basis", "discount", "zero", "bill", "par", "yield", "fixing", "convexity",
] as const;
export const RATE_SYNONYMS = {
  depo: "deposit",
  cash: "deposit",
  irs: "swap",
  df: "discount",
  futures: "future",
  fut: "future",
  dep: "deposit",
  deposits: "deposit",
  swaps: "swap",
  discountFactor: "discount",
  zeroRate: "zero",
} as const;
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
const MONTH_CODES = "FGHJKMNQUVXZ";

/** The start of a future's period: a date, or the third Wednesday of a month written as H27, H7 or Mar27. */
function contractReader(asOf: Day): Reader<Day> {
  return (cell, reading) => {
    const [, letters = "", digits = ""] = /^([a-z]+)[ -]?(\d\d?|\d{4})$/i.exec(readText(cell)) ?? [];
    const month =
      letters.length === 1 ? MONTH_CODES.indexOf(letters.toUpperCase()) + 1 : monthNumber(letters.toLowerCase());
    // The first year that ends in those digits, counting from that of a contract which is still running.
    const [earliest, cycle] = [civil(asOf - 100).year, 10 ** digits.length];
    const start =
      month > 0
        ? thirdWednesday(earliest + ((((Number(digits) - earliest) % cycle) + cycle) % cycle), month)
        : parseDate(cell, reading);
    if (start !== undefined && start < asOf + 11 * 365) return start;
    throw new InputError(
      `${show(cell)} is not a live contract. Write its month, such as H27 or Mar27, or the date on which its period starts.`,
    );
  };
}

function readYieldLine({ source, fields }: QuoteRow, asOf: Day, { stale }: CurveOptions): YieldLine[] {
  const valueDate = fields.optional("valueDate", readDate) ?? asOf;
  const tenor = fields.required("tenor", readDepositTenor);
  const days =
    typeof tenor === "string"
      ? 1
      : typeof tenor === "number"
        ? tenor - valueDate
        : tenor.unit === "M"
          ? Math.round((365 * tenor.count) / 12)
          : dayFrom(0, tenor);
  const isStale = asOf - valueDate > STALE_DAYS;
  if (isStale && !stale) {
    throw new InputError(
      `it last traded on ${isoDate(valueDate)}, and would bend the curve. Add the option stale=drop, or stale=keep.`,
    );
  }
  return isStale && stale === "drop" ? [] : [{ source, days, rate: fields.required("quote", readRate) }];
}

// prettier-ignore
const ONE_DAY_DEPOSITS = new Map<string, OneDayDeposit>([
  ["on", "ON"], ["overnight", "ON"], ["1d", "ON"], ["tn", "TN"], ["tomnext", "TN"], ["sn", "SN"], ["spotnext", "SN"],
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

export function readFixings(rows: readonly QuoteRow[]): Map<Day, number> {
  const fixings = new Map<Day, number>();
  for (const { source, fields } of rows) {
    at(source, () => {
      if (fields.required("instrument", readRateInstrument) !== "fixing") return;
      const date = fields.required("tenor", readDate);
      const rate = fields.required("quote", readRate);
      if ((fixings.get(date) ?? rate) !== rate)
        throw new InputError(`${isoDate(date)} has two different fixings. Keep one.`);
      fixings.set(date, rate);
    });
  }
  return fixings;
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
  let flat: string | undefined;
  let convexity: number | undefined;
  for (const { source, fields } of rows) {
    const add = (quoted: QuotedInstrument, reader = readRate): void =>
      void quotes.push({ ...quoted, quote: fields.required("quote", reader), source });
    at(source, () => {
      const instrument = fields.required("instrument", readRateInstrument);
      switch (instrument) {
        case "deposit":
          return add({ instrument, tenor: fields.required("tenor", readDepositTenor) });
        case "fra":
          return add({ instrument, tenor: fields.required("tenor", readFraTenor) });
        case "future":
          return add({ instrument, tenor: fields.required("tenor", contractReader(asOf)) }, readFuturesPrice);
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
          if (index.government === "morocco")
            return void lines.push(...readYieldLine({ source, fields }, asOf, options));
          return add({ instrument: "par", tenor: fields.required("tenor", readDateOrTenor) });
        case "ois":
        case "swap":
          // A swap of one night pays what a deposit does, and starts when it does.
          if (/^\s*([ots]\/?n|overnight)\s*$/i.test(String(fields.cell("tenor"))))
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
          return void (convexity = fields.required("quote", readMarketVol));
        case "fixing":
      }
    });
  }
  const most = options.interpolation === "logCubic" ? LIMITS.splineQuotes : LIMITS.curveQuotes;
  refuseAbove(most, quotes.length + lines.length, index.name, "quotes", "Keep fewer, such as one a month.");
  if (lines.length > 0) quotes.push(...moroccanPillars(lines, options.mixedBasis ?? "convert"));
  if (flat !== undefined && quotes.length > 1) {
    throw new InputError(`${flat}: a blank tenor means a flat curve, but there are other quotes. Give it a tenor.`);
  }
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

export function readCreditRow(
  { source, fields }: { source: string; fields: Fields<"tenor" | "quote"> },
  instrument: CreditInstrument,
): CreditQuote {
  return at(source, () => ({
    source,
    tenor: fields.optional("tenor", readDateOrTenor),
    quote: fields.required("quote", CREDIT_READERS[instrument]),
  }));
}
