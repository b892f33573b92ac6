import { readText, summaryOf } from "../../cells/cells";
import { oneOf } from "../../cells/choices";
import { calendarFrom } from "../../cells/conventions";
import { curveDateReader, readDate, readTenor } from "../../cells/dates";
import { elementwise } from "../../cells/elementwise";
import { argument, withArguments } from "../../cells/fields";
import { readOptions } from "../../cells/options";
import { readProbability, readRecovery } from "../../cells/quantities";
import { buildCreditCurve, CDS_CALENDAR, flooredCurve } from "../../market/creditCurve";
import { factor } from "../../market/decayCurve";
import { valueCds } from "../../pricers/cds";
import { cdsMaturity as standardMaturity } from "../../time/cdsDates";
import { readCreditCurveTable, writeCreditCurveTable } from "../market/read/creditCurveTable";
import { readCurveTable } from "../market/read/curveTable";
import { readCreditQuotes, readRatingQuote } from "../market/read/quotesTable";
import { readCds } from "./read/cdsTerms";

/**
 * Builds a credit curve from par CDS spreads on the ISDA standard model, and spills it as a table.
 * @customfunction CREDIT.BOOTSTRAP
 * @param discountCurve A table from CURVE.BOOTSTRAP. Its date is the trade date.
 * @param quotes A table of tenor and quote, the par spread as a decimal.
 * @param recovery A decimal, such as 0.4.
 * @param [options] calendar (WEEKENDS), holidays, allowExtreme.
 */
export function creditBootstrap(
  discountCurve: unknown[][],
  quotes: unknown[][],
  recovery: unknown,
  options?: unknown[][],
): unknown[][] {
  const given = readOptions(options, ["calendar", "holidays"]);
  const discounting = readCurveTable("discountCurve", discountCurve);
  const recovered = argument("recovery", recovery, readRecovery, given.reading);
  const inputs = {
    asOf: discounting.asOf,
    instrument: "cds",
    quotes: readCreditQuotes(quotes, "cds", given.reading, recovered),
    recovery: recovered,
    calendar: calendarFrom(given, CDS_CALENDAR),
  } as const;
  return writeCreditCurveTable(buildCreditCurve(inputs, () => discounting));
}

/**
 * Builds a credit curve without a CDS bootstrap, and spills it as a table that says its source.
 * @customfunction CREDIT.CURVE
 * @param asOf The valuation date.
 * @param source spread (the credit triangle), pd (cumulative), hazard, or rating.
 * @param quotes A table of tenor and quote; or one number, for one year; or for a rating, a table of rating and pd.
 * @param recovery A decimal, such as 0.4.
 * @param [options] rating (the grade to read), pdFloor (the least one-year probability).
 */
export function creditCurve(
  asOf: unknown,
  source: unknown,
  quotes: unknown[][],
  recovery: unknown,
  options?: unknown[][],
): unknown[][] {
  const fields = withArguments(readOptions(options, ["rating", "pdFloor"]), { asOf, source, recovery });
  const kind = fields.required("source", oneOf(["spread", "pd", "hazard", "rating"]));
  const rating = kind === "rating" ? fields.required("rating", readText) : undefined;
  const instrument = kind === "rating" ? "pd" : kind;
  const table = quotes.flat().length === 1 ? [["tenor", "quote"], ["1Y", quotes[0][0]]] : quotes; // prettier-ignore
  const inputs = {
    asOf: fields.required("asOf", readDate),
    instrument,
    rating,
    quotes:
      rating === undefined
        ? readCreditQuotes(table, instrument, fields.reading, fields.required("recovery", readRecovery))
        : [readRatingQuote(quotes, rating, fields.reading)],
    recovery: fields.required("recovery", readRecovery),
    calendar: CDS_CALENDAR,
  };
  return writeCreditCurveTable(
    flooredCurve(buildCreditCurve(inputs), fields.optional("pdFloor", readProbability) ?? 0),
  );
}

