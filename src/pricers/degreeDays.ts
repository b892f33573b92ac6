/** The price of an option on degree days. The index is not traded, so a price is a discounted real-world mean. */
import { UnavailableError } from "../errors";
import { factor } from "../market/decayCurve";
import type { Market } from "../market/market";
import type { WeatherQuote } from "../market/quotes";
import { sum } from "../math/arrays";
import { bachelier } from "../math/optionFormulas";
import type { DegreeDayKind, DegreeDayOption, DegreeDayPosition } from "../products/degreeDays";
import { isoDate } from "../time/day";
import type { OwnPricer } from "./ownPricer";

/** The index, from each day's mean temperature. */
export function degreeDays(kind: DegreeDayKind, temperatures: readonly number[], base: number): number {
  return sum(temperatures, (mean) => Math.max(kind === "hdd" ? base - mean : mean - base, 0));
}

/** The mean payoff on a normal index. With no deviation it is the payoff itself. A limit is an option sold further out. */
export function meanPayoff({ sign, strike, tick, limit }: DegreeDayOption, mean: number, deviation = 0): number {
  const struck = (level: number): number => bachelier(sign, mean, level, deviation).value;
  return tick * (struck(strike) - (limit === undefined ? 0 : struck(strike + (sign * limit) / tick)));
}

export interface Season {
  readonly year: number;
  readonly index: number;
}

function meanOf<T>(items: readonly T[], amount: (item: T) => number): number {
  return sum(items, amount) / items.length;
}

/** The figures of a burn analysis are undiscounted. */
export interface BurnAnalysis {
  readonly payoff: number;
  readonly payoffError: number;
  readonly detrendedPayoff: number;
  readonly normalPayoff: number;
  /** The mean of the index in the season that is priced. */
  readonly mean: number;
  readonly deviation: number;
  /** Degree days a year. */
  readonly trend: number;
}

/** The trend is a least-squares line, along which every season is moved to the year `target`. Without one, none is fitted. */
export function burnAnalysis(option: DegreeDayOption, seasons: readonly Season[], target?: number): BurnAnalysis {
  const middle = meanOf(seasons, ({ year }) => year);
  const average = meanOf(seasons, ({ index }) => index);
  const trend =
    target === undefined
      ? 0
      : sum(seasons, ({ year, index }) => (year - middle) * (index - average)) /
        sum(seasons, ({ year }) => (year - middle) ** 2);
  const moved = seasons.map(({ year, index }) => index + trend * ((target ?? year) - year));
  const mean = meanOf(moved, (index) => index);
  const deviation = Math.sqrt(
    sum(moved, (index) => (index - mean) ** 2) / (seasons.length - (target === undefined ? 1 : 2)),
  );
  const payoffs = seasons.map(({ index }) => meanPayoff(option, index));
  const payoff = meanOf(payoffs, (each) => each);
  return {
    payoff,
    payoffError: Math.sqrt(meanOf(payoffs, (each) => (each - payoff) ** 2) / (seasons.length - 1)),
    detrendedPayoff: meanOf(moved, (index) => meanPayoff(option, Math.max(index, 0))),
    normalPayoff: meanPayoff(option, mean, deviation),
    mean,
    deviation,
    trend,
  };
}

/** The row that gives both of the season's dates, or else its last day, or else no date. */
function seasonQuote(market: Market, terms: DegreeDayPosition, instrument: WeatherQuote["instrument"]): number {
  const rows = market.quotes.weather(terms.station).filter((row) => row.instrument === instrument);
  const row =
    rows.find(({ start, end }) => start === terms.start && end === terms.end) ??
    rows.find(({ start, end }) => start === undefined && end === terms.end) ??
    rows.find(({ end }) => end === undefined);
  if (row) return row.value;
  const needsStart = terms.start === undefined && rows.some(({ end }) => end === terms.end);
  throw new UnavailableError(
    `The market has no ${instrument} for ${terms.station} in the season that ends on ${isoDate(terms.end)}. ${needsStart ? "Give the trade the start that its row has" : "Add that row, with the date as its tenor"}.`,
  );
}

function seasonLaw(terms: DegreeDayPosition, market: Market): { mean: number; deviation: number } {
  return {
    mean: seasonQuote(market, terms, `${terms.kind}Mean`),
    deviation: seasonQuote(market, terms, `${terms.kind}Deviation`),
  };
}

/** A trade is priced on a normal index. */
export const DEGREE_DAY_PRICER: OwnPricer<DegreeDayPosition> = {
  lines(terms, market, discountCurve) {
    const { kind, position, end } = terms;
    const discount = factor(market.curve(discountCurve), end);
    const { mean, deviation } = seasonLaw(terms, market);
    return [{ leg: kind, payDate: end, value: position * discount * meanPayoff(terms, mean, deviation) }];
  },
  note(terms, market) {
    const { mean, deviation } = seasonLaw(terms, market);
    return `A normal index, with a mean of ${mean} and a deviation of ${deviation}.`;
  },
};
