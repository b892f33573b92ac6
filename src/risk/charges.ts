/** What is made of VaR figures: the benefit of aggregating them, the cost of an exit, and the capital charge. */
import { sum } from "../math/arrays";

export interface Aggregation {
  readonly sum: number;
  /** For VaR the benefit may be negative. */
  readonly benefit: number;
  /** The benefit as a share of the sum, or 0 if that is 0. */
  readonly coefficient: number;
}

export function aggregation(standalone: readonly number[], total: number): Aggregation {
  const all = sum(standalone, Number);
  return { sum: all, benefit: all - total, coefficient: all === 0 ? 0 : (all - total) / all };
}

/** Closing a position, long or short, costs half its bid-ask spread, which is relative to its value. */
export function exitCost(positions: readonly { value: number; spread: number }[]): number {
  return sum(positions, ({ value, spread }) => (Math.abs(value) * spread) / 2);
}

export const CAPITAL_HORIZON = 10;
export const AVERAGE_DAYS = 60;
export const LEAST_MULTIPLIER = 3;
/** A charge enters risk-weighted assets divided by the 8% that must be held against them. */
export const RWA_PER_CHARGE = 12.5;

/** One term of the internal-models charge, from figures in date order. The multiplier applies to their average only. */
export function capitalTerm(
  figures: readonly number[],
  multiplier: number,
): { latest: number; average: number; charge: number } {
  const latest = figures[figures.length - 1];
  const average = sum(figures, Number) / figures.length;
  return { latest, average, charge: Math.max(latest, multiplier * average) };
}
