import { factor, growth, type DecayCurve } from "../market/decayCurve";
import type { Market } from "../market/market";
import { yearsBetween, type Day } from "../time/day";

/** The growth of one unit at an index, over the part of a period that has not fixed yet. */
export interface IndexGrowth {
  readonly start: Day;
  readonly end: Day;
  /** When a term rate is set. An overnight rate has no such day: it compounds as the period passes. */
  readonly fixingDate?: Day;
  readonly power: 1 | -1;
}

/**
 * A payment of `fixed + floating.amount * G ^ floating.power`, where G is the index's growth. Every linear rates and FX
 * product resolves into these. They hold no market data but past fixings, so one set serves every scenario.
 */
export interface Flow {
  readonly payDate: Day;
  /** The amount is positive when we receive. */
  readonly fixed: number;
  readonly floating?: IndexGrowth & { readonly amount: number };
}

export interface Curves {
  readonly projection: DecayCurve;
  readonly discounting: DecayCurve;
}

/** Where flows are valued. Curves go by their names in the market. */
export interface CurveNames {
  readonly currency: string;
  readonly discountCurve: string;
  readonly projectionCurve?: string;
  /** A continuous rate that is added to the discount curve's. */
  readonly zSpread?: number;
}

export interface Strip<F extends Flow = Flow> extends CurveNames {
  readonly flows: readonly F[];
}

export function expectedAmount({ fixed, floating }: Flow, projection: DecayCurve): number {
  if (!floating) return fixed;
  const grown = growth(projection, floating.start, floating.end);
  return fixed + (floating.power === 1 ? floating.amount * grown : floating.amount / grown);
}

export function discountFactor(discounting: DecayCurve, date: Day, zSpread = 0): number {
  const discount = factor(discounting, date);
  return zSpread === 0 ? discount : discount * Math.exp(-zSpread * yearsBetween(discounting.asOf, date));
}

export function presentValue(flows: readonly Flow[], { projection, discounting }: Curves, zSpread = 0): number {
  let total = 0;
  for (const flow of flows)
    total += expectedAmount(flow, projection) * discountFactor(discounting, flow.payDate, zSpread);
  return total;
}

export function curvesOf({ discountCurve, projectionCurve = discountCurve }: CurveNames, market: Market): Curves {
  return { projection: market.curve(projectionCurve), discounting: market.curve(discountCurve) };
}

/** The value is in the strip's own currency. */
export function stripValue(strip: Strip, market: Market): number {
  return strip.flows.length === 0 ? 0 : presentValue(strip.flows, curvesOf(strip, market), strip.zSpread);
}
