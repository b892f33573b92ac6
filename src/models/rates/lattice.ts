/**
 * A lattice for a short rate exp(level(t) + sigma u), where du = -a u dt + dW. Each step weighs the next nodes by the
 * exact normal density of u, between two half steps of discounting, so its error falls with the square of the step.
 */
import { UnavailableError } from "../../errors";
import { lastAtOrBefore, remember } from "../../math/arrays";
import { decayedTotal } from "../../math/solvers";
import { bondLoading } from "../hullWhite";
import { cubicAt, timeGrid, type Bond, type TermStructure } from "./model";

export interface LognormalRate {
  readonly meanReversion: number;
  readonly sigma: number;
  /** The mean of the logarithm of the rate, or the curve to which it is fitted. */
  readonly level: ((time: number) => number) | TermStructure;
}

/** These are in standard deviations: of a step, between nodes and to the last one that it reaches; and of u, to the lattice's edge. */
const SPACING = 0.9;
const STEP_REACH = 7;
const WIDTH = 6.5;
const LONGEST_STEP = 1 / 40;
const LEAST_STEPS = 80;
const MOST_STEPS = 1200;
/** Times nearer than this share a slice, since a shorter step would need too many nodes. */
const SHORTEST_STEP = 1e-4;

interface Slice {
  readonly time: number;
  readonly spacing: number;
  /** Node i is at u = (i - half) spacing. */
  readonly half: number;
  /** exp(sigma u) at each node. */
  readonly factors: Float64Array;
  level: number;
  /** For the half steps into it and out of it: the discount at a node is exp(-this x its factor). */
  arriving: number;
  leaving: number;
}

export class Lattice {
  private readonly times: number[];
  private readonly slices: Slice[];
  private readonly bonds = new Map<string, Float64Array>();

  /** The lattice has a slice at each of `times`. The first of them is reached in enough steps to resolve an option that expires then. */
  constructor(
    private readonly rate: LognormalRate,
    times: readonly number[],
  ) {
    const { meanReversion: a, sigma, level } = rate;
    const wanted = timeGrid(times);
    const knots = wanted.reduce<number[]>(
      (kept, time) => (time < (kept.at(-1) ?? 0) + SHORTEST_STEP ? kept : [...kept, time]),
      [],
    );
    const first = knots.at(0) ?? 0;
    const last = knots.at(-1) ?? 0;
    const early = timeGrid([first], Math.max(first / LEAST_STEPS, SHORTEST_STEP));
    const grid = timeGrid([...early, ...knots], Math.max(Math.min(LONGEST_STEP, 0.1 / Math.abs(a)), last / MOST_STEPS));
    this.times = grid;
    this.slices = grid.map((time, i) => {
      const before = time - (grid[i - 1] ?? time);
      const after = (grid[i + 1] ?? time) - time;
      const spacing = SPACING * Math.sqrt(bondLoading(2 * a, before));
      const half = i === 0 ? 0 : Math.ceil((WIDTH * Math.sqrt(bondLoading(2 * a, time))) / spacing);
      const factors = new Float64Array(2 * half + 1).map((_, node) => Math.exp(sigma * (node - half) * spacing));
      const own = typeof level === "function" ? level(time) : 0;
      const [arriving, leaving] = [before, after].map((years) => (Math.exp(own) * years) / 2);
      return { time, spacing, half, factors, level: own, arriving, leaving };
    });
    if (typeof level !== "function") this.fit(level);
  }

  /** The mean of the logarithm of the rate, at one of the times. */
  level(time: number): number {
    return this.slices[this.position(time)].level;
  }

  /** The price at `time` of a unit paid at `maturity`, as a function of u. */
  bond(time: number, maturity: number): (u: number) => number {
    const from = this.position(maturity);
    const to = this.position(time);
    const values = remember(this.bonds, `${from} ${to}`, () =>
      this.rollBack(
        this.slices[from].factors.map(() => 1),
        from,
        to,
      ),
    );
    const { spacing, half } = this.slices[to];
    return (u) => (half === 0 ? values[0] : cubicAt(values, Math.min(Math.max(u / spacing + half, 0), 2 * half)));
  }

