/** VaR from a mean and a variance, and the estimates of those: equally weighted, or as in RiskMetrics. */
import gammaln from "@stdlib/math-base-special-gammaln";
import { sum } from "../math/arrays";
import { studentQuantile } from "../math/distributions";
import { normalPdf, normalQuantile } from "../math/normal";
import type { Measures } from "./historicalVar";

export const DAILY_DECAY = 0.94;

/** The law of one day's P&L. */
export interface Law {
  readonly mean: number;
  readonly sigma: number;
}

/** The measures of a loss with mean 0 and variance 1: normal, or Student's with more than 2 `degrees`. */
export function unitMeasures(confidence: number, degrees?: number): Measures {
  if (degrees === undefined) {
    const z = normalQuantile(confidence);
    return { var: z, es: normalPdf(z) / (1 - confidence) };
  }
  const t = studentQuantile(confidence, degrees);
  const logDensity =
    gammaln((degrees + 1) / 2) - gammaln(degrees / 2) - ((degrees + 1) / 2) * Math.log1p((t * t) / degrees);
  const density = Math.exp(logDensity) / Math.sqrt(degrees * Math.PI);
  const scale = Math.sqrt((degrees - 2) / degrees);
  // The tail's mean is f(t) (v + t^2) / ((v - 1) (1 - confidence)).
  return { var: scale * t, es: (scale * density * (degrees + t * t)) / ((degrees - 1) * (1 - confidence)) };
}

/** Over `horizon` independent days, the mean grows with their number and the deviation with its root. */
export function lawMeasures({ mean, sigma }: Law, unit: Measures, horizon: number): Measures {
  const measure = (multiple: number): number => multiple * sigma * Math.sqrt(horizon) - mean * horizon;
  return { var: measure(unit.var), es: measure(unit.es) };
}

export function sampleLaw(pnl: readonly number[]): Law {
  const mean = sum(pnl, (gain) => gain) / pnl.length;
  return { mean, sigma: Math.sqrt(sum(pnl, (gain) => (gain - mean) ** 2) / (pnl.length - 1)) };
}

/** The forecast for the day after the last, from the sample's variance. With `hasMean`, the mean is smoothed likewise. */
export function ewmaLaw(pnl: readonly number[], decay: number, hasMean: boolean): Law {
  const start = sampleLaw(pnl);
  let mean = hasMean ? start.mean : 0;
  let variance = start.sigma ** 2;
  for (const gain of pnl) {
    variance = decay * variance + (1 - decay) * (gain - mean) ** 2;
    if (hasMean) mean = decay * mean + (1 - decay) * gain;
  }
  return { mean, sigma: Math.sqrt(variance) };
}

/**
 * Rows R such that R'R is the covariance of `days`, oldest first. With a decay it is the forecast for the day after the
 * last: the recursion S = decay S + (1 - decay) r r', started from the sample covariance and written out as a sum.
 */
export function covarianceRoot(days: readonly Float64Array[], decay?: number): Float64Array[] {
  const means = days[0].map((_, i) => sum(days, (day) => day[i]) / days.length);
  const sampleWeight = Math.sqrt((decay ?? 1) ** days.length / (days.length - 1));
  const centred = days.map((day) => day.map((change, i) => sampleWeight * (change - means[i])));
  if (decay === undefined) return centred;
  const recent = days.map((day, t) => {
    const weight = Math.sqrt((1 - decay) * decay ** (days.length - 1 - t));
    return day.map((change) => weight * change);
  });
  return [...centred, ...recent];
}

export function covariance(days: readonly Float64Array[], decay?: number): number[][] {
  const lower = Array.from(days[0], (_, i) => new Float64Array(i + 1));
  for (const row of covarianceRoot(days, decay))
    lower.forEach((own, i) => {
      for (let j = 0; j <= i; j++) own[j] += row[i] * row[j];
    });
  return lower.map((_, i) => lower.map((_, j) => lower[Math.max(i, j)][Math.min(i, j)]));
}

export interface Holdings {
  /** The gain for a return of 1. */
  readonly exposures: readonly number[];
  /** The means of one day's returns. */
  readonly means: readonly number[];
  readonly covariance: readonly (readonly number[])[];
}

/** The law of the whole, and each holding's own and its share of the whole's: w_i (C w)_i / sigma, by Euler's theorem. */
export function holdingLaws({ exposures, means, covariance }: Holdings): { whole: Law; alone: Law[]; shares: Law[] } {
  const parts = exposures.map((own, i) => own * sum(exposures.keys(), (j) => covariance[i][j] * exposures[j]));
  const sigma = Math.sqrt(Math.max(sum(parts, Number), 0));
  const alone = exposures.map((own, i) => ({
    mean: own * means[i],
    sigma: Math.abs(own) * Math.sqrt(covariance[i][i]),
  }));
  return {
    whole: { mean: sum(alone, ({ mean }) => mean), sigma },
    alone,
    shares: alone.map(({ mean }, i) => ({ mean, sigma: sigma === 0 ? 0 : parts[i] / sigma })),
  };
}
