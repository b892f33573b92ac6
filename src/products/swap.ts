import { InputError, UnavailableError } from "../errors";
import { factor } from "../market/decayCurve";
import { fixingDate, knownGrowth, MissingFixingError, type KnownGrowth } from "../market/fixings";
import { isOvernight, type SwapConventions } from "../market/indices";
import { legPeriods, type Period } from "../market/periods";
import type { CurvePair, RateCurve } from "../market/rateCurve";
import { sum } from "../math/arrays";
import { isoDate, type Day } from "../time/day";
import { yearFraction } from "../time/dayCount";
import type { DayOrTenor } from "../time/tenor";
import { expectedAmount, indexGrowth, type Flow, type FlowStrip } from "./flows";

/** A fixed rate against an index. An FRA has the same terms, and one period. */
export interface SwapTerms {
  /** +1 if we pay the fixed rate, -1 if we receive it. */
  readonly side: 1 | -1;
  readonly notional: number;
  readonly fixedRate: number;
  readonly start: Day;
  /** A tenor counts from the start. */
  readonly end: DayOrTenor;
  readonly conventions: SwapConventions;
  /** Added to the floating rate, after any compounding. */
  readonly spread?: number;
  /** The rate of the first unpaid floating period, once it has fixed. For an overnight index, the compounded rate so far. */
  readonly fixing?: number;
  /** The same for the period after, in the few days when both have fixed and neither is paid. */
  readonly nextFixing?: number;
}

export interface Coupon extends Period, Flow {
  readonly leg: "fixed" | "floating";
  /** Positive on the leg that we receive. */
  readonly notional: number;
  readonly fixingDate?: Day;
  /** How much of the rate is known today. */
  readonly status: "fixed" | "running" | "projected";
}

export interface ResolvedSwap extends FlowStrip {
  readonly flows: readonly Coupon[];
  readonly lastPayDate: Day;
}

/** The coupons still to be paid. One paid on the valuation date is gone. */
export function resolveSwap(terms: SwapTerms, curves: CurvePair): ResolvedSwap {
  const unpaid = (period: Period): boolean => period.payDate > curves.projection.asOf;
  const fixed = legPeriods("fixed", terms.start, terms.end, terms.conventions);
  const floating = legPeriods("float", terms.start, terms.end, terms.conventions);
  return {
    flows: [
      ...fixed.filter(unpaid).map((period) => fixedCoupon(terms, period)),
      ...floating.filter(unpaid).map((period, i) => floatingCoupon(terms, curves, period, i)),
    ],
    discounting: curves.discounting,
    lastPayDate: fixed[fixed.length - 1].payDate,
  };
}

/** As `resolveSwap`, for callers to whom a swap with nothing left to pay is a mistake. */
export function resolveLiveSwap(terms: SwapTerms, curves: CurvePair): ResolvedSwap {
  const swap = resolveSwap(terms, curves);
  if (swap.flows.length > 0) return swap;
  throw new InputError(
    `The swap has expired: its last payment was on ${isoDate(swap.lastPayDate)}, and the curve is of ${isoDate(curves.projection.asOf)}.`,
  );
}

function fixedCoupon(terms: SwapTerms, { start, end, payDate, accrual }: Period): Coupon {
  const notional = -terms.side * terms.notional;
  const fixed = notional * accrual * terms.fixedRate;
  return { leg: "fixed", start, end, payDate, accrual, notional, status: "fixed", fixed };
}

/** The rate is (G - 1) / tau for the index's growth G over its own year fraction tau, so the amount is linear in G. */
function floatingCoupon(terms: SwapTerms, curves: CurvePair, period: Period, position: number): Coupon {
  const { start, end, payDate, accrual } = period;
  const { index } = curves.projection;
  const notional = terms.side * terms.notional;
  const perGrowth = (notional * accrual) / yearFraction(start, end, index.dayCount);
  const margin = notional * accrual * (terms.spread ?? 0);
  const fixes = fixingDate(index, start);
  const known = fixedPart(terms, curves.projection, period, position);
  const complete = known.until >= end;
  return {
    leg: "floating",
    start,
    end,
    payDate,
    accrual,
    notional,
    fixingDate: fixes,
    status: complete ? "fixed" : known.until > start ? "running" : "projected",
    fixed: margin + perGrowth * (complete ? known.growth - 1 : -1),
    floating: complete
      ? undefined
      : { amount: perGrowth * known.growth, power: 1, ...indexGrowth(curves, known.until, end, fixes) },
  };
}

/** What has fixed of the unpaid floating period at `position`, from the trade's own fixings or else the curve's. */
export function fixedPart(
  terms: SwapTerms,
  curve: RateCurve,
  period: Pick<Period, "start" | "end">,
  position: number,
): KnownGrowth {
  const option = (["fixing", "nextFixing"] as const).at(position);
  try {
    return knownGrowth(curve, period, option && terms[option]);
  } catch (error) {
    if (!(error instanceof MissingFixingError)) throw error;
    const meaning = isOvernight(curve.index) ? "the compounded rate so far" : "its rate (0bp for zero)";
    const own = option ? `, or give ${meaning} as "${option}"` : "";
    throw new UnavailableError(`${error.message} Add a fixing row to the quotes${own}.`);
  }
}

export function couponRate(coupon: Coupon): number {
  // 30/360 gives no length to a period from the 30th to the 31st.
  return coupon.accrual === 0 ? 0 : expectedAmount(coupon) / (coupon.notional * coupon.accrual);
}

export interface ParSwap {
  /** The fixed rate at which the remaining coupons are worth nothing. */
  readonly rate: number;
  /** The value of a fixed rate of 1, on the swap's notional. */
  readonly annuity: number;
}

export function parSwap({ flows, discounting }: ResolvedSwap): ParSwap {
  const legValue = (leg: Coupon["leg"], amount: (coupon: Coupon) => number): number =>
    sum(flows, (coupon) => (coupon.leg === leg ? amount(coupon) * factor(discounting, coupon.payDate) : 0));
  const signedAnnuity = legValue("fixed", (coupon) => coupon.notional * coupon.accrual);
  return { rate: -legValue("floating", expectedAmount) / signedAnnuity, annuity: Math.abs(signedAnnuity) };
}
