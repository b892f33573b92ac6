import { at, KeelError, toFailure, type Failure } from "../errors";
import { Market } from "../market/market";
import { resolveTrade, type ResolvedTrade } from "../products/trade";
import { readBookOptions, type BookInputs, type BookOptions } from "./bookOptions";
import { readDate } from "./dates";
import { argument } from "./fields";
import { readMarket } from "./marketTable";
import { readTrades, type BookedTrade, type TradeRow } from "./tradesTable";

export interface Position {
  readonly row: TradeRow;
  readonly trade: BookedTrade;
  readonly resolved: ResolvedTrade;
}

export interface Book {
  readonly options: BookOptions;
  readonly market: Market;
  readonly rows: readonly TradeRow[];
}

export function readBook(inputs: BookInputs): Book {
  const options = readBookOptions(inputs.options);
  const asOf = argument("asOf", inputs.asOf, readDate, options.reading);
  const rows = readTrades(inputs.trades, asOf, options.reading);
  return { options, rows, market: new Market(readMarket(inputs.market, asOf, options.reading)) };
}

/** The outcome of `action`, or what the user must put right. */
export function attempt<T>(place: string, action: () => T): T | Failure {
  try {
    return at(place, action);
  } catch (error) {
    if (error instanceof KeelError) return toFailure(error);
    throw error;
  }
}

export function positionOf(row: TradeRow, market: Market): Position | Failure {
  return attempt(row.place, () => {
    const trade = row.read();
    return { row, trade, resolved: resolveTrade(trade, market) };
  });
}
