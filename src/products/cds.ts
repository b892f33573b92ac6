import type { Market } from "../market/market";
import type { Day } from "../time/day";
import { singleCurrencyParts, type TradeParts } from "./tradeParts";

export interface CdsTerms {
  /** +1 if we buy protection, -1 if we sell it. */
  readonly side: 1 | -1;
  readonly notional: number;
  readonly coupon: number;
  readonly maturity: Day;
}

/** Protection of any kind, as a trade of a book. */
export interface CdsPosition extends CdsTerms {
  /** A reference name, or a pool. */
  readonly underlying: string;
  readonly currency: string;
}

/** `reference` is the one name whose default the trade depends on, if there is only one. */
export function protectionParts(terms: CdsPosition, market: Market, reference?: string): TradeParts {
  const { currency, notional, maturity } = terms;
  const curveNames = { currency, discountCurve: market.discountName(currency) };
  const needsOwnPricer = maturity > market.asOf;
  return singleCurrencyParts(curveNames, notional, maturity, { assetClass: "credit", reference, needsOwnPricer });
}

export function cdsParts(terms: CdsPosition, market: Market): TradeParts {
  return protectionParts(terms, market, terms.underlying);
}
