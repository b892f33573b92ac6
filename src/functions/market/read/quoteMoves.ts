/** How the rows of a market move: a little, for a sensitivity, or as a user's scenarios say. */
import {
  isBlankOrZero,
  keyword,
  readText,
  show,
  type CellRange,
  type Reader,
  type Reading,
  type ResultCell,
} from "../../../cells/cells";
import { didYouMean, oneOf } from "../../../cells/choices";
import { parseDate, parseTenor, readDateOrTenor } from "../../../cells/dates";
import { indexName } from "../../../cells/indexNames";
import { parseNumber, readNumber } from "../../../cells/numbers";
import { readRate, readRelativeMove, readRelativeShift, readSpreadMove, readVolMove } from "../../../cells/quantities";
import { labelled, readTable } from "../../../cells/table";
import { at, UnavailableError } from "../../../errors";
import { shiftQuote } from "../../../market/rateCurve";
import { groupBy } from "../../../math/arrays";
import { nameKey } from "../../../names";
import type { MovableQuote } from "../../../risk/quoteRisk";
import { formatTenor } from "../../../time/tenor";
import { readInstrument, type Instrument } from "./instruments";
import type { MarketRow } from "./marketShape";
import type { MarketTable } from "./marketTable";
import { riskFactorOf } from "./riskFactors";

/** The instruments that a scenario moves together when it names none. */
// prettier-ignore
const CURVE_QUOTES: readonly Instrument[] = [
  "deposit", "fra", "future", "swap", "ois", "discount", "zero", "bill", "par", "yield", "cds", "spread", "hazard", "pd",
];

/** The usual move of a quote that is not a rate. A spot or a share's price moves by 1% of itself. */
const USUAL_MOVES: Partial<Record<Instrument, number>> = {
  future: 0.01,
  points: 1,
  vol: 0.01,
  blackSwaption: 0.01,
  blackCap: 0.01,
  basket: 0.01,
  recovery: 0.01,
  correlation: 0.01,
  meanReversion: 0.01,
  shareVol: 0.01,
  baseCorrelation: 0.01,
  hddMean: 1,
  hddDeviation: 1,
  cddMean: 1,
  cddDeviation: 1,
};

/** Quotes whose shifts are amounts, not fractions. */
// prettier-ignore
const IN_OWN_UNITS: readonly Instrument[] = [
  "spot", "points", "share", "hddMean", "hddDeviation", "cddMean", "cddDeviation",
];

/** Whether a row is a number that can move. A fixing cannot: it is history. */
export function isMovable(row: MarketRow): boolean {
  return riskFactorOf(row) !== undefined;
}

export function movableQuote({ position, source, instrument, fields }: MarketRow): MovableQuote {
  const quote = at(source, () => fields.required("quote", readNumber));
  const isPrice = instrument === "spot" || instrument === "share";
  return { position, quote, move: isPrice ? quote / 100 : (USUAL_MOVES[instrument] ?? 1e-4) };
}

/** The cells by which a report names a row. */
export const ROW_COLUMNS = {
  name: ({ name }: MarketRow): ResultCell => name,
  instrument: ({ instrument }: MarketRow): ResultCell => instrument,
  tenor: ({ fields }: MarketRow): ResultCell => {
    const tenor = fields.cell("tenor");
    return isBlankOrZero(tenor) || (typeof tenor !== "number" && typeof tenor !== "string") ? "" : tenor;
  },
};

/** The same for every way of writing one tenor, date or detachment point. */
export function tenorKey(cell: unknown, reading: Reading): string {
  if (isBlankOrZero(cell)) return "";
  const point = /^(0?[.,]\d+|1|[\d.,]+ ?%)$/.test(readText(cell)) ? parseNumber(readText(cell)) : undefined;
  if (point) return show(point.value);
  const when = parseTenor(readText(cell)) ?? parseDate(cell, reading);
  return when === undefined ? readText(cell).toLowerCase().replace(/[\s/]/g, "") : formatTenor(when);
}

