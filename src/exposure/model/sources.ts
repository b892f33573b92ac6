/**
 * Netting sets have different factors, and must still see each of them move alike. So the factors that the market
 * correlates are made from independent motions in one order, the market's, whichever of them a set has.
 */
import { unlessRefused } from "../../errors";
import type { Market } from "../../market/market";
import { innerProduct } from "../../math/arrays";
import { cholesky } from "../../math/cholesky";
import {
  correlatedNames,
  correlatedPairs,
  correlationMatrix,
  factorsKey,
  type NamedFactor,
} from "../../models/correlations";

/** For each of a set's factors, the weights on the motions that give the part of it that its earlier factors do not explain. */
export interface Sources {
  readonly names: readonly string[];
  readonly weights: readonly (readonly number[])[];
}

export function ownSources(factors: readonly NamedFactor[]): Sources {
  return {
    names: factors.map(({ name }) => name),
    weights: factors.map((_, i) => factors.map((_, j) => Number(i === j))),
  };
}

/** Rounding must not make a motion of its own into a sum of several. */
const tidied = (weight: number): number => (Math.abs(weight - Math.round(weight)) < 1e-9 ? Math.round(weight) : weight);

/** Where the market's correlations cannot all hold together, each of the set's factors has a motion of its own. */
export function sourcesOf(market: Market, factors: readonly NamedFactor[]): Sources {
  return market.once(`the sources of ${factorsKey(factors)}`, () => {
    const named = correlatedNames(market);
    const currencies = market.quotes.currencies().filter((currency) => named.has(currency));
    const shared: NamedFactor[] = [
      ...currencies.sort().map((name) => ({ kind: "rate", name }) as const),
      ...correlatedPairs(market).map((name) => ({ kind: "fx", name }) as const),
    ];
    const placeIn = (list: readonly NamedFactor[], { kind, name }: NamedFactor): number =>
      list.findIndex((other) => other.kind === kind && other.name === name);
    const all = [...shared, ...factors.filter((factor) => placeIn(shared, factor) < 0)];
    const whole = unlessRefused(() => cholesky(correlationMatrix(market, all)));
    const own = cholesky(correlationMatrix(market, factors));
    if (!whole || own.some((row, i) => row[i] === 0)) return ownSources(factors);
    const weights: number[][] = [];
    factors.forEach((factor, i) => {
      const wanted = whole[placeIn(all, factor)];
      const explained = (k: number): number =>
        innerProduct(
          own[i],
          weights.map((row) => row[k]),
        );
      weights.push(all.map((_, k) => tidied(((wanted.at(k) ?? 0) - explained(k)) / own[i][i])));
    });
    return { names: all.map(({ name }) => name), weights };
  });
}
