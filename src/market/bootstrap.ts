import { InputError, UnavailableError } from "../errors";
import { findRoot } from "../math/solvers";
import { isoDate, yearsBetween, type Day } from "../time/day";
import { decayCurve, type DecayCurve, type Interpolation } from "./decayCurve";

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
const MOST_SWEEPS = 200;

/** Solves for one node at a time, in date order, so that every quote reprices. */
export function bootstrap(
  asOf: Day,
  pillars: readonly Pillar[],
  { limits, advice }: RateSearch,
  interpolation: Interpolation = "logLinear",
): DecayCurve {
  const dates = [asOf];
  const logs = [0];
  const ordered = [...pillars].sort((a, b) => a.date - b.date);
  const misfit = ({ source, quote }: Pillar): Error =>
    new UnavailableError(`${source}: ${quote} does not fit the shorter quotes. ${advice}`);

  /** Returns the rate between node `i` and the next, at which it leaves that next node. */
  const solve = (i: number, guess: number, step: number, method: Interpolation): number => {
    const years = yearsBetween(dates[i], dates[i + 1]);
    const residual = (rate: number): number => {
      logs[i + 1] = logs[i] - rate * years;
      return ordered[i].implied(decayCurve(dates, logs, method)) - ordered[i].quote;
    };
    const rate = findRoot(residual, guess, step, limits);
    if (rate === undefined || !(Math.abs(residual(rate)) < REPRICING_TOLERANCE)) throw misfit(ordered[i]);
    return rate;
  };

  let lastRate = 0.02;
  ordered.forEach(({ source, date }, i) => {
    if (date <= asOf) {
      throw new InputError(`${source}: it ends on ${isoDate(date)}, which is not after the valuation date. Remove it.`);
    }
    if (date === dates[i]) {
      throw new InputError(`${ordered[i - 1].source} and ${source} both end on ${isoDate(date)}. Keep one of them.`);
    }
    dates.push(date);
    lastRate = solve(i, lastRate, 0.005, interpolation === "logCubic" ? "logLinear" : interpolation);
  });

  // A spline's nodes each move the whole curve, so they are swept until none moves.
  for (let sweep = 0; interpolation === "logCubic"; sweep++) {
    const before = [...logs];
    ordered.forEach((_, i) =>
      solve(i, (logs[i] - logs[i + 1]) / yearsBetween(dates[i], dates[i + 1]), 1e-4, interpolation),
    );
    const moving = logs.findIndex((log, i) => Math.abs(log - before[i]) > 2e-14);
    if (moving < 0) break;
    if (sweep === MOST_SWEEPS) throw misfit(ordered[moving - 1]);
  }
  return decayCurve(dates, logs, interpolation);
}
