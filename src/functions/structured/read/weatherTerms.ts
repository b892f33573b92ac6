/** A degree-day option, from a calculator's arguments or a trade's columns. */
import { readText } from "../../../cells/cells";
import { readOptionType, readPosition } from "../../../cells/choices";
import { readDate } from "../../../cells/dates";
import type { Fields } from "../../../cells/fields";
import { readNotional, readPositive } from "../../../cells/quantities";
import { InputError } from "../../../errors";
import type { Market } from "../../../market/market";
import type { DegreeDayKind, DegreeDayOption, DegreeDayPosition } from "../../../products/degreeDays";
import { isoDate } from "../../../time/day";
import { readDegreeDays } from "../../market/read/structuredRows";
import { tradeCurrency, type CdsColumn } from "../../pricing/read/cdsTerms";

export function readDegreeDayOption(fields: Fields<"optionType" | "strike" | "limit">, tick: number): DegreeDayOption {
  return {
    tick,
    sign: fields.required("optionType", readOptionType),
    strike: fields.required("strike", readDegreeDays),
    limit: fields.optional("limit", readPositive),
  };
}

/** `underlying` is the station, `notional` what a degree day pays, and `start` and `end` are the season's first and last days. */
export function degreeDayTradeReader(kind: DegreeDayKind) {
  return (fields: Fields<CdsColumn | "optionType" | "limit">, market: Market): DegreeDayPosition => {
    const start = fields.optional("start", readDate);
    const end = fields.required("end", readDate);
    if (start !== undefined && start > end)
      throw new InputError(`The end, ${isoDate(end)}, is before the start, ${isoDate(start)}. Check both dates.`);
    return {
      ...readDegreeDayOption(fields, fields.required("notional", readNotional)),
      kind,
      start,
      end,
      position: fields.required("side", readPosition),
      station: fields.required("underlying", readText),
      currency: tradeCurrency(fields, market, "option"),
    };
  };
}
