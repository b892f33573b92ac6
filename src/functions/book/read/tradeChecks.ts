/** Keel's own columns on a row whose type does not read them, and terms that do not fit together. */
import { isBlankOrZero, show } from "../../../cells/cells";
import { bareNumber } from "../../../cells/columnUnits";
import { readCurrency, readDayCount, readIndex } from "../../../cells/conventions";
import { readDate } from "../../../cells/dates";
import { isLowForQuotes, wasLow } from "../../../cells/percent";
import { wordIn } from "../../../cells/terms";
import { unitsOption } from "../../../cells/units";
import { InputError, unlessRefused } from "../../../errors";
import type { Market } from "../../../market/market";
import { notify } from "../../../notices";
import type { ResolvedTrade, TradeType } from "../../../products/trade";
import { CALCULATOR_KEYS, ELSEWHERE, STRUCTURED_COLUMNS } from "../../structured/read/tradeColumns";
import type { DeskRow } from "./deskRow";
import { TERM_COLUMNS, type TradeColumn } from "./tradeColumns";
import { TRADE_DEFINITIONS } from "./tradeDefinitions";
import { capOrFloor } from "./tradeTypes";

const ON_ANY: readonly TradeColumn[] = ["counterparty", "nettingSet", "strike", "start", "currency", "position"];

const NEVER_MISPLACED: readonly TradeColumn[] = [...ON_ANY, ...CALCULATOR_KEYS, "issuer", "face"];

/** The columns of a table that a type does not read, and whose effect on it is to be weighed. */
export function columnsUnread(type: TradeType, has: (column: TradeColumn) => boolean): TradeColumn[] {
  const { columns, isLenient } = TRADE_DEFINITIONS[type];
  return isLenient ? TERM_COLUMNS.filter((key) => has(key) && !ON_ANY.includes(key) && !columns.includes(key)) : [];
}

/** This check is for a table with the structured columns. A term on a type that does not read it would be passed over unseen. */
export function refuseMisplaced({ type, fields }: DeskRow): void {
  const { columns, isLenient } = TRADE_DEFINITIONS[type];
  const isFilled = (column: TradeColumn): boolean => !isBlankOrZero(fields.cell(column));
  const moved = !isLenient && CALCULATOR_KEYS.find(isFilled);
  if (moved) throw new InputError(`${moved} is not a column of the type ${type}. ${ELSEWHERE[moved]}.`);
  const candidates = [...STRUCTURED_COLUMNS, ...(isLenient ? [] : TERM_COLUMNS)];
  const unread = candidates.find(
    (column) => isFilled(column) && !NEVER_MISPLACED.includes(column) && !columns.includes(column),
  );
  if (unread) throw new InputError(`${unread} does not apply to the type ${type}. Clear it, or check the type.`);
}

/** An expiry well before its end would make a swap an option. */
function expiresEarly({ fields }: DeskRow): boolean {
  const [expiry, end] = (["expiry", "end"] as const).map((key) => unlessRefused(() => fields.required(key, readDate)));
  return expiry !== undefined && end !== undefined && expiry < end - 10;
}

/** Whether a filled column that the type does not read would have made it another trade, or says what it is anyway. */
function effectOf(key: TradeColumn, row: DeskRow): "changes" | "agrees" | "none" {
  const { type, fields } = row;
  switch (key) {
    case "spread":
    case "amortisation":
    case "zSpread":
    case "otherIndex":
    case "baseSpread":
    case "quoteSpread":
      return "changes";
    case "optionType":
      if (type !== "cap" && type !== "floor") return "changes";
      if (capOrFloor(fields) !== type) throw row.contradiction("type", key);
      return "agrees";
    case "fixedDayCount": {
      if (type !== "fra") return "none";
      return fields.required(key, readDayCount) === fields.required("underlying", readIndex).dayCount
        ? "agrees"
        : "changes";
    }
    case "volType":
    case "shift": {
      const isLognormal = key === "volType" && /^(lognormal|black)$/.test(wordIn(fields.cell(key)));
      return type === "fxoption" && row.isFilled("vol") && !isLognormal ? "changes" : "none";
    }
    case "fixing":
      return type === "fxforward" ? "changes" : "none";
    case "expiry":
      return (type === "swap" || type === "basis" || type === "xccy") && expiresEarly(row) ? "changes" : "none";
    default:
      return "none";
  }
}

/** Refuses the columns among `unread` that would change the trade, and marks the other filled ones as idle. */
export function checkUnread(row: DeskRow, unread: readonly TradeColumn[]): void {
  for (const key of unread) {
    if (!row.isFilled(key)) continue;
    const effect = effectOf(key, row);
    if (effect === "none") row.idle.push(key);
    if (effect !== "changes") continue;
    const message = `${key} does not apply to the type ${row.type}. Clear it, or check the type.`;
    throw new InputError(message, { reason: "contradiction", field: key });
  }
}

export function checkCurrency({ fields }: DeskRow, { assetClass, currency }: ResolvedTrade): void {
  const stated = assetClass === "rates" ? fields.optional("currency", readCurrency) : undefined;
  if (stated === undefined || stated === currency) return;
  const message = `currency is ${stated}, but the underlying is in ${currency}. Check both.`;
  throw new InputError(message, { reason: "contradiction", field: "currency" });
}

/** As decimals, the strikes of a new trade that are doubtful, and that are not believed, beside quotes near zero. */
const STRIKES_WHEN_LOW = { doubtful: 0.02, least: -0.015, most: 0.055 } as const;

/** A rate of 0.08 on a new trade, where the whole curve is near 0.08%, is in percent. */
export function checkStrikeScale({ fields }: DeskRow, { assetClass, currency }: ResolvedTrade, market: Market): void {
  const { asOf } = market;
  const { unit, allowExtreme, table = "trades" } = fields.reading;
  if (assetClass !== "rates" || unit !== undefined || allowExtreme || !wasLow({ currency, date: asOf })) return;
  const strike = bareNumber(fields.cell("strike")) ?? 0;
  const isIncredible = strike < STRIKES_WHEN_LOW.least || strike > STRIKES_WHEN_LOW.most;
  if (!isIncredible && strike < STRIKES_WHEN_LOW.doubtful) return;
  const start = unlessRefused(() => fields.required("start", readDate)) ?? asOf;
  const index = unlessRefused(() => fields.required("underlying", readIndex));
  if (start < asOf - 365 || !index || !market.quotes.hasCurve(index)) return;
  if (!market.once(`whether ${index.name} is low`, () => isLowForQuotes(market.quotes.rates(index).quotes))) return;
  const fix = unitsOption(table);
  const advice = `If it is in percent, add the option ${fix}.`;
  if (!isIncredible)
    return notify({
      reason: "assumption",
      message: `A new ${index.name} trade has a rate of 2% or more, far above today's quotes. ${advice}`,
    });
  throw new InputError(
    `strike: ${show(strike)} means ${show(100 * strike)}%, but ${index.name} is quoted near zero. ${advice} If it is right, write it as ${show(100 * strike)}%.`,
    { reason: "implausible", field: "strike", fix },
  );
}
