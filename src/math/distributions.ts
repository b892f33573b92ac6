/** Distribution functions. A cdf keeps its relative precision in the lower tail, and an upper tail in its own. */
import betainc from "@stdlib/math-base-special-betainc";
import { normalQuantile } from "./normal";
import { findRoot, LOG_RANGE } from "./solvers";

/** P(F > f). */
export function fUpperTail(f: number, numeratorDegrees: number, denominatorDegrees: number): number {
  if (f <= 0) return 1;
  const a = numeratorDegrees / 2;
  const b = denominatorDegrees / 2;
  // Of the two complementary arguments, the smaller is the one that is not rounded away.
  return a * f < b ? betainc((a * f) / (a * f + b), a, b, true, true) : betainc(b / (a * f + b), b, a, true, false);
}

/** P(T > t). A two-sided p-value is twice this at |t|. */
export function studentUpperTail(t: number, degrees: number): number {
  const beyond = fUpperTail(t * t, 1, degrees) / 2;
  return t > 0 ? beyond : 1 - beyond;
}

export function studentCdf(t: number, degrees: number): number {
  return studentUpperTail(-t, degrees);
}

export function studentQuantile(probability: number, degrees: number): number {
  if (!(probability >= 0 && probability <= 1 && degrees > 0)) return NaN;
  if (probability > 0.5) return -studentQuantile(1 - probability, degrees);
  if (probability === 0.5) return 0;
  if (probability === 0) return -Infinity;
  const excess = (logSize: number): number => studentUpperTail(Math.exp(logSize), degrees) - probability;
  return -Math.exp(findRoot(excess, Math.log(-normalQuantile(probability)), 0.1, LOG_RANGE) ?? Infinity);
}

/** The probability of at most `successes` in so many trials. */
export function binomialCdf(successes: number, trials: number, probability: number): number {
  const count = Math.floor(successes);
  if (count < 0) return 0;
  return count >= trials ? 1 : betainc(probability, count + 1, trials - count, true, true);
}
