import { isFailure, KeelError, toFailure, type Failure } from "../../errors";
import { Market } from "../../market/market";
import { readDate } from "../dates";
import { argument } from "../fields";
import { readMarket, type MarketTable } from "../market/marketTable";
import { readBookOptions, type BookInputs, type BookOptions } from "./bookOptions";
import { readTrades, type BookedTrade, type TradeRow } from "./tradesTable";

export type MarketInputs = Omit<BookInputs, "trades">;

export interface OpenMarket {
  readonly options: BookOptions;
  readonly table: MarketTable;
  readonly market: Market;
}

export interface Book extends OpenMarket {
  readonly rows: readonly TradeRow[];
}

export function openMarket(inputs: MarketInputs): OpenMarket {
  const options = readBookOptions(inputs.options);
  const asOf = argument("asOf", inputs.asOf, readDate, options.reading);
  const table = readMarket(inputs.market, asOf, options.reading, options.curves);
  return { options, table, market: new Market(table, options.curves) };
}

export function readBook(inputs: BookInputs): Book {
  const opened = openMarket(inputs);
  return { ...opened, rows: readTrades(inputs.trades, opened.table.reading) };
}

/** The outcome of `action`, or what the user must put right. The place is only worked out if it is needed. */
export function attempt<T>(where: { readonly place: string }, action: () => T): T | Failure {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof KeelError)) throw error;
    return { ...toFailure(error), message: `${where.place}: ${error.message}` };
  }
}

/** Visits every trade. If any fails, so does the whole, with the first error and the count: a total never leaves one out. */
export function eachTrade(
  rows: readonly TradeRow[],
  market: Market,
  visit: (trade: BookedTrade, row: TradeRow) => void,
): void {
  const failures = rows.map((row) => attempt(row, () => visit(row.read(market), row))).filter(isFailure);
  if (failures.length === 0) return;
  throw new KeelError(
    failures[0].error,
    failures[0].message + (failures.length > 1 ? ` ${failures.length} trades fail in all.` : ""),
  );
}
