/** A book's trades in groups, held for revaluing many times. */
import type { BookedTrade } from "../../../book/trades";
import { GroupBuilder, type Groups } from "../../../risk/bookRisk";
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

/** Any bad trade fails the whole. */
export function groupTrades<Name>(
  { rows, market, options }: Book,
  nameOf: (trade: BookedTrade, row: TradeRow) => Name,
): Groups<Name> {
  const builder = new GroupBuilder<Name>(market, options.currency);
  eachTrade(rows, market, (trade, row) => builder.add(nameOf(trade, row), trade.resolved));
  return builder.groups;
}
