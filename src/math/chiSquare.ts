/** The chi-square laws. They stand apart from the other distributions, whose beta function is large to load. */
import { noncentralChiSquareTails } from "./noncentralChiSquare";
import { normalQuantile } from "./normal";
import { findRoot, LOG_RANGE } from "./solvers";

export function noncentralChiSquareCdf(x: number, degrees: number, noncentrality: number): number {
  return noncentralChiSquareTails(x, degrees, noncentrality).lower;
}

export function noncentralChiSquareUpperTail(x: number, degrees: number, noncentrality: number): number {
  return noncentralChiSquareTails(x, degrees, noncentrality).upper;
}

export function noncentralChiSquareQuantile(probability: number, degrees: number, noncentrality: number): number {
  if (!(probability >= 0 && probability <= 1 && degrees >= 0 && noncentrality >= 0)) return NaN;
  const mean = degrees + noncentrality;
  if (probability === 0 || mean === 0) return 0;
  if (probability === 1) return Infinity;
  const excess = (logRatio: number): number => {
    const { lower, upper } = noncentralChiSquareTails(mean * Math.exp(logRatio), degrees, noncentrality);
    return probability < 0.5 ? lower - probability : 1 - probability - upper;
  };
  const spread = Math.min(Math.sqrt(2 * (mean + noncentrality)) / mean, 1);
  const root = findRoot(excess, spread * normalQuantile(probability), spread / 4, LOG_RANGE);
  // With next to no degrees of freedom, the quantile may be below the least number.
  return root === undefined ? 0 : mean * Math.exp(root);
}

export function chiSquareCdf(x: number, degrees: number): number {
  return noncentralChiSquareCdf(x, degrees, 0);
}

export function chiSquareUpperTail(x: number, degrees: number): number {
  return noncentralChiSquareUpperTail(x, degrees, 0);
}

export function chiSquareQuantile(probability: number, degrees: number): number {
  return noncentralChiSquareQuantile(probability, degrees, 0);
}
