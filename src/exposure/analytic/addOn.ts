/** Basel's current exposure method, as a flat exposure to the last maturity. */
import type { Market } from "../../market/market";
import { sum } from "../../math/arrays";
import { tradeValue } from "../../models/tradeValue";
import type { ResolvedTrade } from "../../products/trade";
import { addMonths } from "../../time/day";

/** Of notional, for a remaining life of up to one year, up to five, and more (Basel II, annex 4). */
const FACTORS = { rates: [0, 0.005, 0.015], fx: [0.01, 0.05, 0.075], credit: [0.1, 0.1, 0.1] } as const;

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
  const gross = sum(trades, ({ assetClass, notional, notionalCurrency, lastPayDate, strips, options }) => {
    // An option that the other side holds, and that delivers no swap, can never leave them owing.
    const cannotOwe =
      strips.every(({ flows }) => flows.every(({ fixed, floating }) => !floating && sign * fixed <= 0)) &&
      options.every(({ position, kind, delivers }) => position !== sign && !(kind === "swaption" && delivers));
    const band = [12, 60].filter((months) => lastPayDate > addMonths(market.asOf, months)).length;
    return cannotOwe ? 0 : FACTORS[assetClass][band] * notional * market.exchangeRate(notionalCurrency, reporting);
  });
  const [net, positive] = [
    Math.max(
      sum(values, (value) => value),
      0,
    ),
    sum(values, (value) => Math.max(value, 0)),
  ];
  return net + gross * (0.4 + 0.6 * (positive > 0 ? net / positive : 1));
}
