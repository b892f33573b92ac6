/** A rate curve as the table that CURVE.BOOTSTRAP spills. docs/tables.md describes the format. */
import { LRUCache } from "lru-cache";
import { at, InputError } from "../errors";
import { decayRate, factor } from "../market/decayCurve";
import { ratePillars, type CurvePair, type RateCurve } from "../market/rateCurve";
import { remember } from "../math/arrays";
import { isoDate, type Day } from "../time/day";
import { isEmptyRange, show, type Range, type ResultTable } from "./cells";
import { CONVENTION_KEYS, conventionsFrom, formatConventions, readIndex } from "./conventions";
import { readDate } from "./dates";
import { argument, Fields } from "./fields";
import { readOptions } from "./options";
import { readPositive } from "./quantities";
import { readRateRows, tenorCell } from "./quoteRows";
import { seal, splitBody, unseal, type TableKind } from "./sealedTable";

const KIND: TableKind = { title: "Keel curve", maker: "CURVE.BOOTSTRAP" };
/** Heads the curve that discounted the quotes, which follows in the same layout. */
const DISCOUNTED_ON = "discounted on";

export function writeCurveTable(curve: RateCurve): ResultTable {
  return seal(KIND, curveBody(curve));
}

function curveBody(curve: RateCurve): ResultTable {
  const { asOf, index, conventions, quotes, fixings, discountCurve } = curve;
  const rules = formatConventions(conventions);
  const pillars = ratePillars(curve).map(({ date }, i) => ({ date, ...quotes[i] }));
  return [
    ["asOf", asOf],
    ["index", index.name],
    ["interpolation", "logLinear"],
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
    ...[...fixings].sort(([a], [b]) => a - b).map(([date, rate]) => ["fixing", date, rate]),
    ...(discountCurve ? [[DISCOUNTED_ON], ...curveBody(discountCurve)] : []),
  ];
}

/** Hundreds of formulas share a curve, and with it the bumped curves behind their DV01. */
const curves = new LRUCache<string, RateCurve>({ max: 64 });

export function readCurveTable(name: string, range: Range): RateCurve {
  return remember(curves, JSON.stringify(range), () => at(name, () => curveFrom(unseal(KIND, range))));
}

function curveFrom(body: Range): RateCurve {
  const split = body.findIndex(([label]) => label === DISCOUNTED_ON);
  const { setting, records } = splitBody(split < 0 ? body : body.slice(0, split));
  if (setting("interpolation") !== "logLinear") {
    throw new InputError(`its interpolation, ${show(setting("interpolation"))}, is from a later Keel. Update Keel.`);
  }
  const asOf = argument("asOf", setting("asOf"), readDate);
  const index = argument("index", setting("index"), readIndex);
  const rows = records.map((cell) => ({
    source: `${index.name} ${String(cell("instrument"))} ${String(cell("tenor"))}`,
    fields: new Fields(cell, { allowExtreme: true }, "unknown"),
  }));
  const nodes = rows.filter(({ fields }) => fields.cell("instrument") !== "fixing");
  return {
    asOf,
    index,
    conventions: conventionsFrom(readOptions([[setting("conventions")]], CONVENTION_KEYS), index),
    ...readRateRows(rows, asOf),
    discountCurve: split < 0 ? undefined : curveFrom(body.slice(split + 1)),
    dates: [asOf, ...nodes.map(({ fields }) => fields.required("date", readDate))],
    logs: [0, ...nodes.map(({ fields }) => Math.log(fields.required("discount", readPositive)))],
  };
}

/** A `discountCurve` argument, which must be of the same day, and of the same currency where that is known. */
export function readDiscountCurve(range: Range, asOf: Day, currency?: string): RateCurve {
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
export function readCurvePair(curve: Range, discountCurve?: Range): CurvePair {
  const projection = readCurveTable("curve", curve);
  const discounting =
    discountCurve && !isEmptyRange(discountCurve)
      ? readDiscountCurve(discountCurve, projection.asOf, projection.index.currency)
      : (projection.discountCurve ?? projection);
  return { projection, discounting };
}
