/** What is kept of a block of paths. Summaries merge, so memory does not grow with the paths. */
import { emptyMoments, estimate, mergeMoments, type Estimate, type Moments } from "../math/statistics";
import type { Day } from "../time/day";
import type { Plan, SetPlan } from "./plan";

/** Means over paths on each date, in the order in which a set's `profile` holds them. */
export const PROFILE_MEASURES = ["ee", "ene", "discountedEe", "discountedEne", "discountedValue"] as const;
/** Sums along a path, in the order in which `totals` holds them. */
export const PATH_MEASURES = ["cva", "dva", "averageValue"] as const;

/** An observation is the mean of an antithetic pair, since only pairs are independent. */
export interface SetSummary {
  readonly profile: Moments;
  readonly totals: Moments;
  /** The quantile of the value on each date, averaged over blocks. */
  readonly quantiles: Moments;
}

export interface Summary {
  readonly sets: readonly SetSummary[];
  /** Of the whole book. Sets that share scenarios have correlated errors, so these are not derived from the sets'. */
  readonly totals: Moments;
}

export type ProfilePoint = Readonly<Record<(typeof PROFILE_MEASURES)[number], Estimate>> & {
  readonly date: Day;
  readonly pfe: number;
  readonly remainingValue: number;
};

export interface Adjustments {
  readonly cva: Estimate;
  readonly dva: Estimate;
}

export interface SetResult extends Adjustments {
  readonly profile: readonly ProfilePoint[];
  /** The time average of the discounted value, less what it must be, in standard errors. */
  readonly martingaleScore: number;
}

export interface SimulationResult extends Adjustments {
  readonly sets: ReadonlyMap<string, SetResult>;
}

export function setPlans(plan: Plan): SetPlan[] {
  return plan.economies.flatMap((economy) => economy.sets);
}

export function emptySummary(plan: Plan, pairs = 0): Summary {
  return {
    totals: emptyMoments(PATH_MEASURES.length, pairs),
    sets: setPlans(plan).map(({ dates }) => ({
      profile: emptyMoments(dates.length * PROFILE_MEASURES.length, pairs),
      totals: emptyMoments(PATH_MEASURES.length, pairs),
      quantiles: emptyMoments(dates.length, pairs),
    })),
  };
}

/** Merged in block order, the result is the same to the last bit whoever ran the blocks. */
export function mergeSummary(whole: Summary, block: Summary): void {
  mergeMoments(whole.totals, block.totals);
  whole.sets.forEach((set, i) => {
    for (const part of ["profile", "totals", "quantiles"] as const) mergeMoments(set[part], block.sets[i][part]);
  });
}

function estimates<K extends string>(names: readonly K[], moments: Moments, row = 0): Record<K, Estimate> {
  const entries = names.map((name, i) => [name, estimate(moments, row * names.length + i)]);
  return Object.fromEntries(entries) as Record<K, Estimate>;
}

export function bookAdjustments(summary: Summary): Adjustments {
  const { cva, dva } = estimates(PATH_MEASURES, summary.totals);
  return { cva, dva };
}

export function simulationResult(plan: Plan, summary: Summary): SimulationResult {
  const sets = setPlans(plan).map((set, i) => [set.name, setResult(set, summary.sets[i])] as const);
  return { ...bookAdjustments(summary), sets: new Map(sets) };
}

function setResult({ dates, remainingValues, weights }: SetPlan, summary: SetSummary): SetResult {
  const { cva, dva, averageValue } = estimates(PATH_MEASURES, summary.totals);
  const expected = remainingValues.reduce((total, value, i) => total + weights.time[i] * value, 0);
  return {
    cva,
    dva,
    martingaleScore: averageValue.error > 0 ? (averageValue.value - expected) / averageValue.error : 0,
    profile: dates.map((date, i) => ({
      ...estimates(PROFILE_MEASURES, summary.profile, i),
      date,
      pfe: Math.max(summary.quantiles.mean[i], 0),
      remainingValue: remainingValues[i],
    })),
  };
}
