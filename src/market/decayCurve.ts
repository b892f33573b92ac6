import { lastAtOrBefore } from "../math/arrays";
import type { Day } from "../time/day";

/**
 * Discount factors or survival probabilities, log-linear in time: the forward or hazard rate is constant between
 * nodes, and the last one is extended. The first node is the valuation date, where the logarithm is 0.
 */
export interface DecayCurve {
  readonly asOf: Day;
  readonly dates: readonly Day[];
  readonly logs: readonly number[];
}

export function logFactor({ dates, logs }: DecayCurve, date: Day): number {
  const i = Math.min(Math.max(lastAtOrBefore(dates, date), 0), dates.length - 2);
  return logs[i] + ((logs[i + 1] - logs[i]) * (date - dates[i])) / (dates[i + 1] - dates[i]);
}

/** The discount factor, or the survival probability, to `date`. */
export function factor(curve: DecayCurve, date: Day): number {
  return Math.exp(logFactor(curve, date));
}

/** What one unit at `start` grows to by `end` at the curve's forward rates. */
export function growth(curve: DecayCurve, start: Day, end: Day): number {
  return Math.exp(logFactor(curve, start) - logFactor(curve, end));
}

/** The continuous ACT/365F rate between two dates. Over no time at all it is the rate for the following day. */
export function decayRate(curve: DecayCurve, start: Day, end: Day): number {
  const days = Math.max(end - start, 1);
  return ((logFactor(curve, start) - logFactor(curve, start + days)) * 365) / days;
}
