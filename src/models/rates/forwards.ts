/** The forward rates of a LIBOR market model: their grid, volatilities and correlations. Forward j runs from T(j) to T(j + 1). */
import { InputError } from "../../errors";
import { innerProduct, sum } from "../../math/arrays";
import { cholesky, isSemidefinite } from "../../math/cholesky";
import type { Steps, TermStructure, Values } from "./model";

export type MarketKey =
  "sigma" | "damping" | "longCorrelation" | "decorrelation" | "flattening" | "factors" | "tenor" | "horizon" | "shift";

const MOST_FORWARDS = 240;
/** A time this near to a date of the grid, in periods, is on it. */
const ON_GRID = 1e-9;

export interface Forwards {
  readonly count: number;
  readonly tenor: number;
  readonly shift: number;
  /** Today's discount factors, to each date of the grid. */
  readonly discounts: readonly number[];
  /** Today's rates plus the shift. These are lognormal. */
  readonly levels: readonly number[];
  /** The volatilities, by the number of periods left to the fixing. A rate with none left has no volatility. */
  readonly vols: readonly number[];
  /** For each rate, its loadings on the factors: a vector of length 1. */
  readonly loadings: readonly (readonly number[])[];
}

export function forwardCount({ horizon, tenor }: Values<MarketKey>): number {
  const count = Math.max(Math.ceil(horizon / tenor - ON_GRID), 1);
  if (count <= MOST_FORWARDS) return count;
  throw new InputError(
    `A horizon of ${horizon} and a tenor of ${tenor} make ${count} forward rates, and the most is ${MOST_FORWARDS}. Shorten the horizon or lengthen the tenor.`,
  );
}

/** rho = long + (1 - long) exp(-decorrelation |Ti - Tj| / (1 + flattening min(Ti, Tj))). */
export function forwardCorrelations(values: Values<MarketKey>): number[][] {
  const { longCorrelation: long, decorrelation, flattening, tenor } = values;
  const times = Array.from({ length: forwardCount(values) }, (_, i) => i * tenor);
  const matrix = times.map((a) =>
    times.map(
      (b) => long + (1 - long) * Math.exp((-decorrelation * Math.abs(a - b)) / (1 + flattening * Math.min(a, b))),
    ),
  );
  // Without flattening it is a mixture of two valid correlations.
  if (flattening === 0 || isSemidefinite(matrix)) return matrix;
  throw new InputError(
    `With a flattening of ${flattening}, the forward rates' correlations cannot all hold: their matrix has a negative eigenvalue. Lower it.`,
  );
}

/**
 * The leading eigenvectors, each times the root of its eigenvalue, with every row then scaled to length 1. Only a few
 * are wanted, many times over in a calibration, so they come from orthogonal iteration, started from cosines.
 */
export function reducedLoadings(matrix: readonly (readonly number[])[], factors: number): number[][] {
  const count = matrix.length;
  if (factors >= count) return cholesky(matrix).map((row) => matrix.map((_, k) => row[k] ?? 0));
  const vectors = Array.from({ length: factors }, (_, k) =>
    matrix.map((_, i) => Math.cos((Math.PI * k * (i + 0.5)) / count)),
  );
  const eigenvalues = vectors.map(() => 0);
  for (let round = 0, moved = 1; moved > 1e-13 && round < 500; round++) {
    moved = 0;
    vectors.forEach((vector, k) => {
      const next = matrix.map((row) => innerProduct(row, vector));
      for (const earlier of vectors.slice(0, k)) {
        const overlap = innerProduct(next, earlier);
        earlier.forEach((x, i) => {
          next[i] -= overlap * x;
        });
      }
      const length = Math.sqrt(innerProduct(next, next));
      eigenvalues[k] = length > 1e-10 ? length : 0;
      vectors[k] = next.map((x) => (length > 1e-10 ? x / length : 0));
      moved = vectors[k].reduce((most, x, i) => Math.max(most, Math.abs(x - vector[i])), moved);
    });
  }
  return matrix.map((_, i) => {
    const row = vectors.map((vector, k) => vector[i] * Math.sqrt(eigenvalues[k]));
    const length = Math.hypot(...row);
    return row.map((x, k) => (length > 1e-12 ? x / length : Number(k === 0)));
  });
}

/** A calibration of the volatilities builds many models with the same correlations. */
let latest: { key: string; loadings: number[][] } | undefined;

export function forwardLoadings(values: Values<MarketKey>): number[][] {
  const key = JSON.stringify({ ...values, sigma: 0, damping: 0, shift: 0 });
  if (latest?.key !== key) latest = { key, loadings: reducedLoadings(forwardCorrelations(values), values.factors) };
  return latest.loadings;
}

export function forwardsOf(values: Values<MarketKey>, curve: TermStructure, { times, sigmas }: Steps): Forwards {
  const { tenor, shift, damping } = values;
  const count = forwardCount(values);
  const logs = Array.from({ length: count + 1 }, (_, j) => curve.logDiscount(j * tenor));
  const levels = logs.slice(1).map((log, j) => Math.expm1(logs[j] - log) / tenor + shift);
  const lowest = Math.min(...levels);
  if (lowest <= 0) {
    const percent = (rate: number): string => `${Number((100 * rate).toFixed(3))}%`;
    throw new InputError(
      `The forward rate from ${levels.indexOf(lowest) * tenor} years is ${percent(lowest - shift)}, but lognormal rates must be positive. Give the parameter shift, above ${percent(shift - lowest)}.`,
    );
  }
  const vols = logs.map((_, left) => {
    const step = times.findIndex((time) => time / tenor > left - 0.5);
    return left === 0 ? 0 : sigmas[step < 0 ? sigmas.length - 1 : step] * Math.exp(-damping * left * tenor);
  });
  return { count, tenor, shift, levels, vols, discounts: logs.map(Math.exp), loadings: forwardLoadings(values) };
}

/** The date of the grid at or before a time, and the share of a period that the time is beyond it. */
export function placeOf({ tenor, count }: Forwards, time: number): { index: number; share: number } {
  const index = Math.min(Math.floor(time / tenor + ON_GRID), count);
  const share = time / tenor - index;
  return { index, share: index === count || share < ON_GRID ? 0 : share };
}

/** The covariance of two weighted sums of the logarithms of the shifted rates, between two times. */
export function logCovariance(
  { tenor, vols, loadings }: Forwards,
  first: readonly number[],
  second: readonly number[],
  from: number,
  to: number,
): number {
  let total = 0;
  for (let period = Math.floor(from / tenor); period * tenor < to; period++) {
    const years = Math.min((period + 1) * tenor, to) - Math.max(period * tenor, from);
    total += sum(loadings[0].keys(), (k) => {
      let a = 0;
      let b = 0;
      for (let j = period + 1; j < first.length; j++) {
        a += first[j] * vols[j - period] * loadings[j][k];
        b += second[j] * vols[j - period] * loadings[j][k];
      }
      return years * a * b;
    });
  }
  return total;
}
