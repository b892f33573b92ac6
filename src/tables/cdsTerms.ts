import type { CdsMarket } from "../market/isdaModel";
import type { CdsTerms } from "../products/cds";
import { cdsMaturity } from "../time/cdsDates";
import type { Range } from "./cells";
import { readBuyerOrSeller } from "./choices";
import { calendarFrom } from "./conventions";
import { readCreditCurveTable } from "./creditCurveTable";
import { readDiscountCurve } from "./curveTable";
import { readDateOrTenor } from "./dates";
import { argument } from "./fields";
import { readOptions } from "./options";
import { readCreditSpread, readNotional } from "./quantities";

/** The arguments that the CDS functions share. */
export interface CdsArguments extends Record<"side" | "notional" | "coupon" | "maturity", unknown> {
  readonly creditCurve: Range;
  readonly discountCurve: Range;
  readonly options?: Range;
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
    terms: {
      side: argument("side", args.side, readBuyerOrSeller),
      notional: argument("notional", args.notional, readNotional),
      coupon: argument("coupon", args.coupon, readCreditSpread, options.reading),
      maturity: cdsMaturity(survival.asOf, argument("maturity", args.maturity, readDateOrTenor, options.reading)),
    },
  };
}
