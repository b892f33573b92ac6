/**
 * A trade's flows and options as zero-coupon bonds, which any rate model can price. As under Hull-White, all of a
 * currency's curves move together, so only a flow's present value depends on which curves it has.
 */
import type { Market } from "../../market/market";
import { remember } from "../../math/arrays";
import { claimsOf } from "../../models/optionValue";
import type { Right } from "../../models/rates/instruments";
import type { Bond } from "../../models/rates/model";
import type { Strip } from "../../products/flows";
import { yearsBetween, type Day } from "../../time/day";

/** A claim moves as the bond of its `maturity` until it fixes. Then it is a known amount paid later, or if it compounds a bank account. */
export interface BondClaim extends Bond {
  readonly payDate: Day;
  readonly fixing?: { readonly time: number; readonly compounds: boolean };
}

/** A period that is paid with a lag is taken as late by that lag, which changes its risk to second order only. */
export function bondClaims(strip: Strip, market: Market): BondClaim[] {
  const years = (date: Day): number => yearsBetween(market.asOf, Math.max(date, market.asOf));
  return claimsOf(strip, market).flatMap(({ payDate, value, growth }): BondClaim[] => {
    if (value === 0) return [];
    if (!growth) return [{ payDate, value, maturity: years(payDate) }];
    const { start, end, power, fixingDate } = growth;
    const source = payDate - power * (end - start);
    const time = years(Math.min(fixingDate ?? source, payDate));
    const fixing = { time, compounds: fixingDate === undefined && power === 1 };
    return [{ payDate, value, maturity: Math.max(years(source), time), fixing }];
  });
}

export function byMaturity(bonds: Iterable<Bond>): Bond[] {
  const merged = new Map<number, { maturity: number; value: number }>();
  for (const { maturity, value } of bonds) remember(merged, maturity, () => ({ maturity, value: 0 })).value += value;
  return [...merged.values()];
}

/**
 * A compounded overnight rate has the variance of a term rate that fixes a third of the way through its period
 * (Lyashenko and Mercurio, 2019), so a caplet on it is taken as that much later.
 */
export function rightOf(strip: Strip, expiry: Day, market: Market): Right {
  const claims = bondClaims(strip, market);
  const { floating } = strip.flows[0];
  if (strip.flows.length === 1 && floating && floating.fixingDate === undefined && floating.end === expiry) {
    const delay = yearsBetween(floating.start, floating.end) / 3;
    const bonds = claims.map(({ maturity, value }) => ({ maturity: maturity + delay, value }));
    return {
      expiry: Math.min(yearsBetween(market.asOf, floating.start) + delay, ...bonds.map(({ maturity }) => maturity)),
      bonds,
    };
  }
  const time = yearsBetween(market.asOf, expiry);
  return {
    expiry: time,
    bonds: byMaturity(claims.map(({ maturity, value }) => ({ maturity: Math.max(maturity, time), value }))),
  };
}
