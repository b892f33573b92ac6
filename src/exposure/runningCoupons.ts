/**
 * Coupons that have fixed on the path but are unpaid depend on more than today's x. Each is w exp(c x + r), where
 * r is what its fixing adds beyond its regression on x: Gaussian, independent of x, and small. The mean of exp(r) goes
 * into the weight, so the coupon joins the polynomial in x. What is left of all the coupons together is carried by one
 * Gaussian, R = sum of w r, to second order:
 *
 *     R (1 + tilt x) + curvature (R^2 - var R).
 *
 * R is its conditional mean given a few simulated states around the fixings, plus independent noise with the variance
 * that those states leave open. The joint law of R, x and the discount factor is therefore exact on any grid.
 */
import { lastAtOrBefore, sortedUnique, sum } from "../math/arrays";
import type { Load } from "../models/claims";
import { shockFactors, transition, type ModelTable } from "../models/hullWhite";
import type { Day } from "../time/day";

/** Bounds the cost of a path, however many coupons are running. */
const MOST_ANCHORS = 6;

/** weight exp(slope x). */
export interface Exponential {
  readonly weight: number;
  readonly slope: number;
}

export interface RunningCoupon extends Exponential {
  /** Loads on the path so far, which add to the exponent. */
  readonly past: readonly Load[];
}

export interface FixingRisk {
  /** R's conditional mean, as loads on simulated states. */
  readonly anchors: readonly Load[];
  /** The standard deviation that they leave. */
  readonly noise: number;
  readonly variance: number;
  readonly tilt: number;
  readonly curvature: number;
}

interface Pair {
  x: number;
  y: number;
}

const dot = (a: Pair, b: Pair): number => a.x * b.x + a.y * b.y;

/** The coupons' expected values given x on `date`, and the risk around them. `simulated` are the dates that have states. */
export function splitRunningCoupons(
  coupons: readonly RunningCoupon[],
  date: Day,
  simulated: readonly Day[],
  table: ModelTable,
): { expected: Exponential[]; risk?: FixingRisk } {
  const { xx } = table.covariance(date);
  const parts = coupons.map(({ weight, slope, past }) => {
    const withX = sum(past, (load) => covarianceOf(load, { date, x: 1, y: 0 }, table));
    const beta = xx > 0 ? withX / xx : 0;
    const variance = sum(past, (a) => sum(past, (b) => covarianceOf(a, b, table))) - beta * withX;
    const expected = { weight: weight * Math.exp(variance / 2), slope: slope + beta };
    return { expected, past, beta, mean: expected.weight * Math.exp((expected.slope ** 2 * xx) / 2) };
  });
  const expected = parts.map((part) => part.expected);

  const loads = parts.flatMap(({ past, mean }) => past.map(({ date, x, y }) => ({ date, x: mean * x, y: mean * y })));
  const anchorDates = chooseAnchors(loads, date, simulated);
  loads.push({ date, x: -sum(parts, ({ mean, beta }) => mean * beta), y: 0 });
  const withR = covariancesWithSum(loads, anchorDates, table);
  const covarianceWithR = (terms: readonly Load[]): number => sum(terms, (load) => dot(load, withR(load.date)));

  const variance = covarianceWithR(loads);
  // Below this, the variance is the rounding of coupons that cancel.
  if (!(variance > 1e-20 * sum(parts, ({ mean }) => Math.abs(mean)) ** 2)) return { expected };
  let [tilt, curvature] = [0, 0];
  for (const { past, mean, expected } of parts) {
    const share = covarianceWithR(past) / variance;
    tilt += mean * share * expected.slope;
    curvature += (mean * share * share) / 2;
  }
  const anchors = regress(anchorDates, withR, table);
  const noise = Math.sqrt(Math.max(variance - covarianceWithR(anchors), 0));
  return { expected, risk: { anchors, noise, variance, tilt, curvature } };
}

