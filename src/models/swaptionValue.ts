import { normalCdf } from "../math/normal";
import { sum } from "../math/arrays";
import { findRoot } from "../math/solvers";
import { yearsBetween, type Day } from "../time/day";
import { claimExponent, type Claim } from "./claims";
import { bondLoading } from "./hullWhite";

/** Deviations of x beyond which no probability is left. */
const REACH = 40;

/**
 * Today's value of the right to take a swap's claims on `expiry`, under Hull-White with `variance` the variance of x
 * on that day. The swap's value crosses zero once in x, so each claim is integrated from that crossing
 * (Jamshidian's argument, which here also covers separate projection and discount curves).
 */
export function swaptionValue(claims: readonly Claim[], expiry: Day, meanReversion: number, variance: number): number {
  // Under the expiry's forward measure x has mean -cov(x, y); measuring x from there removes that covariance.
  const state = { xx: variance, xy: 0, yy: 0 };
  const view = {
    loading: (from: Day, to: Day) => bondLoading(meanReversion, yearsBetween(from, to)),
    decay: (from: Day, to: Day) => Math.exp(-meanReversion * yearsBetween(from, to)),
    covariance: () => state,
  };
  const deviation = Math.sqrt(variance);
  const terms = claims.map((claim) => {
    const { level, slope } = claimExponent(claim, expiry, state, view);
    return { weight: claim.value * Math.exp(level), spread: slope * deviation };
  });
  const valueAt = (z: number): number => sum(terms, ({ weight, spread }) => weight * Math.exp(spread * z));
  const mean = (share: (spread: number) => number): number =>
    sum(terms, ({ weight, spread }) => weight * Math.exp((spread * spread) / 2) * share(spread));

  const crossing = variance > 0 ? findRoot(valueAt, 0, 1, [-REACH, REACH]) : undefined;
  if (crossing === undefined)
    return Math.max(
      mean(() => 1),
      0,
    );
  const direction = Math.sign(valueAt(crossing + 1));
  return mean((spread) => normalCdf(direction * (spread - crossing)));
}
