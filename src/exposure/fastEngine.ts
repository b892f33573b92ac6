/**
 * The fast engine. On each date a netting set's claims are a sum of exponentials in x, which is expanded once into
 * a polynomial. A path then costs that polynomial and a few terms for running coupons, whatever the number of trades.
 */
import { factor, type DecayCurve } from "../market/decayCurve";
import { greatest } from "../math/arrays";
import { claimExponent, type Claim } from "../models/claims";
import type { ModelTable } from "../models/hullWhite";
import type { Day } from "../time/day";
import { splitRunningCoupons, type Exponential, type FixingRisk, type RunningCoupon } from "./runningCoupons";
import { stateOn, type History } from "./scenarios";

/** The series is within TOLERANCE of the claims' gross value for x up to REACH standard deviations. */
const REACH = 7;
const TOLERANCE = 1e-11;

/** Claims that share a discount curve. */
export interface ClaimStrip {
  readonly claims: readonly Claim[];
  readonly discounting: DecayCurve;
}

/** A netting set's value on one date. */
export interface Collapsed {
  /** Of the polynomial in x, from the constant up. There is an even number of them. */
  readonly coefficients: Float64Array;
  readonly fixings?: FixingRisk;
}

export function collapse(
  strips: readonly ClaimStrip[],
  date: Day,
  simulated: readonly Day[],
  table: ModelTable,
): Collapsed {
  const state = table.covariance(date);
  const settled: Exponential[] = [];
  const running: RunningCoupon[] = [];
  for (const { claims, discounting } of strips) {
    const discount = factor(discounting, date);
    for (const claim of claims) {
      if (claim.payDate <= date) continue;
      const { level, slope, past } = claimExponent(claim, date, state, table);
      const weight = (claim.value / discount) * Math.exp(level);
      if (past) running.push({ weight, slope, past });
      else settled.push({ weight, slope });
    }
  }
  const { expected, risk } = splitRunningCoupons(running, date, simulated, table);
  return { coefficients: taylorSeries(settled.concat(expected), REACH * Math.sqrt(state.xx)), fixings: risk };
}

function taylorSeries(terms: readonly Exponential[], radius: number): Float64Array {
  // Lagrange's remainder after n terms of exp(z) is at most exp(z) z^n / n!.
  const z =
    radius *
    Math.max(
      greatest(terms, ({ slope }) => Math.abs(slope)),
      0,
    );
  let length = 0;
  for (let remainder = Math.exp(z); remainder > TOLERANCE || length % 2 === 1; remainder *= z / length) length++;

  const coefficients = new Float64Array(length);
  for (const { weight, slope } of terms) {
    for (let n = 0, term = weight; n < length; n++, term *= slope) coefficients[n] += term;
  }
  for (let n = 1, factorial = 1; n < length; factorial *= ++n) coefficients[n] /= factorial;
  return coefficients;
}

/**
 * Writes the value on `date` for each path: first the paths, then their twins, which share the even part
 * and negate the odd one. `normals` has one draw for each pair, independent of the states.
 */
export function valueCollapsed(
  { coefficients, fixings }: Collapsed,
  date: Day,
  history: History,
  normals: Float64Array,
  values: Float64Array,
): void {
  const { x } = stateOn(history, date);
  const pairs = x.length;
  const { anchors = [], noise = 0, variance = 0, tilt = 0, curvature = 0 } = fixings ?? {};

  // R is gathered in the first half of `values`, which each pair reads before it writes.
  for (let i = 0; i < pairs; i++) values[i] = noise * normals[i];
  for (const { date: anchor, x: onX, y: onY } of anchors) {
    const { x: thenX, y: thenY } = stateOn(history, anchor);
    for (let i = 0; i < pairs; i++) values[i] += onX * thenX[i] + onY * thenY[i];
  }
  for (let i = 0; i < pairs; i++) {
    const square = x[i] * x[i];
    let even = 0;
    let odd = 0;
    for (let n = coefficients.length - 2; n >= 0; n -= 2) {
      even = even * square + coefficients[n];
      odd = odd * square + coefficients[n + 1];
    }
    const r = values[i];
    even += tilt * r * x[i] + curvature * (r * r - variance);
    odd = odd * x[i] + r;
    values[i] = even + odd;
    values[pairs + i] = even - odd;
  }
}
