/**
 * What every rate model offers. Times are in years from today, under the risk-neutral measure. A model is added by
 * writing its `ModelDefinition` and listing it in catalogue.ts.
 */
import { decayCurve, decayRate, logFactor, type DecayCurve } from "../../market/decayCurve";
import { sortedUnique } from "../../math/arrays";
import type { OptionSign } from "../../math/optionFormulas";
import type { Sampler } from "../../math/samplers";

export interface TermStructure {
  readonly logDiscount: (time: number) => number;
  /** Instantaneous, and continuously compounded. */
  readonly forward: (time: number) => number;
}

/** A zero-coupon bond, at its present value. It is negative if it is owed. */
export interface Bond {
  readonly maturity: number;
  readonly value: number;
}

/** Paths in pairs: the second half mirrors the shocks of the first, where the model allows. */
export interface Paths {
  readonly time: number;
  /** The model's own state, a row for each of its variables. */
  readonly factors: readonly Float64Array[];
  /** Moves on to one of the simulator's times. */
  advance(to: number): void;
  /** The row may be overwritten once the paths move on. */
  rates(): Float64Array;
  /** A bond's price, discounted along the path, over its price today. Its mean is 1. At maturity it is the deflator. */
  bond(maturity: number): Float64Array;
}

export type Simulator = (pairs: number, sampler: Sampler) => Paths;

/** The right to take some bonds on an expiry date. */
export interface OptionOnBonds {
  readonly price: number;
  /** The probability of exercise, under the forward measure of a maturity. */
  readonly chance?: (maturity: number) => number;
  /** The option's discounted value on each path, before expiry. */
  readonly valueOn?: (paths: Paths) => Float64Array;
}

/** The law of the short rate at one time. */
export interface RateLaw {
  readonly mean: number;
  readonly deviation: number;
  readonly negativeProbability: number;
  readonly quantile: (probability: number) => number;
  /** The least that it can be, if there is one. */
  readonly floor?: number;
}

/** Prices at a later time, as functions of the short rate then. */
export interface LaterPrices {
  readonly bond: (maturity: number) => (rate: number) => number;
  readonly bondOption: (sign: OptionSign, expiry: number, maturity: number, strike: number) => (rate: number) => number;
}

export interface RateModel {
  readonly discount: (maturity: number) => number;
  readonly option: (expiry: number, bonds: readonly Bond[]) => OptionOnBonds;
  /** The simulator is for ascending times. `reach` is the latest maturity that the paths will be asked about. */
  readonly simulator: (times: readonly number[], reach: number) => Simulator;
  /** Without this function, the law is simulated. */
  readonly law?: (time: number) => RateLaw;
  /** Only a model whose state is the short rate, and which has closed forms, has it. */
  readonly at?: (time: number) => LaterPrices;
  /** For a model whose bonds are mixtures of those on a grid: the same portfolio, in those. */
  readonly onGrid?: (bonds: readonly Bond[]) => Bond[];
  /** What a user of the model up to a horizon should know. */
  readonly warnings?: (horizon: number) => string[];
}

export interface ModelParameter {
  readonly kind:
    "rate" | "speed" | "normalVol" | "rootVol" | "lognormalVol" | "correlation" | "years" | "number" | "count";
  /** What it can be at all. */
  readonly limits: readonly [number, number];
  /** Where a calibration starts from, and how far it may go. A parameter without it is never fitted. */
  readonly search?: { readonly starts: readonly number[]; readonly range: readonly [number, number] };
  /** The parameter's value if none is given. A calibration then leaves it alone, unless it is asked to fit it. */
  readonly usual?: number;
  readonly synonyms?: readonly string[];
}

export type Values<K extends string = string> = Readonly<Record<K, number>>;

/** A volatility that is `sigmas[i]` up to `times[i]`. The last one holds for ever. */
export interface Steps {
  readonly times: readonly number[];
  readonly sigmas: readonly number[];
}

export interface ModelDefinition<K extends string = string> {
  readonly title: string;
  readonly synonyms?: readonly string[];
  readonly parameters: Readonly<Record<K, ModelParameter>>;
  /** Whether it reprices a given curve, or has one of its own. */
  readonly fitsCurve: boolean;
  /** Whether `sigma` may be given in steps. */
  readonly hasSteps?: boolean;
  /** Whether a price takes milliseconds, so that fewer can be asked for at once. */
  readonly isSlow?: boolean;
  /** Parameters that at-the-money options say little of, as a book takes them. Only a model that has this can simulate one. */
  forBook?(curve: TermStructure, horizon: number): Partial<Values<K>>;
  /** The greatest sigma with which the state stays off zero. */
  fellerSigma?(values: Values<K>): number;
  build(values: Values<K>, curve: TermStructure, steps: Steps): RateModel;
}

export function flatCurve(rate: number): DecayCurve {
  return decayCurve([0, 365], [0, -rate], "logLinear");
}

export function termStructure(curve: DecayCurve): TermStructure {
  const day = (time: number): number => curve.asOf + 365 * time;
  return {
    logDiscount: (time) => logFactor(curve, day(time)),
    forward: (time) => decayRate(curve, day(time), day(time)),
  };
}

export function discountOn({ logDiscount }: TermStructure): (maturity: number) => number {
  return (maturity) => Math.exp(logDiscount(maturity));
}

/** Zero and the times, with as many evenly between them as leave no step longer than `longest`. */
export function timeGrid(times: readonly number[], longest = Infinity): number[] {
  const grid = [0];
  for (const to of sortedUnique(times)) {
    const from = grid[grid.length - 1];
    const steps = Math.ceil((to - from) / longest - 1e-9);
    for (let i = 1; i < steps; i++) grid.push(from + ((to - from) * i) / steps);
    if (to > from) grid.push(to);
  }
  return grid;
}

/** Paths that take `step` to each time of a grid in turn. The other functions are told how far along it they are. */
export function gridPaths(
  grid: readonly number[],
  factors: readonly Float64Array[],
  own: {
    step: (position: number) => void;
    rates: (position: number) => Float64Array;
    bond: (position: number, maturity: number) => Float64Array;
  },
): Paths {
  let position = 0;
  return {
    factors,
    get time() {
      return grid[position];
    },
    advance: (to) => {
      while (grid[position] < to) own.step(++position);
    },
    rates: () => own.rates(position),
    bond: (maturity) => own.bond(position, maturity),
  };
}

/** The discounted value of some bonds on each path. */
export function portfolioOn(paths: Paths, bonds: readonly Bond[]): Float64Array {
  const total = new Float64Array(paths.factors[0].length);
  for (const { maturity, value } of bonds) addScaled(total, value, paths.bond(maturity));
  return total;
}

export function addScaled(total: Float64Array, weight: number, row: Float64Array): void {
  for (let i = 0; i < total.length; i++) total[i] += weight * row[i];
}

/** Draws for the first half of a row, and their negatives for the second. */
export function mirroredNormals(row: Float64Array, sampler: Sampler): Float64Array {
  const pairs = row.length / 2;
  for (let i = 0; i < pairs; i++) {
    row[i] = sampler.normal();
    row[pairs + i] = -row[i];
  }
  return row;
}

/** The cubic through the four entries nearest to a fractional position. */
export function cubicAt(values: Float64Array, position: number): number {
  const i = Math.min(Math.max(Math.floor(position), 1), values.length - 3);
  const u = position - i;
  const inner = (u + 1) * (u - 2) * ((u - 1) * values[i] - u * values[i + 1]);
  return inner / 2 + (u * (u - 1) * ((u + 1) * values[i + 2] - (u - 2) * values[i - 1])) / 6;
}
