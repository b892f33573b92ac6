import type { IndexHistory } from "../market/fixings";
import type { RateIndex } from "../market/indices";
import type { Market } from "../market/market";
import { legPeriods } from "../market/periods";
import type { Volatility } from "../market/quotes";
import { yearsBetween, type Day } from "../time/day";
import { discountFactor, type Curves } from "./flows";
import { couponRate, floatingLeg, notionalSchedule, type Coupon } from "./legs";
import type { OptionOnCoupon } from "./options";
import { rateOption } from "./rateOption";
import type { ResolvedSwap, SwapTerms } from "./swap";
import { curveNamesOn, singleCurrencyParts, type TradeParts } from "./tradeParts";

/** `side` is +1 for a cap and -1 for a floor, and `fixedRate` is the strike. */
export type CapTerms = SwapTerms;

/** Each period's payment before the floor at zero: the rate less the strike, or the reverse. */
export function resolveCap(terms: CapTerms, history: IndexHistory): ResolvedSwap {
  const periods = legPeriods("float", terms.start, terms.end, terms.conventions);
  const notionalAt = notionalSchedule(terms.side * terms.notional, periods, terms.amortisation);
  const flows = floatingLeg(periods, notionalAt, history, { ...terms, spread: (terms.spread ?? 0) - terms.fixedRate });
  return { flows, lastPayDate: periods[periods.length - 1].payDate };
}

export interface CapletValue {
  readonly forward: number;
  /** The years of variance that the rate has left. */
  readonly years: number;
  readonly price: number;
}

/**
 * A compounded overnight rate goes on moving through its period, ever less: that stretch counts for a third of its
 * length (Lyashenko and Mercurio, 2019).
 */
function varianceYears({ floating, start }: Coupon, asOf: Day): number {
  if (!floating) return 0;
  if (floating.fixingDate !== undefined) return yearsBetween(asOf, floating.fixingDate);
  const left = yearsBetween(floating.start, floating.end);
  return yearsBetween(asOf, floating.start) + (left / 3) * (left / yearsBetween(start, floating.end)) ** 2;
}

export function capletValue(
  caplet: Coupon,
  terms: Pick<CapTerms, "side" | "fixedRate">,
  curves: Curves,
  volatility: Volatility,
): CapletValue {
  const forward = couponRate(caplet, curves.projection) + terms.fixedRate;
  const years = varianceYears(caplet, curves.discounting.asOf);
  const { value } = rateOption({ side: terms.side, forward, strike: terms.fixedRate, years }, volatility);
  return {
    forward,
    years,
    price: Math.abs(caplet.notional) * caplet.accrual * discountFactor(curves.discounting, caplet.payDate) * value,
  };
}

/** A cap or a floor of a book. */
export interface CapPosition extends CapTerms {
  readonly index: RateIndex;
  /** +1 if we hold it, -1 if we sold it. */
  readonly position: 1 | -1;
  /** The trade's own volatility, which replaces the market's. */
  readonly volatility?: Volatility;
}

/** A period that has fixed is a known payment, and each other is an option. */
export function capParts(terms: CapPosition, market: Market): TradeParts {
  const { index, position, volatility } = terms;
  const curveNames = curveNamesOn(index, market);
  const { flows, lastPayDate } = resolveCap(terms, market.history(index));
  const settled = flows
    .filter(({ floating }) => !floating)
    .map((flow) => ({ ...flow, fixed: position * Math.max(flow.fixed, 0) }));
  const options = flows
    .filter(({ floating }) => floating)
    .map((caplet): OptionOnCoupon => ({
      kind: "caplet",
      position,
      sign: terms.side,
      strike: terms.fixedRate,
      expiry: caplet.floating?.fixingDate ?? caplet.end,
      underlying: [{ ...curveNames, flows: [caplet] }],
      delivers: true,
      capEnd: lastPayDate,
      volatility,
    }));
  return singleCurrencyParts(curveNames, Math.abs(flows.at(0)?.notional ?? 0), lastPayDate, {
    strips: [{ ...curveNames, flows: settled }],
    options,
  });
}
