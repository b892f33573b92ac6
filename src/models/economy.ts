/** The exchange rates of an economy: which pairs are its factors, and how the currencies are linked by them. */
import { UnavailableError } from "../errors";
import type { Market } from "../market/market";
import { baseOf, inverse, otherCurrency, quoteOf, routesFrom } from "../market/pairs";
import { fxExpiryDate, pegOf } from "../market/volatilities";
import { lastAtOrBefore, sortedUnique } from "../math/arrays";
import { valueOf, type Real } from "../math/real";
import { addMonths, type Day } from "../time/day";
import { correlatedPairs, orientation } from "./correlations";
import { Dynamics, type Economy, type Load } from "./dynamics";

/**
 * The pairs that may be factors: those with a volatility, less any that would close a loop. Pairs that correlations
 * name are kept first, then those of `traded`, in its order. A cross then gets its volatility from its legs.
 */
export function fxFactors(market: Market, traded: readonly string[]): readonly string[] {
  return market.once(`the pairs for ${traded.join()}`, () => {
    const named = correlatedPairs(market);
    const rank = (pair: string): number => {
      const position = traded.findIndex((name) => orientation(name, { kind: "fx", name: pair }) !== 0);
      const unlessNamed = position < 0 ? 2 : 1 + position / (4 * traded.length);
      return (named.includes(pair) ? 0 : unlessNamed) + (pegOf(market, pair) ? 0.5 : 0);
    };
    const quoted = market.quotes.pairs("vol", "basket");
    const kept: string[] = [];
    for (const pair of [...quoted].sort((a, b) => rank(a) - rank(b))) {
      if (!routesFrom(baseOf(pair), kept).has(quoteOf(pair))) kept.push(pair);
    }
    return quoted.filter((pair) => kept.includes(pair));
  });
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

/** Days with a volatility of their own: the quoted ones, and others after so many months unless a quoted one is near. */
export function volatilityLadder(asOf: Day, quoted: readonly Day[], early: readonly number[], years: number): Day[] {
  const counts = [...early, ...Array.from({ length: years + 1 }, (_, i) => 12 * (i + 1))];
  const ladder = counts
    .map((count) => addMonths(asOf, count))
    .filter((date) => quoted.every((day) => Math.abs(day - date) > 20));
  return sortedUnique([...quoted, ...ladder]);
}

/** The days of a ladder up to the first that is not before the horizon. */
export function ladderTo(ladder: readonly Day[], horizon: Day): Day[] {
  return ladder.slice(0, lastAtOrBefore(ladder, horizon - 1) + 2);
}

/** The days up to which a pair's volatility is fitted: its quoted expiries, and a ladder out to the horizon. */
export function fxLadder(market: Market, pair: string, horizon: Day): Day[] {
  const years = Math.ceil((horizon - market.asOf) / 365);
  const ladder = market.once(`the ${pair} ladder of ${years} years`, () => {
    const anchor = pegOf(market, pair)?.anchor ?? pair;
    const quotes = [anchor, inverse(anchor)].flatMap((each) => market.quotes.fxVols(each));
    const quoted = quotes.flatMap(({ expiry }) => (expiry === undefined ? [] : fxExpiryDate(market, anchor, expiry)));
    return volatilityLadder(market.asOf, quoted, [3, 6], years);
  });
  return ladderTo(ladder, horizon);
}

/** The variance that the model gives the logarithm of any pair of its currencies. */
export function fxVariance(dynamics: Dynamics, pair: string, date: Day): Real {
  const quote = quoteOf(pair);
  const loads = [
    ...deflatorLoads(dynamics, quote, baseOf(pair), date),
    { date, state: dynamics.integral(dynamics.factorOf("rate", quote)), weight: 1 },
  ];
  return dynamics.between(loads, loads);
}

export function plainEconomy({ asOf, factors, correlations, links }: Economy<Real>): Economy {
  return {
    asOf,
    factors: factors.map((factor) => ({
      ...factor,
      meanReversion: valueOf(factor.meanReversion),
      sigmas: factor.sigmas.map(valueOf),
    })),
    correlations: correlations.map((row) => row.map(valueOf)),
    links: links.map((link) => ({ ...link, correlations: link.correlations.map(valueOf) })),
  };
}
