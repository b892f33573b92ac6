/** Chooses the factors that a book needs, and calibrates them to a market. */
import { UnavailableError } from "../errors";
import type { Market } from "../market/market";
import { baseOf, inverse, otherCurrency, quoteOf, routesFrom } from "../market/pairs";
import { fxExpiryDate, fxVolatility, pegOf } from "../market/volatilities";
import { sortedUnique } from "../math/arrays";
import { valueOf } from "../math/real";
import { addMonths, yearsBetween, type Day } from "../time/day";
import { rateModel, type CalibrationSettings } from "./calibration";
import { correlationMatrix, orientation } from "./correlations";
import { Dynamics, type Economy, type Factor, type Load } from "./dynamics";

/** Which factors there are. It follows from the book and from which rows the market has, never from their values. */
export interface EconomyShape {
  readonly rates: readonly { readonly currency: string; readonly calibration: CalibrationSettings }[];
  /** The pairs form no loop, so there is one route between any two currencies. */
  readonly pairs: readonly string[];
  readonly parties: readonly string[];
  readonly horizon: Day;
}

/**
 * The pairs that may be factors: those with a volatility, less any that would close a loop. Pairs that correlations
 * name are kept first, then those that are traded. A cross then gets its volatility from its legs and their correlation.
 */
export function fxFactors(market: Market, traded: readonly string[]): string[] {
  const named = market.quotes.correlations().flatMap(({ factors }) => factors);
  const among = (names: readonly string[], pair: string): boolean =>
    names.some((name) => orientation(name, { kind: "fx", name: pair }) !== 0);
  const rank = (pair: string): number => {
    const unlessNamed = among(traded, pair) ? 1 : 2;
    return (among(named, pair) ? 0 : unlessNamed) + (pegOf(market, pair) ? 0.5 : 0);
  };
  const kept: string[] = [];
  for (const pair of market.quotes.pairs("vol", "basket").sort((a, b) => rank(a) - rank(b))) {
    if (!routesFrom(baseOf(pair), kept).has(quoteOf(pair))) kept.push(pair);
  }
  return kept;
}

export function fxRoute(pairs: readonly string[], from: string, to: string): string[] {
  const route = routesFrom(from, pairs).get(to);
  if (route) return route;
  throw new UnavailableError(
    `The market has no volatility between ${from} and ${to}. Add a vol row for ${to}${from} or ${from}${to}; 0 holds the rate on its forwards.`,
  );
}

/** The exponent e of a currency's deflator on a day, seen from `measure`. */
export function deflatorLoads(dynamics: Dynamics, measure: string, currency: string, date: Day): Load[] {
  const loads: Load[] = [{ date, state: dynamics.integral(dynamics.factorOf("rate", currency)), weight: -1 }];
  if (measure === currency) return loads;
  const pairs = dynamics.economy.factors.filter(({ kind }) => kind === "fx").map(({ name }) => name);
  let reached = measure;
  for (const pair of fxRoute(pairs, measure, currency)) {
    reached = otherCurrency(pair, reached);
    loads.push({ date, state: dynamics.factorOf("fx", pair), weight: reached === baseOf(pair) ? 1 : -1 });
  }
  return loads;
}

/** The days up to which a pair's volatility is fitted: its quoted expiries, and a ladder out to the horizon. */
export function fxLadder(market: Market, pair: string, horizon: Day): Day[] {
  const anchor = pegOf(market, pair)?.anchor ?? pair;
  const quotes = [anchor, inverse(anchor)].flatMap((each) => market.quotes.fxVols(each));
  const quoted = sortedUnique(
    quotes.flatMap(({ expiry }) => (expiry === undefined ? [] : fxExpiryDate(market, anchor, expiry))),
  );
  const years = Array.from({ length: Math.ceil((horizon - market.asOf) / 365) + 1 }, (_, i) => 12 * (i + 1));
  const ladder = [3, 6, ...years]
    .map((count) => addMonths(market.asOf, count))
    .filter((date) => quoted.every((day) => Math.abs(day - date) > 20));
  return sortedUnique([...quoted, ...ladder]).filter((_, i, all) => i === 0 || all[i - 1] < horizon);
}

