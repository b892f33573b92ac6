/**
 * Netting sets are simulated apart but on common paths, so their errors are correlated. Each keeps how far its result
 * strays in fixed groups of paths, and from those any sum or difference of results has its standard error.
 */
import { estimate, type Estimate } from "../../math/statistics";
import { RANDOMISATIONS, type PairRange } from "./blocks";
import type { PathSampling, Summary } from "./plan";

/** With this many groups, a standard error is itself good to 2%. */
const MOST_GROUPS = 1024;

export interface GroupedEstimate extends Estimate {
  /** Each group's part of the mean, less its share of the whole. It is empty if there is no error. */
  readonly strays: Float32Array;
}

export const EXACTLY_ZERO: GroupedEstimate = { value: 0, error: 0, strays: new Float32Array(0) };

/** Sobol points are independent only between randomisations, so those are their groups. */
export function groupCount({ paths, sampler }: PathSampling): number {
  return sampler === "sobol" ? RANDOMISATIONS : Math.min(paths / 2, MOST_GROUPS);
}

export function addToGroups(sums: Float64Array, row: Float64Array, range: PairRange, { sampler }: PathSampling): void {
  const { firstPair, pairs, randomisation } = range;
  for (let i = 0; i < pairs; i++) sums[sampler === "sobol" ? randomisation : (firstPair + i) % MOST_GROUPS] += row[i];
}

export function groupedEstimate({ moments, groups, paths }: Summary, statistic: number, row: number): GroupedEstimate {
  const { value, error } = estimate(moments, statistic);
  if (error === 0) return { ...EXACTLY_ZERO, value };
  const sums = groups[row];
  const pairs = paths / 2;
  const strays = new Float32Array(sums.length);
  for (let group = 0; group < sums.length; group++)
    strays[group] = (sums[group] - 2 * Math.ceil((pairs - group) / sums.length) * value) / paths;
  return { value, error, strays };
}

/** The sum of results that are on the same paths, each times its weight. */
export function combined(parts: readonly GroupedEstimate[], weights?: readonly number[]): Estimate {
  const count = parts.reduce((most, { strays }) => Math.max(most, strays.length), 0);
  const strays = new Float64Array(count);
  const errors: number[] = [];
  let value = 0;
  parts.forEach((part, i) => {
    const weight = weights?.[i] ?? 1;
    value += weight * part.value;
    if (part.error > 0) errors.push(Math.abs(weight) * part.error);
    for (let group = 0; group < part.strays.length; group++) strays[group] += weight * part.strays[group];
  });
  if (errors.length < 2) return { value, error: errors.at(0) ?? 0 };
  const squares = strays.reduce((total, stray) => total + stray * stray, 0);
  return { value, error: Math.sqrt((squares * count) / (count - 1)) };
}
