import { placed, UnavailableError } from "../errors";
import type { Market } from "../market/market";
import { groupBy, sum } from "../math/arrays";
import { findRoot } from "../math/solvers";
import { yearsBetween, type Day } from "../time/day";
import { capTarget, coterminalQuotes, swaptionTarget, type Target } from "./calibrationTargets";
import { bondLoading, constantHullWhite, type HullWhite } from "./hullWhite";
import type { ModelSpec } from "./rates/catalogue";

/** This is assumed when one option is all there is, since one price cannot tell mean reversion from volatility. */
const ASSUMED_MEAN_REVERSION = 0.03;
const MEAN_REVERSION_RANGE = [0, 1] as const;
/** Mean reversion is fitted to an even spread of this many quotes at most. */
const MOST_SHAPE_QUOTES = 36;
/** Where the quotes would need the variance to shrink, sigma stops at the least and the fit shows the miss. */
export const SIGMA_RANGE = [1e-5, 0.5] as const;

export interface CalibrationSettings {
  /** `coterminal` reads a strip off the swaptions, as is usual for a matrix; `swaptions` takes every one. */
  readonly basket?: "coterminal" | "swaptions" | "caps";
  /** Where co-terminal swaptions end. */
  readonly terminal?: Day;
  /** A model to simulate in place of Hull-White, with those of its parameters that are not to be fitted. */
  readonly otherModel?: ModelSpec;
}

export interface CalibratedHullWhite {
  readonly model: HullWhite;
  readonly meanReversionSource: "given" | "fitted" | "assumed";
  /** The targets are empty if sigma was given. */
  readonly targets: readonly Target[];
  /** The date is set if the targets are co-terminal swaptions read off a matrix. */
  readonly terminal?: Day;
}

/** The model that the market's parameters give outright, if it has a sigma. */
export function givenModel(market: Market, currency: string): HullWhite | undefined {
  const { meanReversion, sigma } = market.once(`the ${currency} parameters`, () => market.quotes.parameters(currency));
  if (sigma === undefined) return undefined;
  if (meanReversion === undefined && sigma > 0) {
    throw new UnavailableError(
      `The market has a sigma for ${currency} but no meanReversion. Add that row, such as 0.03.`,
    );
  }
  return constantHullWhite(market.asOf, meanReversion ?? 0, sigma);
}

function optionQuotes(market: Market, currency: string): ReturnType<Market["quotes"]["options"]> {
  return market.once(`the ${currency} option quotes`, () => market.quotes.options(currency));
}

export function hasRateModel(market: Market, currency: string): boolean {
  return market.once(`whether ${currency} has a model`, () => {
    const { swaptions, caps } = optionQuotes(market, currency);
    return market.quotes.parameters(currency).sigma !== undefined || swaptions.length + caps.length > 0;
  });
}

function isOnCaps(market: Market, currency: string, basket: CalibrationSettings["basket"]): boolean {
  const { swaptions, caps } = optionQuotes(market, currency);
  const onCaps = basket === "caps" ? caps.length > 0 : swaptions.length === 0;
  if (!onCaps || caps.length > 0) return onCaps;
  throw new UnavailableError(
    `The market has no volatility for ${currency}. Add meanReversion and sigma rows, or swaption or cap rows to calibrate to.`,
  );
}

/** Whether the swaptions to fit are chosen from the quotes, as those of a matrix are, and not taken as they stand. */
export function choosesSwaptions(market: Market, currency: string, basket: CalibrationSettings["basket"]): boolean {
  return market.once(`whether ${currency} swaptions are chosen for ${basket ?? ""}`, () => {
    if (givenModel(market, currency) || isOnCaps(market, currency, basket) || basket === "swaptions") return false;
    const { swaptions } = optionQuotes(market, currency);
    return (
      basket === "coterminal" || groupBy(swaptions, ({ expiry }) => JSON.stringify(expiry)).size < swaptions.length
    );
  });
}

/** An even spread of at most so many of the quotes. */
function quotedTargets(market: Market, currency: string, onCaps: boolean, most = Infinity): Target[] {
  const { swaptions, caps } = optionQuotes(market, currency);
  const count = (onCaps ? caps : swaptions).length;
  const taken = Math.min(count, most);
  return Array.from({ length: taken }, (_, k) => {
    const i = Math.round((k * (count - 1)) / Math.max(taken - 1, 1));
    return onCaps ? capTarget(market, currency, caps[i]) : swaptionTarget(market, currency, swaptions[i]);
  });
}

