/** The columns of a trades table, under Keel's names and other systems'. */
import { headingKey, type CellRange, type Reader } from "../../../cells/cells";
import type { Approximate } from "../../../cells/columns";
import { readCurrency, readDayCount, readFrequency, readIndex, readLag, readRoll } from "../../../cells/conventions";
import { readDate } from "../../../cells/dates";
import type { ColumnNames, TableShape } from "../../../cells/headings/shape";
import { readNumber } from "../../../cells/numbers";
import { cellsUnder } from "../../../cells/table";
import { readInUnits, type Scale } from "../../../cells/units";
import { InputError } from "../../../errors";
import { STRUCTURED_COLUMNS } from "../../structured/read/tradeColumns";
import { DESK_COLUMNS, REQUIRED, STATUS_COLUMNS, TERM_COLUMNS, type TradeColumn } from "./tradeColumns";
import { bringsStructuredColumns } from "./tradeDefinitions";
import { isFx, typeIn } from "./tradeTypes";
import { UNSUPPORTED_TERMS } from "./unsupportedTerms";

const DAY_COUNTS = /36[05]|act|bond/i;
const INDEX_NAMES = /ibor|str|sofr|sonia|saron|tona|onia/i;
const FLAGS = /^\s*(true|false|yes|no|y|n|oui|non|o|vrai|faux|1)\s*$/i;

// prettier-ignore
const NAMES: Readonly<Partial<Record<TradeColumn, ColumnNames>>> = {
  underlying: {
    over: ["float (rate), float rate (type), ref rate", INDEX_NAMES],
    firm: "float index (rate name)",
    loose: "underlying (name asset), index (rate ref name), pair (currency fx), ref entity (name)",
  },
  side: { loose: "side" },
  payReceive: { firm: "payReceive (fixed rate side), fixed side (rate)" },
  floatSide: { firm: "float payReceive (rate side), float side (rate)" },
  position: { firm: "buySell (side option), position option" },
  strike: { over: ["fixed", /\d/], firm: "strike (rate price level option fx), fixed rate (coupon accrual), fixed coupon, exercise price, exercise rate" },
  rate: { firm: "rate" },
  coupon: { firm: "coupon (rate)" },
  fxRate: { firm: "forward rate (fx), forward price (fx), fx rate, fx price, exchange rate, trade price" },
  valueDate: { firm: "value date, settlement date, delivery date" },
  notionalCurrency: { firm: "notional currency, amount currency" },
  spread: { firm: "spread (float rate index over), margin (float rate index over)" },
  fixing: { firm: "fixing rate (current), fixing current, reset rate (current)" },
  nextFixing: { over: ["next fixing rate", /\d/] },
  frequency: { firm: "frequency (pay coupon accrual), pay period, coupon period" },
  fixedFrequency: { firm: "fixed frequency (pay coupon rate accrual), fixed period (pay coupon), fixed tenor (pay)" },
  floatFrequency: { firm: "float frequency (pay coupon rate accrual), float period (pay coupon), float pay tenor" },
  dayCount: { over: ["basis (accrual), base (accrual)", DAY_COUNTS], firm: "dayCount (basis accrual coupon)" },
  fixedDayCount: { over: ["fixed basis (rate accrual), fixed base (rate accrual)", DAY_COUNTS], firm: "fixed dayCount (basis rate accrual coupon)" },
  floatDayCount: { over: ["float basis (rate accrual), float base (rate accrual)", DAY_COUNTS], firm: "float dayCount (basis rate accrual coupon)" },
  indexTenor: { firm: "index tenor (float), index period (float), float tenor (rate), designated maturity" },
  resetFrequency: { firm: "reset frequency (float), fixing frequency (float), reset period (float), reset tenor (float)" },
  calendar: { firm: "calendar (pay holiday businessDay date)" },
  roll: { over: ["convention (date)", /foll|preced|suivant|^mf$|adjust/i], firm: "businessDay (pay date roll), roll (date)" },
  endOfMonth: { firm: "endOfMonth (roll)" },
  stub: { firm: "stub (type period position)" },
  spotLag: { firm: "spot lag (day), spot day" },
  paymentLag: { firm: "pay lag (day businessDay)" },
  settlement: { over: ["settlement (type option), delivery (type)", /cash|phys|deliver|espèces|livraison/i] },
  // An export reports an implied volatility, and it must not replace the market's.
  vol: { firm: "vol" },
  exchange: { over: ["exchange notional", /^\s*(both|final|none)\s*$/i] },
  status: { firm: "status" },
  active: { over: ["live", FLAGS] },
  cancelled: { over: ["dead", FLAGS] },
  cap: { firm: "cap (rate strike level float coupon index)" },
  floor: { firm: "floor (rate strike level float coupon index)" },
};

/** One system's end date may be adjusted, and another's not. */
const DAYS_OF_ADJUSTMENT = 4;

const readRoughDate: Reader<Approximate> = (cell, reading) => {
  const value = readDate(cell, reading);
  return { value, isCloseTo: (other) => Math.abs(other.value - value) <= DAYS_OF_ADJUSTMENT };
};

const inUnits =
  (scale: Scale): Reader<number> =>
  (cell, reading) =>
    readInUnits(cell, scale, reading).value;

const readWord: Reader<string> = (cell) => {
  if (typeof cell === "string") return headingKey(cell);
  throw new InputError("it is not a word.");
};

// prettier-ignore
const COMPARED: TableShape<TradeColumn>["compared"] = {
  underlying: readIndex, notional: (cell) => Math.abs(readNumber(cell)), start: readRoughDate, end: readRoughDate,
  expiry: readRoughDate, valueDate: () => true, strike: inUnits("rate"), spread: inUnits("spread"), fixing: inUnits("rate"),
  cap: inUnits("rate"), floor: inUnits("rate"), currency: readCurrency, notionalCurrency: readCurrency, roll: readRoll,
  frequency: readFrequency, fixedFrequency: readFrequency, floatFrequency: readFrequency, dayCount: readDayCount,
  fixedDayCount: readDayCount, floatDayCount: readDayCount, paymentLag: readLag, optionType: readWord, position: readWord,
  payReceive: readWord, amortisation: readWord, calendar: readWord, settlement: readWord, status: readWord,
};

const hasRate = (cell: unknown): boolean => {
  const type = typeIn(cell);
  return !isFx(type) && type !== "hdd" && type !== "cdd";
};

export const TRADES_SHAPE: TableShape<TradeColumn> = {
  name: "trades",
  required: REQUIRED,
  optional: [...TERM_COLUMNS, ...DESK_COLUMNS, ...STATUS_COLUMNS],
  standIns: { side: ["payReceive", "floatSide", "position"], end: ["valueDate"] },
  names: NAMES,
  compared: COMPARED,
  terms: UNSUPPORTED_TERMS,
  refusesTerms: true,
  unitOf: "notional",
  rates: { columns: ["strike", "rate", "coupon"], by: "type", kinds: hasRate, index: "underlying" },
};

/** The shape of one table of trades, which depends on the types in it. */
export function shapeOfTrades(
  range: CellRange,
  name = "trades",
): TableShape<TradeColumn> & { readonly hasStructured: boolean } {
  const types = [...new Set(cellsUnder(range, TRADES_SHAPE, "type"))].flatMap((cell) => typeIn(cell) ?? []);
  const hasStructured = types.some(bringsStructuredColumns);
  const optional = [...(TRADES_SHAPE.optional ?? []), ...(hasStructured ? STRUCTURED_COLUMNS : [])];
  return { ...TRADES_SHAPE, name, hasStructured, optional };
}
