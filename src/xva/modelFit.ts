/** What the simulation's model is, and how well it fits the market. */
import { chosenModel, defaultChoice } from "../exposure/defaultModels";
import type { NettingSet } from "../exposure/nettingSet";
import { bookFit, type BookFit } from "../exposure/otherModels/bookFit";
import { creditOf } from "../exposure/planner";
import { engineOf, isCorrelated, type SimulationSetup } from "../exposure/setup";
import { baseOf, quoteOf } from "../market/pairs";
import { fxVolatility } from "../market/volatilities";
import { greatest, lastAtOrBefore } from "../math/arrays";
import { rateModel, type CalibratedHullWhite } from "../models/calibration";
import { Dynamics } from "../models/dynamics";
import { calibrateEconomy, fxLadder, modelFxVol } from "../models/economy";
import { fitIntensity } from "../models/intensity";
import { MODELS } from "../models/rates/catalogue";
import { isoDate, yearsBetween, type Day } from "../time/day";

/** A model that misses a quote by more than this share of it is pointed out. */
const POOR_FIT = 0.1;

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

function rateModelsOf({ market, shape }: SimulationSetup, set?: NettingSet): [string, CalibratedHullWhite][] {
  return shape.rates
    .filter(({ currency }) => !set || set.curves.has(currency))
    .map(({ currency, calibration }) => [currency, rateModel(market, currency, calibration)]);
}

/** The fits of every quoted pair between simulated currencies, whether it is a factor or a cross. */
function fxFits({ market, shape }: SimulationSetup): VolatilityFit[] {
  if (shape.pairs.length === 0) return [];
  const dynamics = new Dynamics(calibrateEconomy(market, shape));
  const linked = new Set(shape.pairs.flatMap((pair) => [baseOf(pair), quoteOf(pair)]));
  const pairs = market.quotes
    .pairs("vol", "basket")
    .filter((pair) => linked.has(baseOf(pair)) && linked.has(quoteOf(pair)));
  return pairs.flatMap((pair) =>
    fxLadder(market, pair, shape.horizon).map((expiry) => ({
      ...{ name: pair, instrument: "vol", tenor: "ATM", expiry },
      marketVol: fxVolatility(market, pair)(yearsBetween(market.asOf, expiry), "atm"),
      modelVol: modelFxVol(dynamics, pair, expiry),
      sigma: shape.pairs.includes(pair) ? Number(dynamics.sigma(dynamics.factorOf("fx", pair), expiry - 1)) : undefined,
    })),
  );
}

function otherModelFit(setup: SimulationSetup): BookFit | undefined {
  const { otherModel } = setup.settings.calibration;
  return otherModel && engineOf(setup) === "otherModel" ? bookFit(setup, otherModel) : undefined;
}

export function allFits(setup: SimulationSetup): VolatilityFit[] {
  const other = otherModelFit(setup);
  if (other) {
    return other.targets.map(({ instrument, tenor, expiry, vol, volOf, fitted }) => ({
      ...{ name: other.currency, instrument, tenor, expiry },
      ...{ marketVol: vol, modelVol: fitted > 1e-12 ? volOf(fitted) : 0 },
    }));
  }
  const key = `the fits of ${JSON.stringify(setup.shape)}`;
  return setup.market.once(key, () => [
    ...rateModelsOf(setup).flatMap(([currency, model]) => rateFits(currency, model)),
    ...fxFits(setup),
  ]);
}

const round = (value: number): number => Number(value.toPrecision(4));

const rangeOf = (values: readonly number[]): string =>
  [...new Set([Math.min(...values), Math.max(...values)].map(round))].join(" to ");

export function describeFit({ spec: { name, values, steps }, targets, isImplied }: BookFit): string {
  const parameters = Object.keys(MODELS[name].parameters).map(
    (key) => `${key} ${rangeOf(key === "sigma" && steps ? steps.sigmas : [values[key]])}`,
  );
  const basket = `${targets.length} ${targets[0].instrument}${targets.length > 1 ? "s" : ""}`;
  return `${parameters.join(", ")} (against ${basket}${isImplied ? " priced with the market's Hull-White sigma" : ""})`;
}

export function describeModel(setup: SimulationSetup, set: NettingSet): string {
  const other = otherModelFit(setup);
  if (other) return `${other.currency} ${MODELS[other.spec.name].title}: ${describeFit(other)}`;
  const rates = rateModelsOf(setup, set).map(([currency, { model, meanReversionSource, targets, terminal }]) => {
    const sigma = rangeOf(model.sigmas);
    const basket = `${targets.length} ${targets.at(0)?.instrument ?? ""}${targets.length > 1 ? "s" : ""}${terminal ? ` that end on ${isoDate(terminal)}` : ""}`;
    return `${currency} Hull-White: meanReversion ${Number(model.meanReversion.toFixed(5))} (${meanReversionSource}), sigma ${sigma} (${targets.length > 0 ? `fitted to ${basket}` : "given"})`;
  });
  const fx = set.curves.size > 1 ? [`lognormal FX, fitted at the money`] : [];
  const model = chosenModel(setup, set);
  if (model === "none" || defaultChoice(model, setup, set).link !== "intensity") return [...rates, ...fx].join("; ");
  const given = setup.market.quotes.parameters(set.counterparty);
  const { meanReversion, sigma } = fitIntensity(
    creditOf(setup.market, set.counterparty, set),
    given,
    setup.shape.horizon,
  );
  const source = (value?: number): string => (value === undefined ? "assumed" : "given");
  return [
    ...rates,
    ...fx,
    `CIR++ intensity: meanReversion ${round(meanReversion)} (${source(given.meanReversion)}), sigma ${round(sigma)} (${source(given.sigma)})`,
  ].join("; ");
}

export function modelWarnings(setup: SimulationSetup, set: NettingSet): string[] {
  const { market, reporting, settings } = setup;
  const last = set.grid.dates[set.grid.dates.length - 1];
  const isOwn = ({ name, instrument, expiry }: VolatilityFit): boolean =>
    instrument === "vol"
      ? set.curves.has(baseOf(name)) && set.curves.has(quoteOf(name)) && expiry < last + 366
      : set.curves.has(name);
  const fits = allFits(setup).filter((fit) => isOwn(fit) && fit.marketVol > 0);
  const missOf = ({ modelVol, marketVol }: VolatilityFit): number => Math.abs(modelVol / marketVol - 1);
  const miss = greatest(fits, missOf);
  return [
    ...(otherModelFit(setup)?.warnings ?? []),
    ...(miss > POOR_FIT
      ? [
          `The model misses a ${fits.find((fit) => missOf(fit) === miss)?.name ?? ""} volatility by ${Math.round(100 * miss)}% of it: see XVA.CALIBRATION.`,
        ]
      : []),
    ...(set.measure === reporting
      ? []
      : [
          `Exposure is converted at today's spot, since the market has no model of ${set.measure} against ${reporting}.`,
        ]),
    ...(settings.self !== undefined && isCorrelated(market, settings.self)
      ? [`DVA takes the default of ${settings.self} as independent, whatever its correlations.`]
      : []),
  ];
}
