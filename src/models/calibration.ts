import { at, InputError, UnavailableError } from "../errors";
import type { Market, SwaptionQuote } from "../market/market";
import { groupBy, sum } from "../math/arrays";
import { normalPdf } from "../math/normal";
import { minimise } from "../math/solvers";
import { resolveSwaption } from "../products/swaption";
import { yearsBetween, type Day } from "../time/day";
import { mergeClaims } from "./claims";
import { bondLoading, constantHullWhite, transition, type HullWhite } from "./hullWhite";
import { swaptionValue } from "./swaptionValue";

/** Used when one swaption is all there is, since one price cannot tell mean reversion from volatility. */
const ASSUMED_MEAN_REVERSION = 0.03;
const MEAN_REVERSION_RANGE = [0, 1] as const;
/** Where the quotes would need the variance to shrink, sigma stops here and the fit shows the miss. */
const LEAST_SIGMA = 1e-5;

export interface SwaptionFit {
  readonly quote: SwaptionQuote;
  readonly expiry: Day;
  /** The normal volatility that the model's price implies. */
  readonly modelVol: number;
}

export interface RateModel {
  readonly model: HullWhite;
  readonly meanReversionSource: "given" | "fitted" | "assumed";
  /** Empty if sigma was given. */
  readonly fits: readonly SwaptionFit[];
}

interface Target {
  readonly quote: SwaptionQuote;
  readonly expiry: Day;
  /** Given the mean reversion, and the variance of x at expiry. */
  readonly modelVol: (meanReversion: number, variance: number) => number;
}

/**
 * The Hull-White model of a currency. A given sigma stands as it is. Otherwise the mean reversion, unless given, is
 * the one with which a constant sigma fits the swaptions best, and sigma then steps at each expiry to fit those of that expiry.
 */
export function rateModel(market: Market, currency: string): RateModel {
  const { asOf } = market;
  const { meanReversion: given, sigma, swaptions } = market.quotes.model(currency);
  if (sigma !== undefined) {
    if (given === undefined && sigma > 0) {
      throw new UnavailableError(
        `The market has a sigma for ${currency} but no meanReversion. Add that row, such as 0.03.`,
      );
    }
    return { model: constantHullWhite(asOf, given ?? 0, sigma), meanReversionSource: "given", fits: [] };
  }
  if (swaptions.length === 0) {
    throw new UnavailableError(
      `The market has no volatility for ${currency}. Add meanReversion and sigma rows, or swaption rows to calibrate to.`,
    );
  }

  const targets = swaptions.map((quote) => target(market, currency, quote)).sort((a, b) => a.expiry - b.expiry);
  const fitted = given === undefined && targets.length > 1;
  const meanReversion = fitted
    ? minimise((a) => constantSigmaError(targets, asOf, a), ...MEAN_REVERSION_RANGE, 1e-7)
    : (given ?? ASSUMED_MEAN_REVERSION);
  const model = stepwiseModel(targets, asOf, meanReversion);
  return {
    model,
    meanReversionSource: fitted ? "fitted" : given === undefined ? "assumed" : "given",
    fits: targets.map(({ quote, expiry, modelVol }) => ({
      quote,
      expiry,
      modelVol: modelVol(meanReversion, transition(model, asOf, expiry).xx),
    })),
  };
}

function target(market: Market, currency: string, quote: SwaptionQuote): Target {
  const index = market.indicesOf(currency).at(0);
  if (!index) throw new UnavailableError(`The market has no ${currency} curve to price its swaptions on. Add one.`);
  const curves = market.curvesFor(index);
  const terms = {
    ...quote,
    side: 1,
    notional: 1,
    strike: "atm",
    settlement: "physical",
    conventions: index.conventions,
  } as const;
  const { underlying, expiry, years, annuity } = at(quote.source, () => resolveSwaption(terms, curves));
  if (years === 0)
    throw new InputError(`${quote.source}: it expires today, so it says nothing of volatility. Remove it.`);
  const claims = mergeClaims(underlying);
  // At the money, Bachelier's price is proportional to the volatility.
  const pricePerVol = annuity * Math.sqrt(years) * normalPdf(0);
  return { quote, expiry, modelVol: (a, variance) => swaptionValue(claims, expiry, a, variance) / pricePerVol };
}

/**
 * The sigma that fits the quotes by least squares, where x has variance sigma^2 `unitVariance` at expiry.
 * Model volatilities are very nearly proportional to sigma, so rescaling converges in a few rounds.
 */
function fitSigma(
  targets: readonly Target[],
  meanReversion: number,
  unitVariance: (expiry: Day) => number,
): { sigma: number; error: number } {
  let sigma = 0.01;
  for (let round = 0; round < 100; round++) {
    const vols = targets.map(({ quote, expiry, modelVol }) => ({
      market: quote.vol,
      model: modelVol(meanReversion, sigma * sigma * unitVariance(expiry)),
    }));
    const scale = sum(vols, (vol) => vol.market * vol.model) / sum(vols, (vol) => vol.model ** 2);
    if (Math.abs(scale - 1) < 1e-9) return { sigma, error: sum(vols, (vol) => (vol.model - vol.market) ** 2) };
    sigma *= scale;
  }
  throw new UnavailableError(
    `${targets[0].quote.source}: Hull-White cannot be fitted to the swaptions. Check their volatilities, or give a sigma.`,
  );
}

function constantSigmaError(targets: readonly Target[], asOf: Day, a: number): number {
  return fitSigma(targets, a, (expiry) => bondLoading(2 * a, yearsBetween(asOf, expiry))).error;
}

function stepwiseModel(targets: readonly Target[], asOf: Day, meanReversion: number): HullWhite {
  const unit = constantHullWhite(asOf, meanReversion, 1);
  const ends: Day[] = [];
  const sigmas: number[] = [];
  let variance = 0;
  for (const [expiry, group] of groupBy(targets, (each) => each.expiry)) {
    const unitVariance = transition(unit, asOf, expiry).xx;
    const wanted = fitSigma(group, meanReversion, () => unitVariance).sigma ** 2 * unitVariance;
    const step = transition(unit, ends.at(-1) ?? asOf, expiry);
    const carried = variance * step.decay ** 2;
    const sigma = Math.sqrt(Math.max((wanted - carried) / step.xx, LEAST_SIGMA ** 2));
    variance = carried + sigma * sigma * step.xx;
    ends.push(expiry);
    sigmas.push(sigma);
  }
  return { asOf, meanReversion, steps: ends.slice(0, -1), sigmas };
}
