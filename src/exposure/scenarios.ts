/** The rows of the simulated states, written into a program date by date. */
import { remember } from "../math/arrays";
import { cholesky } from "../math/cholesky";
import { hashText, streamKeys } from "../math/random";
import { mul, type Real } from "../math/real";
import type { Dynamics, Load } from "../models/dynamics";
import type { Day } from "../time/day";
import { BrownianBridge } from "./brownianBridge";
import type { Gaussian, ProgramWriter } from "./machine/program";
import { directionNumbers, SOBOL_DIMENSIONS } from "./machine/sobol";

export interface ScenarioSettings {
  readonly seed: number;
  readonly sampler: "pseudo" | "sobol";
}

/** Beyond this many, the bridge's pseudo-random filling leaves nothing to gain. */
const MOST_KNOTS = 64;
/** Neighbouring dimensions are the most even together, so a factor's leading knots take this many in a row. */
const LEADING_KNOTS = 4;

/** One set of paths through `dates`, of which the first is today. A draw belongs to its factor and its date. */
export class Scenarios {
  private readonly states: (readonly Gaussian[])[];
  private readonly positions = new Map<Day, number>();
  private readonly noises = new Map<string, number>();
  private readonly names: number[];
  private readonly bridges: (BrownianBridge | undefined)[];

  /** Sets of paths with different `branch` numbers are independent. `factors` holds Cholesky factors by a step's days. */
  constructor(
    private readonly program: ProgramWriter,
    private readonly dynamics: Dynamics,
    readonly dates: readonly Day[],
    private readonly settings: ScenarioSettings,
    private readonly factors: Map<number, Real[][]>,
    private readonly branch = 0,
  ) {
    const drivers = dynamics.economy.factors;
    dates.forEach((date, i) => this.positions.set(date, i));
    this.states = [Array<Gaussian>(dynamics.dimension).fill(undefined)];
    this.names = this.states[0].map((_, state) =>
      hashText(`${state < drivers.length ? "" : "integral of "}${drivers[dynamics.driver(state)].name}`),
    );
    // The first dimensions of Sobol's points are the best, so each factor has its turn at them.
    const knots = Math.min(Math.floor(SOBOL_DIMENSIONS / drivers.length), MOST_KNOTS);
    const leading = Math.min(LEADING_KNOTS, knots);
    this.bridges = drivers.map((_, factor) => {
      const dimension = (knot: number): number =>
        knot < leading ? factor * leading + knot : knot * drivers.length + factor;
      const point = (knot: number): number =>
        program.sobol(directionNumbers(dimension(knot)), this.keys(this.names[factor], -1 - knot));
      return settings.sampler === "sobol" && knots > 0 ? new BrownianBridge(program, dates, knots, point) : undefined;
    });
  }

  /** The state on one of the dates. */
  state(state: number, date: Day): Gaussian {
    const position = this.positions.get(date);
    if (position === undefined) throw new Error(`day ${date} is not simulated`);
    while (this.states.length <= position) this.states.push(this.step(this.states.length));
    return this.states[position][state];
  }

  sum(loads: readonly Load[]): Gaussian {
    return this.program.gaussian(
      loads.map(({ weight }) => weight),
      loads.map(
        ({ state, date }) =>
          () =>
            this.state(state, date),
      ),
    );
  }

  /** A standard normal for what a rate does within the step to `date`, independent of all the states. */
  noise(rate: number, date: Day): number {
    return remember(this.noises, `${rate} ${date}`, () => this.program.normal(this.keys(~this.names[rate], date)));
  }

  private keys(name: number, date: number): [number, number] {
    return streamKeys(this.settings.seed, name, date, this.branch);
  }

  /** No sigma changes within a step, so each scales the shocks of a unit model, which depend on the step's length alone. */
  private step(position: number): Gaussian[] {
    const { program, dynamics } = this;
    const from = this.dates[position - 1];
    const to = this.dates[position];
    const isPlain = !dynamics.steps.some((day) => day > from && day < to);
    const lower = isPlain
      ? remember(this.factors, to - from, () => cholesky(dynamics.unitShocks(to - from)))
      : cholesky(dynamics.evolve(from, to));
    const before = this.states[position - 1];
    const fresh = (j: number): number => program.normal(this.keys(this.names[j], to));
    const drawn = this.bridges.map((bridge, j) => bridge?.draw(position, () => fresh(j)));
    const draws = this.names.map((_, j) => (): Gaussian => {
      drawn[j] ??= fresh(j);
      return drawn[j];
    });
    return lower.map((row, state) => {
      const rate = dynamics.driver(state);
      const sigma = isPlain ? dynamics.sigma(state, from) : 1;
      const own = state === rate && rate < dynamics.rates ? dynamics.decay(rate, to - from) : 1;
      const onRate = state === rate ? 0 : dynamics.loading(rate, to - from);
      return program.gaussian(
        [own, onRate, ...row.map((entry) => mul(sigma, entry))],
        [before[state], before[rate], ...draws],
      );
    });
  }
}
