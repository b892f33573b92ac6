/** The volatilities of a netting set's exchange rates, and the correlations that its quoted crosses imply. */
import type { Market } from "../../market/market";
import { baseOf, otherCurrency, quoteOf } from "../../market/pairs";
import { fxVolatility } from "../../market/volatilities";
import { lastAtOrBefore, sortedUnique } from "../../math/arrays";
import { isSemidefinite } from "../../math/cholesky";
import { add, addProduct, div, mul, root, sub, total, valueOf, type Real } from "../../math/real";
import { correlationMatrix, factorsKey, statedCorrelations, type NamedFactor } from "../../models/correlations";
import { Dynamics, type Economy, type Factor, type Link } from "../../models/dynamics";
import { fxLadder, fxRoute, fxVariance } from "../../models/economy";
import type { RealMatrix } from "../../models/unitLaw";
import { yearsBetween, type Day } from "../../time/day";
import type { Inputs } from "../inputs";
import type { OptionFit } from "./optionFit";

/** How the model fits a pair up to a day. `targetVol` differs from the market's where the set's own options ask. */
export interface FxPoint {
  readonly expiry: Day;
  readonly marketVol: number;
  readonly targetVol: number;
  readonly modelVol: number;
  /** A cross has no sigma of its own. */
  readonly sigma?: number;
}

/** What a pair is fitted to: a deviation of its logarithm on each of some days. */
export interface FxTargets {
  readonly pair: string;
  readonly dates: readonly Day[];
  readonly quoted: readonly Real[];
  readonly deviations: readonly Real[];
}

/** The correlations that the market leaves at 0 need no derivative. */
export function correlationsOf(inputs: Inputs, factors: readonly NamedFactor[]): RealMatrix {
  return inputs.once(`correlations ${factorsKey(factors)}`, () => {
    const stated = statedCorrelations(inputs.market, factors);
    const values = inputs.read((market) => correlationMatrix(market, factors).flat());
    return stated.map((row, i) =>
      row.map((value, j) => {
        if (i === j || value === undefined) return value ?? 0;
        return values[Math.min(i, j) * factors.length + Math.max(i, j)];
      }),
    );
  });
}

export function fxTargets(inputs: Inputs, pair: string, horizon: Day, options: OptionFit): FxTargets {
  const { market } = inputs;
  const dates = sortedUnique([...fxLadder(market, pair, horizon), ...options.dates]);
  const quoted = dates.map((date) => {
    const years = yearsBetween(market.asOf, date);
    return inputs.scalar(`${pair} ${date}`, (on) => fxVolatility(on, pair)(years, "atm") * Math.sqrt(years));
  });
  return { pair, dates, quoted, deviations: options.deviations(market.asOf, dates, quoted) };
}

function pointOf({ dates, quoted, deviations }: FxTargets, k: number, variance: Real, asOf: Day): FxPoint {
  const years = Math.sqrt(yearsBetween(asOf, dates[k]));
  return {
    expiry: dates[k],
    marketVol: valueOf(quoted[k]) / years,
    targetVol: valueOf(deviations[k]) / years,
    modelVol: Math.sqrt(Math.max(valueOf(variance), 0)) / years,
  };
}

/**
 * An option sees the variance of the spot and of both currencies' rates, so the spot's sigma is what is left to fit
 * each deviation: the root of a quadratic. It stops at zero. `rates` are the factors of the base and the quote currency.
 */
export function fitPair(
  inputs: Inputs,
  targets: FxTargets,
  rates: readonly Factor<Real>[],
): { factor: Factor<Real>; points: FxPoint[] } {
  const { asOf } = inputs.market;
  const { pair, dates, deviations } = targets;
  const unit: Factor<Real> = { kind: "fx", name: pair, meanReversion: 0, steps: [], sigmas: [1] };
  const factors = [...rates, unit];
  const correlations = correlationsOf(inputs, factors);
  const dynamics = new Dynamics({ asOf, factors, correlations, links: [] });
  const spot = rates.length;
  const base = dynamics.integral(0);
  const quote = dynamics.integral(1);
  const isCorrelated = correlations[spot][0] !== 0 || correlations[spot][1] !== 0;

  // The variance of the spot's own noise so far, and its covariance with each state.
  let own: Real = 0;
  let crossed: Real[] = Array<Real>(dynamics.dimension).fill(0);
  const points: FxPoint[] = [];
  const sigmas = dates.map((date, k) => {
    const from = k > 0 ? dates[k - 1] : asOf;
    const years = yearsBetween(from, date);
    const whole = dynamics.covariance(date);
    const ofRates = addProduct(add(whole[base][base], whole[quote][quote]), -2, whole[base][quote]);
    const shocks = isCorrelated ? dynamics.evolve(from, date)[spot] : crossed;
    const carried = isCorrelated ? dynamics.carry(crossed, date - from) : crossed;
    const constant = addProduct(add(own, ofRates), 2, sub(carried[quote], carried[base]));
    const half = mul(sub(shocks[quote], shocks[base]), 1 / years);
    const needed = mul(sub(mul(deviations[k], deviations[k]), constant), 1 / years);
    const solved = sub(root(addProduct(needed, half, half)), half);
    const sigma = valueOf(deviations[k]) > 0 && valueOf(solved) > 0 ? solved : 0;
    own = addProduct(own, mul(sigma, sigma), years);
    if (isCorrelated) crossed = carried.map((each, state) => addProduct(each, sigma, shocks[state]));
    const variance = valueOf(constant) + years * valueOf(sigma) * (valueOf(sigma) + 2 * valueOf(half));
    points.push({ ...pointOf(targets, k, variance, asOf), sigma: valueOf(sigma) });
    return sigma;
  });
  return { factor: { ...unit, steps: dates.slice(0, -1), sigmas }, points };
}