/**
 * Probabilities of survival from the curve's date.
 * @customfunction CREDIT.SURVIVAL
 * @param creditCurve A table from CREDIT.BOOTSTRAP or CREDIT.CURVE.
 * @param dates A date or a tenor from the curve's date, or a range of them.
 * @param [options] dateOrder.
 */
export function creditSurvival(creditCurve: unknown[][], dates: unknown[][], options?: unknown[][]): unknown[][] {
  const { reading } = readOptions(options, []);
  const credit = readCreditCurveTable(creditCurve);
  return elementwise({ dates }, (date) =>
    factor(credit, argument("dates", date, curveDateReader(credit.asOf), reading)),
  );
}

/**
 * The maturity of a standard CDS: a 20 June or 20 December for whole years, rolling on 20 March and 20 September.
 * @customfunction CDS.MATURITY
 * @param tradeDate The day of the trade.
 * @param tenor Whole quarters, such as 6M or 5Y.
 * @param [options] dateOrder.
 */
export function cdsMaturity(tradeDate: unknown, tenor: unknown, options?: unknown[][]): number {
  const { reading } = readOptions(options, []);
  return standardMaturity(argument("tradeDate", tradeDate, readDate, reading), argument("tenor", tenor, readTenor));
}

/**
 * The par spread of a CDS, as a decimal.
 * @customfunction CDS.SPREAD
 * @param creditCurve A table from CREDIT.BOOTSTRAP or CREDIT.CURVE.
 * @param discountCurve A table from CURVE.BOOTSTRAP, of the same date.
 * @param maturity A date, or a tenor for the standard maturity.
 * @param [options] calendar, holidays.
 */
export function cdsSpread(
  creditCurve: unknown[][],
  discountCurve: unknown[][],
  maturity: unknown,
  options?: unknown[][],
): number {
  const { terms, market } = readCds({
    creditCurve,
    discountCurve,
    side: "buyer",
    notional: 1,
    coupon: 0,
    maturity,
    options,
  });
  return valueCds(terms, market).parSpread;
}

/**
 * The clean value to us of a CDS, on the ISDA standard model.
 * @customfunction CDS.MTM
 * @param creditCurve A table from CREDIT.BOOTSTRAP or CREDIT.CURVE.
 * @param discountCurve A table from CURVE.BOOTSTRAP, of the same date.
 * @param side buyer or seller, of protection.
 * @param notional A positive amount.
 * @param coupon The running spread as a decimal, such as 0.01.
 * @param maturity A date, or a tenor for the standard maturity.
 * @param [options] calendar, holidays.
 */
export function cdsMtm(
  creditCurve: unknown[][],
  discountCurve: unknown[][],
  side: unknown,
  notional: unknown,
  coupon: unknown,
  maturity: unknown,
  options?: unknown[][],
): number {
  const { terms, market } = readCds({ creditCurve, discountCurve, side, notional, coupon, maturity, options });
  return valueCds(terms, market).mtm;
}

/**
 * What changes hands on entering a CDS: cleanUpfront, accrued and their sum cashAmount, each positive when we pay it; with points, the par spread and the dates.
 * @customfunction CDS.UPFRONT
 * @param creditCurve A table from CREDIT.BOOTSTRAP or CREDIT.CURVE.
 * @param discountCurve A table from CURVE.BOOTSTRAP, of the same date.
 * @param side buyer or seller, of protection.
 * @param notional A positive amount.
 * @param coupon The running spread as a decimal, such as 0.01.
 * @param maturity A date, or a tenor for the standard maturity.
 * @param [options] calendar, holidays.
 */
export function cdsUpfront(
  creditCurve: unknown[][],
  discountCurve: unknown[][],
  side: unknown,
  notional: unknown,
  coupon: unknown,
  maturity: unknown,
  options?: unknown[][],
): unknown[][] {
  const { terms, market } = readCds({ creditCurve, discountCurve, side, notional, coupon, maturity, options });
  return summaryOf(valueCds(terms, market));
}
