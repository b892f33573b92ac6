/**
 * Cox, Ingersoll and Ross's dx = k (theta - x) dt + sigma sqrt(x) dW, whose steps are noncentral chi-square, and CIR++,
 * in which the rate is x plus a function of time that fits a curve (Brigo and Mercurio, sections 3.2.3 and 3.9).
 */
import { greatest, remember, sum } from "../../math/arrays";
import { findRoot } from "../../math/solvers";
import { cirLogSurvival, type Cir } from "../intensity";
import type {
  Bond,
  LaterPrices,
  ModelDefinition,
  ModelParameter,
  OptionOnBonds,
  RateLaw,
  RateModel,
  Simulator,
  TermStructure,
  Values,
} from "./model";
import { cubicAt, discountOn, gridPaths, timeGrid } from "./model";
import { atLeast, LONG_RUN, MEAN_REVERSION, START } from "./parameters";
import {
  chanceBeyond,
  forwardSpread,
  levelOf,
  loadingOf,
  momentsOf,
  quantileOf,
  riskNeutralSpread,
  stepPaths,
} from "./squareRootLaw";

type Key = "r0" | "meanReversion" | "longRun" | "sigma";

/** The integral of x is taken from the two ends of steps no longer than this. */
const LONGEST_STEP = 1 / 12;
/** On paths, an option is read from a table of so many exact prices. */
const TABLE_SIZE = 64;

interface Exercise {
  /** The chance of exercise, seen from a time, under a maturity's forward measure. */
  readonly chance: (time: number, maturity: number) => (x: number) => number;
  /** The discounted value at a time, over exp(-integral of x). */
  readonly valueAt: (time: number) => (x: number) => number;
}

function ownCurve(cir: Cir): TermStructure {
  return {
    logDiscount: (time) => cirLogSurvival(cir, time),
    forward: (time) => momentsOf(0, forwardSpread(cir, time), cir.start)[0],
  };
}

