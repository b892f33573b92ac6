import { readText, type CellRange } from "../../../cells/cells";
import { readBuyerOrSeller } from "../../../cells/choices";
import { calendarFrom, readCurrency, startReader } from "../../../cells/conventions";
import { readDateOrTenor } from "../../../cells/dates";
import { withArguments, type Fields } from "../../../cells/fields";
import { readOptions } from "../../../cells/options";
import { readCreditSpread, readNotional } from "../../../cells/quantities";
import { InputError } from "../../../errors";
import { plainIndex } from "../../../market/indices";
import type { CdsMarket } from "../../../market/isdaModel";
import type { Market } from "../../../market/market";
import { spotDate } from "../../../market/periods";
import type { CdsPosition, CdsTerms } from "../../../products/cds";
import { cdsMaturity } from "../../../time/cdsDates";
import { isoDate, type Day } from "../../../time/day";
import { readCreditCurveTable } from "../../market/read/creditCurveTable";
import { readDiscountCurve } from "../../market/read/curveTable";

/** The arguments that the CDS functions share. */
export interface CdsArguments extends Record<"side" | "notional" | "coupon" | "maturity", unknown> {
  readonly creditCurve: CellRange;
  readonly discountCurve: CellRange;
  readonly options?: CellRange;
}

export function readCds(args: CdsArguments): { terms: CdsTerms; market: CdsMarket } {
  const options = readOptions(args.options, ["calendar", "holidays"]);
  const survival = readCreditCurveTable(args.creditCurve);
  return {
    market: {
      survival,
      discounting: readDiscountCurve(args.discountCurve, survival.asOf),
      recovery: survival.recovery,
      calendar: calendarFrom(options, survival.calendar),
    },
    terms: cdsTerms(withArguments(options, args), "coupon", "maturity", survival.asOf),
  };
}

function cdsTerms<K extends string>(
  fields: Fields<K | "side" | "notional">,
  coupon: K,
  maturity: K,
  tradeDate: Day,
): CdsTerms {
  return {
    side: fields.required("side", readBuyerOrSeller),
    notional: fields.required("notional", readNotional),
    coupon: fields.required(coupon, readCreditSpread),
    maturity: cdsMaturity(tradeDate, fields.required(maturity, readDateOrTenor)),
  };
}

/** The `currency` column, which only a market of one currency can do without. */
export function tradeCurrency(fields: Fields<"currency">, market: Market, product: string): string {
  const quoted = market.quotes.currencies();
  const currency = fields.optional("currency", readCurrency) ?? (quoted.length === 1 ? quoted[0] : undefined);
  if (!currency) throw new InputError(`currency is blank. Add that column, to say what the ${product} is paid in.`);
  return currency;
}

export type CdsColumn = "underlying" | "side" | "notional" | "strike" | "start" | "end" | "currency";

/** What a CDS has in common with the other trades in protection. */
export function readCreditTrade(fields: Fields<CdsColumn>, market: Market, product: string): CdsPosition {
  const currency = tradeCurrency(fields, market, product);
  const { conventions } = plainIndex(currency);
  const start = fields.optional("start", startReader(market.asOf, conventions)) ?? market.asOf;
  if (start > spotDate(market.asOf, conventions))
    throw new InputError(`start, ${isoDate(start)}, is after spot. A ${product} that starts forward is not supported.`);
  const terms = cdsTerms(fields, "strike", "end", Math.min(start, market.asOf));
  return { ...terms, underlying: fields.required("underlying", readText), currency };
}

export function readCdsTrade(fields: Fields<CdsColumn>, market: Market): CdsPosition {
  return readCreditTrade(fields, market, "CDS");
}
