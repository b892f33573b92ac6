/** The trades of a book, once they are read and resolved. */
import type { Source } from "../errors";
import { Market } from "../market/market";
import type { ResolvedTrade } from "../products/trade";

export interface BookedTrade {
  readonly id: string | number;
  /** The source names the trade in messages. */
  readonly source: Source;
  readonly counterparty?: string;
  readonly nettingSet?: string;
  readonly resolved: ResolvedTrade;
}

/**
 * Visits each live trade of a book. Trades are handed on one at a time, since a large book's flows would not all fit
 * in memory. If any trade or visit fails, so does the whole: a total never leaves one out.
 */
export type Trades = (visit: (trade: BookedTrade) => void) => void;

/** The reporting currency of a book that has no live trade to take one from. */
export function fallbackCurrency(market: Market): string {
  return market.quotes.currencies().at(0) ?? "";
}