  /** Today's price of the right to take some bonds, whose values are their face amounts. */
  option(expiry: number, faces: readonly Bond[]): number {
    const end = this.position(expiry);
    let at = this.slices.length - 1;
    let values: Float64Array = new Float64Array(this.slices[at].factors.length);
    for (const { maturity, value } of [...faces].sort((a, b) => b.maturity - a.maturity)) {
      const from = at;
      at = this.position(maturity);
      values = this.rollBack(values, from, at).map((later) => later + value);
    }
    values = this.rollBack(values, at, end);
    const payoffs = values.map((value) => Math.max(value, 0));
    // Summing over nodes misses the kink by a known amount (Euler and Maclaurin), which is put back.
    for (let i = 0; i + 1 < values.length; i++) {
      if (values[i] > 0 === values[i + 1] > 0) continue;
      const share = values[i] / (values[i] - values[i + 1]);
      const missed = (Math.abs(values[i + 1] - values[i]) * (share * share - share + 1 / 6)) / 2;
      payoffs[i] += (1 - share) * missed;
      payoffs[i + 1] += share * missed;
    }
    return Math.max(this.rollBack(payoffs, end, 0)[0], 0);
  }

  private position(time: number): number {
    return lastAtOrBefore(this.times, time + 1e-12);
  }

  private rollBack(start: Float64Array, from: number, to: number): Float64Array {
    let values = start;
    for (let i = from; i > to; i--) {
      const slice = this.slices[i];
      const earlier = this.slices[i - 1];
      values = discounted(this.diffuse(i, discounted(values, slice, slice.arriving), false), earlier, earlier.leaving);
    }
    return values;
  }

  /** Takes expectations back over the step into a slice, or carries the prices of states forward over it. */
  private diffuse(position: number, values: Float64Array, isForward: boolean): Float64Array {
    const from = this.slices[position - 1];
    const to = this.slices[position];
    const carried = (Math.exp(-this.rate.meanReversion * (to.time - from.time)) * from.spacing) / to.spacing;
    const reach = Math.ceil(STEP_REACH / SPACING);
    const curvature = Math.exp(-SPACING * SPACING);
    const result = new Float64Array((isForward ? to : from).factors.length);
    const weights = new Float64Array(2 * reach + 1);
    for (let node = 0; node < from.factors.length; node++) {
      const centre = (node - from.half) * carried + to.half;
      const first = Math.round(centre) - reach;
      // Each weight of the bell follows from the last by a ratio, which itself falls by a constant.
      let total = 0;
      let weight = 1;
      let ratio = Math.exp(SPACING * SPACING * (centre - first - 0.5));
      for (let k = 0; k < weights.length; k++, weight *= ratio, ratio *= curvature) {
        weights[k] = weight;
        total += weight;
      }
      for (let k = 0; k < weights.length; k++) {
        const next = Math.min(Math.max(first + k, 0), 2 * to.half);
        if (isForward) result[next] += (values[node] * weights[k]) / total;
        else result[node] += (values[next] * weights[k]) / total;
      }
    }
    return result;
  }

  /** Forward induction: each half step's level is the one with which the prices of the states add up to the curve. */
  private fit({ logDiscount, forward }: TermStructure): void {
    let prices: Float64Array = Float64Array.of(1);
    this.slices.forEach((slice, i) => {
      const { time, factors } = slice;
      const solve = (until: number): number => {
        const target = Math.exp(logDiscount(until));
        let scale = 0;
        for (let round = 0, step = Infinity; Math.abs(step) > 1e-7 * scale; round++) {
          if (round === 200)
            throw new UnavailableError(
              `The lattice cannot fit the curve with a sigma of ${this.rate.sigma}. Lower it.`,
            );
          const { total, slope } = decayedTotal(prices, factors, scale);
          step = (total - target) / slope;
          scale += step;
          if (!(scale > 0)) throw notPositive(time);
        }
        prices = discounted(prices, slice, scale);
        return scale;
      };
      if (i > 0) {
        prices = this.diffuse(i, prices, true);
        slice.arriving = solve(time);
      }
      if (!(forward(time) > 0)) throw notPositive(time);
      const mean = prices.reduce((total, price, node) => total + price * factors[node], 0);
      slice.level = Math.log(forward(time) / mean) + logDiscount(time);
      if (i + 1 < this.slices.length) slice.leaving = solve((time + this.slices[i + 1].time) / 2);
    });
  }
}

function discounted(values: Float64Array, { factors }: Slice, scale: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let node = 0; node < result.length; node++) result[node] = values[node] * Math.exp(-scale * factors[node]);
  return result;
}

function notPositive(time: number): UnavailableError {
  return new UnavailableError(
    `The curve's forward rate after ${Number(time.toFixed(2))} years is not above zero, which a lognormal rate cannot fit. Use hullwhite or cir++.`,
  );
}
