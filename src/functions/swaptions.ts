import {
  resolveSwaption,
  swaptionGreeks as greeksOf,
  swaptionImpliedVol as impliedVolOf,
  swaptionPrice as priceOf,
} from "../products/swaption";
import { dv01 } from "../risk/dv01";
import { summaryOf } from "../tables/cells";
import { argument } from "../tables/fields";
import { readNumber } from "../tables/numbers";
import { readSwaption } from "../tables/swaptionTerms";

/**
 * The price of a European swaption, by Bachelier's formula or Black's.
 * @customfunction SWAPTION.PRICE
 * @param curve The index's curve, from CURVE.BOOTSTRAP.
 * @param side payer or receiver: the fixed side that we have the right to take.
 * @param notional A positive amount.
 * @param strike The swap's fixed rate as a decimal, or atm.
 * @param expiry A date, or a tenor from the valuation date.
 * @param tenor The length of the swap, which starts a spot lag after expiry.
 * @param vol A decimal: normal, such as 0.008, unless volType says lognormal.
 * @param [discountCurve] Discounts the flows. Without it, the curve that discounted the quotes of the first curve.
 * @param [options] volType (normal, lognormal), shift, settlement (physical, cash), spread, and the swap's conventions.
 */
export function swaptionPrice(
  curve: unknown[][],
  side: unknown,
  notional: unknown,
  strike: unknown,
  expiry: unknown,
  tenor: unknown,
  vol: unknown,
  discountCurve?: unknown[][],
  options?: unknown[][],
): number {
  const { terms, curves, volType, readVol } = readSwaption({
    curve,
    side,
    notional,
    strike,
    expiry,
    tenor,
    discountCurve,
    options,
  });
  return priceOf(resolveSwaption(terms, curves), readVol(vol), volType);
}

/**
 * A swaption's price; delta and gamma per unit of forward rate, vega per unit of volatility and theta per year, with the annuity held still; and dv01 per basis point on every quote.
 * @customfunction SWAPTION.GREEKS
 * @param curve The index's curve, from CURVE.BOOTSTRAP.
 * @param side payer or receiver: the fixed side that we have the right to take.
 * @param notional A positive amount.
 * @param strike The swap's fixed rate as a decimal, or atm.
 * @param expiry A date, or a tenor from the valuation date.
 * @param tenor The length of the swap, which starts a spot lag after expiry.
 * @param vol A decimal: normal, such as 0.008, unless volType says lognormal.
 * @param [discountCurve] Discounts the flows. Without it, the curve that discounted the quotes of the first curve.
 * @param [options] volType (normal, lognormal), shift, settlement (physical, cash), spread, and the swap's conventions.
 */
export function swaptionGreeks(
  curve: unknown[][],
  side: unknown,
  notional: unknown,
  strike: unknown,
  expiry: unknown,
  tenor: unknown,
  vol: unknown,
  discountCurve?: unknown[][],
  options?: unknown[][],
): unknown[][] {
  const { terms, curves, volType, readVol } = readSwaption({
    curve,
    side,
    notional,
    strike,
    expiry,
    tenor,
    discountCurve,
    options,
  });
  const sigma = readVol(vol);
  const swaption = resolveSwaption(terms, curves);
  const struck = { ...terms, strike: swaption.strike };
  return summaryOf({
    ...greeksOf(swaption, sigma, volType),
    dv01: dv01((shifted) => priceOf(resolveSwaption(struck, shifted), sigma, volType), curves),
    forward: swaption.forward,
    strike: swaption.strike,
    annuity: swaption.annuity,
    expiry: swaption.expiry,
    years: swaption.years,
  });
}

/**
 * The volatility, normal unless volType says lognormal, at which a swaption has a given price.
 * @customfunction SWAPTION.IMPLIEDVOL
 * @param curve The index's curve, from CURVE.BOOTSTRAP.
 * @param side payer or receiver: the fixed side that we have the right to take.
 * @param notional A positive amount.
 * @param strike The swap's fixed rate as a decimal, or atm.
 * @param expiry A date, or a tenor from the valuation date.
 * @param tenor The length of the swap, which starts a spot lag after expiry.
 * @param price The premium for the whole notional, valued today.
 * @param [discountCurve] Discounts the flows. Without it, the curve that discounted the quotes of the first curve.
 * @param [options] volType (normal, lognormal), shift, settlement (physical, cash), spread, and the swap's conventions.
 */
export function swaptionImpliedVol(
  curve: unknown[][],
  side: unknown,
  notional: unknown,
  strike: unknown,
  expiry: unknown,
  tenor: unknown,
  price: unknown,
  discountCurve?: unknown[][],
  options?: unknown[][],
): number {
  const { terms, curves, volType } = readSwaption({
    curve,
    side,
    notional,
    strike,
    expiry,
    tenor,
    discountCurve,
    options,
  });
  return impliedVolOf(resolveSwaption(terms, curves), argument("price", price, readNumber), volType);
}
