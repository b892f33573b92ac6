/** The rows of the simulated states, written into a program as they are needed. */
import { remember } from "../math/arrays";
import { hashText, streamKeys } from "../math/random";
import { mul, sub, type Real } from "../math/real";
import type { Dynamics, Load } from "../models/dynamics";
import type { ShockFactor } from "../models/unitLaw";
import type { Day } from "../time/day";
import { BrownianBridge } from "./brownianBridge";
import { CommonPaths } from "./commonPaths";
import { RANDOMISATIONS } from "./machine/blocks";
import type { PathSampling } from "./machine/plan";
import type { Gaussian, ProgramWriter } from "./machine/program";
import { directionNumbers, SOBOL_DIMENSIONS } from "./machine/sobol";
import { ownSources, type Sources } from "./model/sources";

export interface ScenarioSettings extends PathSampling {
  readonly seed: number;
  readonly knots: readonly Day[];
  readonly sources: Sources;
}

/** Beyond this many, the bridge's pseudo-random filling leaves nothing to gain. */
const MOST_KNOTS = 64;
/** Neighbouring dimensions are the most even together, so a factor's leading knots take this many in a row. */
const LEADING_KNOTS = 4;

/**
 * Up to this many days, the integral of a rate is drawn given that rate's own step. Its law with that rate is exact, and
 * what it loses of its covariance with the other factors is a few millionths. A longer step is exact in all of them.
 */
const LONGEST_SHORT_STEP = 280;

/** Rows by position among the dates, each written once and after all those before it. */
class Sequence {
  private readonly rows: Gaussian[] = [undefined];

  constructor(private readonly write: (position: number) => Gaussian) {}

  at(position: number): Gaussian {
    const { rows } = this;
    while (rows.length <= position) rows.push(this.write(rows.length));
    return rows[position];
  }
}

/** One set of paths through `dates`, of which the first is today. A state is stepped only as far as it is asked for. */
export class Scenarios {
  private readonly positions = new Map<Day, number>();
  private readonly common: CommonPaths;
  private readonly seed: number;
  /** For each state, the standard normal that is its own in each step, and its rows. */
  private readonly draws: Sequence[];
  private readonly states: Sequence[];
  private readonly shocks: ShockFactor[] = [];
  private readonly noises = new Map<number, number>();
  private readonly noiseNames: number[];

  /** Sets of paths with different `branch` numbers are independent. */
  constructor(
    private readonly program: ProgramWriter,
    private readonly dynamics: Dynamics,
    readonly dates: readonly Day[],
    settings: ScenarioSettings,
    branch = 0,
  ) {
    const { factors } = dynamics.economy;
    const rates = factors.slice(0, dynamics.rates);
    dates.forEach((date, i) => this.positions.set(date, i));
    this.seed = branch === 0 ? settings.seed : streamKeys(settings.seed, branch)[0];
    this.common = new CommonPaths(program, dates, branch === 0 ? settings.knots : dates, this.seed);
    const { names, weights } = settings.sampler === "sobol" ? ownSources(factors) : settings.sources;
    const motions = names.map((name, i) => {
      const bridged = settings.sampler === "sobol" ? this.sobolMotion(hashText(name), i, settings.paths) : undefined;
      return new Sequence(bridged ?? this.common.motion(hashText(name)));
    });
    const mixed = (own: readonly number[]) => (position: number) =>
      program.gaussian(
        own,
        motions.map((motion, i) => (own[i] === 0 ? undefined : motion.at(position))),
      );
    const integrals = rates.map(({ name }) => hashText(`integral of ${name}`));
    this.draws = [
      ...weights.map((own) => (own.includes(1) ? motions[own.indexOf(1)] : new Sequence(mixed(own)))),
      ...integrals.map((name) => new Sequence((position) => this.common.fresh(name, position))),
    ];
    this.states = this.draws.map((_, state) => new Sequence((position) => this.step(state, position)));
    this.noiseNames = rates.map(({ name }) => ~hashText(name));
  }

  /** The state on one of the dates. */
  state(state: number, date: Day): Gaussian {
    return this.states[state].at(this.positionOf(date));
  }

  sum(loads: readonly Load[]): Gaussian {
    return this.program.gaussian(
      loads.map(({ weight }) => weight),
      loads.map(({ state, date, weight }) => (weight === 0 ? undefined : this.state(state, date))),
    );
  }

  /** A standard normal for what a rate does within the step to `date`, independent of all the states. */
  noise(rate: number, date: Day): number {
    const position = this.positionOf(date);
    const key = position * this.dynamics.rates + rate;
    return remember(this.noises, key, () => this.common.fresh(this.noiseNames[rate], position));
  }

  private positionOf(date: Day): number {
    const position = this.positions.get(date);
    if (position === undefined) throw new Error(`day ${date} is not simulated`);
    return position;
  }

  /** The first dimensions of Sobol's points are the best, so each factor has its turn at them. */
  private sobolMotion(name: number, factor: number, paths: number): ((position: number) => Gaussian) | undefined {
    const count = this.dynamics.economy.factors.length;
    const knots = Math.min(Math.floor(SOBOL_DIMENSIONS / count), MOST_KNOTS);
    if (knots === 0) return undefined;
    const leading = Math.min(LEADING_KNOTS, knots);
    const point = (knot: number): number => {
      const dimension = knot < leading ? factor * leading + knot : knot * count + factor;
      const spreadShare = knot === 0 ? Math.min((2 * RANDOMISATIONS) / paths, 1 / 32) : 0;
      return this.program.sobol(directionNumbers(dimension), streamKeys(this.seed, name, -1 - knot, 0), spreadShare);
    };
    const bridge = new BrownianBridge(this.program, this.dates, knots, point);
    return (position) => bridge.draw(position, () => this.common.fresh(name, position));
  }

  private step(state: number, position: number): Gaussian {
    const { dynamics, states, draws } = this;
    const from = this.dates[position - 1];
    const to = this.dates[position];
    const rate = dynamics.driver(state);
    const isShort = to - from <= LONGEST_SHORT_STEP;
    this.shocks[position] ??= dynamics.shockFactor(from, to, !isShort);
    const { lower, scales, integrals } = this.shocks[position];
    const weights: Real[] = [state < dynamics.rates ? dynamics.decay(rate, to - from) : 1];
    const rows = [states[state].at(position - 1)];
    if (state !== rate && isShort) {
      const { onShock, rest } = integrals[rate];
      const onStart = sub(dynamics.loading(rate, to - from), mul(onShock, dynamics.decay(rate, to - from)));
      weights.push(onStart, onShock, scales ? mul(scales[state], rest) : rest);
      rows.push(states[rate].at(position - 1), states[rate].at(position), draws[state].at(position));
      return this.program.gaussian(weights, rows);
    }
    if (state !== rate) {
      weights.push(dynamics.loading(rate, to - from));
      rows.push(states[rate].at(position - 1));
    }
    const row = lower[state];
    for (let j = 0; j < row.length; j++) {
      const weight = scales ? mul(scales[state], row[j]) : row[j];
      if (weight === 0) continue;
      weights.push(weight);
      rows.push(draws[j].at(position));
    }
    return this.program.gaussian(weights, rows);
  }
}
