/** Fits a model to the very options that Hull-White is fitted to for a netting set, so that the two differ in shape and not in level. */
import { InputError } from "../../errors";
import type { Market } from "../../market/market";
import { greatest, sum } from "../../math/arrays";
import { givenModel, rateModel } from "../../models/calibration";
import { swaptionTarget, type Target } from "../../models/calibrationTargets";
import { buildModel, MODELS, usualValues, type ModelSpec } from "../../models/rates/catalogue";
import { fitModel, type Fit, type FitTarget } from "../../models/rates/fit";
import { rightsPrice } from "../../models/rates/instruments";
import { termStructure, type Values } from "../../models/rates/model";
import { yearsBetween } from "../../time/day";
import { months } from "../../time/tenor";
import { curveOf } from "../nettingSet";
import { mainEnd, type SimulationSetup } from "../setup";
import { rightOf } from "./claims";
import { ownTargets, type PricedTarget } from "./ownTargets";

export interface BookFit extends Fit {
  readonly currency: string;
  /** The targets, with each one's price under the model. */
  readonly targets: readonly (PricedTarget & { readonly fitted: number })[];
  /** Whether the options' prices are Hull-White's, since the market gives its sigma. */
  readonly isImplied: boolean;
}

/** Few options leave several parameters open. These weights keep them near their usual values, at next to no cost in fit. */
const ANCHORING = 0.003;
const SMOOTHING = 1e-3;
const IMPLIED_EXPIRIES = [0.1, 0.25, 0.5, 0.75];

/** Swaptions that end with the netting set, for a market that has none to fit. */
function standIns(market: Market, currency: string, years: number): Target[] {
  const whole = Math.max(Math.round(12 * years), 12);
  return [...new Set(IMPLIED_EXPIRIES.map((share) => Math.round(share * whole)))].map((count) => {
    const terms = {
      expiry: months(count),
      tenor: months(whole - count),
      source: { label: `the ${currency} swaption in ${count} months` },
    };
    return swaptionTarget(market, currency, { ...terms, vol: 0.01, type: { law: "normal" } });
  });
}

/** `given` has only the parameters that the user has fixed. Hull-White is as the fast engine has it. */
export function bookFit(setup: SimulationSetup, given: ModelSpec): BookFit {
  const { market, shape, set, risk } = setup;
  if (set.curves.size === 0)
    throw new InputError("Every trade has expired, so there is nothing for a model to simulate.");
  if (shape.rates.length > 1) {
    const currencies = shape.rates.map(({ currency }) => currency).join(", ");
    throw new InputError(
      `Only Hull-White simulates several currencies, and ${set.name} needs ${currencies}. Select trades in one currency, and report in it.`,
    );
  }
  const [{ currency, calibration: asked }] = shape.rates;
  const end = mainEnd(risk, currency);
  const calibration = { ...asked, terminal: asked.terminal ?? end };
  const own = given.name === "hullwhite" || givenModel(market, currency) ? [] : ownTargets(setup);
  const ownKey = own.map(({ expiry, price, vol }) => [expiry, price, vol]);
  const curveName = curveOf(set, currency);
  return market.once(
    `the fit of ${JSON.stringify([given, curveName, calibration.basket, calibration.terminal, end, shape.horizon, ownKey])}`,
    () => {
      const { parameters } = MODELS[given.name];
      const { asOf, dates, logs, interpolation, curvatures } = market.curve(curveName);
      const curve = { asOf, dates, logs, interpolation, curvatures };
      const { model: hullWhite, targets: quoted } = rateModel(market, currency, calibration);
      const life = yearsBetween(asOf, shape.horizon);
      const isImplied = quoted.length === 0;
      const ofMarket = !isImplied
        ? quoted
        : standIns(market, currency, yearsBetween(asOf, end)).map((target) => {
            const price = target.modelPrice(hullWhite);
            return { ...target, price, vol: price > 1e-12 ? target.volOf(price) : 0 };
          });
      const targets: readonly PricedTarget[] = own.length > 0 ? own : ofMarket;
      const rights = targets.map(({ options }) => options.map(({ strip, expiry }) => rightOf(strip, expiry, market)));
      const errors = targets.map(({ source, price, vol }, i): FitTarget => ({
        source,
        weight: 1,
        expiry: greatest(rights[i], ({ expiry }) => expiry),
        maturity: greatest(
          rights[i].flatMap(({ bonds }) => bonds),
          ({ maturity }) => maturity,
        ),
        error: (model) => (vol > 0 ? rightsPrice(rights[i], model) / price - 1 : 0),
      }));

      let fit: Fit;
      if (given.name === "hullwhite") {
        const times = [...hullWhite.steps, Infinity].map((day) => yearsBetween(asOf, day));
        const { meanReversion, sigmas } = hullWhite;
        const spec = { name: given.name, values: { meanReversion, sigma: sigmas[0] }, steps: { times, sigmas }, curve };
        const misses = ofMarket.map(({ modelPrice, price, vol }) => (vol > 0 ? modelPrice(hullWhite) / price - 1 : 0));
        fit = {
          spec,
          model: buildModel(spec),
          error: Math.sqrt(sum(misses, (miss) => miss * miss) / misses.length),
          warnings: [],
        };
      } else {
        // An overnight caplet reaches a third of a period beyond its payment.
        const horizon = Math.max(
          life + 0.35,
          greatest(errors, ({ maturity }) => maturity),
        );
        const values = {
          ...usualValues(given.name),
          ...MODELS[given.name].forBook?.(termStructure(curve), horizon),
          ...given.values,
        } as Values;
        const free = Object.keys(parameters).filter((key) => !(key in values));
        if (free.length > 0 && targets.some(({ vol }) => vol === 0))
          throw new InputError(
            `The ${currency} volatility is 0, so ${given.name} has nothing to be fitted to. Remove the option model.`,
          );
        const steps = MODELS[given.name].hasSteps && free.includes("sigma") ? "joint" : undefined;
        fit = fitModel({ ...given, values, curve }, errors, {
          free,
          steps,
          anchoring: ANCHORING,
          smoothing: SMOOTHING,
        });
      }
      const priced = targets.map((target, i) => ({ ...target, fitted: rightsPrice(rights[i], fit.model) }));
      return { ...fit, currency, isImplied, targets: priced };
    },
  );
}
