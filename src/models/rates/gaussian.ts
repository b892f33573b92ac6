/**
 * Short rates that are linear in one or two Gaussian states x, of mean zero, plus a function of time that fits a curve.
 * With y the integral of that linear part and B the bond's loadings, a bond discounted along the path is
 *
 *     D(t) P(t, T) = P(0, T) exp(-e - var(e) / 2),    e = y + B(T - t) . x.
 *
 * The states and y are jointly Gaussian, so a step of any length is exact (Brigo and Mercurio, chapters 3 and 4).
 */
import { innerProduct as dot, remember, sum } from "../../math/arrays";
import { cholesky } from "../../math/cholesky";
import { normalCdf, normalPdf, normalQuantile } from "../../math/normal";
import { black } from "../../math/optionFormulas";
import { exerciseBoundary } from "../optionValue";
import type { Bond, LaterPrices, OptionOnBonds, RateLaw, RateModel, Simulator, TermStructure } from "./model";
import { addScaled, discountOn, gridPaths, mirroredNormals, timeGrid } from "./model";

type Vector = readonly number[];
type Matrix = readonly Vector[];

/** Vectors and matrices are over the states and then y. */
export interface GaussianDynamics {
  /** The short rate's weight on each state. */
  readonly rate: Vector;
  /** Where the states are expected to be so many years on, as a row of weights for each. The row of y is B, then 1. */
  readonly carry: (years: number) => Matrix;
  /** The covariance of their shocks between two times. */
  readonly shocks: (from: number, to: number) => Matrix;
}

const times = (matrix: Matrix, vector: Vector): number[] => matrix.map((row) => dot(row, vector));
const deviationOf = (covariance: Matrix, weights: Vector): number =>
  Math.sqrt(Math.max(dot(weights, times(covariance, weights)), 0));

/** The trapezoid rule on the normal density, which is exact to rounding for a smooth function. */
const NODES = Array.from({ length: 21 }, (_, i) => 0.75 * (i - 10));

function combination(
  weights: Vector,
  rows: readonly Float64Array[],
  level: number,
  total = new Float64Array(rows[0].length),
): Float64Array {
  total.fill(level);
  weights.forEach((weight, k) => addScaled(total, weight, rows[k]));
  return total;
}

