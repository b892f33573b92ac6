/** Values a long strip of flows on one market after another, from tables of each curve's daily factors. */
import { factor, logFactor, type DecayCurve } from "../market/decayCurve";
import type { Market } from "../market/market";
import { greatest } from "../math/arrays";
import { curvesOf, presentValue, type Strip } from "../products/flows";
import type { Day } from "../time/day";

/** A factor is the day before's times a constant, but is worked out afresh so often that rounding cannot add up. */
const FRESH_EVERY = 32;
/** Below this many flows, looking each date up on the curves is quicker than making their tables. */
const LEAST_FLOWS = 200;

const tables = new WeakMap<DecayCurve, Float64Array>();

/** The factors of a log-linear curve by days from its date, for at least `days` of them. */
function dailyFactors(curve: DecayCurve, days: number): Float64Array {
  const known = tables.get(curve);
  if (known && known.length >= days) return known;
  const { asOf, dates } = curve;
  const table = new Float64Array(days);
  for (let node = 1, day = 0; day < days; node++) {
    const end = node < dates.length - 1 ? Math.min(dates[node] - asOf, days) : days;
    const ratio = Math.exp(
      (logFactor(curve, dates[node]) - logFactor(curve, dates[node - 1])) / (dates[node] - dates[node - 1]),
    );
    while (day < end) {
      let value = factor(curve, asOf + day);
      for (const stop = Math.min(day + FRESH_EVERY, end); day < stop; day++, value *= ratio) table[day] = value;
    }
  }
  tables.set(curve, table);
  return table;
}

/** The flows as amounts, and the days of each: of payment, and of the two factors whose ratio it grows by. */
function termsOf({ flows }: Strip, asOf: Day): { amounts: Float64Array; days: Int32Array } {
  const amounts: number[] = [];
  const days: number[] = [];
  for (const { payDate, fixed, floating } of flows) {
    if (fixed !== 0) {
      amounts.push(fixed);
      days.push(payDate, asOf, asOf);
    }
    if (floating) {
      const { amount, start, end, power } = floating;
      amounts.push(amount);
      days.push(payDate, power === 1 ? start : end, power === 1 ? end : start);
    }
  }
  return { amounts: Float64Array.from(amounts), days: Int32Array.from(days).map((day) => day - asOf) };
}

function tableValue(amounts: Float64Array, days: Int32Array, discounts: Float64Array, projected: Float64Array): number {
  let total = 0;
  for (let i = 0, j = 0; i < amounts.length; i++, j += 3)
    total += (amounts[i] * discounts[days[j]] * projected[days[j + 1]]) / projected[days[j + 2]];
  return total;
}

/** The pricer gives what `stripValue` does, up to rounding, on markets of the date `asOf`. */
export function stripPricer(strip: Strip, asOf: Day): (market: Market) => number {
  const direct = (market: Market): number => presentValue(strip.flows, curvesOf(strip, market), strip.zSpread);
  if (strip.flows.length < LEAST_FLOWS || strip.zSpread) return direct;
  const { amounts, days } = termsOf(strip, asOf);
  if (days.some((day) => day < 0)) return direct;
  const length = Math.max(greatest(days, Number), 0) + 1;
  return (market) => {
    const { projection, discounting } = curvesOf(strip, market);
    if (projection.interpolation !== "logLinear" || discounting.interpolation !== "logLinear") return direct(market);
    return tableValue(amounts, days, dailyFactors(discounting, length), dailyFactors(projection, length));
  };
}
