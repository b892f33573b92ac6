import type { BookedTrade } from "../../../book/trades";
import { isBlank, isBlankOrZero, readText, show, type CellRange, type Reading } from "../../../cells/cells";
import type { Heading } from "../../../cells/headings/words";
import { labelled, openTable, type OpenTable, type TableRow } from "../../../cells/table";
import { termRefusals } from "../../../cells/terms";
import {
  attempt,
  InputError,
  isFailure,
  KeelError,
  UnavailableError,
  type Location,
  type Source,
} from "../../../errors";
import type { Market } from "../../../market/market";
import { remember } from "../../../math/arrays";
import { someOf } from "../../../names";
import { notify } from "../../../notices";
import { resolveTrade, type TradeType } from "../../../products/trade";
import { DeskRow } from "./deskRow";
import { stepsFor } from "./plainTerms";
import { checkCurrency, checkStrikeScale, checkUnread, columnsUnread, refuseMisplaced } from "./tradeChecks";
import { STATUS_COLUMNS, type TradeColumn } from "./tradeColumns";
import { readTrade } from "./tradeDefinitions";
import { shapeOfTrades } from "./tradeShape";
import { deathOf } from "./tradeStatus";
import { typeOf } from "./tradeTypes";
import { rollsOnOtherDay, type TermContext } from "./unsupportedTerms";

/** What the rows of one table share. */
interface TradesTable extends OpenTable<TradeColumn> {
  readonly hasStructured: boolean;
  readonly hasStatus: boolean;
  readonly steps: ReturnType<typeof stepsFor>;
  /** By type, the columns that it does not read. */
  readonly unread: Map<TradeType, TradeColumn[]>;
}

/** The columns that may have given one of Keel's its cell. */
const ORIGINS: Readonly<Partial<Record<string, readonly TradeColumn[]>>> = {
  side: ["payReceive", "floatSide", "position"],
  strike: ["rate", "coupon", "fxRate", "cap", "floor"],
  start: ["valueDate"],
  end: ["valueDate"],
  currency: ["notionalCurrency", "notional"],
  fixedFrequency: ["frequency"],
  floatFrequency: ["frequency"],
  fixedDayCount: ["dayCount"],
  floatDayCount: ["dayCount"],
};

/** A row is read on demand, so that a bad trade can fail alone. */
export class TradeRow implements Source {
  /** The id, as it was given. */
  readonly id: string | number;
  /** Why it is worth nothing, if it is not live. Nothing else of such a row is read. */
  readonly death?: string;
  /** Another live row with the same id. */
  twin?: TradeRow;

  constructor(
    readonly row: TableRow<TradeColumn>,
    readonly table: TradesTable,
  ) {
    const { fields } = row;
    const id = fields.cell("id");
    const text = typeof id === "string" ? id.trim() : "";
    this.id = typeof id === "number" ? id : text;
    const death = table.hasStatus ? attempt(undefined, () => deathOf(fields, fields.reading.asOf)) : undefined;
    this.death = isFailure(death) ? undefined : death;
  }

  get label(): string {
    return labelled(this.row, "id").label;
  }

  get locate(): (field?: string) => Location {
    const { row } = this;
    return (field = "") => {
      const all = [field, ...(ORIGINS[field] ?? [])].map((key) => row.locate(key));
      const filled = all.find(({ column }) => column !== undefined && !isBlankOrZero(row.cells[column - 1]));
      return filled ?? all.find(({ column }) => column !== undefined) ?? all[0];
    };
  }

  /** The row under Keel's own columns. */
  plain(): DeskRow {
    const { fields } = this.row;
    const desk = new DeskRow(typeOf(fields), fields, this.table.header.columns);
    for (const step of this.table.steps) step(desk);
    return desk;
  }

  /** An error for each term of the row that Keel cannot honour. */
  unsupported({ type, fields }: DeskRow, market: Market): InputError[] {
    const { cells } = this.row;
    const { terms } = this.table.header;
    if (terms.length === 0) return [];
    const cellUnder = (isWanted: (heading: Heading) => boolean): unknown =>
      cells[terms.find(({ heading }) => isWanted(heading))?.position ?? -1];
    return termRefusals<TermContext>(terms, cells, { type, fields, market, cellUnder });
  }

  /** The columns of its table that a type does not read. */
  unreadColumns(type: TradeType): TradeColumn[] {
    const { unread, header } = this.table;
    return remember(unread, type, () => columnsUnread(type, (key) => header.columns.has(key)));
  }

  /** Fails if the row's status cannot be read. */
  checkStatus(): void {
    const { fields } = this.row;
    deathOf(fields, fields.reading.asOf);
  }

