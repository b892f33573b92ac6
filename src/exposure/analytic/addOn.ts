/** Basel's current exposure method, as a flat exposure to the last maturity. */
import type { Market } from "../../market/market";
import { sum } from "../../math/arrays";
import { tradeValue } from "../../pricers/tradeValue";
import { deliversSwap } from "../../products/options";
import type { ResolvedTrade } from "../../products/trade";
import { addMonths } from "../../time/day";

/** The factors are shares of notional, for a remaining life of up to one year, up to five, and more (Basel II, annex 4 and paragraph 707). */
export const ADD_ON_FACTORS = {
  rates: [0, 0.005, 0.015],
  fx: [0.01, 0.05, 0.075],
  equity: [0.06, 0.08, 0.1],
  preciousMetals: [0.07, 0.07, 0.08],
  commodity: [0.1, 0.12, 0.15],
  credit: [0.1, 0.1, 0.1],
  qualifyingCredit: [0.05, 0.05, 0.05],
} as const;

/** The share of a gross add-on that netting never removes. */
export const UNNETTED_SHARE = 0.4;

/** The net-to-gross ratio of trades' values, and the share of their gross add-on that netting leaves. */
export function nettingOf(values: readonly number[]): { ngr: number; share: number } {
  const positive = sum(values, (value) => Math.max(value, 0));
  const ngr = positive > 0 ? Math.max(sum(values, Number), 0) / positive : 1;
  return { ngr, share: UNNETTED_SHARE + (1 - UNNETTED_SHARE) * ngr };
}

/** An option that the other side holds, and that delivers no swap, can never leave them owing. `sign` is +1 for the counterparty. */
export function cannotOwe({ strips, options, needsOwnPricer }: ResolvedTrade, sign: 1 | -1): boolean {
  return (
    !needsOwnPricer &&
    strips.every(({ flows }) => flows.every(({ fixed, floating }) => !floating && sign * fixed <= 0)) &&
    options.every((option) => option.position !== sign && !deliversSwap(option))
  );
}

/** The exposure at the counterparty's default (`sign` +1) or at ours (-1), in the reporting currency. */
export function currentExposure(
  trades: readonly ResolvedTrade[],
  market: Market,
  reporting: string,
  sign: 1 | -1,
): number {
  const values = trades.map(
    (trade) => sign * tradeValue(trade, market) * market.exchangeRate(trade.currency, reporting),
  );
  const gross = sum(trades, (trade) => {
    const { assetClass, notional, notionalCurrency, lastPayDate } = trade;
    const band = [12, 60].filter((months) => lastPayDate > addMonths(market.asOf, months)).length;
    const factors = ADD_ON_FACTORS[assetClass];
    return cannotOwe(trade, sign) ? 0 : factors[band] * notional * market.exchangeRate(notionalCurrency, reporting);
  });
  return Math.max(sum(values, Number), 0) + gross * nettingOf(values).share;
}
