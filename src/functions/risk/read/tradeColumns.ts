/** Any column of a trades table, also one that no product reads, such as a desk. */
import type { BookedTrade } from "../../../book/trades";
import { isBlank, isBlankOrZero, keyword, readText, show, type CellRange } from "../../../cells/cells";
import { didYouMean } from "../../../cells/choices";
import { at, InputError } from "../../../errors";
import { remember } from "../../../math/arrays";
import { nameKey } from "../../../names";
import { TRADE_ATTRIBUTES } from "../../book/read/groups";
import type { TradeRow } from "../../book/read/tradesTable";

type Group = (trade: BookedTrade, row: TradeRow) => string;

/** The name of the group whose cells are blank. */
const BLANK = "(blank)";

export interface TradeColumns {
  readonly headings: readonly string[];
  /** Each trade's cell in a column, by its heading or by Keel's name for it. There is none if the table lacks it. */
  readonly find: (name: string) => ((row: TradeRow) => unknown) | undefined;
}

/** The columns of a book's rows, of which there is at least one. */
export function tradeColumns(rows: readonly TradeRow[], trades: CellRange): TradeColumns {
  const { header: read, headerRow } = rows[0].table;
  const header = trades[headerRow - 1];
  const known = new Map([...read.columns].map(([name, { position }]) => [keyword(name), position]));
  const keys = header.map((cell) => (typeof cell === "string" || typeof cell === "number" ? keyword(`${cell}`) : ""));
  return {
    headings: header.filter((cell): cell is string => typeof cell === "string" && !isBlank(cell)),
    find: (name) => {
      const key = keyword(name);
      const position = known.get(key) ?? keys.indexOf(key);
      if (position < 0 || key === "") return undefined;
      if (!known.has(key) && keys.lastIndexOf(key) > position)
        throw new InputError(`trades has two ${name} columns. Keep one.`);
      return ({ row }) => row.cells[position];
    },
  };
}

function groupByColumn(table: TradeColumns, name: string): Group {
  const attribute = Object.entries(TRADE_ATTRIBUTES).find(([key]) => keyword(key) === keyword(name));
  if (attribute) return (trade, row) => String(attribute[1](trade, row)) || BLANK;
  const cellOf = table.find(name);
  if (!cellOf) {
    const guess = didYouMean(name, [...table.headings, "class"]);
    throw new InputError(`by: trades has no column ${show(name)}.${guess}`, { reason: "unknownWord", field: "by" });
  }
  return (_, row) => {
    const cell = cellOf(row);
    if (isBlankOrZero(cell)) return BLANK;
    return typeof cell === "boolean" ? show(cell) : at(name, () => readText(cell));
  };
}

/** A trade's group, such as "Rates / swap". Names that differ only in case are one group, but ids are not. */
export function groupNamer(table: TradeColumns, columns: readonly string[]): Group {
  const parts = columns.map((name): Group => {
    const group = groupByColumn(table, name);
    const spellings = new Map<string, string>();
    if (keyword(name) === "id") return group;
    return (trade, row) => {
      const text = group(trade, row);
      return remember(spellings, nameKey(text), () => text);
    };
  });
  return (trade, row) => parts.map((part) => part(trade, row)).join(" / ");
}
