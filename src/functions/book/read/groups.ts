/** A book's trades in groups, held for revaluing many times. */
import type { BookedTrade } from "../../../book/trades";
import { fallbackCurrency } from "../../../book/trades";
import type { Market } from "../../../market/market";
import { remember } from "../../../math/arrays";
import { Portfolio } from "../../../risk/portfolio";
import { eachTrade, type Book } from "./book";
import type { TradeRow } from "./tradesTable";

/** What every trade has, whether or not its table has the column. */
export const TRADE_ATTRIBUTES = {
  id: (_, { id }) => id,
  type: ({ resolved }) => resolved.type,
  counterparty: ({ counterparty }) => counterparty ?? "",
  nettingSet: ({ nettingSet }) => nettingSet ?? "",
  currency: ({ resolved }) => resolved.currency,
} satisfies Record<string, (trade: BookedTrade, row: TradeRow) => string | number>;

export interface Groups<Name> {
  /** In order of first appearance. */
  readonly names: readonly Name[];
  /** In the reporting currency. */
  readonly values: (market: Market) => number[];
  readonly currency: string;
}

/** Any bad trade fails the whole. */
export function groupTrades<Name>(
  { rows, market, options }: Book,
  nameOf: (trade: BookedTrade, row: TradeRow) => Name,
): Groups<Name> {
  let reporting = options.currency;
  const portfolios = new Map<Name, Portfolio>();
  eachTrade(rows, market, (trade, row) => {
    reporting ??= trade.resolved.currency;
    const currency = reporting;
    remember(portfolios, nameOf(trade, row), () => new Portfolio(currency)).add(trade.resolved, market);
  });
  const all = [...portfolios.values()];
  return {
    names: [...portfolios.keys()],
    values: (on) => all.map((portfolio) => portfolio.value(on)),
    currency: reporting ?? fallbackCurrency(market),
  };
}
