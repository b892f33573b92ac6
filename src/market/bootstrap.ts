import { InputError, UnavailableError } from "../errors";
import { findRoot } from "../math/solvers";
import { isoDate, yearsBetween, type Day } from "../time/day";
import { decayRate, type DecayCurve } from "./decayCurve";

/** A market quote, which fixes the node of a curve at its pillar. */
export interface Pillar {
  /** Names the quote in messages. */
  readonly source: string;
  readonly date: Day;
  readonly quote: number;
  /** The quote that a curve implies. It reads the curve no further than the pillar. */
  readonly implied: (curve: DecayCurve) => number;
}

export interface RateSearch {
  /** The forward or hazard rates allowed between two nodes. */
  readonly limits: readonly [number, number];
  /** What to tell the user when no such rate reprices a quote. */
  readonly advice: string;
}

const REPRICING_TOLERANCE = 1e-11;

/** Solves for one node at a time, in date order, so that every quote reprices. */
export function bootstrap(asOf: Day, pillars: readonly Pillar[], { limits, advice }: RateSearch): DecayCurve {
  const dates = [asOf];
  const logs = [0];
  const curve = { asOf, dates, logs };
  const ordered = [...pillars].sort((a, b) => a.date - b.date);
  let lastRate = 0.02;
  ordered.forEach(({ source, date, quote, implied }, i) => {
    if (date <= asOf) {
      throw new InputError(`${source}: it ends on ${isoDate(date)}, which is not after the valuation date. Remove it.`);
    }
    if (date === dates[i]) {
      throw new InputError(`${ordered[i - 1].source} and ${source} both end on ${isoDate(date)}. Keep one of them.`);
    }
    const years = yearsBetween(dates[i], date);
    const residual = (rate: number): number => {
      logs[i + 1] = logs[i] - rate * years;
      return implied(curve) - quote;
    };
    dates.push(date);
    const rate = findRoot(residual, lastRate, 0.005, limits);
    if (rate === undefined || !(Math.abs(residual(rate)) < REPRICING_TOLERANCE)) {
      throw new UnavailableError(`${source}: ${quote} does not fit the shorter quotes. ${advice}`);
    }
    lastRate = decayRate(curve, dates[i], date);
  });
  return curve;
}