function squareRootModel(cir: Cir, given?: TermStructure): RateModel {
  const { sigma, start, meanReversion: k, longRun } = cir;
  const own = ownCurve(cir);
  const curve = given ?? own;
  const shift = (time: number): number => curve.forward(time) - own.forward(time);
  /** A bond at `time`, over its price today and before discounting, is exp(level - loading x). */
  const shape = (time: number, maturity: number): { level: number; loading: number } => ({
    level: levelOf(cir, maturity - time) - own.logDiscount(maturity),
    loading: loadingOf(cir, maturity - time),
  });

  /** Jamshidian's argument: the bonds are worth having on one side of a value of x, and each counts by its own chance of that. */
  function exercise(expiry: number, bonds: readonly Bond[]): Exercise {
    const terms = bonds.map(({ maturity, value }) => ({ value, ...shape(expiry, maturity) }));
    const worth = (x: number): number =>
      sum(terms, ({ value, level, loading }) => value * Math.exp(level - loading * x));
    const root = findRoot(worth, start, 0.02, [0, 10]);
    const boundary = root ?? (worth(start) > 0 ? -Infinity : Infinity);
    const direction = root === undefined ? 1 : Math.sign(worth(root + 0.01)) || 1;
    const chance = (time: number, maturity: number): ((x: number) => number) => {
      const spread = forwardSpread(cir, expiry - time);
      const loading = loadingOf(cir, maturity - expiry);
      return (x) => chanceBeyond(sigma, spread, x, boundary, direction, loading);
    };
    const valueAt = (time: number): ((x: number) => number) => {
      const parts = bonds.map(({ maturity, value }) => ({
        value,
        ...shape(time, maturity),
        of: chance(time, maturity),
      }));
      return (x) =>
        Math.max(
          sum(parts, ({ value, level, loading, of }) => value * Math.exp(level - loading * x) * of(x)),
          0,
        );
    };
    return { chance, valueAt };
  }

  function option(expiry: number, bonds: readonly Bond[]): OptionOnBonds {
    const { chance, valueAt } = exercise(expiry, bonds);
    const tables = new Map<number, (x: number) => number>();
    const tabulate = (time: number): ((x: number) => number) => {
      const exact = valueAt(time);
      // The root of x is nearly normal.
      const spread = riskNeutralSpread(cir, time);
      const centre = Math.sqrt(momentsOf(sigma, spread, start)[0]);
      const reach = 4.5 * sigma * Math.sqrt(spread.scale);
      const first = Math.max(centre - reach, 0);
      const step = Math.max(centre + reach - first, 1e-9) / (TABLE_SIZE - 1);
      const table = Float64Array.from({ length: TABLE_SIZE }, (_, i) => exact((first + i * step) ** 2));
      return (x) => {
        const position = (Math.sqrt(x) - first) / step;
        return position < 0 || position > TABLE_SIZE - 1 ? exact(x) : Math.max(cubicAt(table, position), 0);
      };
    };
    return {
      price: valueAt(0)(start),
      chance: (maturity) => chance(0, maturity)(start),
      valueOn: ({ time, factors: [x, integral] }) => {
        const valueOf = remember(tables, time, () => tabulate(time));
        return x.map((state, i) => Math.exp(-integral[i]) * valueOf(state));
      },
    };
  }

  function simulator(times: readonly number[]): Simulator {
    const grid = timeGrid(times, LONGEST_STEP);
    return (pairs, sampler) => {
      const [x, integral, rates] = [start, 0, 0].map((value) => new Float64Array(2 * pairs).fill(value));
      return gridPaths(grid, [x, integral], {
        step: (position) => stepPaths(cir, grid[position] - grid[position - 1], x, integral, sampler),
        rates: (position) => {
          for (let i = 0, level = shift(grid[position]); i < x.length; i++) rates[i] = x[i] + level;
          return rates;
        },
        bond: (position, maturity) => {
          const { level, loading } = shape(grid[position], maturity);
          const row = new Float64Array(x.length);
          for (let i = 0; i < row.length; i++) row[i] = Math.exp(level - loading * x[i] - integral[i]);
          return row;
        },
      });
    };
  }

  function law(time: number): RateLaw {
    const spread = riskNeutralSpread(cir, time);
    const floor = shift(time);
    const [mean, deviation] = momentsOf(sigma, spread, start);
    return {
      mean: floor + mean,
      deviation,
      floor,
      negativeProbability: chanceBeyond(sigma, spread, start, -floor, -1),
      quantile: (probability) => floor + quantileOf(sigma, spread, start, probability),
    };
  }

  function at(time: number): LaterPrices {
    const floor = shift(time);
    const scale = Math.exp(own.logDiscount(time) - curve.logDiscount(time));
    const state = (rate: number): number => Math.max(rate - floor, 0);
    return {
      bond: (maturity) => {
        const { level, loading } = shape(time, maturity);
        const today = level + curve.logDiscount(maturity);
        return (rate) => scale * Math.exp(today - loading * state(rate));
      },
      bondOption: (sign, expiry, maturity, strike) => {
        const valueOf = exercise(expiry, [
          { maturity, value: sign * Math.exp(curve.logDiscount(maturity)) },
          { maturity: expiry, value: -sign * strike * Math.exp(curve.logDiscount(expiry)) },
        ]).valueAt(time);
        return (rate) => scale * valueOf(state(rate));
      },
    };
  }

  function warnings(horizon: number): string[] {
    const floor = -greatest(timeGrid([horizon], horizon / 200), (time) => -shift(time));
    const show = (value: number): number => Number(value.toPrecision(3));
    return [
      ...(sigma * sigma > 2 * k * longRun * (1 + 1e-12)
        ? [`The Feller condition fails: 2 x meanReversion x longRun is ${show(2 * k * longRun)}, below sigma squared, ${show(sigma * sigma)}, so the rate can touch its floor.`] // prettier-ignore
        : []),
      ...(floor < -1e-6
        ? [`The shift that fits the curve falls to ${show(100 * floor)}%, so rates can be negative.`]
        : []),
    ];
  }

  return { discount: discountOn(curve), option, simulator, law, at, warnings };
}

const PARAMETERS: Record<Key, ModelParameter> = {
  r0: atLeast(0, START),
  meanReversion: atLeast(0, MEAN_REVERSION),
  longRun: atLeast(0, LONG_RUN),
  sigma: {
    kind: "rootVol",
    limits: [0, 5],
    search: { starts: [0.05], range: [1e-4, 1] },
    synonyms: ["vol", "volatility"],
  },
};

const processOf = ({ r0, ...rest }: Values<Key>): Cir => ({ ...rest, start: r0 });
const fellerSigma = ({ meanReversion, longRun }: Values<Key>): number => Math.sqrt(2 * meanReversion * longRun);

export const cir: ModelDefinition<Key> = {
  title: "CIR",
  synonyms: ["coxIngersollRoss"],
  parameters: PARAMETERS,
  fitsCurve: false,
  fellerSigma,
  build: (values) => squareRootModel(processOf(values)),
};

/** For a book, x starts at the short rate, or at this if that is more. A higher start would only mimic Hull-White. */
const LEAST_LEVEL = 0.01;

export const cirPlusPlus: ModelDefinition<Key> = {
  title: "CIR++",
  synonyms: ["cirpp", "shiftedCir", "extendedCir"],
  parameters: PARAMETERS,
  fitsCurve: true,
  fellerSigma,
  forBook: ({ forward }) => ({ r0: Math.max(forward(0), LEAST_LEVEL) }),
  build: (values, curve) => squareRootModel(processOf(values), curve),
};
