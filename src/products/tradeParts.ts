/** What the terms of every product resolve into. Simulation and the valuation of flows need to know nothing else. */
import type { RateIndex } from "../market/indices";
import type { Market } from "../market/market";
import type { Day } from "../time/day";
import type { CurveNames, Strip } from "./flows";
import type { Coupon } from "./legs";
import type { TradeOption } from "./options";

export interface TradeParts {
  /** The currency in which the trade is valued. */
  readonly currency: string;
  readonly discountCurves: readonly string[];
  readonly assetClass: "rates" | "fx" | "credit" | "equity" | "commodity";
  /** Today's notional, in `notionalCurrency`. */
  readonly notional: number;
  readonly notionalCurrency: string;
  readonly lastPayDate: Day;
  readonly strips: readonly Strip<Coupon>[];
  readonly options: readonly TradeOption[];
  /** The name whose default it depends on. */
  readonly reference?: string;
  /** Whether it is live and is neither flows nor options on them, so that its type's own pricer values it. */
  readonly needsOwnPricer: boolean;
}

export function hasExpired({ strips, options, needsOwnPricer }: TradeParts): boolean {
  return !needsOwnPricer && options.length === 0 && strips.every(({ flows }) => flows.length === 0);
}

export function curveNamesOn(index: RateIndex, market: Market, discountIndex = index): CurveNames {
  const { currency, name } = index;
  return { currency, discountCurve: market.discountName(currency, discountIndex), projectionCurve: name };
}

/** A trade in one currency, with whatever `parts` it has. */
export function singleCurrencyParts(
  { currency, discountCurve }: CurveNames,
  notional: number,
  lastPayDate: Day,
  parts: Partial<Pick<TradeParts, "strips" | "options" | "needsOwnPricer" | "assetClass" | "reference">>,
): TradeParts {
  const { strips = [], options = [], needsOwnPricer = false, reference, assetClass = "rates" } = parts;
  return {
    currency,
    discountCurves: [discountCurve],
    assetClass,
    notional,
    notionalCurrency: currency,
    lastPayDate,
    strips,
    options,
    reference,
    needsOwnPricer,
  };
}

/** A trade that is one set of coupons on an index. */
export function couponParts(index: RateIndex, market: Market, flows: readonly Coupon[], lastPayDate: Day): TradeParts {
  const curveNames = curveNamesOn(index, market);
  return singleCurrencyParts(curveNames, Math.abs(flows.at(0)?.notional ?? 0), lastPayDate, {
    strips: [{ ...curveNames, flows }],
  });
}
