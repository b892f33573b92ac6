/**
 * Whether bare rates are in percent. A heading of "rate (%)" is as likely to be over 0.025 formatted as 2.5% as over
 * 2.5, and 0.05 was a real rate in percent for years. So the figures are weighed against what the currency paid then.
 */
import type { RateQuote } from "../market/curveQuotes";
import { civil, type Day } from "../time/day";

export type Verdict = "percent" | "decimal" | "either";

export interface BareRate {
  readonly value: number;
  readonly currency?: string;
  readonly date?: Day;
}

/** The years, first and last, in which a currency's overnight rate was below about 0.75%. */
// prettier-ignore
const LOW_YEARS: Readonly<Partial<Record<string, readonly (readonly [number, number])[]>>> = {
  JPY: [[1996, 2025]],
  CHF: [[2009, 2022], [2025, 2026]],
  EUR: [[2009, 2022]],
  GBP: [[2009, 2021]],
  USD: [[2009, 2016], [2020, 2021]],
};

/** As decimals, these currencies' curves have stayed within such bounds in those years, and since. */
const BOUNDS = { least: -0.015, whenLow: 0.055, otherwise: 0.07, yenAndFranc: 0.04 } as const;
/** In the low years, a figure above this is plausible both ways. */
const DOUBT_WHEN_LOW = 0.01;

/** Whether rates in this currency were so low that they look like decimals when they are in percent. Without a date, they may have been. */
export function wasLow({ currency = "", date }: Omit<BareRate, "value">): boolean {
  const spans = LOW_YEARS[currency] ?? [];
  if (date === undefined) return spans.length > 0;
  const { year } = civil(date);
  return spans.some(([first, last]) => year >= first && year <= last);
}

function strongest(verdicts: readonly Verdict[]): Verdict {
  if (verdicts.includes("percent")) return "percent";
  return verdicts.includes("either") ? "either" : "decimal";
}

function verdictOnQuote(rate: BareRate): Verdict {
  const { value, currency = "", date } = rate;
  if (Math.abs(value) > 1) return "percent";
  if (wasLow(rate)) {
    const isImpossible = value < BOUNDS.least || value > BOUNDS.whenLow;
    if (isImpossible && date !== undefined) return "percent";
    return Math.abs(value) > DOUBT_WHEN_LOW ? "either" : "decimal";
  }
  const most = currency in LOW_YEARS ? BOUNDS.otherwise : 0.1;
  const isHigh = value > (currency === "JPY" || currency === "CHF" ? BOUNDS.yenAndFranc : most);
  return isHigh || value < BOUNDS.least ? "either" : "decimal";
}

/** The verdict on today's rates under a heading with %. */
export function judgeQuotes(rates: readonly BareRate[]): Verdict {
  return strongest(rates.map(verdictOnQuote));
}

/** No fixing in the low years, of any tenor, was above this. */
const MOST_FIXING_WHEN_LOW = 0.035;

/** Whether a past fixing cannot be a decimal, given what its currency paid in its year. */
export function isFixingInPercent(fixing: Required<BareRate>): boolean {
  return wasLow(fixing) && (fixing.value < BOUNDS.least || fixing.value > MOST_FIXING_WHEN_LOW);
}

/** The verdict on trades' rates under such a heading. An old trade may have a rate that today's market could not. */
export function judgeStrikes(rates: readonly BareRate[]): Verdict {
  const verdictOf = (rate: BareRate): Verdict => {
    const verdict = verdictOnQuote(rate);
    return verdict === "percent" && Math.abs(rate.value) <= 0.1 ? "either" : verdict;
  };
  return strongest(rates.map(verdictOf));
}

/** The verdict on margins over an index under such a heading: 0.05 is more likely 5 basis points than 500, but could be either. */
export function judgeMargins(rates: readonly BareRate[]): Verdict {
  const verdictOf = ({ value }: BareRate): Verdict => {
    if (Math.abs(value) >= 0.1) return "percent";
    return Math.abs(value) > 0.01 ? "either" : "decimal";
  };
  return strongest(rates.map(verdictOf));
}

/** Whether a whole curve is within half a percent of zero. */
export function isLowForQuotes(quotes: readonly RateQuote[]): boolean {
  const rates = quotes.filter(({ instrument }) => instrument !== "future" && instrument !== "discount");
  return rates.length > 0 && rates.every(({ quote }) => Math.abs(quote) < 0.005);
}
