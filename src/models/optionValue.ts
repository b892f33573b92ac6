/**
 * Options on rates under Hull-White. Under the forward measure of a date, a flow that has not fixed by then is worth
 * its present value times exp(s x - s^2 var(x) / 2), for a slope s that depends only on its dates and the mean reversion.
 */
import type { Market } from "../market/market";
import { remember, sum } from "../math/arrays";
import { normalCdf } from "../math/normal";
import { black } from "../math/optionFormulas";
import { findRoot } from "../math/solvers";
import { curvesOf, discountFactor, expectedAmount, type IndexGrowth, type Strip } from "../products/flows";
import { yearsBetween, type Day } from "../time/day";
import { bondLoading, transition, type HullWhite } from "./hullWhite";

/** The fixed or the floating part of a flow, at its present value. */
export interface Claim {
  readonly payDate: Day;
  readonly value: number;
  readonly growth?: IndexGrowth;
}

export function claimsOf(strip: Strip, market: Market): Claim[] {
  const { projection, discounting } = curvesOf(strip, market);
  return strip.flows.flatMap(({ payDate, fixed, floating }) => {
    const discount = discountFactor(discounting, payDate, strip.zSpread);
    const claims: Claim[] = [{ payDate, value: fixed * discount }];
    if (floating)
      claims.push({
        payDate,
        value: expectedAmount({ payDate, fixed: 0, floating }, projection) * discount,
        growth: floating,
      });
    return claims;
  });
}

/**
 * The bonds whose loadings add up to a claim's slope, as [maturity, sign] pairs. Growth is the ratio of the bonds to
 * its start and its end, of which one usually cancels the payment's.
 */
export function slopeBonds(payDate: Day, growth?: IndexGrowth): [Day, number][] {
  if (!growth) return [[payDate, -1]];
  const { start, end, power } = growth;
  if (payDate === (power === 1 ? end : start)) return [[power === 1 ? start : end, -1]];
  return [[payDate, -1], [start, -power], [end, power]]; // prettier-ignore
}

/** Claims that have the same slope on every date, added up. */
export function bySlope(claims: readonly Claim[]): { value: number; bonds: [Day, number][] }[] {
  const merged = new Map<string, { value: number; bonds: [Day, number][] }>();
  for (const { payDate, value, growth } of claims) {
    const bonds = slopeBonds(payDate, growth);
    remember(merged, bonds.join(), () => ({ value: 0, bonds })).value += value;
  }
  return [...merged.values()];
}

export function slopeOn(date: Day, bonds: readonly [Day, number][], meanReversion: number): number {
  return sum(bonds, ([maturity, sign]) => sign * bondLoading(meanReversion, yearsBetween(date, maturity)));
}

/** Deviations of x beyond which no probability is left. */
const REACH = 40;

/** Where the sum of value exp(spread z - spread^2 / 2) crosses zero, and on which side of that it is positive. */
export function exerciseBoundary(terms: readonly { value: number; spread: number }[]): {
  crossing: number;
  direction: number;
} {
  const valueAt = (z: number): number => sum(terms, ({ value, spread }) => value * Math.exp(spread * (z - spread / 2)));
  const crossing = terms.some(({ spread }) => spread !== 0) ? findRoot(valueAt, 0, 1, [-REACH, REACH]) : undefined;
  if (crossing === undefined) return { crossing: valueAt(0) > 0 ? -Infinity : Infinity, direction: 1 };
  return { crossing, direction: Math.sign(valueAt(crossing + 1)) };
}

/** The variance of the logarithm of an overnight rate's growth, seen from `from`. */
export function compoundingVariance(model: HullWhite, from: Day, { start, end }: IndexGrowth): number {
  const begins = Math.max(from, start);
  const within = transition(model, begins, end);
  return within.yy + within.loading ** 2 * transition(model, from, begins).xx;
}

/**
 * Prices the right to take the strips' flows on `expiry`. Their value crosses zero once in x, so each claim is integrated
 * from that crossing: Jamshidian's argument, which here also covers separate projection and discount curves.
 */
export function modelPricer(strips: readonly Strip[], expiry: Day, market: Market): (model: HullWhite) => number {
  const claims = strips.flatMap((strip) => claimsOf(strip, market));
  const compounding = claims.length === 2 && claims[1].growth?.end === expiry && claims[1].growth;
  if (compounding) {
    // An overnight caplet: its floating part is lognormal, against a fixed one.
    const [fixed, floating] = claims.map(({ value }) => value);
    return (model) => {
      const deviation = Math.sqrt(compoundingVariance(model, model.asOf, compounding));
      return black(floating > 0 ? 1 : -1, Math.abs(floating), Math.abs(fixed), deviation).value;
    };
  }
  const merged = bySlope(claims);
  return (model) => {
    const deviation = Math.sqrt(transition(model, model.asOf, expiry).xx);
    const terms = merged.map(({ value, bonds }) => ({
      value,
      spread: deviation * slopeOn(expiry, bonds, model.meanReversion),
    }));
    const { crossing, direction } = exerciseBoundary(terms);
    return sum(terms, ({ value, spread }) => value * normalCdf(direction * (spread - crossing)));
  };
}
