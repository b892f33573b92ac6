/** Writes the calls by which the host follows default along each path. */
import { InputError } from "../errors";
import { decayRate, factor, logFactor } from "../market/decayCurve";
import { baseOf, quoteOf } from "../market/pairs";
import { fxExpiry } from "../market/volatilities";
import { remember } from "../math/arrays";
import { mul, sub, valueOf } from "../math/real";
import { cirLogSurvival, fitIntensity } from "../models/intensity";
import { yearsBetween, type Day } from "../time/day";
import { endShares } from "./grid";
import type { PathRow } from "./machine/program";
import { curveOf, type NettingSet } from "./nettingSet";
import { creditOf, type Exposure, type Planner } from "./planner";
import type { SimulationSetup, WrongWayModel } from "./setup";
import { RESULTS, type DefaultModel, type HazardLink } from "./wrongWay";

export interface DefaultChoice {
  readonly link: HazardLink["kind"];
  readonly closeOut: DefaultModel["closeOut"];
}

export function hasIntensity({ shape }: SimulationSetup, { counterparty }: NettingSet): boolean {
  return shape.parties.some((party) => party.toUpperCase() === counterparty.toUpperCase());
}

/** The model that a set's CVA is under. */
export function chosenModel(setup: SimulationSetup, set: NettingSet): WrongWayModel {
  const { model } = setup.settings.wrongWay;
  if (set.curves.size === 0) return "none";
  if (model === undefined || model === "intensity") return hasIntensity(setup, set) ? "intensity" : "none";
  return model;
}

/** Backward discounting takes its hazard from whichever dependence is given. */
export function defaultChoice(model: WrongWayModel, setup: SimulationSetup, set: NettingSet): DefaultChoice {
  if (model !== "backward")
    return {
      link: model === "none" || (model === "intensity" && !hasIntensity(setup, set)) ? "market" : model,
      closeOut: "riskFree",
    };
  const { valueSlope, driver } = setup.settings.wrongWay;
  if (valueSlope !== undefined) return { link: "value", closeOut: "risky" };
  if (driver !== undefined) return { link: "underlying", closeOut: "risky" };
  return { link: hasIntensity(setup, set) ? "intensity" : "market", closeOut: "risky" };
}

export interface PathDefaults {
  readonly observe: (exposure: Exposure) => void;
  /** The result after the last date: a row, or sums over pairs. */
  readonly result: (kind: keyof typeof RESULTS) => PathRow;
}

export class DefaultWriter {
  private readonly integrals = new Map<string, Map<Day, PathRow>>();

  constructor(private readonly planner: Planner) {}

  /** This must be called before the set is followed. */
  start(set: NettingSet, { link, closeOut }: DefaultChoice): PathDefaults {
    const { planner } = this;
    const { program, inputs } = planner.stage;
    const { market } = inputs;
    const { settings } = planner.setup;
    const credit = creditOf(market, set.counterparty, set);
    const { hazard, driver } = this.link(link, set);
    const discounting = market.curve(curveOf(set, set.measure));
    const model: DefaultModel = {
      link: hazard,
      closeOut,
      lossGivenDefault: 1 - credit.recovery,
      survival: set.grid.dates.map((date) => factor(credit, date)),
      discounts: set.grid.dates.map((date) => factor(discounting, date)),
      endShares: endShares(set.grid, settings.integration),
    };
    const task = planner.addTask({ kind: "losses", model });
    return {
      observe: ({ step, date, theirs, value, deflator }) =>
        void program.host(task, step, [theirs, value, deflator, driver?.(date)]),
      result: (kind) => program.host(task, RESULTS[kind], []),
    };
  }

  private link(
    kind: HazardLink["kind"],
    set: NettingSet,
  ): { hazard: HazardLink; driver?: (date: Day) => PathRow | undefined } {
    const { valueSlope, driver, driverSlope = 0, barrier } = this.planner.setup.settings.wrongWay;
    switch (kind) {
      case "market":
        return { hazard: { kind } };
      case "intensity": {
        const integrals = this.intensity(set);
        return { hazard: { kind }, driver: (date) => integrals.get(date) };
      }
      case "value":
        if (valueSlope === undefined)
          throw new InputError(
            "wrongWay=value needs valueSlope: the rise in the logarithm of the hazard rate per unit of value, such as 1e-6.",
          );
        return { hazard: { kind, slope: valueSlope } };
      case "underlying": {
        if (driver === undefined)
          throw new InputError(
            "wrongWay=underlying needs a driver, such as EURUSD or EUR, with a driverSlope or a barrier.",
          );
        const { forward, row } = this.underlying(driver, set);
        return { hazard: { kind, slope: driverSlope, barrier, forwards: set.grid.dates.map(forward) }, driver: row };
      }
    }
  }

  /** An exchange rate, or a currency's short rate. */
  private underlying(driver: string, set: NettingSet): { forward: (date: Day) => number; row: (date: Day) => PathRow } {
    const { stage } = this.planner;
    const { program, dynamics, inputs } = stage;
    const { market } = inputs;
    const frame = this.planner.frame(set.measure);
    if (driver.length === 3) {
      const forward = (date: Day): number => decayRate(market.curve(market.discountName(driver)), date, date + 1);
      return {
        forward,
        row: (date) =>
          program.polynomial(
            [sub(forward(date), frame.centre(driver, date)), 1],
            stage.scenarios.state(frame.rateOf(driver), date),
          ),
      };
    }
    const forward = (date: Day): number => fxExpiry(market, driver, yearsBetween(market.asOf, date)).forward;
    const row = (date: Day): PathRow => {
      const [base, quote] = [baseOf(driver), quoteOf(driver)].map((currency) => frame.deflatorLoads(currency, date));
      const level = valueOf(sub(dynamics.between(quote, quote), dynamics.between(base, base))) / 2;
      return program.exp(
        forward(date) * Math.exp(level),
        stage.scenarios.sum([...base, ...quote.map((load) => ({ ...load, weight: mul(-1, load.weight) }))]),
      );
    };
    return { forward, row };
  }

  /** By date, the integral of the counterparty's intensity. */
  private intensity(set: NettingSet): Map<Day, PathRow> {
    const { planner } = this;
    const { stage, setup } = planner;
    const party =
      setup.shape.parties.find((name) => name.toUpperCase() === set.counterparty.toUpperCase()) ?? set.counterparty;
    return remember(this.integrals, `${party} ${set.creditDiscount}`, () => {
      const { market } = stage.inputs;
      const credit = creditOf(market, party, set);
      const cir = fitIntensity(credit, market.quotes.parameters(party), setup.shape.horizon);
      const dates = setup.dates.slice(1);
      const fitted = (date: Day): number =>
        cirLogSurvival(cir, yearsBetween(market.asOf, date)) - logFactor(credit, date);
      const model = {
        ...cir,
        years: dates.map((date, i) => yearsBetween(setup.dates[i], date)),
        shifts: dates.map((date, i) => fitted(date) - fitted(setup.dates[i])),
      };
      const task = planner.addTask({ kind: "intensity", model });
      const state = stage.dynamics.factorOf("credit", party);
      const rows = new Map<Day, PathRow>();
      dates.forEach((date, step) =>
        planner.on(date, () => rows.set(date, stage.program.host(task, step, [stage.scenarios.state(state, date)]))),
      );
      return rows;
    });
  }
}
