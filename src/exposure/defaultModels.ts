/** Writes the calls by which the host follows default along each path. */
import { InputError } from "../errors";
import type { CreditCurve } from "../market/creditCurve";
import { decayRate, factor, logFactor } from "../market/decayCurve";
import { baseOf, quoteOf } from "../market/pairs";
import { fxExpiry } from "../market/volatilities";
import { greatest, sum } from "../math/arrays";
import { mul, sub, valueOf } from "../math/real";
import { deflatorLoads } from "../models/economy";
import { cirLogSurvival, fitIntensity } from "../models/intensity";
import { yearsBetween, type Day } from "../time/day";
import { endShares } from "./grid";
import type { PathRow } from "./machine/program";
import { creditOf, curveOf, type NettingSet } from "./nettingSet";
import type { Exposure, Planner } from "./planner";
import type { WrongWayModel } from "./settings";
import type { SimulationSetup } from "./setup";
import type { Barrier } from "./wrongWay/barrier";
import type { HazardLink } from "./wrongWay/hazards";
import { RESULTS, type DefaultModel } from "./wrongWay/pathLosses";

export interface DefaultChoice {
  readonly link: HazardLink["kind"];
  readonly closeOut: DefaultModel["closeOut"];
}

export function hasIntensity({ shape }: SimulationSetup): boolean {
  return shape.parties.length > 0;
}

/** An intensity is fitted over the life of the trades that count, so that a tiny long one does not change it. */
export function intensityHorizon({ risk, set }: SimulationSetup): Day {
  const largest = greatest(set.grid.dates, (date) => risk.size(date));
  const last = set.grid.dates.findLastIndex((date) => risk.size(date) > largest / 1000);
  return last < 0 ? risk.lastPayDate : (set.grid.dates.at(last + 1) ?? risk.lastPayDate);
}

/** The model that a set's CVA is under. */
export function chosenModel(setup: SimulationSetup): WrongWayModel {
  const { model } = setup.settings.wrongWay;
  if (setup.set.curves.size === 0) return "none";
  if (model === undefined || model === "intensity") return hasIntensity(setup) ? "intensity" : "none";
  return model;
}

/** Backward discounting takes its hazard from whichever dependence is given. */
export function defaultChoice(model: WrongWayModel, setup: SimulationSetup): DefaultChoice {
  if (model !== "backward")
    return {
      link: model === "none" || (model === "intensity" && !hasIntensity(setup)) ? "market" : model,
      closeOut: "riskFree",
    };
  const { valueSlope, driver } = setup.settings.wrongWay;
  if (valueSlope !== undefined) return { link: "value", closeOut: "risky" };
  if (driver !== undefined) return { link: "underlying", closeOut: "risky" };
  return { link: hasIntensity(setup) ? "intensity" : "market", closeOut: "risky" };
}

export interface PathDefaults {
  readonly observe: (exposure: Exposure) => void;
  /** The result after the last date: a row, or sums over pairs. */
  readonly result: (kind: keyof typeof RESULTS) => PathRow;
}

/** How default follows the paths, and the row that drives it on each date. */
interface Dependence extends Pick<DefaultModel, "barrier"> {
  readonly hazard: HazardLink;
  readonly driver?: (date: Day) => PathRow | undefined;
}

/** A driver of default: its forward, its row, and the variance of its own noise over a step. */
interface Driver extends Pick<Barrier, "isLognormal"> {
  readonly forward: (date: Day) => number;
  readonly row: (date: Day) => PathRow;
  readonly variance: (from: Day, to: Day) => number;
}

export class DefaultWriter {
  private integrals?: Map<Day, PathRow>;

  constructor(private readonly planner: Planner) {}

  /** This must be called before the set is followed. `credit` stands in for the counterparty's own. */
  start(set: NettingSet, { link, closeOut }: DefaultChoice, credit?: CreditCurve): PathDefaults {
    const { planner } = this;
    const { program, inputs } = planner.stage;
    const { market } = inputs;
    const { self, integration } = planner.setup.settings;
    const lawOf = (curve: CreditCurve): NonNullable<DefaultModel["own"]> => ({
      lossGivenDefault: 1 - curve.recovery,
      survival: set.grid.dates.map((date) => factor(curve, date)),
    });
    const { hazard, barrier, driver } = this.link(link, set);
    const discounting = market.curve(curveOf(set, set.measure));
    const model: DefaultModel = {
      ...lawOf(credit ?? creditOf(market, set.counterparty, set)),
      link: hazard,
      barrier,
      closeOut,
      own: self === undefined ? undefined : lawOf(creditOf(market, self, set)),
      discounts: set.grid.dates.map((date) => factor(discounting, date)),
      endShares: endShares(set.grid, barrier ? "average" : integration),
    };
    const task = planner.addTask({ kind: "losses", model });
    return {
      observe: ({ step, date, theirs, ours, value, deflator }) =>
        void program.host(task, step, [theirs, ours, value, deflator, driver?.(date)]),
      result: (kind) => program.host(task, RESULTS[kind], []),
    };
  }

  private link(kind: HazardLink["kind"], set: NettingSet): Dependence {
    const { valueSlope, driver, driverSlope = 0, barrier } = this.planner.setup.settings.wrongWay;
    switch (kind) {
      case "market":
        return { hazard: { kind } };
      case "intensity": {
        this.integrals ??= this.intensity(set);
        const { integrals } = this;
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
        const { dates } = set.grid;
        const { forward, row, variance, isLognormal } = this.underlying(driver, set);
        const hazard = { kind, slope: driverSlope, forwards: dates.map(forward) };
        if (barrier === undefined) return { hazard, driver: row };
        const variances = dates.map((date, i) => (i > 0 ? variance(dates[i - 1], date) : 0));
        const side = Math.sign(barrier - hazard.forwards[0]);
        return { hazard, driver: row, barrier: { level: barrier, side, isLognormal, variances } };
      }
    }
  }

  /** An exchange rate, or a currency's short rate. */
  private underlying(driver: string, set: NettingSet): Driver {
    const { stage } = this.planner;
    const { program, dynamics, inputs } = stage;
    const { market } = inputs;
    const frame = this.planner.frame(set.measure);
    if (driver.length === 3) {
      const forward = (date: Day): number => decayRate(market.curve(market.discountName(driver)), date, date + 1);
      const rate = frame.rateOf(driver);
      return {
        forward,
        isLognormal: false,
        variance: (from, to) => valueOf(dynamics.evolve(from, to)[rate][rate]),
        row: (date) =>
          program.polynomial([sub(forward(date), frame.centre(driver, date)), 1], stage.scenarios.state(rate, date)),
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
    const variance = (from: Day, to: Day): number => {
      const noise = deflatorLoads(dynamics, quoteOf(driver), baseOf(driver), to).slice(1);
      const shocks = dynamics.evolve(from, to);
      return sum(noise, (a) => sum(noise, (b) => valueOf(mul(mul(a.weight, b.weight), shocks[a.state][b.state]))));
    };
    return { forward, row, variance, isLognormal: true };
  }

  /** By date, the integral of the counterparty's intensity. */
  private intensity(set: NettingSet): Map<Day, PathRow> {
    const { planner } = this;
    const { stage, setup } = planner;
    const party = set.counterparty;
    const { market } = stage.inputs;
    const credit = creditOf(market, party, set);
    const cir = fitIntensity(credit, market.quotes.parameters(party), intensityHorizon(setup));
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
  }
}
