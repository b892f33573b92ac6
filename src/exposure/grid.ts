import type { Market } from "../market/market";
import { greatest, remember, sortedUnique } from "../math/arrays";
import { add, mul, valueOf, type Real } from "../math/real";
import type { Strip } from "../products/flows";
import { yearsBetween, type Day } from "../time/day";
import { addTenor, type Tenor } from "../time/tenor";
import { lastCall, type Agreement } from "./collateral";
import type { Holding } from "./holding";

/** A fixed step, or `payments` for the days of payment alone. By default the grid follows the book. */
export type GridChoice = Tenor | "payments";

/** How an interval's exposure is read: the mean of its two ends, or its end alone. */
export type Integration = "average" | "end";

export interface Grid {
  /** The dates run from the valuation date to the last payment. */
  readonly dates: readonly Day[];
  /** The dates that have a payment and follow their eve on the grid, so that the jump is known to fall at the end. */
  readonly jumps: ReadonlySet<Day>;
}

/** Bounds the grid, and so the cost of a path, however many trades there are. */
const MOST_PAYMENTS = 120;
/** The longest step is not a whole number of weeks or months, so that payments left off the grid fall evenly within its steps. */
const LONGEST_STEP = 25;
/** Stands in for the index when ranking payments. With no market data in the grid, a bumped quote keeps its scenarios. */
const TYPICAL_RATE = 0.03;

/** Exposure starts out like the square root of time, so early steps are short in proportion. */
function stepAfter(elapsedDays: number, coarseness = 1): number {
  return Math.min(Math.max(Math.floor((coarseness * elapsedDays) / 16), 1), coarseness * LONGEST_STEP);
}

/** By day, a rough size of the net payment. */
function paymentSizes(holdings: readonly Holding[], market: Market): Map<Day, number> {
  const payments = new Map<string, Map<Day, { fixed: number; floating: number }>>();
  const book = ({ currency, flows }: Strip, sign: number, on?: Day): void => {
    const days = remember(payments, currency, () => new Map());
    for (const { payDate, fixed, floating } of flows) {
      const payment = remember(days, on ?? payDate, () => ({ fixed: 0, floating: 0 }));
      payment.fixed += sign * (fixed + (floating?.amount ?? 0));
      if (floating)
        payment.floating += sign * floating.power * floating.amount * yearsBetween(floating.start, floating.end);
    }
  };
  for (const { strips, options } of holdings) {
    for (const strip of strips) book(strip, 1);
    for (const { underlying, position, delivers, expiry } of options)
      for (const strip of underlying) book(strip, position / 2, delivers ? undefined : expiry);
  }
  const sizes = new Map<Day, number>();
  const [first] = payments.keys();
  for (const [currency, days] of payments) {
    const rate = 2 ** Math.round(Math.log2(market.exchangeRate(currency, first)));
    for (const [date, { fixed, floating }] of days)
      sizes.set(date, (sizes.get(date) ?? 0) + rate * (Math.abs(fixed) + TYPICAL_RATE * Math.abs(floating)));
  }
  return sizes;
}

/** Graded steps, and the eve and the day of each of the largest payments and of the margin call that catches up with it. */
function defaultGrid(
  asOf: Day,
  last: Day,
  sizes: ReadonlyMap<Day, number>,
  agreement?: Agreement,
  coarseness = 1,
): Grid {
  // A payment left off the grid costs an error of up to its size times the step that it falls in.
  const largest = [...sizes]
    .map(([date, size]) => ({ date, cost: Math.fround(size * stepAfter(date - asOf)) }))
    .sort((a, b) => b.cost - a.cost || a.date - b.date)
    .slice(0, MOST_PAYMENTS)
    .map(({ date }) => date);
  const callFor = agreement && agreement.margin !== "none" && lastCall(agreement, asOf);
  const caughtUp = (payDate: Day): Day => {
    let date = payDate;
    while (callFor && callFor(date) < payDate) date++;
    return date;
  };
  const jumps = new Set([...largest, ...largest.map(caughtUp), last].filter((date) => date > asOf && date <= last));
  const dates = [last, ...jumps, ...[...jumps].map((date) => date - 1)];
  for (let date = asOf; date < last; date += stepAfter(date - asOf, coarseness)) dates.push(date);
  return { dates: sortedUnique(dates), jumps };
}

/** A single trade's payments all fit on the grid, and its exposure is smooth between them, so longer steps will do. */
export function tradeGrid(holding: Holding, market: Market): Grid {
  const sizes = paymentSizes([holding], market);
  return defaultGrid(market.asOf, holding.lastPayDate, sizes, undefined, sizes.size > MOST_PAYMENTS ? 1 : 4);
}

export function gridFor(
  holdings: readonly Holding[],
  market: Market,
  choice?: GridChoice,
  agreement?: Agreement,
): Grid {
  const { asOf } = market;
  const last = Math.max(
    greatest(holdings, ({ lastPayDate }) => lastPayDate),
    asOf,
  );
  if (choice === undefined) return defaultGrid(asOf, last, paymentSizes(holdings, market), agreement);
  const dates = choice === "payments" ? [asOf, ...paymentSizes(holdings, market).keys()] : [];
  if (choice !== "payments")
    for (let date = asOf; date < last; date = addTenor(asOf, choice, dates.length)) dates.push(date);
  return { dates: sortedUnique([...dates, last]), jumps: new Set() };
}

/** For the step to each date after the first, the share of its exposure that is read at its end. */
export function endShares({ dates, jumps }: Grid, integration: Integration): number[] {
  // Until a payment is made, the exposure is that of its eve.
  return dates.map((date) => {
    if (integration === "end") return 1;
    return jumps.has(date) ? 0 : 0.5;
  });
}

/** The weight of each date in the integral of a profile, where `mass` is that of the step to each date after the first. */
export function gridWeights(grid: Grid, integration: Integration, mass: (step: number) => Real): Real[] {
  const shares = endShares(grid, integration);
  const weights: Real[] = shares.map(() => 0);
  for (let i = 1; i < shares.length; i++) {
    const own = mass(i);
    weights[i - 1] = add(weights[i - 1], mul(1 - shares[i], own));
    weights[i] = mul(shares[i], own);
  }
  return weights;
}

/** The integral of a profile on the grid. */
export function integrate(
  grid: Grid,
  integration: Integration,
  profile: ArrayLike<number>,
  mass: (step: number) => number,
): number {
  return gridWeights(grid, integration, mass).reduce(
    (total: number, weight, i) => total + valueOf(weight) * profile[i],
    0,
  );
}
