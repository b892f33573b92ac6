import { clashOf, placed, refusalAt, UnavailableError, type Source } from "../errors";
import { jointFit } from "../math/jointFit";
import { findRoot, secantRoot } from "../math/solvers";
import { isoDate, yearsBetween, type Day } from "../time/day";
import { decayCurve, type DecayCurve, type Interpolation } from "./decayCurve";

/** A market quote, which fixes the node of a curve at its pillar. */
export interface Pillar {
  /** The source names the quote in messages. */
  readonly source: Source;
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
    placed(source, new UnavailableError(`${quote} does not fit the shorter quotes. ${advice}`));

  /** Returns the rate between node `i` and the next, at which it leaves that next node. */
  const solve = (i: number, guess: number, method: Interpolation): number => {
    const years = yearsBetween(dates[i], dates[i + 1]);
    const residual = (rate: number): number => {
      logs[i + 1] = logs[i] - rate * years;
      return ordered[i].implied(decayCurve(dates, logs, method)) - ordered[i].quote;
    };
    const fits = (rate?: number): rate is number =>
      rate !== undefined && Math.abs(residual(rate)) < REPRICING_TOLERANCE;
    const quick = secantRoot(residual, guess, 1e-4, limits, 1e-11);
    if (fits(quick)) return quick;
    const rate = findRoot(residual, guess, 0.005, limits);
    if (!fits(rate)) throw misfit(ordered[i]);
    return rate;
  };

  let lastRate = 0.02;
  ordered.forEach(({ source, date }, i) => {
    if (date <= asOf) {
      throw refusalAt(source, `it ends on ${isoDate(date)}, which is not after the valuation date. Remove it.`);
    }
    if (date === dates[i]) {
      throw clashOf(ordered[i - 1].source, source, `both end on ${isoDate(date)}. Keep one of them.`);
    }
    dates.push(date);
    lastRate = solve(i, lastRate, interpolation === "logCubic" ? "logLinear" : interpolation);
  });

  if (interpolation !== "logCubic") return decayCurve(dates, logs, interpolation);

  // A spline's nodes each move the whole curve, so they are solved together, from those of the log-linear curve.
  const spline = (nodes: readonly number[]): DecayCurve => decayCurve(dates, [0, ...nodes], interpolation);
  const residuals = (curve: DecayCurve): number[] => ordered.map(({ implied, quote }) => implied(curve) - quote);
  const curve = spline(jointFit((nodes) => residuals(spline(nodes)), logs.slice(1)));
  const unfitted = residuals(curve).findIndex((residual) => !(Math.abs(residual) < REPRICING_TOLERANCE));
  if (unfitted >= 0) throw misfit(ordered[unfitted]);
  return curve;
}
