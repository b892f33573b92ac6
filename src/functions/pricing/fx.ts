import { summaryOf } from "../../cells/cells";
import { argument } from "../../cells/fields";
import { readNumber } from "../../cells/numbers";
import { readOptions } from "../../cells/options";
import { readLognormalVol } from "../../cells/quantities";
import { fxForward as forwardOf, fxGreeks as greeksOf, fxImpliedVol as impliedVolOf } from "../../pricers/fxOption";
import { readFxMarket, readFxOption } from "./read/fxTerms";

/**
 * The Garman-Kohlhagen price of a European FX option, in domestic currency for one unit of foreign.
 * @customfunction FX.GK
 * @param optionType call or put, on the foreign currency.
 * @param spot Units of domestic currency for one unit of foreign.
 * @param strike In the units of the spot.
 * @param years The time to expiry.
 * @param domesticRate Continuously compounded, as a decimal.
 * @param foreignRate Continuously compounded, as a decimal.
 * @param vol Lognormal, as a decimal, such as 0.1.
 * @param [options] allowExtreme.
 */
export function fxGk(
  optionType: unknown,
  spot: unknown,
  strike: unknown,
  years: unknown,
  domesticRate: unknown,
  foreignRate: unknown,
  vol: unknown,
  options?: unknown[][],
): number {
  const { reading } = readOptions(options, []);
  const option = readFxOption({ optionType, spot, strike, years, domesticRate, foreignRate }, reading);
  return greeksOf(option, argument("vol", vol, readLognormalVol, reading)).price;
}

/**
 * An FX option's price; delta and gamma per unit of spot; vega per unit of volatility; theta per year; rhoDomestic and rhoForeign per unit of rate.
 * @customfunction FX.GREEKS
 * @param optionType call or put, on the foreign currency.
 * @param spot Units of domestic currency for one unit of foreign.
 * @param strike In the units of the spot.
 * @param years The time to expiry.
 * @param domesticRate Continuously compounded, as a decimal.
 * @param foreignRate Continuously compounded, as a decimal.
 * @param vol Lognormal, as a decimal, such as 0.1.
 * @param [options] allowExtreme.
 */
export function fxGreeks(
  optionType: unknown,
  spot: unknown,
  strike: unknown,
  years: unknown,
  domesticRate: unknown,
  foreignRate: unknown,
  vol: unknown,
  options?: unknown[][],
): unknown[][] {
  const { reading } = readOptions(options, []);
  const option = readFxOption({ optionType, spot, strike, years, domesticRate, foreignRate }, reading);
  return summaryOf(greeksOf(option, argument("vol", vol, readLognormalVol, reading)));
}

/**
 * The volatility at which an FX option has a given Garman-Kohlhagen price.
 * @customfunction FX.IMPLIEDVOL
 * @param optionType call or put, on the foreign currency.
 * @param spot Units of domestic currency for one unit of foreign.
 * @param strike In the units of the spot.
 * @param years The time to expiry.
 * @param domesticRate Continuously compounded, as a decimal.
 * @param foreignRate Continuously compounded, as a decimal.
 * @param price In domestic currency for one unit of foreign.
 * @param [options] allowExtreme.
 */
export function fxImpliedVol(
  optionType: unknown,
  spot: unknown,
  strike: unknown,
  years: unknown,
  domesticRate: unknown,
  foreignRate: unknown,
  price: unknown,
  options?: unknown[][],
): number {
  const { reading } = readOptions(options, []);
  const option = readFxOption({ optionType, spot, strike, years, domesticRate, foreignRate }, reading);
  return impliedVolOf(option, argument("price", price, readNumber));
}

/**
 * The forward exchange rate, by interest rate parity.
 * @customfunction FX.FORWARD
 * @param spot Units of domestic currency for one unit of foreign.
 * @param years The time to delivery.
 * @param domesticRate Continuously compounded, as a decimal.
 * @param foreignRate Continuously compounded, as a decimal.
 * @param [options] allowExtreme.
 */
export function fxForward(
  spot: unknown,
  years: unknown,
  domesticRate: unknown,
  foreignRate: unknown,
  options?: unknown[][],
): number {
  return forwardOf(readFxMarket({ spot, years, domesticRate, foreignRate }, readOptions(options, []).reading));
}
