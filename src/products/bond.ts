import { InputError, UnavailableError } from "../errors";
import type { DecayCurve } from "../market/decayCurve";
import type { IndexHistory } from "../market/fixings";
import type { RateIndex } from "../market/indices";
import { Market } from "../market/market";
import { legPeriods, type Period } from "../market/periods";
import { sum } from "../math/arrays";
import { findRoot } from "../math/solvers";
import { adjust } from "../time/calendar";
import { addMonths, isoDate, type Day } from "../time/day";
import { yearFraction, type DayCount } from "../time/dayCount";
import { paymentsPerYear, rollCycle, scheduleDates } from "../time/schedule";
import { months } from "../time/tenor";
import { expectedAmount } from "./flows";
import { fixedLeg, floatingLeg, notionalSchedule, repayments, type Coupon } from "./legs";
import type { ResolvedSwap, SwapTerms } from "./swap";
import { curveNamesOn, singleCurrencyParts, type TradeParts } from "./tradeParts";

/** `side` is +1 if we hold the bond. A fixed bond follows the fixed leg's conventions, and a floating one the floating leg's. */
export interface BondTerms extends Omit<SwapTerms, "fixedRate"> {
  readonly coupon: number | "floating";
  /** Whether a fixed coupon accrues ACT/ACT as ICMA defines it, in place of `fixedDayCount`. */
  readonly icma: boolean;
}

export interface ResolvedBond extends ResolvedSwap {
  readonly asOf: Day;
  /** The notional that is left, which prices are per 100 of. */
  readonly outstanding: number;
  /** The interest that has been earned and not paid, as an amount. */
  readonly accrued: number;
  readonly perYear: number;
  readonly yearsBetween: (from: Day, to: Day) => number;
}

/** ICMA counts each day as its share of the regular period that it falls in, real or notional. */
function icmaYears(dates: readonly Day[], step: number, terms: BondTerms): ResolvedBond["yearsBetween"] {
  const backward = terms.conventions.stub.endsWith("Front");
  const anchor = backward ? dates[dates.length - 1] : dates[0];
  const { rollDay } = rollCycle(terms.start, terms.end, months(step), backward, {
    ...terms.conventions,
    roll: "unadjusted",
  });
  const periodsTo = (date: Day): number => {
    let n = Math.floor((date - anchor) / (30.4375 * step)) + 1;
    while (addMonths(anchor, n * step, rollDay) > date) n--;
    const [from, to] = [n, n + 1].map((k) => addMonths(anchor, k * step, rollDay));
    return n + (date - from) / (to - from);
  };
  return (from, to) => ((periodsTo(to) - periodsTo(from)) * step) / 12;
}

/** A fixed bond accrues between unadjusted dates, and only its payments move off holidays. */
export function resolveBond(terms: BondTerms, asOf: Day, history?: IndexHistory): ResolvedBond {
  const { coupon, conventions } = terms;
  const leg = coupon === "floating" ? "float" : "fixed";
  const frequency = conventions[`${leg}Frequency`];
  const inDays = (dayCount: DayCount) => (from: Day, to: Day) => yearFraction(from, to, dayCount);
  let yearsBetween = inDays(conventions[`${leg}DayCount`]);
  let periods: Period[];
  if (coupon === "floating") {
    periods = legPeriods("float", terms.start, terms.end, conventions);
  } else {
    const dates = scheduleDates(terms.start, terms.end, frequency, { ...conventions, roll: "unadjusted" });
    if (terms.icma)
      yearsBetween = icmaYears(dates, frequency !== "once" && frequency.unit === "M" ? frequency.count : 12, terms);
    periods = dates.slice(1).map((end, i) => ({
      start: dates[i],
      end,
      payDate: adjust(end, conventions.calendar, conventions.roll),
      accrual: yearsBetween(dates[i], end),
    }));
  }
  const notionalAt = notionalSchedule(terms.side * terms.notional, periods, terms.amortisation);
  const couponsOver = (spans: readonly Period[]): Coupon[] => {
    if (coupon !== "floating") return fixedLeg(spans, notionalAt, coupon, asOf);
    if (!history) throw new InputError("A floating bond needs its index's curve.");
    return floatingLeg(spans, notionalAt, history, terms);
  };
  const coupons = couponsOver(periods);
  // Each period cut off today, so that an overnight coupon accrues by its fixings and not by its forecast.
  const elapsed = periods
    .filter(({ start }) => start < asOf)
    .map((period) =>
      period.end > asOf ? { ...period, end: asOf, accrual: yearsBetween(period.start, asOf) } : period,
    );
  return {
    asOf,
    flows: [...coupons, ...repayments(periods, notionalAt, asOf)],
    lastPayDate: periods[periods.length - 1].payDate,
    outstanding: coupons.at(0)?.notional ?? 0,
    accrued: sum(couponsOver(elapsed), ({ fixed }) => fixed),
    perYear: paymentsPerYear(frequency),
    yearsBetween,
  };
}

