/** Writes the program that values a netting set on every date. What is measured of them is left to observers. */
import { InputError } from "../errors";
import { greatest, lastAtOrBefore, remember, sum } from "../math/arrays";
import { exp, mul, sub, valueOf, type Real } from "../math/real";
import { Dynamics } from "../models/dynamics";
import { isoDate, type Day } from "../time/day";
import { CollateralAccount, type Mark } from "./collateralAccount";
import { knotsFor } from "./commonPaths";
import { DirectPlanner } from "./direct/directPlan";
import type { ExposureEngine, PathValue, Valuer } from "./engine";
import { FAST_ENGINE } from "./fast/fastEngine";
import { Frame, type Stage } from "./frame";
import { gridWeights } from "./grid";
import type { Holding } from "./holding";
import type { HostTask } from "./hostTasks";
import type { Inputs } from "./inputs";
import { groupedEstimate, type GroupedEstimate } from "./machine/groups";
import type { Plan, Summary } from "./machine/plan";
import { ProgramWriter, type PairSums, type PathRow } from "./machine/program";
import { isSmallMinimum } from "./marginCalls";
import { fitSetModel } from "./model/setModel";
import { sourcesOf } from "./model/sources";
import { ModelOption } from "./modelOption";
import { creditOf, curveOf, valuationDates, type NettingSet } from "./nettingSet";
import { OtherModelPlanner } from "./otherModels/otherModelPlan";
import { Scenarios, type ScenarioSettings } from "./scenarios";
import type { SimulationSetup } from "./setup";

/** Beyond this standard deviation of a deflator's logarithm, its mean rests on paths too rare to be drawn. */
const GREATEST_DEVIATION = 4;

/** A netting set on one date of its grid. All is discounted, and `theirs` and `ours` are after collateral but before the floor. */
export interface Exposure extends Mark {
  readonly step: number;
  readonly date: Day;
  readonly theirs: PathRow;
  readonly ours: PathRow;
  /** What the mean of `value` must be. */
  readonly mean: number;
}

export class Planner {
  readonly stage: Stage;
  private readonly tasks: HostTask[] = [];
  private readonly frames = new Map<string, Frame>();
  private readonly sampling: ScenarioSettings;
  private groupedRows = 0;
  private readonly valuers = new Map<Holding, Map<string, Valuer>>();
  private readonly engine: ExposureEngine;
  /** This is set if the rates follow a model other than Hull-White. */
  readonly otherModel?: OtherModelPlanner;
  /** By date, what to write on it. */
  private readonly agenda = new Map<Day, (() => void)[]>();
  /** The most days for which anything reads a past state. */
  private memory = 0;

  constructor(
    readonly setup: SimulationSetup,
    inputs: Inputs,
  ) {
    const { market, reporting, dates, settings } = setup;
    const program = new ProgramWriter();
    const isOwn = inputs.market === market && inputs.tracking !== "market";
    const { economy, quoted } = isOwn ? setup.model : fitSetModel(inputs, setup);
    const dynamics = new Dynamics(economy);
    for (const date of dates) dynamics.covariance(date);
    // The sources are those of the unmoved market, so that a moved one keeps its random numbers.
    const knots = knotsFor(dates[0], dates[dates.length - 1], settings.grid);
    this.sampling = {
      seed: settings.seed,
      sampler: settings.sampler,
      paths: settings.paths,
      knots,
      sources: sourcesOf(market, economy.factors),
    };
    const scenarios = new Scenarios(program, dynamics, dates, this.sampling);
    this.stage = { program, inputs, dynamics, reporting, quoted, dates, scenarios };
    const { otherModel } = settings.calibration;
    const addTask = (task: HostTask): number => this.addTask(task);
    if (otherModel && setup.shape.rates.length > 0) {
      this.otherModel = new OtherModelPlanner(this.stage, setup, otherModel, addTask);
      this.engine = this.otherModel;
    } else {
      this.engine = settings.engine === "direct" ? new DirectPlanner(this.stage, addTask, settings.seed) : FAST_ENGINE;
    }
  }

  addTask(task: HostTask): number {
    return this.tasks.push(task) - 1;
  }

  frame(measure: string): Frame {
    return remember(this.frames, measure, () => new Frame(this.stage, measure));
  }

  /** Has `write` called when the program reaches a simulated date. */
  on(date: Day, write: () => void): void {
    remember(this.agenda, date, () => []).push(write);
  }

