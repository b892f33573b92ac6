/** Any column of a trades table, also one that no product reads, such as a desk. */
import { at, InputError } from "../../errors";
import { remember } from "../../math/arrays";
import { TRADE_ATTRIBUTES } from "../book/groups";
import type { BookedTrade, TradeRow } from "../book/tradesTable";
import { isBlank, isBlankOrZero, keyword, nameKey, readText, show, type Range } from "../cells";
import { nearest } from "../choices";

type Group = (trade: BookedTrade, row: TradeRow) => string;

/** The name of the group whose cells are blank. */
const BLANK = "(blank)";

function headerOf(trades: Range): readonly unknown[] {
  const has = (row: readonly unknown[], name: string): boolean =>
    row.some((cell) => typeof cell === "string" && keyword(cell) === name);
  return trades.find((row) => has(row, "type") && has(row, "notional")) ?? [];
}

/** Each trade's cell in a column. There is none if the table lacks the column. */
export function tradeColumn(trades: Range, name: string): ((row: TradeRow) => unknown) | undefined {
  const keys = headerOf(trades).map((cell) =>
    isBlankOrZero(cell) || typeof cell === "object" ? "" : keyword(readText(cell)),
  );
  const [id, column] = [keys.indexOf("id"), keys.indexOf(keyword(name))];
  if (column < 0) return undefined;
  if (keys.lastIndexOf(keyword(name)) !== column) throw new InputError(`trades has two ${name} columns. Keep one.`);
  // Ids are unique, but a title or a repeated header may look like one. Such a row has no notional.
  const notional = keys.indexOf("notional");
  const cells = new Map<unknown, unknown>();
  for (const row of trades) {
    const key = typeof row[id] === "string" ? row[id].trim() : row[id];
    if (!isBlankOrZero(row[notional]) && row[notional] !== headerOf([row])[notional]) cells.set(key, row[column]);
  }
  return (row) => cells.get(row.id);
}

function groupByColumn(trades: Range, name: string): Group {
  const attribute = Object.entries(TRADE_ATTRIBUTES).find(([key]) => keyword(key) === keyword(name));
  if (attribute) return (trade, row) => String(attribute[1](trade, row)) || BLANK;
  const cellOf = tradeColumn(trades, name);
  if (!cellOf) {
    const known = [...headerOf(trades).filter((cell) => typeof cell === "string" && !isBlank(cell)), "class"];
    throw new InputError(`by: trades has no column ${show(name)}. Did you mean ${nearest(name, known as string[])}?`);
  }
  return (_, row) => {
    const cell = cellOf(row);
    return isBlankOrZero(cell) ? BLANK : typeof cell === "boolean" ? show(cell) : at(name, () => readText(cell));
  };
}

/** A trade's group, such as "Rates / swap". Names that differ only in case are one group, but ids are not. */
export function groupNamer(trades: Range, columns: readonly string[]): Group {
  const parts = columns.map((name): Group => {
    const [group, spellings] = [groupByColumn(trades, name), new Map<string, string>()];
    if (keyword(name) === "id") return group;
    return (trade, row) => {
      const text = group(trade, row);
      return remember(spellings, nameKey(text), () => text);
    };
  });
  return (trade, row) => parts.map((part) => part(trade, row)).join(" / ");
}