/**
 * An option sees the variance of the spot and of both currencies' rates, so the spot's sigma is what is left to fit
 * the at-the-money volatility at each day of the ladder: the root of a quadratic. It stops at zero.
 */
function fxFactor(market: Market, pair: string, rates: readonly Factor[], horizon: Day): Factor {
  const unit: Factor = { kind: "fx", name: pair, meanReversion: 0, steps: [], sigmas: [1] };
  const factors = [
    ...[baseOf(pair), quoteOf(pair)].flatMap((currency) => rates.filter(({ name }) => name === currency)),
    unit,
  ];
  const dynamics = new Dynamics({ asOf: market.asOf, factors, correlations: correlationMatrix(market, factors) });
  const G = 2;
  const logForward = [0, 0, 1, -1, 1];
  const ladder = fxLadder(market, pair, horizon);
  const surface = fxVolatility(market, pair);

  let covariance = dynamics.covariance(market.asOf);
  const sigmas = ladder.map((date, k) => {
    const from = k > 0 ? ladder[k - 1] : market.asOf;
    const whole = dynamics.evolve(from, date, covariance);
    const shocks = dynamics.evolve(from, date);
    const at = (sigma: number): number[][] =>
      whole.map((row, i) =>
        row.map(
          (entry, j) => valueOf(entry) + valueOf(shocks[i][j]) * ((i === G ? sigma : 1) * (j === G ? sigma : 1) - 1),
        ),
      );
    const variance = (sigma: number): number =>
      at(sigma).reduce(
        (total, row, i) => total + row.reduce((inner, entry, j) => inner + logForward[i] * logForward[j] * entry, 0),
        0,
      );
    const years = yearsBetween(market.asOf, date);
    const tau = yearsBetween(from, date);
    const constant = variance(0);
    const half = (variance(1) - constant - tau) / (2 * tau);
    const vol = surface(years, "atm");
    const sigma =
      vol === 0 ? 0 : Math.max(Math.sqrt(Math.max(half * half + (vol * vol * years - constant) / tau, 0)) - half, 0);
    covariance = at(sigma);
    return sigma;
  });
  return { ...unit, steps: ladder.slice(0, -1), sigmas };
}

export function calibrateEconomy(market: Market, { rates, pairs, parties, horizon }: EconomyShape): Economy {
  const rateFactor = (currency: string): Factor => {
    const { calibration } = rates.find((each) => each.currency === currency) ?? {};
    return { ...rateModel(market, currency, calibration).model, kind: "rate", name: currency };
  };
  const key = JSON.stringify([rates, horizon]);
  const factors = [
    ...rates.map(({ currency }) => rateFactor(currency)),
    ...pairs.map((pair) =>
      market.once(`the ${pair} model ${key}`, () =>
        fxFactor(market, pair, [baseOf(pair), quoteOf(pair)].map(rateFactor), horizon),
      ),
    ),
    ...parties.map((name): Factor => ({ kind: "credit", name, meanReversion: 0, steps: [], sigmas: [1] })),
  ];
  return { asOf: market.asOf, factors, correlations: correlationMatrix(market, factors) };
}

/** The at-the-money volatility that the model gives any pair of its currencies. */
export function modelFxVol(dynamics: Dynamics, pair: string, date: Day): number {
  const quote = quoteOf(pair);
  const loads = [
    ...deflatorLoads(dynamics, quote, baseOf(pair), date),
    { date, state: dynamics.integral(dynamics.factorOf("rate", quote)), weight: 1 },
  ];
  return Math.sqrt(Math.max(valueOf(dynamics.between(loads, loads)), 0) / yearsBetween(dynamics.economy.asOf, date));
}
