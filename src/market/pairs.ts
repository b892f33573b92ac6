/** Currency pairs, and the routes that a set of them gives between currencies. */

export const baseOf = (pair: string): string => pair.slice(0, 3);
export const quoteOf = (pair: string): string => pair.slice(3);
export const inverse = (pair: string): string => quoteOf(pair) + baseOf(pair);
export const otherCurrency = (pair: string, currency: string): string =>
  baseOf(pair) === currency ? quoteOf(pair) : baseOf(pair);
export const hasCurrency = (pair: string, currency: string): boolean =>
  baseOf(pair) === currency || quoteOf(pair) === currency;

const MOST_LIQUID = ["USD", "EUR", "JPY", "GBP", "CHF"];

/** Sorts the more liquid currency first. */
export function byLiquidity(a: string, b: string): number {
  const rank = (currency: string): number =>
    MOST_LIQUID.includes(currency) ? MOST_LIQUID.indexOf(currency) : MOST_LIQUID.length;
  return rank(a) - rank(b) || a.localeCompare(b, "en");
}

/** For each currency that `pairs` link to `root`, the fewest of them that lead there from the root, in order. */
export function routesFrom(root: string, pairs: readonly string[]): Map<string, string[]> {
  const routes = new Map<string, string[]>([[root, []]]);
  for (const [currency, route] of routes) {
    for (const pair of pairs.filter((each) => hasCurrency(each, currency))) {
      const next = otherCurrency(pair, currency);
      if (!routes.has(next)) routes.set(next, [...route, pair]);
    }
  }
  return routes;
}
