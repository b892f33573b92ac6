/** Garman and Kohlhagen's model (1983). Prices are in domestic currency for one unit of foreign, and rates are continuous. */
import { black, impliedVolatility, type OptionSign } from "../math/optionFormulas";

export interface FxMarket {
  /** Domestic units for one foreign unit. */
  readonly spot: number;
  readonly years: number;
  readonly domesticRate: number;
  readonly foreignRate: number;
}

export interface FxOption extends FxMarket {
  readonly sign: OptionSign;
  readonly strike: number;
}

export function fxForward({ spot, years, domesticRate, foreignRate }: FxMarket): number {
  return spot * Math.exp((domesticRate - foreignRate) * years);
}

type Greek = "price" | "delta" | "gamma" | "vega" | "theta" | "rhoDomestic" | "rhoForeign";

/** Each Greek is per unit change of its input; theta is per year that passes. Delta is the spot delta, without the premium. */
export function fxGreeks(option: FxOption, vol: number): Record<Greek, number> {
  const { sign, spot, strike, years, domesticRate, foreignRate } = option;
  const forward = fxForward(option);
  const discount = Math.exp(-domesticRate * years);
  const { value, delta, gamma, strikeDelta, deviationVega } = black(sign, forward, strike, vol * Math.sqrt(years));
  // The price is the sum of these two holdings, of foreign and of domestic currency.
  const foreignLeg = discount * forward * delta;
  const domesticLeg = discount * strike * strikeDelta;
  const decay = years === 0 ? 0 : (discount * deviationVega * vol) / (2 * Math.sqrt(years));
  return {
    price: discount * value,
    delta: foreignLeg / spot,
    gamma: discount * gamma * (forward / spot) ** 2,
    vega: discount * deviationVega * Math.sqrt(years),
    theta: foreignRate * foreignLeg + domesticRate * domesticLeg - decay,
    rhoDomestic: -years * domesticLeg,
    rhoForeign: -years * foreignLeg,
  };
}

export function fxImpliedVol(option: FxOption, price: number): number {
  return impliedVolatility((vol) => fxGreeks(option, vol).price, price, 0.1);
}
