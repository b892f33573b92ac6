/** Writes the program that values netting sets on every date. What is measured of them is left to observers. */
import { InputError, KeelError, toFailure, type Failure } from "../errors";
import type { CreditCurve } from "../market/creditCurve";
import type { Market } from "../market/market";
import { greatest, lastAtOrBefore, remember, sum } from "../math/arrays";
import { exp, mul, sub, valueOf, type Real } from "../math/real";
import { Dynamics, type Economy } from "../models/dynamics";
import { calibrateEconomy } from "../models/economy";
import { isoDate, type Day } from "../time/day";
import { CollateralAccount, type Mark } from "./collateral";
import { DirectPlanner } from "./direct/directPlan";
import type { ExposureEngine, PathValue, Valuer } from "./engine";
import { FAST_ENGINE } from "./fast/fastEngine";
import { Frame, type Stage } from "./frame";
import { gridWeights } from "./grid";
import type { Holding } from "./holding";
import type { HostTask } from "./hostTasks";
import type { Inputs } from "./inputs";
import type { Plan, Summary } from "./machine/plan";
import { ProgramWriter, type PathRow } from "./machine/program";
import { curveOf, type NettingSet } from "./nettingSet";
import { OtherModelPlanner } from "./otherModels/otherModelPlan";
import { Scenarios } from "./scenarios";
import { engineOf, valuationDates, type SimulationSetup } from "./setup";

/** A calculation that needs simulations: it yields each plan, and is resumed with the summary of its paths. */
export type Job<T> = Generator<Plan<HostTask>, T, Summary>;

/** The outcome of a job, or what the user must put right. */
export function* orFailure<T>(job: Job<T>): Job<T | Failure> {
  try {
    return yield* job;
  } catch (error) {
    if (error instanceof KeelError) return toFailure(error);
    throw error;
  }
}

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

export function creditOf(market: Market, party: string, set: Pick<NettingSet, "creditDiscount">): CreditCurve {
  return market.creditCurve(party, () => set.creditDiscount || market.discountName(market.quotes.currencies()[0]));
}

/** The model's parameters are read as one vector, so that each has its derivative. */
export function dynamicsOf({ shape, market }: SimulationSetup, inputs: Inputs): Dynamics {
  const flatten = ({ factors, correlations }: Economy): number[] => [
    ...factors.flatMap(({ meanReversion, sigmas }) => [meanReversion, ...sigmas]),
    ...correlations.flat(),
  ];
  const economy = calibrateEconomy(inputs.market, shape);
  const values = inputs.vector("economy", (on) =>
    flatten(on === inputs.market ? economy : calibrateEconomy(on, shape)),
  );
  let next = 0;
  const factors = economy.factors.map((factor) => {
    const first = next;
    next += 1 + factor.sigmas.length;
    const [meanReversion, ...sigmas] = values.slice(first, next);
    return { ...factor, sigmas, meanReversion: factor.kind === "rate" ? meanReversion : 0 };
  });
  const correlations = economy.correlations.map((row, i) =>
    row.map((_, j) => (i === j ? 1 : values[next + i * row.length + j])),
  );
  return new Dynamics({ asOf: market.asOf, factors, correlations });
}

export class Planner {
  readonly stage: Stage;
  private readonly tasks: HostTask[] = [];
  private readonly frames = new Map<string, Frame>();
  private readonly factors = new Map<number, Real[][]>();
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
    const { reporting, dates, settings } = setup;
    const program = new ProgramWriter();
    const dynamics = dynamicsOf(setup, inputs);
    for (const date of dates) dynamics.covariance(date);
    this.stage = {
      program,
      inputs,
      dynamics,
      reporting,
      dates,
      scenarios: new Scenarios(program, dynamics, dates, settings, this.factors),
    };
    const { otherModel } = settings.calibration;
    const addTask = (task: HostTask): number => this.addTask(task);
    if (otherModel && engineOf(setup) === "otherModel") {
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

  /** Has `observe` called on each date of the set's grid. */
  follow(set: NettingSet, observe: (exposure: Exposure) => void): void {
    if (set.curves.size === 0) return;
    const { program, inputs, dynamics } = this.stage;
    const frame = this.frame(set.measure);
    const { dates, calls } = valuationDates(set);
    const last = dates[dates.length - 1];
    for (const currency of set.curves.keys()) {
      const loads = frame.deflatorLoads(currency, last);
      if (valueOf(dynamics.between(loads, loads)) <= GREATEST_DEVIATION ** 2) continue;
      throw new InputError(
        `The ${currency} model spreads too widely by ${isoDate(last)} for a simulation to be trusted. Lower its volatility or raise its meanReversion.`,
      );
    }
    const valuers = set.holdings.map((holding) => this.valuerOf(holding, set, dates));
    const account = set.agreement && new CollateralAccount(program, set.agreement, inputs.market.asOf);
    const logDiscount = inputs.curve(curveOf(set, set.measure));
    const isCall = new Set(calls);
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
        const mark = { value, deflator, discount: exp(logDiscount(date)) };
        if (isCall.has(date)) account?.call(date, mark);
        if (set.grid.dates[step] !== date) return;
        observe({
          ...mark,
          ...(account?.exposure(date, mark) ?? { theirs: value, ours: value }),
          step: step++,
          date,
          mean: sum(parts, ({ mean }) => mean),
        });
      });
    }
  }

  /** What each date's discounted exposure counts for in the loss on a party's default. */
  lossWeights(set: NettingSet, party: string): Real[] {
    const { inputs } = this.stage;
    const key = `credit ${party} ${set.creditDiscount}`;
    const logSurvival = inputs.curve(key, (market) => creditOf(market, party, set));
    const loss = sub(
      1,
      inputs.scalar(key, (market) => creditOf(market, party, set).recovery),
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
        stage.scenarios = new Scenarios(stage.program, stage.dynamics, path, settings, this.factors, position);
      }
      for (const write of due ?? []) write();
    });
    this.agenda.clear();
  }

  plan(headline?: number): Plan<HostTask> {
    const { paths, sampler, targetError, kernel } = this.setup.settings;
    const { program, inputs, reporting } = this.stage;
    return {
      paths,
      sampler,
      targetError,
      kernel,
      program: program.finish(),
      tasks: this.tasks,
      adjoint: inputs.tracking !== undefined,
      headline: headline === undefined ? undefined : { statistic: headline, currency: reporting },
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
