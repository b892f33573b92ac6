/**
 * CIR++: a default intensity is a square-root process, dx = k (theta - x) dt + sigma sqrt(x) dW, plus a function of
 * time that fits the market's survival curve (Brigo and Mercurio, section 22.7).
 */
import { decayRate, type DecayCurve } from "../market/decayCurve";
import type { ModelParameters } from "../market/quotes";
import { greatest } from "../math/arrays";
import { yearsBetween, type Day } from "../time/day";

export interface Cir {
  readonly start: number;
  readonly longRun: number;
  readonly meanReversion: number;
  readonly sigma: number;
}

/** A CDS curve says little of either, so without them the intensity has this speed and this volatility, relative to its level. */
export const ASSUMED = { meanReversion: 0.1, relativeVolatility: 0.5 };

/** The logarithm of E[exp(-integral of x)] over so many years: log A - B x. */
export function cirLogSurvival({ start, longRun, meanReversion: k, sigma }: Cir, years: number): number {
  const h = Math.sqrt(k * k + 2 * sigma * sigma);
  const grown = h === 0 ? years : -Math.expm1(-h * years) / h;
  // (h - k) / sigma^2 is 2 / (h + k), which stays finite as sigma vanishes.
  const z = (-(h - k) * grown) / 2;
  const level = k === 0 ? 0 : ((2 * k * longRun) / (h + k)) * (grown * (z === 0 ? 1 : Math.log1p(z) / z) - years);
  return level - (start * grown) / (1 + z);
}

/** The process starts at the first hazard rate, and heads as high as leaves the fitted function non-negative up to `horizon`. */
export function fitIntensity(credit: DecayCurve, given: ModelParameters, horizon: Day): Cir {
  const { asOf } = credit;
  const days = Array.from({ length: 40 }, (_, i) => Math.round(asOf + ((horizon - asOf) * (i + 1)) / 40));
  const hazard = (date: Day): number => decayRate(credit, date, date + 1);
  const meanReversion = Math.max(given.meanReversion ?? ASSUMED.meanReversion, 0);
  const sigma = given.sigma ?? ASSUMED.relativeVolatility * Math.sqrt(decayRate(credit, asOf, horizon));
  const forward = (start: number, longRun: number, date: Day): number => {
    const at = (day: Day): number => cirLogSurvival({ start, longRun, meanReversion, sigma }, yearsBetween(asOf, day));
    return 365 * (at(date) - at(date + 1));
  };
  // The model's forward hazard is linear in the start and in the long-run level.
  const start = Math.min(hazard(asOf), -greatest(days, (date) => -hazard(date) / forward(1, 0, date)));
  const longRun =
    meanReversion === 0
      ? 0
      : Math.max(-greatest(days, (date) => (forward(start, 0, date) - hazard(date)) / forward(0, 1, date)), 0);
  return { start, longRun, meanReversion, sigma };
}