/** The mean reversion, unless it is given, is the one with which a constant sigma fits the quotes best. */
export function meanReversionOf(
  market: Market,
  currency: string,
  basket: CalibrationSettings["basket"],
): { value: number; source: CalibratedHullWhite["meanReversionSource"] } {
  return market.once(`the ${currency} mean reversion ${basket ?? ""}`, () => {
    const given = givenModel(market, currency)?.meanReversion ?? market.quotes.parameters(currency).meanReversion;
    if (given !== undefined) return { value: given, source: "given" };
    const targets = quotedTargets(market, currency, isOnCaps(market, currency, basket), MOST_SHAPE_QUOTES);
    if (targets.length < 2) return { value: ASSUMED_MEAN_REVERSION, source: "assumed" };
    return { value: fitMeanReversion(targets, market.asOf), source: "fitted" };
  });
}

/** The Hull-White model of a currency. A given sigma stands as it is. Otherwise sigma steps at each expiry to fit that expiry's quotes. */
export function rateModel(
  market: Market,
  currency: string,
  { basket, terminal }: CalibrationSettings = {},
): CalibratedHullWhite {
  return market.once(`the ${currency} model ${basket ?? ""} ${terminal ?? ""}`, (): CalibratedHullWhite => {
    const given = givenModel(market, currency);
    if (given) return { model: given, meanReversionSource: "given", targets: [] };
    const { swaptions } = optionQuotes(market, currency);
    const isStrip = terminal !== undefined && choosesSwaptions(market, currency, basket);
    const targets = isStrip
      ? coterminalQuotes(market, currency, swaptions, terminal).map((quote) => swaptionTarget(market, currency, quote))
      : quotedTargets(market, currency, isOnCaps(market, currency, basket));
    targets.sort((a, b) => a.expiry - b.expiry);
    const { value, source } = meanReversionOf(market, currency, basket);
    return {
      model: stepwiseModel(targets, market.asOf, value),
      meanReversionSource: source,
      targets,
      terminal: isStrip ? terminal : undefined,
    };
  });
}

/**
 * Least squares in relative price, with the constant sigma solved for. The search runs on rough prices, each scaled to
 * the exact one at the last round's answer, and ends on a root of the slope so that it moves smoothly with the quotes.
 */
function fitMeanReversion(targets: readonly Target[], asOf: Day): number {
  const rough = (a: number): number[] =>
    targets.map(
      ({ roughPrice, price }) => roughPrice(a, (date) => bondLoading(2 * a, yearsBetween(asOf, date))) / price,
    );
  let scales = targets.map(() => 1 / Math.sqrt(2 * Math.PI));
  const fit = (a: number): { sigma: number; error: number } => {
    const ratios = rough(a).map((ratio, i) => ratio * scales[i]);
    const sigma = sum(ratios, (ratio) => ratio) / sum(ratios, (ratio) => ratio * ratio);
    return { sigma, error: sum(ratios, (ratio) => (sigma * ratio - 1) ** 2) };
  };
  const [least, most] = MEAN_REVERSION_RANGE;
  let best = [0.02, 0.05, 0.1, 0.2, 0.4, 0.8].reduce((a, b) => (fit(b).error < fit(a).error ? b : a));
  for (let round = 0; round < 4; round++) {
    const { sigma } = fit(best);
    const model = constantHullWhite(asOf, best, sigma);
    scales = rough(best).map((ratio, i) => targets[i].modelPrice(model) / (targets[i].price * ratio * sigma));
    const slope = (a: number): number => fit(a + 1e-5).error - fit(a - 1e-5).error;
    best = slope(least) >= 0 ? least : (findRoot(slope, best, 0.02 / 10 ** round, MEAN_REVERSION_RANGE) ?? most);
  }
  return best;
}

function stepwiseModel(targets: readonly Target[], asOf: Day, meanReversion: number): HullWhite {
  const groups = [...groupBy(targets, ({ expiry }) => expiry)];
  const sigmas: number[] = [];
  const model = { asOf, meanReversion, steps: groups.slice(0, -1).map(([expiry]) => expiry), sigmas };
  groups.forEach(([, group], i) => {
    // Prices are nearly proportional to the deviation of x, so this is zero at their least squares.
    const excess = (sigma: number): number => {
      sigmas[i] = sigma;
      return sum(group, ({ modelPrice, price }) => ((ratio) => ratio * (ratio - 1))(modelPrice(model) / price));
    };
    const sigma = findRoot(excess, sigmas[i - 1] ?? 0.01, 0.002, SIGMA_RANGE);
    if (sigma === undefined && excess(SIGMA_RANGE[0]) < 0) {
      throw placed(
        group[0].source,
        new UnavailableError(`Hull-White cannot be fitted to it. Check its volatility, or give a sigma.`),
      );
    }
    sigmas[i] = sigma ?? SIGMA_RANGE[0];
  });
  return model;
}
