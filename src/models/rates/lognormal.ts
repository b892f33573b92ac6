/**
 * Short rates whose logarithm is Gaussian: Dothan, exponential Vasicek and Black-Karasinski (Brigo and Mercurio,
 * sections 3.2.2, 3.2.5 and 3.5). Their paths and moments are exact, and their prices come from a lattice.
 */
import { remember } from "../../math/arrays";
import { normalQuantile } from "../../math/normal";
import { bondLoading } from "../hullWhite";
import { Lattice, type LognormalRate } from "./lattice";
import type { ModelDefinition, ModelParameter, RateModel, Simulator } from "./model";
import { discountOn, gridPaths, mirroredNormals, timeGrid } from "./model";
import { atLeast, LOGNORMAL_SIGMA, LONG_RUN, MEAN_REVERSION, START } from "./parameters";

/** The longest step of the trapezoids that integrate the rate along a path. */
const LONGEST_STEP = 1 / 48;
const SPEED: ModelParameter = { ...MEAN_REVERSION, limits: [0, 20] };

function lognormalModel(rate: LognormalRate): RateModel {
  const { meanReversion: a, sigma, level } = rate;
  const known = new Map<number, number>();
  const discount =
    typeof level === "function"
      ? (maturity: number): number =>
          remember(known, maturity, () => new Lattice(rate, [maturity]).bond(0, maturity)(0))
      : discountOn(level);

  function simulator(times: readonly number[]): Simulator {
    const grid = timeGrid(times, LONGEST_STEP);
    const fitted = typeof level === "function" ? undefined : new Lattice(rate, grid);
    const levels = grid.map((time) => (typeof level === "function" ? level(time) : (fitted?.level(time) ?? 0)));
    // A fitted level jumps where the curve's forward rate does, so each step is discounted at levels of its own.
    const ends = grid.slice(1).map((to, i) => {
      if (typeof level === "function")
        return [levels[i], levels[i + 1]].map((log) => (Math.exp(log) * (to - grid[i])) / 2);
      const accrued = level.logDiscount(grid[i]) - level.logDiscount(to);
      return [i, i + 1].map((end) => (Math.exp(levels[end]) * accrued) / level.forward(grid[end]) / 2);
    });
    const bonds = new Map<string, (u: number) => number>();
    return (pairs, sampler) => {
      const [u, integral, draws, factor] = [0, 0, 0, 1].map((value) => new Float64Array(2 * pairs).fill(value));
      return gridPaths(grid, [u], {
        step: (position) => {
          const years = grid[position] - grid[position - 1];
          const decay = Math.exp(-a * years);
          const deviation = Math.sqrt(bondLoading(2 * a, years));
          const [leaving, arriving] = ends[position - 1];
          mirroredNormals(draws, sampler);
          for (let i = 0; i < u.length; i++) {
            u[i] = decay * u[i] + deviation * draws[i];
            const earlier = factor[i];
            factor[i] = Math.exp(sigma * u[i]);
            integral[i] += leaving * earlier + arriving * factor[i];
          }
        },
        rates: (position) => factor.map((each) => each * Math.exp(levels[position])),
        bond: (position, maturity) => {
          const time = grid[position];
          const today = discount(maturity);
          const priceAt = remember(bonds, `${time} ${maturity}`, () =>
            time === maturity ? () => 1 : new Lattice(rate, [time, maturity]).bond(time, maturity),
          );
          return u.map((state, i) => (Math.exp(-integral[i]) * priceAt(state)) / today);
        },
      });
    };
  }

  return {
    discount,
    simulator,
    option: (expiry, bonds) => {
      const faces = bonds.map(({ maturity, value }) => ({ maturity, value: value / discount(maturity) }));
      return { price: new Lattice(rate, [expiry, ...bonds.map(({ maturity }) => maturity)]).option(expiry, faces) };
    },
    law: (time) => {
      const centre = typeof level === "function" ? level(time) : new Lattice(rate, [time]).level(time);
      const spread = sigma * Math.sqrt(bondLoading(2 * a, time));
      const mean = Math.exp(centre + (spread * spread) / 2);
      return {
        mean,
        deviation: mean * Math.sqrt(Math.expm1(spread * spread)),
        floor: 0,
        negativeProbability: 0,
        quantile: (probability) => Math.exp(centre + spread * normalQuantile(probability)),
      };
    },
  };
}

/** dr = drift r dt + sigma r dW. */
export const dothan: ModelDefinition<"r0" | "drift" | "sigma"> = {
  title: "Dothan",
  parameters: {
    r0: atLeast(1e-8, START),
    drift: { kind: "speed", limits: [-2, 2], usual: 0, search: { starts: [0], range: [-1, 1] }, synonyms: ["a", "mu"] },
    sigma: LOGNORMAL_SIGMA,
  },
  fitsCurve: false,
  isSlow: true,
  build: ({ r0, drift, sigma }) =>
    lognormalModel({ meanReversion: 0, sigma, level: (time) => Math.log(r0) + (drift - (sigma * sigma) / 2) * time }),
};

/** d log r = meanReversion (log longRun - log r) dt + sigma dW. */
export const exponentialVasicek: ModelDefinition<"r0" | "meanReversion" | "longRun" | "sigma"> = {
  title: "Exponential Vasicek",
  synonyms: ["exponentialVasicek", "ev"],
  parameters: {
    r0: atLeast(1e-8, START),
    meanReversion: SPEED,
    longRun: { ...atLeast(1e-8, LONG_RUN), synonyms: ["longRunMedian"] },
    sigma: LOGNORMAL_SIGMA,
  },
  fitsCurve: false,
  isSlow: true,
  build: ({ r0, meanReversion, longRun, sigma }) =>
    lognormalModel({
      meanReversion,
      sigma,
      level: (time) => Math.log(longRun) + Math.log(r0 / longRun) * Math.exp(-meanReversion * time),
    }),
};

/** The same, with a long-run level that changes with time so as to fit a curve. */
export const blackKarasinski: ModelDefinition<"meanReversion" | "sigma"> = {
  title: "Black-Karasinski",
  synonyms: ["bk"],
  parameters: { meanReversion: SPEED, sigma: LOGNORMAL_SIGMA },
  fitsCurve: true,
  isSlow: true,
  build: ({ meanReversion, sigma }, curve) => lognormalModel({ meanReversion, sigma, level: curve }),
};
