/** The `quotes` argument of the two bootstrap functions. */
import { at, InputError, UnavailableError } from "../../errors";
import type { CreditInstrument, CreditQuote } from "../../market/creditCurve";
import { INDICES, type RateIndex } from "../../market/indices";
import type { CurveInputs } from "../../market/rateCurve";
import type { Day } from "../../time/day";
import { keyword, nameKey, readText, type Range, type Reading } from "../cells";
import { readProbability } from "../quantities";
import { listOf, oneOf } from "../choices";
import { readIndex } from "../conventions";
import { isOfOtherSubject } from "./marketRows";
import { QUOTE_EXTRAS, QUOTED_RATES, readCreditRow, readRateRows, type CurveOptions } from "./quoteRows";
import { labelled, readTable, type Row } from "../table";

function nameOf(row: Row<"name">): string {
  return at(row.place, () => row.fields.optional("name", readText)) ?? "";
}

/** A table whose `name` column names indices is a market table, and only the rows of `index` are read from it. */
export function readRateQuotes(
  range: Range,
  index: RateIndex,
  asOf: Day,
  given: Reading,
  options: CurveOptions,
): Pick<CurveInputs, "quotes" | "fixings" | "convexity"> {
  const indices = [index, ...INDICES.filter(({ name }) => name !== index.name)];
  const reading = { ...given, indices };
  const rows = readTable(
    range,
    {
      name: "quotes",
      required: ["instrument", "tenor", "quote"],
      optional: ["name", ...QUOTE_EXTRAS],
      rates: QUOTED_RATES,
    },
    reading,
  );
  const names = (row: Row<"name">, { name }: RateIndex): boolean => keyword(nameOf(row)) === keyword(name);
  const isMarket = rows.some((row) => indices.some((known) => names(row, known)));
  const own = rows.filter((row) => {
    if (!isMarket) return true;
    // A blank or misspelt name could be meant for this index.
    const name = keyword(nameOf(row));
    const instrument = keyword(String(row.fields.cell("instrument")));
    const isLike = name.startsWith(keyword(index.currency)) && name.length > 6 && !isOfOtherSubject(instrument);
    const [mayBeOurs, isDefinition] = [name === "" || isLike, instrument === "define"];
    if (name === keyword(index.name) && isDefinition)
      throw new InputError(`${row.place} defines ${index.name}, which only MARKET.CURVE reads. Use that function.`);
    return mayBeOurs && at(row.place, () => row.fields.required("name", readIndex)) === index;
  });
  return readRateRows(
    own.map((row) => ({ source: labelled(row, "instrument", "tenor"), fields: row.fields })),
    asOf,
    index,
    options,
  );
}

export function readCreditQuotes(range: Range, instrument: CreditInstrument, reading: Reading): CreditQuote[] {
  const rows = readTable(
    range,
    { name: "quotes", required: ["tenor", "quote"], optional: ["instrument", "name"] },
    reading,
  );
  if (rows.length === 0) throw new UnavailableError("quotes has a header but no rows. Add a tenor and a quote.");
  return rows.map((row) => {
    const source = labelled(row, "tenor");
    at(source, () => row.fields.optional("instrument", oneOf([instrument])));
    if (nameKey(nameOf(row)) !== nameKey(nameOf(rows[0]))) {
      throw new InputError(
        `${source} is for ${nameOf(row)}, but the first row is for ${nameOf(rows[0])}. Select the rows of one name.`,
      );
    }
    return readCreditRow({ source, fields: row.fields }, instrument);
  });
}

/** The one-year probability of default of a grade, from a scale with the columns `rating` and `pd`. */
export function readRatingQuote(range: Range, rating: string, reading: Reading): CreditQuote {
  // A grade beside a probability of 0 would pass for a title.
  const rows = readTable(range, { name: "quotes", required: ["rating", "pd"], hasTitles: false }, reading);
  const gradeOf = (row: Row<"rating">): string => at(row.place, () => row.fields.required("rating", readText));
  const own = rows.filter((row) => nameKey(gradeOf(row)) === nameKey(rating));
  if (own.length === 0)
    throw new UnavailableError(`The scale has no rating ${rating}. Use ${listOf(rows.map(gradeOf))}.`);
  if (own.length > 1) throw new InputError(`${own[0].place} and ${own[1].place} are both for ${rating}. Keep one.`);
  const source = labelled(own[0], "rating");
  return { source, quote: at(source, () => own[0].fields.required("pd", readProbability)) };
}
