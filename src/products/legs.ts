/** The coupons that products are made of. Only those still to be paid are kept: one paid on the valuation date is gone. */
import { InputError, UnavailableError } from "../errors";
import type { DecayCurve } from "../market/decayCurve";
import { fixingDate, knownGrowth, MissingFixingError, type IndexHistory, type KnownGrowth } from "../market/fixings";
import { isOvernight } from "../market/indices";
import type { Period } from "../market/periods";
import { lastAtOrBefore } from "../math/arrays";
import type { Day } from "../time/day";
import { yearFraction } from "../time/dayCount";
import { expectedAmount, type Flow } from "./flows";

export interface Coupon extends Period, Flow {
  readonly leg: "fixed" | "floating" | "principal" | "settlement";
  /** The notional is positive on a leg that we receive. */
  readonly notional: number;
  readonly fixingDate?: Day;
  /** How much of the rate is known today. */
  readonly status: "fixed" | "running" | "projected";
}

export interface FloatingTerms {
  /** Added to the floating rate, after any compounding. */
  readonly spread?: number;
  /** The rate of the first unpaid floating period, once it has fixed. For an overnight index, the compounded rate so far. */
  readonly fixing?: number;
  /** The same for the period after, in the few days when both have fixed and neither is paid. */
  readonly nextFixing?: number;
  /** What the user calls `fixing`, where a trade has two floating legs. */
  readonly fixingName?: string;
}

/** Equal steps down to nothing, or the notional of each period after the first. */
export type Amortisation = "linear" | readonly number[];

/** The notional of a period that starts on a day. */
export type NotionalAt = (start: Day) => number;

/** The notional steps when each of `periods` starts. It keeps the sign of the first. */
export function notionalSchedule(first: number, periods: readonly Period[], amortisation?: Amortisation): NotionalAt {
  if (!amortisation) return () => first;
  const later = periods.length - 1;
  if (amortisation !== "linear" && amortisation.length !== later) {
    throw new InputError(
      `amortisation lists ${amortisation.length} notionals, but ${later} periods follow the first. Give one for each.`,
    );
  }
  const starts = periods.map(({ start }) => start);
  return (start) => {
    const i = lastAtOrBefore(starts, start);
    if (amortisation === "linear") return (first * (periods.length - i)) / periods.length;
    return i > 0 ? Math.sign(first) * amortisation[i - 1] : first;
  };
}

export function fixedLeg(periods: readonly Period[], notionalAt: NotionalAt, rate: number, asOf: Day): Coupon[] {
  const coupons: Coupon[] = [];
  for (const { start, end, payDate, accrual } of periods) {
    if (payDate <= asOf) continue;
    const notional = notionalAt(start);
    const fixed = notional * accrual * rate;
    coupons.push({
      leg: "fixed",
      start,
      end,
      payDate,
      accrual,
      notional,
      fixingDate: undefined,
      status: "fixed",
      fixed,
      floating: undefined,
    });
  }
  return coupons;
}

/** The rate is (G - 1) / tau for the index's growth G over its own year fraction tau, so the amount is linear in G. */
export function floatingLeg(
  periods: readonly Period[],
  notionalAt: NotionalAt,
  history: IndexHistory,
  terms: FloatingTerms,
): Coupon[] {
  const { index, asOf } = history;
  const coupons: Coupon[] = [];
  for (const period of periods) {
    const { start, end, payDate, accrual } = period;
    if (payDate <= asOf) continue;
    const notional = notionalAt(start);
    const perGrowth = (notional * accrual) / yearFraction(start, end, index.dayCount);
    const fixes = fixingDate(index, start);
    const { growth, until } =
      fixes > asOf ? { growth: 1, until: start } : fixedPart(terms, history, period, coupons.length);
    const complete = until >= end;
    const unfinished = until > start ? "running" : "projected";
    const termFixing = index.tenor ? fixes : undefined;
    coupons.push({
      leg: "floating",
      start,
      end,
      payDate,
      accrual,
      notional,
      fixingDate: fixes,
      status: complete ? "fixed" : unfinished,
      fixed: notional * accrual * (terms.spread ?? 0) + perGrowth * (complete ? growth - 1 : -1),
      floating: complete
        ? undefined
        : { start: until, end, fixingDate: termFixing, power: 1, amount: perGrowth * growth },
    });
  }
  return coupons;
}

/** What has fixed of the unpaid floating period at `position`, from the trade's own fixings or else the market's. */
export function fixedPart(
  terms: FloatingTerms,
  history: IndexHistory,
  period: Pick<Period, "start" | "end">,
  position: number,
): KnownGrowth {
  const option = (["fixing", "nextFixing"] as const).at(position);
  try {
    return knownGrowth(history, period, option && terms[option]);
  } catch (error) {
    if (!(error instanceof MissingFixingError)) throw error;
    const meaning = isOvernight(history.index) ? "the compounded rate so far" : "its rate (0bp for zero)";
    const name = terms.fixingName ? position === 0 && terms.fixingName : option;
    throw new UnavailableError(
      `${error.message} Add a fixing row to the quotes${name ? `, or give ${meaning} as "${name}"` : ""}.`,
      error.details,
    );
  }
}

/** An amount of principal, unless it is nothing or has been paid. */
export function principal(payDate: Day, amount: number, asOf: Day): Coupon[] {
  if (payDate <= asOf || amount === 0) return [];
  return [
    {
      leg: "principal",
      start: payDate,
      end: payDate,
      payDate,
      accrual: 0,
      notional: amount,
      status: "fixed",
      fixed: amount,
    },
  ];
}

/** Each step down in notional, paid with the coupon before it, and what is left at the end. */
export function repayments(periods: readonly Period[], notionalAt: NotionalAt, asOf: Day): Coupon[] {
  return periods.flatMap(({ start, end, payDate }, i) =>
    principal(payDate, notionalAt(start) - (i < periods.length - 1 ? notionalAt(end) : 0), asOf),
  );
}

export function couponRate(coupon: Coupon, projection: DecayCurve): number {
  // 30/360 gives no length to a period from the 30th to the 31st.
  const size = coupon.notional * coupon.accrual;
  return size === 0 ? 0 : expectedAmount(coupon, projection) / size;
}
