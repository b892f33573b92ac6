/** FX trades of a book. Amounts are in the base currency, and values in the quote currency. The spot is taken as today's rate. */
import type { Market } from "../market/market";
import { baseOf, quoteOf } from "../market/pairs";
import type { Day } from "../time/day";
import type { CurveNames, Strip } from "./flows";
import { principal, type Coupon } from "./legs";
import type { OptionOnCurrency } from "./options";
import type { TradeParts } from "./tradeParts";

export interface FxForwardTerms {
  readonly pair: string;
  /** +1 if we buy, -1 if we sell. */
  readonly side: 1 | -1;
  readonly notional: number;
  readonly strike: number;
  readonly delivery: Day;
}

export function pairCurveNames(pair: string, market: Market): CurveNames[] {
  const names = market.pairDiscountNames(pair);
  return [baseOf(pair), quoteOf(pair)].map((currency, i) => ({ currency, discountCurve: names[i] }));
}

export function pairParts(
  { pair, notional }: Pick<FxForwardTerms, "pair" | "notional">,
  market: Market,
  lastPayDate: Day,
  { strips = [], options = [] }: Partial<Pick<TradeParts, "strips" | "options">>,
): TradeParts {
  const discountCurves = pairCurveNames(pair, market).map(({ discountCurve }) => discountCurve);
  return {
    currency: quoteOf(pair),
    discountCurves,
    assetClass: "fx",
    notional,
    notionalCurrency: baseOf(pair),
    lastPayDate,
    strips,
    options,
    needsOwnPricer: false,
  };
}

function exchange({ pair, side, notional, strike, delivery }: FxForwardTerms, market: Market): Strip<Coupon>[] {
  const amounts = [side * notional, -side * notional * strike];
  return pairCurveNames(pair, market).map((curveNames, i) => ({
    ...curveNames,
    flows: principal(delivery, amounts[i], market.asOf),
  }));
}

export function fxForwardParts(terms: FxForwardTerms, market: Market): TradeParts {
  return pairParts(terms, market, terms.delivery, { strips: exchange(terms, market) });
}

export interface FxOptionTerms extends FxForwardTerms {
  /** +1 for a call on the base currency, -1 for a put. */
  readonly sign: 1 | -1;
  readonly expiry: Day;
  /** The trade's own volatility, which replaces the market's. */
  readonly vol?: number;
}

/** Once an option has expired, whatever was exercised is a forward, which is booked as one. */
export function fxOptionParts(terms: FxOptionTerms, market: Market): TradeParts {
  const { pair, side, sign, strike, expiry, delivery, vol } = terms;
  if (expiry < market.asOf || delivery <= market.asOf) return pairParts(terms, market, expiry, {});
  const underlying = exchange({ ...terms, side: sign }, market);
  const option: OptionOnCurrency = {
    kind: "fxoption",
    position: side,
    sign,
    strike,
    expiry,
    underlying,
    delivers: true,
    pair,
    vol,
  };
  return pairParts(terms, market, delivery, { options: [option] });
}
