import { factor, growth, type DecayCurve } from "../market/decayCurve";
import type { CurvePair } from "../market/rateCurve";
import type { Day } from "../time/day";

/** The growth of one unit at an index over the part of a period that has not fixed yet. */
export interface IndexGrowth {
  readonly start: Day;
  readonly end: Day;
  /** When a term rate is set. An overnight rate has no such day: it compounds as the period passes. */
  readonly fixingDate?: Day;
  /** The growth that today's projection curve expects. */
  readonly forward: number;
}

/**
 * A payment of `fixed + floating.amount * G ^ floating.power`, where G is the index's growth. Every linear rates
 * product resolves into these, and valuation, calibration and simulation need to know nothing else about it.
 */
export interface Flow {
  readonly payDate: Day;
  /** Positive when we receive. */
  readonly fixed: number;
  readonly floating?: IndexGrowth & { readonly amount: number; readonly power: 1 | -1 };
}

/** The flows after the valuation date, and the curve that discounts them. */
export interface FlowStrip {
  readonly flows: readonly Flow[];
  readonly discounting: DecayCurve;
}

export function indexGrowth({ projection }: CurvePair, start: Day, end: Day, fixingDate: Day): IndexGrowth {
  const forward = growth(projection, start, end);
  return { start, end, fixingDate: projection.index.tenor ? fixingDate : undefined, forward };
}

export function expectedAmount({ fixed, floating }: Flow): number {
  return floating ? fixed + floating.amount * floating.forward ** floating.power : fixed;
}

export function presentValue({ flows, discounting }: FlowStrip): number {
  return flows.reduce((total, flow) => total + expectedAmount(flow) * factor(discounting, flow.payDate), 0);
}
