/** A credit curve as the table that CREDIT.BOOTSTRAP spills. docs/tables.md describes the format. */
import type { CellRange, ResultTable } from "../../../cells/cells";
import { oneOf } from "../../../cells/choices";
import { formatCalendar, readCalendar } from "../../../cells/conventions";
import { readDate } from "../../../cells/dates";
import { argument, Fields } from "../../../cells/fields";
import { readPositive, readRecovery } from "../../../cells/quantities";
import { at } from "../../../errors";
import { CREDIT_INSTRUMENTS, creditQuoteDate, type CreditCurve } from "../../../market/creditCurve";
import { decayRate, factor } from "../../../market/decayCurve";
import { readCreditRows, tenorCell } from "./quoteRows";
import { seal, splitBody, unseal, type TableKind } from "./sealedTable";

const KIND: TableKind = { title: "Keel credit curve", maker: "CREDIT.BOOTSTRAP" };

export function writeCreditCurveTable(curve: CreditCurve): ResultTable {
  const { asOf, instrument, recovery, calendar, dates } = curve;
  const quotes = curve.quotes.map((quoted) => ({ ...quoted, maturity: creditQuoteDate(curve, quoted) }));
  return seal(KIND, [
    ["asOf", asOf],
    ["recovery", recovery],
    ["calendar", formatCalendar(calendar)],
    ...(curve.rating === undefined ? [] : [["rating", curve.rating]]),
    ["instrument", "tenor", "quote", "maturity", "date", "survival", "hazard"],
    ...quotes
      .sort((a, b) => a.maturity - b.maturity)
      .map(({ tenor, quote, maturity }, i) => [
        instrument,
        tenor === undefined ? "" : tenorCell(tenor),
        quote,
        maturity,
        dates[i + 1],
        factor(curve, dates[i + 1]),
        decayRate(curve, dates[i], dates[i + 1]),
      ]),
  ]);
}

export function readCreditCurveTable(range: CellRange): CreditCurve {
  return at("creditCurve", () => {
    const { setting, records } = splitBody(unseal(KIND, range));
    const rows = records.map((cell) => new Fields(cell, { allowExtreme: true }, "unknown"));
    const asOf = argument("asOf", setting("asOf"), readDate);
    const instrument = rows[0].required("instrument", oneOf(CREDIT_INSTRUMENTS));
    return {
      asOf,
      instrument,
      interpolation: "logLinear",
      recovery: argument("recovery", setting("recovery"), readRecovery, { allowExtreme: true }),
      calendar: argument("calendar", setting("calendar"), readCalendar),
      quotes: readCreditRows(
        rows.map((fields, i) => ({ source: { label: `quote ${i + 1}` }, fields })),
        instrument,
      ),
      dates: [asOf, ...rows.map((fields) => fields.required("date", readDate))],
      logs: [0, ...rows.map((fields) => Math.log(fields.required("survival", readPositive)))],
    };
  });
}
