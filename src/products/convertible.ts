/** The terms of a convertible bond. Amounts are per bond, and times are years from the valuation date. */
import { Market } from "../market/market";
import type { Day } from "../time/day";
import { singleCurrencyParts, type TradeParts } from "./tradeParts";

/** Times that are closer than this are the same. */
export const INSTANT = 1e-9;

/** A coupon accrues evenly from `start`, which may be in the past. */
export interface ConvertibleCoupon {
  readonly start: number;
  readonly time: number;
  readonly amount: number;
}

/** The issuer may redeem at `price` plus accrued interest, at any time of the period. A call on one date has no length. */
export interface CallPeriod {
  readonly from: number;
  readonly to: number;
  readonly price: number;
  /** The parity that a soft call needs. It is 0 for a hard call. */
  readonly trigger: number;
}

export interface Convertible {
  readonly face: number;
  readonly conversionRatio: number;
  readonly redemption: number;
  readonly maturity: number;
  /** The coupons still to be paid, in order. The holder who converts at maturity gives up the last. */
  readonly coupons: readonly ConvertibleCoupon[];
  /** Before this time, only a holder who is called may convert. */
  readonly conversionStart: number;
  readonly calls: readonly CallPeriod[];
  /** The holder may put at `price` plus accrued interest. */
  readonly puts: readonly { readonly time: number; readonly price: number }[];
}

/** On a coupon date the accrued interest is 0, unless it is asked for `justBefore` the payment. */
export function accruedAt({ coupons }: Convertible, time: number, justBefore = false): number {
  const coupon = coupons.find((each) => each.time > time + (justBefore ? -INSTANT : INSTANT));
  return coupon ? (coupon.amount * Math.max(time - coupon.start, 0)) / (coupon.time - coupon.start) : 0;
}

/** What the holder who does not convert is paid at maturity. */
export function finalPayment(bond: Convertible): number {
  const puts = bond.puts.filter(({ time }) => time > bond.maturity - INSTANT);
  return Math.max(bond.redemption, ...puts.map(({ price }) => price)) + (bond.coupons.at(-1)?.amount ?? 0);
}

/** How the issuer's spread enters the price. */
export interface CreditTreatment {
  /** Whether the spread is charged only on what is paid in cash (Tsiveriotis and Fernandes, 1998), or on the whole bond. */
  readonly discounting: "split" | "single";
  /**
   * How split discounting treats a call that is settled in cash. Their paper has it riskless, but then a call can add
   * to the holder's value, by freeing the bond from its issuer's spread.
   */
  readonly callCash: "risky" | "riskless";
}

export interface ConvertiblePosition extends CreditTreatment {
  readonly bond: Convertible;
  readonly maturity: Day;
  /** The nominal, negative if we are short. */
  readonly nominal: number;
  readonly currency: string;
  readonly share: string;
  readonly issuer: string;
  /** The trade's own volatility and spread, which replace the market's. */
  readonly vol?: number;
  readonly spread?: number;
}

export function convertibleParts(terms: ConvertiblePosition, market: Market): TradeParts {
  const { maturity, nominal, currency, issuer, spread } = terms;
  return singleCurrencyParts({ currency, discountCurve: market.discountName(currency) }, Math.abs(nominal), maturity, {
    assetClass: "equity",
    reference: spread === undefined ? issuer : undefined,
    needsOwnPricer: maturity > market.asOf,
  });
}