/** The first and the last leg of a cross, and +1 if they move it the same way. */
function endLegs(dynamics: Dynamics, pair: string): { factors: [number, number]; sign: number } {
  const pairs = dynamics.economy.factors.filter(({ kind }) => kind === "fx").map(({ name }) => name);
  const route = fxRoute(pairs, quoteOf(pair), baseOf(pair));
  const first = route[0];
  const last = route[route.length - 1];
  const firstSign = otherCurrency(first, quoteOf(pair)) === baseOf(first) ? 1 : -1;
  const lastSign = baseOf(pair) === baseOf(last) ? 1 : -1;
  return { factors: [dynamics.factorOf("fx", first), dynamics.factorOf("fx", last)], sign: firstSign * lastSign };
}

/** The nearest value to `wanted` that two factors' correlation can have, with all the others, from one day to another. */
function possible(economy: Economy<Real>, factors: Link["factors"], wanted: Real, from: Day, to: Day): Real {
  const days = [from, ...economy.links.flatMap(({ steps }) => steps.filter((day) => day > from && day < to))];
  const holds = (value: number): boolean =>
    days.every((day) => {
      const matrix = economy.correlations.map((row) => row.map(valueOf));
      for (const link of [...economy.links, { factors, steps: [], correlations: [value] }]) {
        const [i, j] = link.factors;
        matrix[i][j] = valueOf(link.correlations[lastAtOrBefore(link.steps, day) + 1]);
        matrix[j][i] = matrix[i][j];
      }
      return isSemidefinite(matrix);
    });
  if (Math.abs(valueOf(wanted)) <= 1 && holds(valueOf(wanted))) return wanted;
  let good = 0;
  let bad = Math.max(Math.min(valueOf(wanted), 1), -1);
  for (let round = 0; round < 20; round++) {
    const middle = (good + bad) / 2;
    if (holds(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/**
 * A cross's variance is that of its legs and their covariance, so its quotes imply their correlation, from each day of its
 * ladder to the next. There is no link if the market gives that correlation itself.
 */
export function fitCross(
  market: Market,
  economy: Economy<Real>,
  targets: FxTargets,
): { link?: Link<Real>; points: FxPoint[] } {
  const { asOf } = market;
  const { pair, dates, deviations } = targets;
  const dynamics = new Dynamics(economy);
  const { factors, sign } = endLegs(dynamics, pair);
  const [first, last] = factors;
  const variances = dates.map((date) => fxVariance(dynamics, pair, date));
  if (statedCorrelations(market, economy.factors)[first][last] !== undefined)
    return { points: variances.map((variance, k) => pointOf(targets, k, variance, asOf)) };

  let added: Real = 0;
  const points: FxPoint[] = [];
  const correlations = dates.map((date, k) => {
    const from = k > 0 ? dates[k - 1] : asOf;
    const days = [from, ...dynamics.steps.filter((day) => day > from && day < date)];
    const unit = total(days.entries(), ([i, day]) => {
      const years = yearsBetween(day, days.at(i + 1) ?? date);
      return mul(mul(dynamics.sigma(first, day), dynamics.sigma(last, day)), 2 * sign * years);
    });
    const needed = sub(mul(deviations[k], deviations[k]), add(variances[k], added));
    const correlation = valueOf(unit) === 0 ? 0 : possible(economy, factors, div(needed, unit), from, date);
    added = addProduct(added, correlation, unit);
    points.push(pointOf(targets, k, add(variances[k], added), asOf));
    return correlation;
  });
  return { link: { factors, steps: dates.slice(0, -1), correlations }, points };
}
