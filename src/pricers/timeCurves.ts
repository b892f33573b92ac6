/** Curves by time in ACT/365F years, for the products that can be priced from a maturity and a rate alone. */
import { logFactor, type DecayCurve } from "../market/decayCurve";

/** The logarithm of a discount factor or a survival probability. */
export type LogCurve = (years: number) => number;

export function flatCurve(rate: number): LogCurve {
  return (years) => -rate * years;
}

export function inYears(curve: DecayCurve): LogCurve {
  return (years) => logFactor(curve, curve.asOf + 365 * years);
}
