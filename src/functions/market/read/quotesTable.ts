/** The `quotes` argument of the two bootstrap functions. */
import { keyword, readText, type CellRange, type Reading } from "../../../cells/cells";
import { oneOf } from "../../../cells/choices";
import { readIndex } from "../../../cells/conventions";
import { indexName } from "../../../cells/indexNames";
import { readProbability } from "../../../cells/quantities";
import { labelled, readTable, type Row } from "../../../cells/table";
import { figureIn, term } from "../../../cells/terms";
import { at, clashOf, InputError, UnavailableError } from "../../../errors";
import type { CreditInstrument, CreditQuote } from "../../../market/creditCurve";
import { INDICES, type RateIndex } from "../../../market/indices";
import type { CurveInputs } from "../../../market/rateCurve";
import { listOf, nameKey } from "../../../names";
import type { Day } from "../../../time/day";
import { readMarketSheet } from "./layout/marketSheet";
import { isOfOtherSubject } from "./marketRows";
import { QUOTE_TERMS, QUOTES_SHAPE } from "./marketShape";
import { readCreditRows, readRateRows, type CurveOptions } from "./quoteRows";

function nameOf(row: Row<"name">): string {
  return at(row.source, () => row.fields.optional("name", readText)) ?? "";
}

/** A table whose `name` column names indices is a market table, and only the rows of `index` are read from it. */
export function readRateQuotes(
  range: CellRange,
  index: RateIndex,
  asOf: Day,
  given: Reading,
  options: CurveOptions,
): Pick<CurveInputs, "quotes" | "fixings" | "convexity"> {
  const indices = [index, ...INDICES.filter(({ name }) => name !== index.name)];
  const reading = { ...given, indices, asOf, currency: index.currency };
  const rows = readMarketSheet(range, QUOTES_SHAPE, reading, { name: index.name });
  const names = (row: Row<"name">, { name }: RateIndex): boolean =>
    [nameOf(row), indexName(nameOf(row)) ?? ""].some((written) => keyword(written) === keyword(name));
  const isMarket = rows.some((row) => indices.some((known) => names(row, known)));
  const own = rows.filter((row) => {
    if (!isMarket) return true;
    // A blank or misspelt name could be meant for this index.
    const name = keyword(nameOf(row));
    const instrument = keyword(String(row.fields.cell("instrument")));
    const isLike = name.startsWith(keyword(index.currency)) && name.length > 6 && !isOfOtherSubject(instrument);
    const mayBeOurs = name === "" || isLike || names(row, index);
    const isDefinition = instrument === "define";
    if (name === keyword(index.name) && isDefinition)
      throw new InputError(
        `${row.source.label} defines ${index.name}, which only MARKET.CURVE reads. Use that function.`,
        { location: row.source.locate?.("instrument") },
      );
    return mayBeOurs && at(row.source, () => row.fields.required("name", readIndex)) === index;
  });
  return readRateRows(
    own.map((row) => ({ source: labelled(row, "instrument", "tenor"), fields: row.fields })),
    asOf,
    index,
    options,
  );
}

/** `recovery` is the function's own, which a column of recoveries must not contradict. */
export function readCreditQuotes(
  range: CellRange,
  instrument: CreditInstrument,
  reading: Reading,
  recovery?: number,
): CreditQuote[] {
  const isOther = (cell: unknown): boolean => {
    const figure = figureIn(cell) ?? 0;
    return recovery !== undefined && figure !== 0 && Math.abs((figure > 1 ? figure / 100 : figure) - recovery) > 1e-9;
  };
  const terms = [
    ...QUOTE_TERMS,
    term("another recovery than the function's", "recovery (rate)", isOther, "Make them agree."),
  ];
  const shape = {
    name: "quotes",
    required: ["tenor", "quote"],
    optional: ["instrument", "name"],
    terms,
    unitOf: "quote",
  } as const;
  const rows = readTable(range, shape, reading).map((row) => ({ source: labelled(row, "tenor"), fields: row.fields }));
  if (rows.length === 0) throw new UnavailableError("quotes has a header but no rows. Add a tenor and a quote.");
  for (const row of rows) {
    const { source, fields } = row;
    at(source, () => fields.optional("instrument", oneOf([instrument])));
    if (nameKey(nameOf(row)) !== nameKey(nameOf(rows[0]))) {
      throw new InputError(
        `${source.label} is for ${nameOf(row)}, but the first row is for ${nameOf(rows[0])}. Select the rows of one name.`,
        { reason: "contradiction", location: source.locate?.("name") },
      );
    }
  }
  return readCreditRows(rows, instrument);
}

/** The one-year probability of default of a grade, from a scale with the columns `rating` and `pd`. */
export function readRatingQuote(range: CellRange, rating: string, reading: Reading): CreditQuote {
  // A grade beside a probability of 0 would pass for a title.
  const rows = readTable(range, { name: "quotes", required: ["rating", "pd"], hasTitles: false }, reading);
  const gradeOf = (row: Row<"rating">): string => at(row.source, () => row.fields.required("rating", readText));
  const own = rows.filter((row) => nameKey(gradeOf(row)) === nameKey(rating));
  if (own.length === 0)
    throw new UnavailableError(`The scale has no rating ${rating}. Use ${listOf(rows.map(gradeOf))}.`);
  if (own.length > 1) throw clashOf(own[0].source, own[1].source, `are both for ${rating}. Keep one.`);
  const source = labelled(own[0], "rating");
  return { source, quote: at(source, () => own[0].fields.required("pd", readProbability)) };
}
