import { isFailure } from "../errors";
import { presentValue } from "../products/flows";
import { isoDate } from "../time/day";
import { attempt, positionOf, readBook } from "./book";
import type { BookInputs } from "./bookOptions";
import type { ResultCell, ResultTable } from "./cells";

const COLUMNS = [
  "id",
  "mtm",
  "currency",
  "reportingMtm",
  "reportingCurrency",
  "counterparty",
  "nettingSet",
  "discountCurve",
  "note",
] as const;

type ValueRow = Partial<Record<(typeof COLUMNS)[number], ResultCell>>;

/** The BOOK.VALUE table. A bad trade has errors for its values, so that no sum can pass over it, and the others still value. */
export function bookValues(inputs: BookInputs): ResultTable {
  const { rows, market, options } = readBook(inputs);
  let reportingCurrency = options.currency;
  const values = rows.map((row): ValueRow => {
    const position = positionOf(row, market);
    if (isFailure(position)) return { id: row.id, mtm: position, reportingMtm: position, note: position.message };

    const { trade, resolved } = position;
    const { currency, discounting, flows, lastPayDate } = resolved;
    const reporting = (reportingCurrency ??= currency);
    const mtm = presentValue(resolved);
    const reportingMtm = attempt(row.place, () => mtm * market.exchangeRate(currency, reporting));
    const expiry = flows.length === 0 ? `Expired: its last payment was on ${isoDate(lastPayDate)}.` : "";
    return {
      id: row.id,
      mtm,
      currency,
      reportingMtm,
      reportingCurrency: reporting,
      counterparty: trade.counterparty,
      nettingSet: trade.nettingSet,
      discountCurve: discounting.index.name,
      note: isFailure(reportingMtm) ? reportingMtm.message : expiry,
    };
  });
  return [[...COLUMNS], ...values.map((value) => COLUMNS.map((column) => value[column] ?? ""))];
}