  /** Has `observe` called on each date of the set's grid. Returns the set's collateral, if it has any. */
  follow(set: NettingSet, observe: (exposure: Exposure) => void): CollateralAccount | undefined {
    if (set.curves.size === 0) return undefined;
    const { program, inputs, dynamics } = this.stage;
    const frame = this.frame(set.measure);
    const dates = valuationDates(set);
    const last = dates[dates.length - 1];
    for (const currency of set.curves.keys()) {
      const loads = frame.deflatorLoads(currency, last);
      if (valueOf(dynamics.between(loads, loads)) <= GREATEST_DEVIATION ** 2) continue;
      throw new InputError(
        `The ${currency} model spreads too widely by ${isoDate(last)} for a simulation to be trusted. Lower its volatility or raise its meanReversion.`,
      );
    }
    const valuers = set.holdings.map((holding) => this.valuerOf(holding, set, dates));
    const { agreement } = set;
    const holdsRemainder = (date: Day): boolean =>
      agreement !== undefined && inputs.tracking === "market" && isSmallMinimum(agreement, this.setup.risk, date);
    const account = agreement && new CollateralAccount(program, agreement, inputs.market.asOf, holdsRemainder);
    const logDiscount = inputs.curve(curveOf(set, set.measure));
    const isCall = new Set(set.calls);
    let step = 0;
    for (const date of dates) {
      this.on(date, () => {
        const parts = valuers.map((valuer) => valuer(date));
        const value =
          parts.length === 1
            ? parts[0].row
            : program.sum(
                parts.map(() => 1),
                parts.map(({ row }) => row),
              );
        const deflator = this.otherModel?.bond(date, date, 1) ?? frame.deflator(set.measure, date);
        const discount = exp(logDiscount(date));
        const mark = { value, deflator, discount };
        if (isCall.has(date)) account?.call(date, mark);
        if (set.grid.dates[step] !== date) return;
        const { theirs, ours } = account?.exposure(date, mark) ?? { theirs: value, ours: value };
        observe({ value, deflator, discount, theirs, ours, step: step++, date, mean: sum(parts, ({ mean }) => mean) });
      });
    }
    return account;
  }

  /** Keeps the mean of some sums over pairs, in a form that can be added to other sets'. This comes after `write`. */
  keepTotal(sums: PairSums): { statistic: number; read: (summary: Summary) => GroupedEstimate } {
    const { program } = this.stage;
    const row = this.groupedRows++;
    const statistic = program.observe(sums, "pairSums");
    program.host(this.addTask({ kind: "groups" }), row, [sums]);
    return { statistic, read: (summary) => groupedEstimate(summary, statistic, row) };
  }

  /** For each option of the set, its value to us and what that is above the model's, in the reporting currency. */
  optionGaps(): { price: number; gap: number }[] {
    const { market, reporting, set } = this.setup;
    return [...this.stage.quoted.values()].map(({ option, strip, price }) => {
      const weight = option.position * market.exchangeRate(strip.currency, reporting);
      const gap = this.otherModel?.gapOf(option) ?? new ModelOption(this.frame(set.measure), option).gap;
      return { price: weight * valueOf(price), gap: weight * gap };
    });
  }

  /** What each date's discounted exposure counts for in the loss on a party's default. */
  lossWeights(set: NettingSet, party: string): Real[] {
    const { inputs } = this.stage;
    const key = `credit ${party} ${set.creditDiscount}`;
    const logSurvival = inputs.curve(key, (market) => creditOf(market, party, set));
    const loss = sub(
      1,
      inputs.scalar(`recovery of ${key}`, (market) => creditOf(market, party, set).recovery),
    );
    const survival = set.grid.dates.map((date) => exp(logSurvival(date)));
    return gridWeights(set.grid, this.setup.settings.integration, (step) =>
      mul(loss, sub(survival[step - 1], survival[step])),
    );
  }

  /** Writes all that is on the agenda, in date order. */
  write(): void {
    const { stage } = this;
    const { dates, settings } = this.setup;
    dates.forEach((date, position) => {
      const due = this.agenda.get(date);
      if (due && settings.mode === "directJump") {
        const recent = dates.slice(Math.max(lastAtOrBefore(dates, date - this.memory - 1), 1), position + 1);
        const path = [dates[0], ...(this.memory > 0 ? recent : recent.slice(-1))];
        stage.scenarios = new Scenarios(stage.program, stage.dynamics, path, this.sampling, position);
      }
      for (const write of due ?? []) write();
    });
    this.agenda.clear();
  }

  plan(headline?: number): Plan<HostTask> {
    const { paths, sampler, kernel, confidence } = this.setup.settings;
    const { program, inputs } = this.stage;
    return {
      paths,
      sampler,
      kernel,
      confidence,
      headline,
      program: program.finish(),
      tasks: this.tasks,
      isSlow: this.tasks.some(({ kind }) => kind !== "groups"),
      adjoint: inputs.tracking !== undefined,
    };
  }

  /** Sets that share a holding, its curves and its dates share its value. */
  private valuerOf(holding: Holding, set: NettingSet, dates: readonly Day[]): Valuer {
    const key = [set.measure, ...set.curves.values(), ...dates].join();
    return remember(
      remember(this.valuers, holding, () => new Map()),
      key,
      () => {
        const frame = this.frame(set.measure);
        const valuer = this.engine.valuer(frame, holding, set, dates);
        if (this.setup.settings.mode === "directJump") this.memory = Math.max(this.memory, longestMemory(holding));
        let latest: { date: Day; value: PathValue } | undefined;
        return (date) => {
          if (latest?.date !== date) latest = { date, value: valuer(date) };
          return latest.value;
        };
      },
    );
  }
}

function longestMemory({ strips, options }: Holding): number {
  const flows = [...strips, ...options.flatMap(({ underlying }) => underlying)].flatMap((strip) => strip.flows);
  return Math.max(
    greatest(flows, ({ payDate, floating }) => (floating ? payDate - (floating.fixingDate ?? floating.start) : 0)),
    greatest(options, ({ delivers, expiry, underlying }) =>
      delivers ? greatest(underlying[0].flows, ({ payDate }) => payDate) - expiry : 0,
    ),
  );
}
