import { InputError } from "../errors";
import { factor } from "../market/decayCurve";
import type { IndexHistory } from "../market/fixings";
import type { RateIndex, SwapConventions } from "../market/indices";
import { Market } from "../market/market";
import { legPeriods } from "../market/periods";
import { sum } from "../math/arrays";
import { isoDate, type Day } from "../time/day";
import type { DayOrTenor } from "../time/tenor";
import { presentValue, type Curves } from "./flows";
import { fixedLeg, floatingLeg, notionalSchedule, type Amortisation, type Coupon, type FloatingTerms } from "./legs";
import { couponParts, type TradeParts } from "./tradeParts";

/** A fixed rate against an index. An FRA has the same terms, and one period. */
export interface SwapTerms extends FloatingTerms {
  /** +1 if we pay the fixed rate, -1 if we receive it. */
  readonly side: 1 | -1;
  readonly notional: number;
  readonly fixedRate: number;
  readonly start: Day;
  /** A tenor counts from the start. */
  readonly end: DayOrTenor;
  readonly conventions: SwapConventions;
  /** Steps with the fixed leg's periods. */
  readonly amortisation?: Amortisation;
}

export interface ResolvedSwap {
  readonly flows: readonly Coupon[];
  readonly lastPayDate: Day;
}

export function resolveSwap(terms: SwapTerms, history: IndexHistory): ResolvedSwap {
  const fixed = legPeriods("fixed", terms.start, terms.end, terms.conventions);
  const floating = legPeriods("float", terms.start, terms.end, terms.conventions);
  const received = notionalSchedule(terms.side * terms.notional, fixed, terms.amortisation);
  return {
    flows: fixedLeg(fixed, (start) => -received(start), terms.fixedRate, history.asOf).concat(
      floatingLeg(floating, received, history, terms),
    ),
    lastPayDate: fixed[fixed.length - 1].payDate,
  };
}

/** The flows, for callers to whom a trade with nothing left to pay is a mistake. */
export function liveFlows({ flows, lastPayDate }: ResolvedSwap, noun: string, asOf: Day): readonly Coupon[] {
  if (flows.length > 0) return flows;
  throw expiryError(noun, lastPayDate, asOf);
}

export function expiryError(noun: string, lastPayDate: Day, asOf: Day): InputError {
  return new InputError(
    `The ${noun} has expired: its last payment was on ${isoDate(lastPayDate)}, and the valuation date is ${isoDate(asOf)}.`,
  );
}

export interface ParSwap {
  /** The fixed rate at which the remaining coupons are worth nothing. */
  readonly rate: number;
  /** The value of a fixed rate of 1, on the swap's notional. */
  readonly annuity: number;
}

export function parSwap(flows: readonly Coupon[], curves: Curves): ParSwap {
  const signedAnnuity = sum(flows, ({ leg, notional, accrual, payDate }) =>
    leg === "fixed" ? notional * accrual * factor(curves.discounting, payDate) : 0,
  );
  const floating = presentValue(
    flows.filter(({ leg }) => leg === "floating"),
    curves,
  );
  return { rate: -floating / signedAnnuity, annuity: Math.abs(signedAnnuity) };
}

/** A swap or an FRA of a book. */
export interface SwapPosition extends SwapTerms {
  readonly index: RateIndex;
}

export function swapParts(terms: SwapPosition, market: Market): TradeParts {
  const { flows, lastPayDate } = resolveSwap(terms, market.history(terms.index));
  return couponParts(terms.index, market, flows, lastPayDate);
}
