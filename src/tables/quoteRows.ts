/** Rows of `instrument`, `tenor` and `quote`, as the quotes table, the market table and stored curves all have them. */
import { at, InputError } from "../errors";
import type { CreditInstrument, CreditQuote } from "../market/creditCurve";
import type { CurveInputs } from "../market/rateCurve";
import type { OneDayDeposit, QuotedInstrument, RateQuote } from "../market/rateQuotes";
import { isoDate, yearsBetween, type Day } from "../time/day";
import { dayFrom, formatTenor, months, type DayOrTenor } from "../time/tenor";
import { keyword, readText, show, type Reader, type Reading } from "./cells";
import { oneOf } from "./choices";
import { readDate, readDateOrTenor } from "./dates";
import type { Fields } from "./fields";
import { readCreditSpread, readHazard, readPositive, readProbability, readRate } from "./quantities";

export interface QuoteRow {
  /** Names the row in messages. */
  readonly source: string;
  readonly fields: Fields<"instrument" | "tenor" | "quote">;
}

export const RATE_INSTRUMENTS = ["deposit", "fra", "swap", "ois", "discount", "zero", "fixing"] as const;
export const RATE_SYNONYMS = { depo: "deposit", cash: "deposit", irs: "swap", df: "discount" } as const;
const readRateInstrument = oneOf(RATE_INSTRUMENTS, RATE_SYNONYMS);

const ONE_DAY_DEPOSITS = new Map<string, OneDayDeposit>([["on", "ON"], ["1d", "ON"], ["tn", "TN"], ["sn", "SN"]]); // prettier-ignore

function readDepositTenor(cell: unknown, reading: Reading): DayOrTenor | OneDayDeposit {
  return ONE_DAY_DEPOSITS.get(keyword(readText(cell))) ?? readDateOrTenor(cell, reading);
}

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

/** The quotes and the fixings of one index. */
export function readRateRows(rows: readonly QuoteRow[], asOf: Day): Pick<CurveInputs, "quotes" | "fixings"> {
  const quotes: RateQuote[] = [];
  const fixings = new Map<Day, number>();
  let flat: string | undefined;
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
        case "swap":
        case "ois":
          return add({ instrument, tenor: fields.required("tenor", readDateOrTenor) });
        case "zero": {
          const tenor = fields.optional("tenor", readDateOrTenor);
          if (tenor === undefined) flat = source;
          return add({ instrument, tenor: tenor ?? months(12) });
        }
        case "discount": {
          const tenor = fields.required("tenor", readDateOrTenor);
          const years = yearsBetween(asOf, dayFrom(asOf, tenor));
          // Exported curves often start with today's factor of 1, which every curve has already.
          if (years === 0 && fields.required("quote", readPositive) === 1) return;
          return add({ instrument, tenor }, discountReader(years));
        }
        case "fixing": {
          const date = fields.required("tenor", readDate);
          const rate = fields.required("quote", readRate);
          if ((fixings.get(date) ?? rate) !== rate)
            throw new InputError(`${isoDate(date)} has two different fixings. Keep one.`);
          fixings.set(date, rate);
        }
      }
    });
  }
  if (flat !== undefined && quotes.length > 1) {
    throw new InputError(`${flat}: a blank tenor means a flat curve, but there are other quotes. Give it a tenor.`);
  }
  return { quotes, fixings };
}

/** A tenor as a cell that reads back the same. A date stays a serial number. */
export function tenorCell(tenor: RateQuote["tenor"]): string | number {
  if (typeof tenor !== "object") return tenor;
  return "unit" in tenor ? formatTenor(tenor) : `${tenor.startMonths}x${tenor.endMonths}`;
}

const CREDIT_READERS = { cds: readCreditSpread, hazard: readHazard, pd: readProbability } as const;

export function readCreditRow({ source, fields }: QuoteRow, instrument: CreditInstrument): CreditQuote {
  return at(source, () => ({
    source,
    tenor: fields.optional("tenor", readDateOrTenor),
    quote: fields.required("quote", CREDIT_READERS[instrument]),
  }));
}
