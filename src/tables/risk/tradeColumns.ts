/** Any column of a trades table, also one that no product reads, such as a desk. */
import { at, InputError } from "../../errors";
import { remember } from "../../math/arrays";
import { TRADE_ATTRIBUTES } from "../book/groups";
import { shapeOfTrades, type BookedTrade, type TradeRow } from "../book/tradesTable";
import { isBlank, isBlankOrZero, keyword, nameKey, readText, show, type Range } from "../cells";
import { nearest } from "../choices";
import { Vocabulary } from "../headers";

type Group = (trade: BookedTrade, row: TradeRow) => string;

/** The name of the group whose cells are blank. */
const BLANK = "(blank)";

export interface TradeColumns {
  readonly headings: readonly string[];
  /** Each trade's cell in a column, by its heading or by Keel's name for it. There is none if the table lacks it. */
  readonly find: (name: string) => ((row: TradeRow) => unknown) | undefined;
}

/** Of a table that has been read as trades without an error. */
export function tradeColumns(trades: Range): TradeColumns {
  const vocabulary = new Vocabulary(shapeOfTrades(trades));
  const start = trades.filter((row) => !row.every(isBlankOrZero)).slice(0, 100);
  const header = start.reduce((best, row) => (vocabulary.score(row) > vocabulary.score(best) ? row : best));
  const known = new Map([...vocabulary.read(header).columns].map(([name, { position }]) => [keyword(name), position]));
  const keys = header.map((cell) => (typeof cell === "string" || typeof cell === "number" ? keyword(`${cell}`) : ""));
  // Ids are unique, but a title or a repeated header may look like one. Such a row has no notional.
  const [id = -1, notional = -1] = [known.get("id"), known.get("notional")];
  const rows = new Map(
    trades
      .filter((row) => !isBlankOrZero(row[notional]) && row[notional] !== header[notional])
      .map((row) => [String(row[id]).trim(), row]),
  );
  return {
    headings: header.filter((cell): cell is string => typeof cell === "string" && !isBlank(cell)),
    find: (name) => {
      const key = keyword(name);
      const position = known.get(key) ?? keys.indexOf(key);
      if (position < 0 || key === "") return undefined;
      if (!known.has(key) && keys.lastIndexOf(key) > position)
        throw new InputError(`trades has two ${name} columns. Keep one.`);
      return (row) => rows.get(String(row.id))?.[position];
    },
  };
}

function groupByColumn(table: TradeColumns, name: string): Group {
  const attribute = Object.entries(TRADE_ATTRIBUTES).find(([key]) => keyword(key) === keyword(name));
  if (attribute) return (trade, row) => String(attribute[1](trade, row)) || BLANK;
  const cellOf = table.find(name);
  if (!cellOf) {
    const guess = nearest(name, [...table.headings, "class"]);
    throw new InputError(`by: trades has no column ${show(name)}. Did you mean ${guess}?`);
  }
  return (_, row) => {
    const cell = cellOf(row);
    return isBlankOrZero(cell) ? BLANK : typeof cell === "boolean" ? show(cell) : at(name, () => readText(cell));
  };
}

/** A trade's group, such as "Rates / swap". Names that differ only in case are one group, but ids are not. */
export function groupNamer(table: TradeColumns, columns: readonly string[]): Group {
  const parts = columns.map((name): Group => {
    const [group, spellings] = [groupByColumn(table, name), new Map<string, string>()];
    if (keyword(name) === "id") return group;
    return (trade, row) => {
      const text = group(trade, row);
      return remember(spellings, nameKey(text), () => text);
    };
  });
  return (trade, row) => parts.map((part) => part(trade, row)).join(" / ");
}