/** A bond's flows per 100, at the times that its yield discounts them over. */
export interface YieldProfile {
  readonly accrued: number;
  readonly perYear: number;
  readonly flows: readonly { readonly years: number; readonly amount: number }[];
}

/** Floating coupons count as they are projected. Time runs in the bond's own day count, to each period's end. */
export function yieldProfile(bond: ResolvedBond, projection?: DecayCurve): YieldProfile {
  const { asOf, outstanding, perYear, yearsBetween } = bond;
  const per100 = (flow: Coupon): number =>
    (100 * (projection ? expectedAmount(flow, projection) : flow.fixed)) / outstanding;
  const coupons = bond.flows.filter(({ leg }) => leg !== "principal");
  let years = -yearsBetween(coupons[0].start, asOf);
  const times = new Map<Day, number>();
  for (const { payDate, accrual } of coupons) {
    years += accrual;
    times.set(payDate, years);
  }
  return {
    accrued: (100 * bond.accrued) / outstanding,
    perYear,
    flows: bond.flows.map((flow) => ({ years: times.get(flow.payDate) ?? years, amount: per100(flow) })),
  };
}

export type BondMeasures = Record<
  "cleanPrice" | "dirtyPrice" | "accrued" | "yield" | "duration" | "modifiedDuration" | "convexity",
  number
>;

/** The yield compounds as often as the coupon is paid. `duration` is Macaulay's. */
export function atYield({ accrued, perYear, flows }: YieldProfile, rate: number): BondMeasures {
  const perPeriod = 1 + rate / perYear;
  const moment = (weight: (years: number) => number): number =>
    sum(flows, ({ years, amount }) => weight(years) * amount * perPeriod ** (-perYear * years));
  const dirtyPrice = moment(() => 1);
  const duration = moment((years) => years) / dirtyPrice;
  return {
    cleanPrice: dirtyPrice - accrued,
    dirtyPrice,
    accrued,
    yield: rate,
    duration,
    modifiedDuration: duration / perPeriod,
    convexity: moment((years) => years * (years + 1 / perYear)) / (dirtyPrice * perPeriod ** 2),
  };
}

export function atDirtyPrice(profile: YieldProfile, dirtyPrice: number, asOf: Day): BondMeasures {
  const rate = findRoot((each) => atYield(profile, each).dirtyPrice - dirtyPrice, 0.03, 0.02, [
    -0.9 * profile.perYear,
    100,
  ]);
  if (rate !== undefined) return atYield(profile, rate);
  throw new UnavailableError(
    `No yield gives a dirty price of ${dirtyPrice} on ${isoDate(asOf)}. Check that the price is per 100.`,
  );
}

export interface BondPosition extends BondTerms {
  /** The index that a floating bond pays. A fixed bond takes only its currency and its discount curve from it. */
  readonly index: RateIndex;
  /** Whether the index is a government's curve, and discounts the bond itself. */
  readonly isOnGovernmentCurve: boolean;
  readonly zSpread?: number;
}

export function bondParts(terms: BondPosition, market: Market): TradeParts {
  const { index, coupon, isOnGovernmentCurve, zSpread } = terms;
  const history = coupon === "floating" ? market.history(index) : undefined;
  const { flows, outstanding, lastPayDate } = resolveBond(terms, market.asOf, history);
  const usual = curveNamesOn(index, market);
  const curveNames = {
    currency: index.currency,
    discountCurve: isOnGovernmentCurve ? index.name : usual.discountCurve,
    projectionCurve: history ? index.name : undefined,
    zSpread,
  };
  return singleCurrencyParts(curveNames, Math.abs(outstanding), lastPayDate, { strips: [{ ...curveNames, flows }] });
}
