/** What the capital rules need to know of a default swap, on one name or on an index. */
import type { Market } from "../market/market";
import { membershipOf } from "../products/credit/marketPool";
import type { ResolvedTrade } from "../products/trade";

export interface Protection {
  /** The reference name, or the index. */
  readonly name: string;
  readonly isIndex: boolean;
  /** In the reporting currency, without the names that have defaulted. */
  readonly notional: number;
  /** +1 if it is bought. */
  readonly side: 1 | -1;
}

export function protectionOf(trade: ResolvedTrade, market: Market, reporting: string): Protection {
  const { reference = "", pool, lines, notional, currency } = trade;
  const worth = lines?.(market).find(({ leg }) => leg === "protection")?.value ?? 0;
  return {
    name: pool ?? reference,
    isIndex: pool !== undefined,
    notional: notional * market.exchangeRate(currency, reporting),
    // Protection on a name that cannot default is worth zero, which still has the sign of its side.
    side: worth < 0 || Object.is(worth, -0) ? -1 : 1,
  };
}

/** The names whose spreads a trade is valued on: an index's own if it is quoted, and otherwise its members'. */
export function spreadNames({ reference, pool }: ResolvedTrade, market: Market): string[] {
  if (pool === undefined) return reference === undefined ? [] : [reference];
  const { quotes, rating } = market.quotes.credit(pool);
  const members = quotes.size > 0 || rating !== undefined ? undefined : membershipOf(market, pool)?.alive;
  return members?.map(({ name }) => name) ?? [pool];
}