/** Matches a name whatever its case and punctuation, or by its start if the pattern ends in a star. */
export function namePattern(pattern: string): (name: string) => boolean {
  if (pattern.endsWith("*")) return (name) => nameKey(name).startsWith(nameKey(pattern.slice(0, -1)));
  return (name) => keyword(name) === keyword(pattern) || name === indexName(pattern);
}

/** With an absolute shift it is always the rate that rises, so a future's price and a discount factor fall. */
function shifted(
  { instrument, fields, source }: MarketRow,
  quote: number,
  shift: number,
  { asOf }: MarketTable,
): number {
  if (instrument === "future") return shiftQuote({ instrument, tenor: asOf, quote, source }, shift, asOf).quote;
  if (instrument !== "discount") return quote + shift;
  return shiftQuote({ instrument, tenor: fields.required("tenor", readDateOrTenor), quote, source }, shift, asOf).quote;
}

/** Under the option `units`, a shift is in the unit that its quote would be in. */
function shiftReader(instrument: Instrument, kind: "absolute" | "relative" | "set"): Reader<number> {
  const isOneOf = (...instruments: Instrument[]): boolean => instruments.includes(instrument);
  if (kind === "relative") return readRelativeMove;
  if (isOneOf(...IN_OWN_UNITS) || (kind === "set" && isOneOf("future", "discount"))) return readNumber;
  if (isOneOf("vol", "blackSwaption", "blackCap", "shareVol", "recovery")) return readVolMove;
  if (isOneOf("cds", "spread", "basis", "swaption", "cap", "convexity")) return readSpreadMove;
  return instrument === "future" || !(instrument in USUAL_MOVES) ? readRate : readRelativeShift;
}

export interface Scenario {
  readonly name: string;
  /** New values, by market row. */
  readonly changes: ReadonlyMap<number, number>;
}

/** Each row of the table moves the market rows that it matches, and the rows of one scenario apply in turn. */
export function readScenarios(range: CellRange, market: MarketTable): Scenario[] {
  const shape = {
    name: "scenarios",
    required: ["scenario", "name", "shift"],
    optional: ["instrument", "tenor", "kind"],
  } as const;
  const rows = readTable(range, shape, market.reading);
  if (rows.length === 0) throw new UnavailableError("scenarios has a header but no rows. Add a scenario.");
  const movable = market.rows.filter(isMovable);

  return [...groupBy(rows, ({ source, fields }) => at(source, () => fields.required("scenario", readText)))].map(
    ([name, own]) => {
      const changes = new Map<number, number>();
      for (const row of own) {
        const { fields } = row;
        at(labelled(row, "scenario"), () => {
          const pattern = fields.required("name", readText);
          const instrument = fields.optional("instrument", readInstrument);
          const tenor = tenorKey(fields.cell("tenor"), fields.reading);
          const kind = fields.optional("kind", oneOf(["absolute", "relative", "set"])) ?? "absolute";
          const named = movable.filter((each) => namePattern(pattern)(each.name));
          if (named.length === 0) {
            throw new UnavailableError(
              `the market has no ${show(pattern)}.${didYouMean(
                pattern,
                market.rows.map((each) => each.name),
              )}`,
            );
          }
          const matches = named
            .filter((each) => (instrument ? each.instrument === instrument : CURVE_QUOTES.includes(each.instrument)))
            .filter((each) => tenor === "" || tenorKey(each.fields.cell("tenor"), each.fields.reading) === tenor);
          if (matches.length === 0) {
            throw new UnavailableError(
              `it moves no row of ${pattern}. Check its tenor, and name its instrument, such as ${named[0].instrument}.`,
            );
          }
          for (const match of matches) {
            const shift = fields.required("shift", shiftReader(match.instrument, kind));
            const quote = changes.get(match.position) ?? movableQuote(match).quote;
            if (kind === "set") changes.set(match.position, shift);
            else if (kind === "relative") changes.set(match.position, quote * (1 + shift));
            else changes.set(match.position, shifted(match, quote, shift, market));
          }
        });
      }
      return { name, changes };
    },
  );
}
