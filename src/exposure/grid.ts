import { remember, sortedUnique } from "../math/arrays";
import type { Flow } from "../products/flows";
import { yearsBetween, type Day } from "../time/day";
import { addTenor, type Tenor } from "../time/tenor";

/** How an interval's exposure is read: the mean of its two ends, or its end alone. */
export type Integration = "average" | "end";

export interface Grid {
  /** From the valuation date to the last payment. */
  readonly dates: readonly Day[];
  /** The dates that have a payment and follow their eve on the grid, so that the jump is known to fall at the end. */
  readonly jumps: ReadonlySet<Day>;
}

/** Bounds the grid, and so the cost of a path, however many trades there are. */
const MOST_PAYMENTS = 120;
/** Not a whole number of weeks or months, so that payments left off the grid fall evenly within its steps. */
const LONGEST_STEP = 25;
/** Stands in for the index when ranking payments. With no market data in the grid, a bumped quote keeps its scenarios. */
const TYPICAL_RATE = 0.03;

/** Exposure starts out like the square root of time, so early steps are short in proportion. */
function stepAfter(elapsedDays: number): number {
  return Math.min(Math.max(Math.floor(elapsedDays / 16), 1), LONGEST_STEP);
}

export function regularGrid(asOf: Day, last: Day, step: Tenor): Grid {
  const dates: Day[] = [];
  for (let date = asOf; date < last; date = addTenor(asOf, step, dates.length)) dates.push(date);
  return { dates: [...dates, last], jumps: new Set() };
}

/** Graded steps, and the eve and the day of each of the largest net payments. */
export function defaultGrid(asOf: Day, last: Day, flows: readonly Flow[]): Grid {
  const payments = new Map<Day, { fixed: number; floating: number }>();
  for (const { payDate, fixed, floating } of flows) {
    const payment = remember(payments, payDate, () => ({ fixed: 0, floating: 0 }));
    payment.fixed += fixed + (floating?.amount ?? 0);
    if (floating) payment.floating += floating.power * floating.amount * yearsBetween(floating.start, floating.end);
  }
  // A payment left off the grid costs an error of up to its size times the step that it falls in.
  const largest = [...payments]
    .map(([date, { fixed, floating }]) => ({
      date,
      cost: Math.fround((Math.abs(fixed) + TYPICAL_RATE * Math.abs(floating)) * stepAfter(date - asOf)),
    }))
    .sort((a, b) => b.cost - a.cost || a.date - b.date)
    .slice(0, MOST_PAYMENTS)
    .map(({ date }) => date);

  const jumps = new Set(last > asOf ? [...largest, last] : []);
  const dates = [last, ...jumps, ...[...jumps].map((date) => date - 1)];
  for (let date = asOf; date < last; date += stepAfter(date - asOf)) dates.push(date);
  return { dates: sortedUnique(dates), jumps };
}

/** The weight of each date in the integral of a profile against the increase of `cumulative`. */
export function gridWeights(
  { dates, jumps }: Grid,
  integration: Integration,
  cumulative: (date: Day) => number,
): number[] {
  const weights = dates.map(() => 0);
  for (let i = 1; i < dates.length; i++) {
    const mass = cumulative(dates[i]) - cumulative(dates[i - 1]);
    // Until a payment is made, the exposure is that of its eve.
    const onEnd = integration === "end" ? 1 : jumps.has(dates[i]) ? 0 : 0.5;
    weights[i - 1] += (1 - onEnd) * mass;
    weights[i] += onEnd * mass;
  }
  return weights;
}
