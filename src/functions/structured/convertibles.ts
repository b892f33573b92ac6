import { summaryOf } from "../../cells/cells";
import { convertibleGreeks as greeksOf } from "../../pricers/convertible/greeks";
import { convertiblePrice as gridPrice } from "../../pricers/convertible/grid";
import { treePrice } from "../../pricers/convertible/tree";
import { readConvertibleCall } from "./read/convertibleCall";

/**
 * The dirty price of one convertible bond, with its coupons, calls and puts. The issuer's spread is charged on the part that is paid in cash.
 * @customfunction CONVERTIBLE.PRICE
 * @param terms Keys and values: face, conversionRatio, years (or maturity and asOf), coupon, frequency, redemption, callPrice, callStart, callTrigger, softCallEnd, putPrice, putDates, and more.
 * @param spot The share's price.
 * @param vol The share's volatility, such as 0.3.
 * @param rate A continuous rate, or a table from CURVE.BOOTSTRAP.
 * @param spread The issuer's continuous spread, or a table from CREDIT.BOOTSTRAP or CREDIT.CURVE.
 * @param [options] dividendYield, discounting (split, single), callCash, asOf, refinement; or steps, for the price on a binomial tree.
 */
export function convertiblePrice(
  terms: unknown[][],
  spot: unknown,
  vol: unknown,
  rate: unknown[][],
  spread: unknown[][],
  options?: unknown[][],
): number {
  const { bond, market, steps, refinement } = readConvertibleCall({ terms, spot, vol, rate, spread, options });
  return steps ? treePrice(bond, market, steps) : gridPrice(bond, market, refinement);
}

/**
 * A convertible's price, clean price, parity and bond floor, with delta, gamma, vega, theta and rhos: per bond, per unit change and per year.
 * @customfunction CONVERTIBLE.GREEKS
 * @param terms Keys and values: face, conversionRatio, years (or maturity and asOf), coupon, frequency, redemption, callPrice, callStart, callTrigger, softCallEnd, putPrice, putDates, and more.
 * @param spot The share's price.
 * @param vol The share's volatility, such as 0.3.
 * @param rate A continuous rate, or a table from CURVE.BOOTSTRAP.
 * @param spread The issuer's continuous spread, or a table from CREDIT.BOOTSTRAP or CREDIT.CURVE.
 * @param [options] dividendYield, discounting (split, single), callCash, asOf, refinement; or steps, for the price on a binomial tree.
 */
export function convertibleGreeks(
  terms: unknown[][],
  spot: unknown,
  vol: unknown,
  rate: unknown[][],
  spread: unknown[][],
  options?: unknown[][],
): unknown[][] {
  const { bond, market, steps, refinement, notional } = readConvertibleCall({
    terms,
    spot,
    vol,
    rate,
    spread,
    options,
  });
  const greeks = greeksOf(bond, market, refinement, steps ? treePrice(bond, market, steps) : undefined);
  return summaryOf({ ...greeks, ...(notional && { mtm: (greeks.price * notional) / bond.face }) });
}
