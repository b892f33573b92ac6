/** What the capital rules need to know of a default swap, on one name or on an index. */
import type { Market } from "../market/market";
import { isQuotedWhole, membershipOf } from "../market/poolMembers";
import type { ResolvedTrade } from "../products/trade";

export interface Protection {
  /** The reference name, or the index. */
  readonly name: string;
  readonly isIndex: boolean;
  /** The notional is in the reporting currency, without the names that have defaulted. */
  readonly notional: number;
  /** +1 if it is bought. */
  readonly side: 1 | -1;
}

export type DefaultSwap = ResolvedTrade<"cds" | "cdsindex">;

export function isDefaultSwap(trade: ResolvedTrade): trade is DefaultSwap {
  return trade.type === "cds" || trade.type === "cdsindex";
}

export function protectionOf({ type, terms, notional }: DefaultSwap, market: Market, reporting: string): Protection {
  return {
    name: terms.underlying,
    isIndex: type === "cdsindex",
    notional: notional * market.exchangeRate(terms.currency, reporting),
    side: terms.side,
  };
}

/** The names whose spreads a hedge is valued on: an index's own if it is quoted, and otherwise its members'. */
export function spreadNames(trade: ResolvedTrade, market: Market): string[] {
  if (!isDefaultSwap(trade)) return [];
  const { underlying } = trade.terms;
  if (trade.type === "cds" || isQuotedWhole(market, underlying)) return [underlying];
  return membershipOf(market, underlying)?.alive.map(({ name }) => name) ?? [underlying];
}
