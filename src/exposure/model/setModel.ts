/** The model of one netting set. It depends on the market and on that set's own trades, and on nothing else. */
import type { Market } from "../../market/market";
import { baseOf, hasCurrency, inverse, quoteOf, routesFrom } from "../../market/pairs";
import { greatest } from "../../math/arrays";
import type { Real } from "../../math/real";
import type { Economy, Factor } from "../../models/dynamics";
import type { TradeOption } from "../../products/options";
import type { Day } from "../../time/day";
import type { Inputs } from "../inputs";
import type { NettingSet } from "../nettingSet";
import type { RoughRisk } from "../roughRisk";
import { correlationsOf, fitCross, fitPair, fxTargets, type FxPoint, type FxTargets } from "./fxFit";
import { OptionFit } from "./optionFit";
import { quoteOption, type OptionTarget, type QuotedOption } from "./quotedOption";
import { RateFit, type RateShape } from "./rateFit";

/** Which factors there are. It follows from the set and from which rows the market has, never from their values. */
export interface EconomyShape {
  readonly rates: readonly RateShape[];
  /** The pairs form no loop, so there is one route between any two currencies. */
  readonly pairs: readonly string[];
  readonly parties: readonly string[];
  readonly horizon: Day;
}

export interface ModelBasis {
  readonly set: Pick<NettingSet, "holdings" | "measure">;
  readonly risk: RoughRisk;
  readonly shape: EconomyShape;
}

export interface PairFit {
  readonly pair: string;
  /** A cross is `implied` if its quotes set its legs' correlation, and `overruled` if the market gives that itself. */
  readonly role: "factor" | "implied" | "overruled";
  readonly points: readonly FxPoint[];
}

export interface SetModel {
  readonly economy: Economy<Real>;
  readonly quoted: ReadonlyMap<TradeOption, QuotedOption>;
  /** The fits of the rates are in the order of the economy's first factors. */
  readonly rates: readonly RateFit[];
  readonly pairs: readonly PairFit[];
}

/** The quoted pairs that the factors link, but that are not factors themselves. Those with the fewest legs come first. */
function crossesOf(market: Market, pairs: readonly string[]): string[] {
  const legsOf = (pair: string): number => routesFrom(baseOf(pair), pairs).get(quoteOf(pair))?.length ?? 0;
  const quoted = market.quotes.pairs("vol", "basket");
  const once = quoted.filter((pair, i) => !quoted.slice(0, i).includes(inverse(pair)));
  return once.filter((pair) => legsOf(pair) > 1).sort((a, b) => legsOf(a) - legsOf(b));
}

export function fitSetModel(inputs: Inputs, { set, risk, shape }: ModelBasis): SetModel {
  const { market } = inputs;
  const rates = shape.rates.map((rate) => new RateFit(inputs, rate, risk));
  const placeOf = (currency: string): number => shape.rates.findIndex((rate) => rate.currency === currency);
  const options = set.holdings
    .flatMap((holding) => holding.options)
    .map((option) => quoteOption(option, inputs, rates[placeOf(option.underlying[0].currency)].loadings));

  const rateFactors = rates.map((fit) => {
    const isOwn = ({ option, strip }: QuotedOption): boolean =>
      option.kind !== "fxoption" && strip.currency === fit.shape.currency;
    return fit.factor(options.filter(isOwn).flatMap(({ target }) => target ?? []));
  });

  const targetsOf = (pair: string): FxTargets => {
    const own = options.flatMap(({ option, target }): OptionTarget[] => {
      const isOwn = option.kind === "fxoption" && [pair, inverse(pair)].includes(option.pair);
      return isOwn && target ? [{ ...target, weight: target.weight * risk.rateOf(baseOf(option.pair)) }] : [];
    });
    const foreign = shape.rates.filter(({ currency }) => hasCurrency(pair, currency) && currency !== set.measure);
    const resistance = (date: Day): number => greatest(foreign, ({ currency }) => risk.linearPosition(currency, date));
    return fxTargets(inputs, pair, shape.horizon, new OptionFit(own, resistance));
  };
  const spots = shape.pairs.map((pair) =>
    fitPair(inputs, targetsOf(pair), [rateFactors[placeOf(baseOf(pair))], rateFactors[placeOf(quoteOf(pair))]]),
  );
  const factors = [
    ...rateFactors,
    ...spots.map(({ factor }) => factor),
    ...shape.parties.map((name): Factor => ({ kind: "credit", name, meanReversion: 0, steps: [], sigmas: [1] })),
  ];

  let economy: Economy<Real> = { asOf: market.asOf, factors, correlations: correlationsOf(inputs, factors), links: [] };
  const pairs = spots.map(({ factor, points }): PairFit => ({ pair: factor.name, role: "factor", points }));
  for (const pair of shape.pairs.length > 1 ? crossesOf(market, shape.pairs) : []) {
    const { link, points } = fitCross(market, economy, targetsOf(pair));
    if (link) economy = { ...economy, links: [...economy.links, link] };
    pairs.push({ pair, role: link ? "implied" : "overruled", points });
  }
  return { economy, rates, pairs, quoted: new Map(options.map((quoted) => [quoted.option, quoted])) };
}