function covarianceOf(a: Load, b: Load, table: ModelTable): number {
  if (a.date > b.date) return covarianceOf(b, a, table);
  const { xx, xy, yy } = table.covariance(a.date);
  const onX = b.x * table.decay(a.date, b.date) + b.y * table.loading(a.date, b.date);
  return a.x * (xx * onX + xy * b.y) + a.y * (xy * onX + yy * b.y);
}

/** The simulated dates either side of the fixings, thinned evenly, ending on `date` itself. */
function chooseAnchors(loads: readonly Load[], date: Day, simulated: readonly Day[]): Day[] {
  const neighbours = sortedUnique(loads.map((load) => load.date)).flatMap((day) => {
    const before = lastAtOrBefore(simulated, day);
    return simulated[before] === day ? [day] : [simulated[before], simulated[before + 1]];
  });
  const dates = sortedUnique([...neighbours, date]);
  const count = Math.min(dates.length, MOST_ANCHORS);
  return Array.from({ length: count }, (_, i) => dates[Math.round((i * (dates.length - 1)) / Math.max(count - 1, 1))]);
}

/** The covariance of the state on any of the loads' dates, or of `others`, with the loads' sum. One sweep each way. */
function covariancesWithSum(loads: readonly Load[], others: readonly Day[], table: ModelTable): (date: Day) => Pair {
  const dates = sortedUnique([...loads.map((load) => load.date), ...others]);
  const own = dates.map(() => ({ x: 0, y: 0 }));
  for (const load of loads) {
    const total = own[lastAtOrBefore(dates, load.date)];
    total.x += load.x;
    total.y += load.y;
  }
  const times = (date: Day, { x, y }: Pair): Pair => {
    const { xx, xy, yy } = table.covariance(date);
    return { x: xx * x + xy * y, y: xy * x + yy * y };
  };

  // Loads on a date and after it see that date's state through its expected future.
  const results: Pair[] = [];
  let later = { x: 0, y: 0 };
  for (let i = dates.length - 1; i >= 0; i--) {
    const next = dates.at(i + 1) ?? dates[i];
    later = {
      x: own[i].x + table.decay(dates[i], next) * later.x + table.loading(dates[i], next) * later.y,
      y: own[i].y + later.y,
    };
    results[dates.length - 1 - i] = times(dates[i], later);
  }
  results.reverse();
  // The covariance with earlier loads is carried forward as a state would be.
  let earlier = { x: 0, y: 0 };
  for (let i = 1; i < dates.length; i++) {
    const added = times(dates[i - 1], own[i - 1]);
    earlier = carry({ x: earlier.x + added.x, y: earlier.y + added.y }, dates[i - 1], dates[i], table);
    results[i] = { x: results[i].x + earlier.x, y: results[i].y + earlier.y };
  }
  return (date) => results[lastAtOrBefore(dates, date)];
}

function carry({ x, y }: Pair, from: Day, to: Day, table: ModelTable): Pair {
  return { x: table.decay(from, to) * x, y: y + table.loading(from, to) * x };
}

/** The regression of R on the states of `dates`. Their shocks are independent, so it is one 2 x 2 solve for each. */
function regress(dates: readonly Day[], withR: (date: Day) => Pair, table: ModelTable): Load[] {
  const loads: { date: Day; x: number; y: number }[] = [];
  for (const date of dates) {
    const previous = loads.at(-1);
    const from = previous?.date ?? table.model.asOf;
    const step = transition(table.model, from, date);
    const known = previous ? carry(withR(from), from, date, table) : { x: 0, y: 0 };
    const [withX, withY] = [withR(date).x - known.x, withR(date).y - known.y];
    const { x1, y1, y2 } = shockFactors(step);
    const y = y2 > 0 ? (withY - (y1 * withX) / x1) / (y2 * y2) : 0;
    const x = x1 > 0 ? (withX / x1 - y1 * y) / x1 : 0;
    if (previous) {
      previous.x -= step.decay * x + step.loading * y;
      previous.y -= y;
    }
    loads.push({ date, x, y });
  }
  return loads;
}
