/** The `quotes` argument of the two bootstrap functions. */
import { at, InputError, UnavailableError } from "../errors";
import type { CreditQuote } from "../market/creditCurve";
import { INDICES, type RateIndex } from "../market/indices";
import type { CurveInputs } from "../market/rateCurve";
import type { Day } from "../time/day";
import { keyword, nameKey, readText, type Range, type Reading } from "./cells";
import { oneOf } from "./choices";
import { readIndex } from "./conventions";
import { readCreditRow, readRateRows } from "./quoteRows";
import { labelled, readTable, type Row } from "./table";

function nameOf(row: Row<"name">): string {
  return at(row.place, () => row.fields.optional("name", readText)) ?? "";
}

/** A table whose `name` column names indices is a market table, and only the rows of `index` are read from it. */
export function readRateQuotes(
  range: Range,
  index: RateIndex,
  asOf: Day,
  reading: Reading,
): Pick<CurveInputs, "quotes" | "fixings"> {
  const rows = readTable(
    range,
    { name: "quotes", required: ["instrument", "tenor", "quote"], optional: ["name"] },
    reading,
  );
  const names = (row: Row<"name">, { name }: RateIndex): boolean => keyword(nameOf(row)) === keyword(name);
  const isMarket = rows.some((row) => INDICES.some((known) => names(row, known)));
  const own = rows.filter((row) => {
    if (!isMarket) return true;
    // A blank or misspelt name could be meant for this index.
    const name = keyword(nameOf(row));
    const mayBeOurs = name === "" || (name.startsWith(keyword(index.currency)) && name.length > 6);
    return mayBeOurs && at(row.place, () => row.fields.required("name", readIndex)) === index;
  });
  return readRateRows(
    own.map((row) => ({ source: labelled(row, "instrument", "tenor"), fields: row.fields })),
    asOf,
  );
}

export function readCdsQuotes(range: Range, reading: Reading): CreditQuote[] {
  const rows = readTable(
    range,
    { name: "quotes", required: ["tenor", "quote"], optional: ["instrument", "name"] },
    reading,
  );
  if (rows.length === 0) throw new UnavailableError("quotes has a header but no rows. Add a tenor and a par spread.");
  return rows.map((row) => {
    const source = labelled(row, "tenor");
    at(source, () => row.fields.optional("instrument", oneOf(["cds"])));
    if (nameKey(nameOf(row)) !== nameKey(nameOf(rows[0]))) {
      throw new InputError(
        `${source} is for ${nameOf(row)}, but the first row is for ${nameOf(rows[0])}. Select the rows of one name.`,
      );
    }
    return readCreditRow({ source, fields: row.fields }, "cds");
  });
}
