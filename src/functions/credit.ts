import { buildCreditCurve, CDS_CALENDAR } from "../market/creditCurve";
import { factor } from "../market/decayCurve";
import { valueCds } from "../products/cds";
import { readCds } from "../tables/cdsTerms";
import { summaryOf } from "../tables/cells";
import { calendarFrom } from "../tables/conventions";
import { readCreditCurveTable, writeCreditCurveTable } from "../tables/creditCurveTable";
import { readCurveTable } from "../tables/curveTable";
import { curveDateReader, readDate, readTenor } from "../tables/dates";
import { elementwise } from "../tables/elementwise";
import { argument } from "../tables/fields";
import { readOptions } from "../tables/options";
import { readRecovery } from "../tables/quantities";
import { readCdsQuotes } from "../tables/quotesTable";
import { cdsMaturity as standardMaturity } from "../time/cdsDates";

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
  const inputs = {
    asOf: discounting.asOf,
    instrument: "cds",
    quotes: readCdsQuotes(quotes, given.reading),
    recovery: argument("recovery", recovery, readRecovery, given.reading),
    calendar: calendarFrom(given, CDS_CALENDAR),
  } as const;
  return writeCreditCurveTable(buildCreditCurve(inputs, discounting));
}

/**
 * Probabilities of survival from the curve's date.
 * @customfunction CREDIT.SURVIVAL
 * @param creditCurve A table from CREDIT.BOOTSTRAP.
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
 * @param creditCurve A table from CREDIT.BOOTSTRAP.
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
 * @param creditCurve A table from CREDIT.BOOTSTRAP.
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
 * @param creditCurve A table from CREDIT.BOOTSTRAP.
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
