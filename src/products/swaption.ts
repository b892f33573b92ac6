import { InputError } from "../errors";
import { factor } from "../market/decayCurve";
import { spotDate } from "../market/periods";
import type { CurvePair } from "../market/rateCurve";
import { sum } from "../math/arrays";
import { bachelier, black, impliedVolatility, type ForwardOption } from "../math/optionFormulas";
import { advance } from "../time/calendar";
import { isoDate, yearsBetween, type Day } from "../time/day";
import { yearFraction } from "../time/dayCount";
import type { DayOrTenor } from "../time/tenor";
import { parSwap, resolveSwap, type ResolvedSwap, type SwapTerms } from "./swap";

/** A European option to enter a swap that starts a spot lag after expiry. */
export interface SwaptionTerms extends Pick<SwapTerms, "side" | "notional" | "conventions" | "spread"> {
  readonly strike: number | "atm";
  /** A tenor counts from the valuation date. */
  readonly expiry: DayOrTenor;
  /** The swap's length, or its end date. */
  readonly tenor: DayOrTenor;
  /** Cash is the par-yield formula. Cash at the collateralised price is worth the same as physical. */
  readonly settlement: "physical" | "cash";
}

/** The law of the swap rate. A lognormal one applies to the rate plus `shift`. */
export type VolatilityType = { readonly law: "normal" } | { readonly law: "lognormal"; readonly shift: number };

export interface ResolvedSwaption {
  readonly side: 1 | -1;
  readonly expiry: Day;
  readonly years: number;
  readonly forward: number;
  readonly strike: number;
  /** The value of one unit of rate at settlement, on the notional. */
  readonly annuity: number;
  /** The swap at the strike. */
  readonly underlying: ResolvedSwap;
}

export function resolveSwaption(terms: SwaptionTerms, curves: CurvePair): ResolvedSwaption {
  const { asOf } = curves.projection;
  const { side, notional, conventions, spread } = terms;
  const expiry = advance(asOf, terms.expiry, { ...conventions, endOfMonth: false });
  if (expiry < asOf) {
    throw new InputError(
      `The swaption has expired: its expiry was ${isoDate(expiry)}, and the curve is of ${isoDate(asOf)}.`,
    );
  }
  const swapAt = (fixedRate: number): ResolvedSwap =>
    resolveSwap(
      { side, notional, fixedRate, start: spotDate(expiry, conventions), end: terms.tenor, conventions, spread },
      curves,
    );
  const { rate: forward, annuity } = parSwap(swapAt(0));
  const strike = terms.strike === "atm" ? forward : terms.strike;
  const underlying = swapAt(strike);
  return {
    side,
    expiry,
    years: yearsBetween(asOf, expiry),
    forward,
    strike,
    annuity: terms.settlement === "cash" ? parYieldAnnuity(terms, underlying, forward) : annuity,
    underlying,
  };
}

/** The fixed leg discounted to the swap's start at the swap rate itself, compounded as often as the leg pays. */
function parYieldAnnuity({ notional, conventions }: SwaptionTerms, swap: ResolvedSwap, rate: number): number {
  const coupons = swap.flows.filter((coupon) => coupon.leg === "fixed");
  const { start } = coupons[0];
  const { fixedFrequency: frequency, fixedDayCount } = conventions;
  const perYear = frequency === "once" ? 1 : { M: 12, W: 52, D: 365 }[frequency.unit] / frequency.count;
  const atStart = sum(
    coupons,
    ({ accrual, payDate }) =>
      accrual * (1 + rate / perYear) ** (-perYear * yearFraction(start, payDate, fixedDayCount)),
  );
  return notional * atStart * factor(swap.discounting, start);
}

function rateOption(
  { side, forward, strike, years }: ResolvedSwaption,
  vol: number,
  type: VolatilityType,
): ForwardOption {
  const deviation = vol * Math.sqrt(years);
  if (type.law === "normal") return bachelier(side, forward, strike, deviation);
  for (const [name, rate] of Object.entries({ strike, "forward swap rate": forward })) {
    if (rate + type.shift > 0) continue;
    const percent = (value: number): string => `${Number((100 * value).toFixed(4))}%`;
    const floor = type.shift === 0 ? "zero" : `minus the shift of ${percent(type.shift)}`;
    throw new InputError(
      `The ${name} is ${rate === strike ? `${strike} (${percent(rate)})` : percent(rate)}, but a lognormal volatility needs it above ${floor}. ` +
        `Use a normal volatility (volType=normal), or a shifted one with a shift above ${percent(-rate)}.`,
    );
  }
  return black(side, forward + type.shift, strike + type.shift, deviation);
}

export function swaptionPrice(swaption: ResolvedSwaption, vol: number, type: VolatilityType): number {
  return swaption.annuity * rateOption(swaption, vol, type).value;
}

/** Each holds the annuity still. They are per unit change: of the forward, of the volatility, and per year that passes. */
export function swaptionGreeks(
  swaption: ResolvedSwaption,
  vol: number,
  type: VolatilityType,
): Record<"price" | "delta" | "gamma" | "vega" | "theta", number> {
  const { annuity, years } = swaption;
  const option = rateOption(swaption, vol, type);
  return {
    price: annuity * option.value,
    delta: annuity * option.delta,
    gamma: annuity * option.gamma,
    vega: annuity * option.deviationVega * Math.sqrt(years),
    theta: years === 0 ? 0 : (-annuity * option.deviationVega * vol) / (2 * Math.sqrt(years)),
  };
}

export function swaptionImpliedVol(swaption: ResolvedSwaption, price: number, type: VolatilityType): number {
  return impliedVolatility((vol) => swaptionPrice(swaption, vol, type), price, type.law === "normal" ? 0.01 : 0.3);
}
