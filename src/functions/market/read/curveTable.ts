/** A rate curve as the table that CURVE.BOOTSTRAP spills. docs/tables.md describes the format. */
import { LRUCache } from "lru-cache";
import { isEmptyRange, show, type CellRange, type ResultTable } from "../../../cells/cells";
import { CONVENTION_KEYS, conventionsFrom, formatConventions, readIndex } from "../../../cells/conventions";
import { readDate } from "../../../cells/dates";
import { argument, Fields } from "../../../cells/fields";
import { readOptions } from "../../../cells/options";
import { readPositive } from "../../../cells/quantities";
import { at, InputError } from "../../../errors";
import { decayCurve, decayRate, factor, INTERPOLATIONS } from "../../../market/decayCurve";
import { INDICES } from "../../../market/indices";
import { ratePillars, selfContained, type CurvePair, type RateCurve } from "../../../market/rateCurve";
import { remember } from "../../../math/arrays";
import { isoDate, type Day } from "../../../time/day";
import { formatIndex, readIndexDefinition } from "./indexDefinition";
import { readRateRows, tenorCell } from "./quoteRows";
import { seal, splitBody, unseal, type TableKind } from "./sealedTable";

const KIND: TableKind = { title: "Keel curve", maker: "CURVE.BOOTSTRAP" };
/** Heads the curve that discounted the quotes, which follows in the same layout. */
const DISCOUNTED_ON = "discounted on";

export function writeCurveTable(curve: RateCurve): ResultTable {
  return seal(KIND, curveBody(selfContained(curve)));
}

function curveBody(curve: RateCurve): ResultTable {
  const { asOf, index, conventions, quotes, fixings, convexity, discountCurve } = curve;
  const rules = formatConventions(conventions);
  const pillars = ratePillars(curve).map(({ date }, i) => ({ date, ...quotes[i] }));
  return [
    ["asOf", asOf],
    ["index", index.name],
    ...(INDICES.includes(index) ? [] : [["definition", formatIndex(index)]]),
    ["interpolation", curve.interpolation],
    ...(rules === formatConventions({ ...conventions, ...index.conventions }) ? [] : [["conventions", rules]]),
    ["instrument", "tenor", "quote", "date", "discount", "zero"],
    ...pillars
      .sort((a, b) => a.date - b.date)
      .map(({ instrument, tenor, quote, date }) => [
        instrument,
        tenorCell(tenor),
        quote,
        date,
        factor(curve, date),
        decayRate(curve, asOf, date),
      ]),
    ...(convexity === undefined ? [] : [["convexity", "", convexity]]),
    ...[...fixings].sort(([a], [b]) => a - b).map(([date, rate]) => ["fixing", date, rate]),
    ...(discountCurve ? [[DISCOUNTED_ON], ...curveBody(discountCurve)] : []),
  ];
}

/** Hundreds of formulas share a curve, and with it the bumped curves behind their DV01. */
const curves = new LRUCache<string, RateCurve>({ max: 64 });

export function readCurveTable(name: string, range: CellRange): RateCurve {
  return remember(curves, JSON.stringify(range), () => at(name, () => curveFrom(unseal(KIND, range))));
}

function curveFrom(body: CellRange): RateCurve {
  const split = body.findIndex(([label]) => label === DISCOUNTED_ON);
  const { setting, records } = splitBody(split < 0 ? body : body.slice(0, split));
  const interpolation = INTERPOLATIONS.find((known) => known === setting("interpolation"));
  if (!interpolation) {
    throw new InputError(`its interpolation, ${show(setting("interpolation"))}, is from a later Keel. Update Keel.`);
  }
  const asOf = argument("asOf", setting("asOf"), readDate);
  const definition = setting("definition");
  const index =
    definition === undefined ? argument("index", setting("index"), readIndex) : readIndexDefinition([[definition]]);
  const rows = records.map((cell) => ({
    source: { label: `${index.name} ${String(cell("instrument"))} ${String(cell("tenor"))}` },
    fields: new Fields(cell, { allowExtreme: true }, "unknown"),
  }));
  const nodes = rows.filter(({ fields }) => !["fixing", "convexity"].includes(String(fields.cell("instrument"))));
  return {
    index,
    conventions: conventionsFrom(readOptions([[setting("conventions")]], CONVENTION_KEYS), index.conventions),
    ...readRateRows(rows, asOf, index),
    discountCurve: split < 0 ? undefined : curveFrom(body.slice(split + 1)),
    ...decayCurve(
      [asOf, ...nodes.map(({ fields }) => fields.required("date", readDate))],
      [0, ...nodes.map(({ fields }) => Math.log(fields.required("discount", readPositive)))],
      interpolation,
    ),
  };
}

/** A `discountCurve` argument, which must be of the same day, and of the same currency where that is known. */
export function readDiscountCurve(range: CellRange, asOf: Day, currency?: string): RateCurve {
  const curve = readCurveTable("discountCurve", range);
  if (curve.asOf !== asOf) {
    throw new InputError(
      `discountCurve is of ${isoDate(curve.asOf)}, not ${isoDate(asOf)}. Build both curves on one date.`,
    );
  }
  if (currency !== undefined && curve.index.currency !== currency) {
    throw new InputError(
      `discountCurve is ${curve.index.name}, but the flows are in ${currency}. Use a ${currency} curve.`,
    );
  }
  return curve;
}

/** With no `discountCurve`, a trade is discounted as the curve's own quotes were. */
export function readCurvePair(curve: CellRange, discountCurve?: CellRange, name = "curve"): CurvePair {
  const projection = readCurveTable(name, curve);
  const discounting =
    discountCurve && !isEmptyRange(discountCurve)
      ? readDiscountCurve(discountCurve, projection.asOf, projection.index.currency)
      : (projection.discountCurve ?? projection);
  return { projection, discounting };
}

/** Refuses two curves of different days. */
export function checkSameDay(first: CurvePair, second: CurvePair): void {
  const [one, other] = [first, second].map(
    ({ projection }) => `${projection.index.name} is of ${isoDate(projection.asOf)}`,
  );
  if (first.projection.asOf !== second.projection.asOf)
    throw new InputError(`${one}, but ${other}. Build both curves on one date.`);
}