  read(market: Market): BookedTrade {
    const { table } = this;
    this.checkIdentity();
    const desk = this.plain();
    const { type, fields } = desk;
    const refusal = this.unsupported(desk, market).at(0);
    if (refusal) throw refusal;
    if (table.header.columns.has("roll")) settleRollDay(desk, market);
    const counterparty = fields.optional("counterparty", readText);
    const nettingSet = fields.optional("nettingSet", readText) ?? counterparty;
    if (table.hasStructured) refuseMisplaced(desk);
    const resolved = resolveTrade(readTrade(type, fields, market), market);
    checkUnread(desk, this.unreadColumns(type));
    checkCurrency(desk, resolved);
    checkStrikeScale(desk, resolved, market);
    for (const key of desk.idle) this.reportIdle(key, type);
    return { id: this.id, source: this, counterparty, nettingSet, resolved };
  }

  /** Reads the trade and hands it on. What the market lacks for it is put down to its underlying. */
  use<T>(market: Market, visit: (trade: BookedTrade, row: TradeRow) => T): T {
    try {
      return visit(this.read(market), this);
    } catch (error) {
      if (!(error instanceof KeelError) || error.code !== "#N/A") throw error;
      const details = { field: "underlying", ...error.details };
      if (error.reason !== "missingFixing") throw new KeelError(error.code, error.message, details);
      const fix = "missingFixing=project";
      throw new KeelError(error.code, `${error.message} The option ${fix} estimates it.`, { ...details, fix });
    }
  }

  private checkIdentity(): void {
    const { fields } = this.row;
    if (isBlank(this.id))
      throw new InputError("id is blank. Give every trade an id of its own.", { reason: "blank", field: "id" });
    fields.required("id", readText);
    if (this.twin) {
      const problem = `id ${show(this.id)} is also on ${this.twin.label}. Remove the copy, or give it an id of its own.`;
      throw new InputError(problem, { reason: "duplicate", field: "id" });
    }
    if (this.table.hasStatus) this.checkStatus();
  }

  private reportIdle(key: TradeColumn, type: TradeType): void {
    const { name, headerRow, reading } = this.table;
    const location = { ...this.row.locate(key), row: headerRow };
    const heading = location.heading ?? key;
    if (reading.strict) {
      const problem = `${heading} is not used on this ${type}, which strict refuses. Clear it, or add the option ignore=${heading}.`;
      throw new InputError(problem, { reason: "unusedColumn", field: key, fix: `ignore=${heading}` });
    }
    notify({
      reason: "unusedCell",
      message: `${name} has a column "${heading}" that is not used on the type ${type}.`,
      location,
    });
  }
}

/** FpML's roll convention is a day of the month, where Keel's `roll` is the rule for holidays. */
function settleRollDay(desk: DeskRow, market: Market): void {
  const { type, fields } = desk;
  const cell = fields.cell("roll");
  if (isBlankOrZero(cell) || !/^\s*((day)?\s*\d\d?|eom|imm)\s*$/i.test(String(cell))) return;
  desk.set("roll", null);
  const heading = desk.column("roll")?.heading;
  if (!heading || !rollsOnOtherDay(cell, { type, fields, market, cellUnder: () => undefined }, heading)) return;
  const problem = `${desk.says("roll")}, and Keel cannot honour another roll day than that of the end date. Leave the row out.`;
  throw new InputError(problem, { reason: "unsupportedTerm", field: "roll" });
}

function pairTwins(rows: readonly TradeRow[]): void {
  const byId = new Map<string, TradeRow>();
  for (const row of rows) {
    // A trade that was cancelled and booked again may keep its id.
    if (row.death !== undefined) continue;
    const first = byId.get(String(row.id));
    if (first) {
      row.twin = first;
      first.twin = row;
    } else byId.set(String(row.id), row);
  }
}

function reportDead(rows: readonly TradeRow[], name: string): void {
  const dead = rows.filter(({ death }) => death !== undefined);
  if (dead.length === 0) return;
  const ids = someOf(
    dead.map(({ id }) => String(id)),
    10,
  );
  const count = dead.length === 1 ? "1 row" : `${dead.length} rows`;
  const message = `${name} has ${count} cancelled or otherwise not live, and so worth nothing: ${ids}.`;
  notify({ reason: "deadTrade", message, location: dead[0].locate("status") });
}

export function readTrades(range: CellRange, reading: Reading, name = "trades"): TradeRow[] {
  const shape = shapeOfTrades(range, name);
  const opened = openTable(range, shape, reading);
  if (opened.rows.length === 0) {
    const details = { location: { argument: name } };
    throw new UnavailableError(`${name} has a header but no rows. Extend the range over the trades.`, details);
  }
  const table = {
    ...opened,
    hasStructured: shape.hasStructured,
    hasStatus: STATUS_COLUMNS.some((key) => opened.header.columns.has(key)),
    steps: stepsFor(opened),
    unread: new Map(),
  };
  const rows = opened.rows.map((row) => new TradeRow(row, table));
  pairTwins(rows);
  reportDead(rows, name);
  return rows;
}
