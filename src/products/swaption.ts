import { InputError } from "../errors";
import { factor } from "../market/decayCurve";
import type { IndexHistory } from "../market/fixings";
import type { RateIndex } from "../market/indices";
import type { Market } from "../market/market";
import { spotDate } from "../market/periods";
import type { Volatility, VolatilityType } from "../market/quotes";
import { sum } from "../math/arrays";
import { impliedVolatility } from "../math/optionFormulas";
import { adjust, expiryDate } from "../time/calendar";
import { isoDate, yearsBetween, type Day } from "../time/day";
import { yearFraction } from "../time/dayCount";
import { paymentsPerYear } from "../time/schedule";
import type { DayOrTenor } from "../time/tenor";
import { curvesOf, type Curves } from "./flows";
import type { Coupon } from "./legs";
import type { OptionOnSwap, SwaptionSettlement } from "./options";
import { rateOption, type RateOptionTerms } from "./rateOption";
import { parSwap, resolveSwap, type ResolvedSwap, type SwapTerms } from "./swap";
import { curveNamesOn, singleCurrencyParts, type TradeParts } from "./tradeParts";

/** A European option to enter a swap. */
export interface SwaptionTerms extends Pick<
  SwapTerms,
  "side" | "notional" | "conventions" | "spread" | "amortisation"
> {
  readonly strike: number | "atm";
  /** A tenor counts from the valuation date. */
  readonly expiry: DayOrTenor;
  /** The start of the swap. By default it is a spot lag after expiry. */
  readonly start?: Day;
  /** The swap's length, or its end date. */
  readonly tenor: DayOrTenor;
  readonly settlement: SwaptionSettlement;
}

export interface ResolvedSwaption extends RateOptionTerms {
  readonly expiry: Day;
  /** The value of one unit of rate at settlement, on the notional. */
  readonly annuity: number;
  /** The swap at the strike. */
  readonly underlying: ResolvedSwap;
}

export function resolveSwaption(terms: SwaptionTerms, history: IndexHistory, curves: Curves): ResolvedSwaption {
  const { asOf } = history;
  const expiry = expiryDate(asOf, terms.expiry, terms.conventions);
  if (expiry < asOf) {
    throw new InputError(
      `The swaption has expired: its expiry was ${isoDate(expiry)}, and the curve is of ${isoDate(asOf)}.`,
    );
  }
  const start = terms.start ?? spotDate(expiry, terms.conventions);
  if (adjust(start, terms.conventions.calendar, "following") < expiry)
    throw new InputError(`The swap starts on ${isoDate(start)}, before the expiry, ${isoDate(expiry)}. Check both.`);
  const swapAt = (fixedRate: number): ResolvedSwap =>
    resolveSwap({ ...terms, fixedRate, start, end: terms.tenor }, history);
  const strike = terms.strike === "atm" ? parSwap(swapAt(0).flows, curves).rate : terms.strike;
  const underlying = swapAt(strike);
  const years = yearsBetween(asOf, expiry);
  return { side: terms.side, expiry, years, strike, underlying, ...forwardAndAnnuity(underlying.flows, terms, curves) };
}

type SettlementTerms = Pick<SwaptionTerms, "settlement" | "conventions">;

/** What a swaption's price takes from the curves. `flows` are those of its swap. */
export function forwardAndAnnuity(
  flows: readonly Coupon[],
  terms: SettlementTerms,
  curves: Curves,
): Pick<ResolvedSwaption, "forward" | "annuity"> {
  const { rate: forward, annuity } = parSwap(flows, curves);
  return { forward, annuity: terms.settlement === "cash" ? parYieldAnnuity(terms, flows, forward, curves) : annuity };
}

/** The fixed leg discounted to the swap's start at the swap rate itself, compounded as often as the leg pays. */
function parYieldAnnuity(
  { conventions }: SettlementTerms,
  flows: readonly Coupon[],
  rate: number,
  { discounting }: Curves,
): number {
  const coupons = flows.filter((coupon) => coupon.leg === "fixed");
  const { start } = coupons[0];
  const { fixedFrequency: frequency, fixedDayCount } = conventions;
  const perYear = paymentsPerYear(frequency);
  const atStart = sum(
    coupons,
    ({ notional, accrual, payDate }) =>
      Math.abs(notional) * accrual * (1 + rate / perYear) ** (-perYear * yearFraction(start, payDate, fixedDayCount)),
  );
  return atStart * factor(discounting, start);
}

export function swaptionPrice(swaption: ResolvedSwaption, volatility: Volatility): number {
  return swaption.annuity * rateOption(swaption, volatility).value;
}

/** Each holds the annuity still. They are per unit change: of the forward, of the volatility, and per year that passes. */
export function swaptionGreeks(
  swaption: ResolvedSwaption,
  volatility: Volatility,
): Record<"price" | "delta" | "gamma" | "vega" | "theta", number> {
  const { annuity, years } = swaption;
  const option = rateOption(swaption, volatility);
  return {
    price: annuity * option.value,
    delta: annuity * option.delta,
    gamma: annuity * option.gamma,
    vega: annuity * option.deviationVega * Math.sqrt(years),
    theta: years === 0 ? 0 : (-annuity * option.deviationVega * volatility.vol) / (2 * Math.sqrt(years)),
  };
}

export function swaptionImpliedVol(swaption: ResolvedSwaption, price: number, type: VolatilityType): number {
  return impliedVolatility((vol) => swaptionPrice(swaption, { vol, type }), price, type.law === "normal" ? 0.01 : 0.3);
}

export interface SwaptionPosition extends SwaptionTerms {
  readonly index: RateIndex;
  /** +1 if we hold it, -1 if we sold it. */
  readonly position: 1 | -1;
  /** The trade's own volatility, which replaces the market's. */
  readonly volatility?: Volatility;
}

/** Once a swaption has expired, whatever was exercised is a swap, which is booked as one. */
export function swaptionParts(terms: SwaptionPosition, market: Market): TradeParts {
  const { index, position, notional, settlement, conventions, volatility } = terms;
  const curveNames = curveNamesOn(index, market);
  const expiry = expiryDate(market.asOf, terms.expiry, conventions);
  if (expiry < market.asOf) return singleCurrencyParts(curveNames, notional, expiry, {});

  const { strike, underlying } = resolveSwaption(terms, market.history(index), curvesOf(curveNames, market));
  const delivers = settlement === "physical";
  const option: OptionOnSwap = {
    kind: "swaption",
    position,
    sign: terms.side,
    strike,
    expiry,
    underlying: [{ ...curveNames, flows: underlying.flows }],
    delivers,
    settlement,
    conventions,
    volatility,
  };
  return singleCurrencyParts(curveNames, notional, delivers ? underlying.lastPayDate : expiry, { options: [option] });
}
