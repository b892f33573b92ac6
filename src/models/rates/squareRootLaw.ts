/** The law of the square-root process, dx = k (theta - x) dt + sigma sqrt(x) dW, in terms that stay finite as k or sigma vanish. */
import { noncentralChiSquareQuantile } from "../../math/chiSquare";
import { noncentralChiSquareTails } from "../../math/noncentralChiSquare";
import { normalCdf, normalQuantile } from "../../math/normal";
import type { Sampler } from "../../math/samplers";
import { bondLoading } from "../hullWhite";
import { cirLogSurvival, type Cir } from "../intensity";

/** A chi-square whose mean is beyond this is normal, to better than its argument can be rounded. */
const NORMAL_BEYOND = 1e11;

export const loadingOf = (cir: Cir, years: number): number => -cirLogSurvival({ ...cir, start: 1, longRun: 0 }, years);
export const levelOf = (cir: Cir, years: number): number => cirLogSurvival({ ...cir, start: 0 }, years);

/** The law of x so many years on: sigma^2 `scale` times a chi-square, with these parts of its mean from the level and from each unit of x. */
interface Spread {
  readonly scale: number;
  readonly fromLevel: number;
  readonly fromStart: number;
}

export function riskNeutralSpread({ meanReversion: k, longRun }: Cir, years: number): Spread {
  const loading = bondLoading(k, years);
  return { scale: loading / 4, fromLevel: k * longRun * loading, fromStart: Math.exp(-k * years) };
}

/** The law under the forward measure of that time. */
export function forwardSpread({ meanReversion: k, longRun, sigma }: Cir, years: number): Spread {
  const h = Math.sqrt(k * k + 2 * sigma * sigma);
  const decay = Math.exp(-h * years);
  const grown = bondLoading(h, years);
  const tilt = decay + (grown * (k + h)) / 2;
  return { scale: grown / tilt / 4, fromLevel: (k * longRun * grown) / tilt, fromStart: decay / tilt / tilt };
}

export function momentsOf(
  sigma: number,
  { scale, fromLevel, fromStart }: Spread,
  x: number,
): [mean: number, sd: number] {
  return [fromLevel + fromStart * x, sigma * Math.sqrt(2 * scale * (fromLevel + 2 * fromStart * x))];
}

/** The probability that x ends above `boundary`, or with a direction of -1 below it, if outcomes are weighed by exp(-loading x). */
export function chanceBeyond(
  sigma: number,
  spread: Spread,
  x: number,
  boundary: number,
  direction: number,
  loading = 0,
): number {
  if (boundary <= 0) return Number(direction > 0);
  if (boundary === Infinity) return Number(direction < 0);
  const unit = sigma * sigma * spread.scale;
  if (spread.fromLevel + spread.fromStart * x < NORMAL_BEYOND * unit) {
    const tilt = 1 + 2 * loading * unit;
    const tails = noncentralChiSquareTails(
      (boundary * tilt) / unit,
      spread.fromLevel / unit,
      (spread.fromStart * x) / tilt / unit,
    );
    return direction > 0 ? tails.upper : tails.lower;
  }
  const [mean, deviation] = momentsOf(sigma, spread, x);
  return normalCdf(direction * ((mean - boundary) / Math.max(deviation, 1e-100) - loading * deviation));
}

export function quantileOf(sigma: number, spread: Spread, x: number, probability: number): number {
  const [mean, deviation] = momentsOf(sigma, spread, x);
  const unit = sigma * sigma * spread.scale;
  return mean < NORMAL_BEYOND * unit
    ? unit * noncentralChiSquareQuantile(probability, spread.fromLevel / unit, (spread.fromStart * x) / unit)
    : mean + deviation * normalQuantile(probability);
}

/** Takes x, and its integral, an exact step on. */
export function stepPaths(cir: Cir, years: number, x: Float64Array, integral: Float64Array, sampler: Sampler): void {
  const { sigma, meanReversion: k, longRun } = cir;
  const pairs = x.length / 2;
  const degrees = (4 * k * longRun) / (sigma * sigma);
  const { scale, fromLevel, fromStart } = riskNeutralSpread(cir, years);
  const unit = sigma * sigma * scale;
  const root = sigma * Math.sqrt(scale);
  // These weights make the integral exact in the mean.
  const onEnds = bondLoading(k, years) / (1 + fromStart);
  const level = longRun * (years - 2 * onEnds);
  for (let i = 0; i < pairs; i++) {
    const first = x[i];
    const twin = x[pairs + i];
    if (unit < 1e-100) {
      x[i] = fromLevel + fromStart * first;
      x[pairs + i] = x[i];
    } else if (degrees >= 1) {
      // One degree of freedom carries the start, and is mirrored. The twins share the others.
      const shock = root * sampler.normal();
      const rest = unit * sampler.chiSquare(degrees - 1);
      x[i] = (Math.sqrt(fromStart * first) + shock) ** 2 + rest;
      x[pairs + i] = (Math.sqrt(fromStart * twin) - shock) ** 2 + rest;
    } else {
      x[i] = unit * sampler.noncentralChiSquare(degrees, (fromStart * first) / unit);
      x[pairs + i] = unit * sampler.noncentralChiSquare(degrees, (fromStart * twin) / unit);
    }
    integral[i] += level + onEnds * (first + x[i]);
    integral[pairs + i] += level + onEnds * (twin + x[pairs + i]);
  }
}
