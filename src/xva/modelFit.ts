/** How well a netting set's model fits the market. */
import { unlessRefused } from "../errors";
import { RateFit } from "../exposure/model/rateFit";
import { bookFit, type BookFit } from "../exposure/otherModels/bookFit";
import type { SimulationSetup } from "../exposure/setup";
import { swaptionVol } from "../market/volatilities";
import { groupBy, lastAtOrBefore, sum } from "../math/arrays";
import { rateModel, type CalibratedHullWhite } from "../models/calibration";
import type { Factor } from "../models/dynamics";
import { plainEconomy } from "../models/economy";
import { yearsBetween, type Day } from "../time/day";
import { formatTenor, months } from "../time/tenor";

export interface VolatilityFit {
  readonly name: string;
  readonly instrument: string;
  readonly tenor: string;
  readonly expiry: Day;
  readonly marketVol: number;
  readonly modelVol: number;
  readonly meanReversion?: number;
  /** The volatility up to the expiry. A cross has none of its own. */
  readonly sigma?: number;
}

export function rateFits(name: string, { model, targets }: CalibratedHullWhite): VolatilityFit[] {
  return targets.map(({ instrument, tenor, expiry, vol, volOf, modelPrice }) => {
    const sigma = model.sigmas[lastAtOrBefore(model.steps, expiry - 1) + 1];
    return {
      name,
      instrument,
      tenor,
      expiry,
      marketVol: vol,
      modelVol: volOf(modelPrice(model)),
      meanReversion: model.meanReversion,
      sigma,
    };
  });
}

/** A swaption with less than this share of its expiry's risk is not listed. */
const LEAST_LISTED = 0.05;

function tenorLabel(count: number): string {
  return formatTenor(months(Math.max(Math.round(count), 1)));
}

/** The fits of the swaptions that matter to a set, where its sigma is its own. */
function ownFits({ market }: SimulationSetup, fit: RateFit, factor: Factor): VolatilityFit[] {
  const { name, meanReversion, steps, sigmas } = factor;
  const byExpiry = groupBy(fit.swaptionFits(factor, true), ({ expiry }) => expiry);
  return [...byExpiry].flatMap(([expiry, own]) => {
    const least = LEAST_LISTED * sum(own, ({ weight }) => weight);
    const listed = own.filter(({ weight }) => weight >= least).sort((a, b) => a.tenor - b.tenor);
    return listed.map(({ tenor, ratio }) => {
      const marketVol = swaptionVol(market, name, expiry, expiry, expiry + (365.25 * tenor) / 12)?.vol ?? 0;
      const label = `${tenorLabel(12 * yearsBetween(market.asOf, expiry))}x${tenorLabel(tenor)}`;
      const sigma = sigmas[lastAtOrBefore(steps, expiry - 1) + 1];
      return {
        name,
        instrument: "swaption",
        tenor: label,
        expiry,
        marketVol,
        modelVol: ratio * marketVol,
        meanReversion,
        sigma,
      };
    });
  });
}

export function otherModelFit(setup: SimulationSetup): BookFit | undefined {
  const { otherModel } = setup.settings.calibration;
  return otherModel && setup.shape.rates.length > 0 ? bookFit(setup, otherModel) : undefined;
}

/** How a netting set's model fits the market's options. */
export function allFits(setup: SimulationSetup): VolatilityFit[] {
  const other = otherModelFit(setup);
  if (other) {
    return other.targets.map(({ instrument, tenor, expiry, vol, volOf, fitted }) => ({
      ...{ name: other.currency, instrument, tenor, expiry },
      ...{ marketVol: vol, modelVol: fitted > 1e-12 ? volOf(fitted) : 0 },
    }));
  }
  const { market, model } = setup;
  const { factors } = plainEconomy(model.economy);
  const rates = model.rates.flatMap((fit, i) => {
    const { currency, calibration } = fit.shape;
    if (fit.followsRisk) return ownFits(setup, fit, factors[i]);
    return rateFits(currency, {
      ...rateModel(market, currency, calibration),
      model: { asOf: market.asOf, ...factors[i] },
    });
  });
  const pairs = model.pairs.flatMap(({ pair, points }) =>
    points.map(({ expiry, marketVol, modelVol, sigma }) => ({
      ...{ name: pair, instrument: "vol", tenor: "ATM", expiry },
      ...{ marketVol, modelVol, sigma },
    })),
  );
  return [...rates, ...pairs];
}

/**
 * The root mean square of the model's misses on the swaptions that match a set's flows, as shares of their volatilities.
 * Each weighs as its risk does, for as long as it lasts. There is none if the market has no such swaptions.
 */
export function swaptionMiss({ model, risk, settings }: SimulationSetup): number | undefined {
  if (settings.calibration.otherModel) return undefined;
  let squares = 0;
  let whole = 0;
  model.rates.forEach((fit, i) => {
    const fits = unlessRefused(() => fit.swaptionFits(model.economy.factors[i], false)) ?? [];
    for (const { expiry, days, weight, ratio } of fits) {
      const counts = risk.rateOf(fit.shape.currency) * weight * days * Math.sqrt(expiry - risk.asOf);
      squares += counts * (ratio - 1) ** 2;
      whole += counts;
    }
  });
  return whole > 0 ? Math.sqrt(squares / whole) : undefined;
}
