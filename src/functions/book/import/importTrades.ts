/** Another system's trades as Keel's own table. */
import { isBlank, isErrorCell, type CellRange, type ResultCell, type ResultTable } from "../../../cells/cells";
import { readBoolean } from "../../../cells/choices";
import { looksLikeDate, parseDate } from "../../../cells/dates";
import type { Column } from "../../../cells/headings/shape";
import { readOptions } from "../../../cells/options";
import { attempt, isFailure, unlessRefused } from "../../../errors";
import { BOOK_KEYS } from "../read/bookOptions";
import { cellReader } from "../read/cellReaders";
import { DESK_COLUMNS, STATUS_COLUMNS, type TradeColumn } from "../read/tradeColumns";
import { readTrades, type TradeRow } from "../read/tradesTable";
import { applyMapping } from "./applyMapping";
import { TRADE_COLUMNS } from "./mapping";
import { unconverted } from "./unconverted";

/** The first columns of the result, as far as any trade has them. */
// prettier-ignore
const LEADING: readonly string[] = ["id", "type", "counterparty", "nettingSet", "underlying", "side", "notional", "strike", "start", "end"];
const ALWAYS: readonly string[] = ["id", "type", "underlying", "side", "notional", "end"];
const SETTLED: readonly string[] = [...DESK_COLUMNS, ...STATUS_COLUMNS];

type Cells = Map<string, ResultCell>;

/** Text that is a date becomes one, since the order of day and month may not be plain from what is left. */
function asGiven(cell: unknown, { row }: TradeRow): ResultCell {
  if (isBlank(cell)) return "";
  if (typeof cell === "object") return "#VALUE!";
  const isDate = typeof cell === "string" && /\D/.test(cell) && !isErrorCell(cell) && looksLikeDate(cell);
  return (isDate ? unlessRefused(() => parseDate(cell, row.fields.reading)) : undefined) ?? (cell as ResultCell);
}

/** A cell that cannot be read holds its error, so that no figure can come of the row. */
function keelCells(row: TradeRow, keys: readonly TradeColumn[]): Cells {
  const desk = attempt(row, () => row.plain());
  const fields = isFailure(desk) ? row.row.fields : desk.fields;
  const cells: Cells = new Map();
  for (const key of keys) {
    const cell = attempt(row, () => {
      const given = fields.cell(key);
      const isNothing = isBlank(given) || (given === 0 && fields.blanks === "zeroed");
      const reader = isFailure(desk) || given === 0 ? undefined : cellReader(key, desk.type, fields.cell("volType"));
      if (isNothing) return "";
      if (key === "id" || key === "counterparty" || key === "nettingSet")
        return typeof given === "object" ? "#VALUE!" : (given as ResultCell);
      const value = reader ? fields.required(key, reader) : asGiven(given, row);
      // Excel may hand a 0 on as it does a blank.
      return value === 0 && given !== 0 && /fixing|strike|rate/i.test(key) ? "0bp" : value;
    });
    cells.set(key, isFailure(cell) && row.death !== undefined ? "" : cell);
  }
  if (!isFailure(desk)) cells.set("type", desk.type);
  else if (row.death === undefined) cells.set("unsupported", desk.finding?.problem ?? desk.message);
  // The notional is in the base currency by now, and a column of currencies must not say otherwise.
  if (!isFailure(desk) && /^(fx|xccy)/.test(desk.type)) cells.set("currency", "");
  if (row.table.hasStatus) {
    const status = attempt(row, () => row.checkStatus());
    const life = row.death === undefined ? "live" : "cancelled";
    cells.set("status", isFailure(status) ? status : life);
  }
  return cells;
}

export interface ImportInputs {
  readonly table: CellRange;
  readonly mapping?: CellRange;
  readonly options?: CellRange;
}

/** The IMPORT.TRADES table. A column that Keel does not read is kept under its own heading, so that nothing is lost. */
export function importedTrades({ table, mapping, options }: ImportInputs): ResultTable {
  const settings = readOptions(options, ["convert", ...BOOK_KEYS]);
  const given = settings.reading;
  // Here a unit without a table's name can only be for the trades.
  const unit = given.units?.get("trades") ?? given.units?.get("");
  const reading = { ...given, units: unit && new Map([["trades", unit]]) };
  const mapped = applyMapping(table, mapping, reading);
  if (settings.optionalOrZero("convert", readBoolean) === false) return unconverted(mapped);
  const rows = readTrades(mapped, reading);
  const { header } = rows[0].table;
  const keys = TRADE_COLUMNS.filter((key) => !SETTLED.includes(key)) as TradeColumn[];
  const converted = rows.map((row) => keelCells(row, keys));
  const others: Column[] = [...header.terms, ...header.unused].sort((a, b) => a.position - b.position);
  const reasons = others.find(({ heading }) => heading.key === "unsupported");
  if (reasons)
    rows.forEach((row, i) =>
      converted[i].set("unsupported", converted[i].get("unsupported") ?? asGiven(row.row.cells[reasons.position], row)),
    );
  const kept = others.filter((column) => column !== reasons);
  const isFilled = (key: string): boolean =>
    ALWAYS.includes(key) || converted.some((cells) => (cells.get(key) ?? "") !== "");
  const own = [...new Set([...LEADING, ...keys, "status", "unsupported"])].filter(isFilled);
  return [
    [...own, ...kept.map(({ heading }) => heading.text)],
    ...rows.map((row, i) => [
      ...own.map((key) => converted[i].get(key) ?? ""),
      ...kept.map(({ position }) => asGiven(row.row.cells[position], row)),
    ]),
  ];
}