export function gaussianModel(curve: TermStructure, dynamics: GaussianDynamics): RateModel {
  const { rate, carry, shocks } = dynamics;
  const size = rate.length;
  const discount = discountOn(curve);
  const covariances = new Map<number, Matrix>();
  const covariance = (time: number): Matrix => remember(covariances, time, () => shocks(0, time));
  const loadings = (years: number): Vector => carry(years)[size].slice(0, size);
  const meanRate = (time: number): number => curve.forward(time) + dot(rate, covariance(time)[size]);

  /**
   * The bonds' value at expiry moves along one direction of the states, and hardly at all across it. The price integrates
   * along it in closed form, and across it by quadrature. On paths, the exercise boundary is taken as straight.
   */
  function option(expiry: number, bonds: readonly Bond[]): OptionOnBonds {
    const atExpiry = covariance(expiry);
    const loads = bonds.map(({ maturity }) => loadings(maturity - expiry));
    const along = rate.map((_, k) => -sum(bonds.entries(), ([i, { value }]) => value * loads[i][k]));
    const deviation = deviationOf(atExpiry, along);
    const spreadOf = (load: Vector): number => (deviation > 0 ? -dot(load, times(atExpiry, along)) / deviation : 0);
    const terms = bonds.map(({ value }, i) => ({ value, spread: spreadOf(loads[i]) }));
    const { crossing, direction } = exerciseBoundary(terms);
    const priceOf = (own: typeof terms, boundary = exerciseBoundary(own)): number =>
      sum(own, ({ value, spread }) => value * normalCdf(boundary.direction * (spread - boundary.crossing)));

    let price = priceOf(terms, { crossing, direction });
    if (bonds.length === 2 && bonds[0].value * bonds[1].value < 0) {
      const [cost, gain] = bonds.map(({ value }) => value).sort((a, b) => a - b);
      const gap = loads[0].map((load, k) => load - loads[1][k]);
      price = black(1, gain, -cost, deviationOf(atExpiry, gap)).value;
    } else if (size === 2 && deviation > 0) {
      const area = Math.sqrt(Math.max(atExpiry[0][0] * atExpiry[1][1] - atExpiry[0][1] ** 2, 0));
      const across = loads.map(([first, second]) => (area * (first * along[1] - second * along[0])) / deviation);
      const given = (z: number): typeof terms =>
        terms.map(({ value, spread }, i) => ({ spread, value: value * Math.exp(across[i] * (z - across[i] / 2)) }));
      price = sum(NODES, (z) => 0.75 * normalPdf(z) * priceOf(given(z)));
    }
    return {
      price: Math.max(price, 0),
      chance: (maturity) => normalCdf(direction * (spreadOf(loadings(maturity - expiry)) - crossing)),
      valueOn: (paths) => {
        const carried = carry(expiry - paths.time);
        const left = shocks(paths.time, expiry);
        const boundary = Number.isFinite(crossing) ? crossing * deviation : crossing;
        const weights = rate.map((_, k) => sum(along.entries(), ([j, weight]) => weight * carried[j][k]));
        const distance = combination(weights, paths.factors, dot(along, atExpiry[size]) - boundary);
        const scale = direction / Math.max(deviationOf(left, along), 1e-100);
        const total = new Float64Array(distance.length);
        bonds.forEach(({ maturity, value }, k) => {
          const bond = paths.bond(maturity);
          const drift = dot([...loads[k], 1], times(left, along));
          for (let i = 0; i < total.length; i++) total[i] += value * bond[i] * normalCdf(scale * (distance[i] - drift));
        });
        return total;
      },
    };
  }

  function simulator(wanted: readonly number[]): Simulator {
    const grid = timeGrid(wanted);
    const moves = grid
      .slice(1)
      .map((to, i) => ({ carried: carry(to - grid[i]), lower: cholesky(shocks(grid[i], to)) }));
    return (pairs, sampler) => {
      const states = Array.from({ length: size + 1 }, () => new Float64Array(2 * pairs));
      const draws = new Float64Array(2 * pairs);
      return gridPaths(grid, states, {
        step: (position) => {
          const { carried, lower } = moves[position - 1];
          // No state feeds on an earlier one but y, so y goes first and the rest in order.
          for (const k of [size, ...rate.keys()]) {
            const state = states[k];
            const own = carried[k][k];
            if (own !== 1) for (let i = 0; i < state.length; i++) state[i] *= own;
            carried[k].forEach((weight, j) => j === k || weight === 0 || addScaled(state, weight, states[j]));
          }
          for (let j = 0; j <= size; j++) {
            mirroredNormals(draws, sampler);
            for (let k = j; k <= size; k++) addScaled(states[k], lower[k][j], draws);
          }
        },
        rates: (position) => combination(rate, states, meanRate(grid[position]), draws),
        bond: (position, maturity) => {
          const weights = carry(maturity - grid[position])[size].map((load) => -load);
          const row = combination(weights, states, -(deviationOf(covariance(grid[position]), weights) ** 2) / 2);
          for (let i = 0; i < row.length; i++) row[i] = Math.exp(row[i]);
          return row;
        },
      });
    };
  }

  function law(time: number): RateLaw {
    const mean = meanRate(time);
    const deviation = deviationOf(covariance(time), rate);
    return {
      mean,
      deviation,
      negativeProbability: deviation > 0 ? normalCdf(-mean / deviation) : Number(mean < 0),
      quantile: (probability) => mean + deviation * normalQuantile(probability),
    };
  }

  function at(time: number): LaterPrices {
    const [[variance]] = covariance(time);
    const forward = curve.forward(time);
    const bond: LaterPrices["bond"] = (maturity) => {
      const [load] = loadings(maturity - time);
      const level = curve.logDiscount(maturity) - curve.logDiscount(time) - (load * load * variance) / 2;
      return (now) => Math.exp(level - load * (now - forward));
    };
    return {
      bond,
      bondOption: (sign, expiry, maturity, strike) => {
        const long = bond(maturity);
        const short = bond(expiry);
        const deviation = deviationOf(shocks(time, expiry), loadings(maturity - expiry));
        return (now) => black(sign, long(now), strike * short(now), deviation).value;
      },
    };
  }

  return { discount, option, simulator, law, at: size === 1 ? at : undefined };
}
