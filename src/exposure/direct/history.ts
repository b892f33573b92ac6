/** The simulated states as the direct engine holds them, with exact draws for the days between the simulated dates. */
import { lastAtOrBefore, remember } from "../../math/arrays";
import { cholesky, solve } from "../../math/cholesky";
import type { NormalStream } from "../../math/random";
import { valueOf, type Real } from "../../math/real";
import type { Dynamics } from "../../models/dynamics";
import type { RealMatrix } from "../../models/unitLaw";
import type { Day } from "../../time/day";

/** A vector for each state, over the first path of each pair. A twin's is the negative. */
export type States = readonly Float64Array[];

type Numbers = number[][];

interface Move {
  /** What a unit of each state becomes. */
  readonly carried: Numbers;
  readonly lower: Numbers;
}

/** `gain` regresses the states on the stop on those at the far end. */
type Bridge = { readonly stops: readonly (Move & { date: Day; gain: Numbers })[]; readonly last: Move };

const numbers = (matrix: RealMatrix): Numbers => matrix.map((row) => row.map(valueOf));

/** Which days the trades read, and how to draw them. It is the same for every chunk. */
export class Observations {
  private readonly days: Day[];
  private readonly bridges = new Map<string, Bridge>();

  /** `neededUntil` has, for each day that a trade reads, the date on which it last may. */
  constructor(
    private readonly dynamics: Dynamics,
    readonly neededUntil: ReadonlyMap<Day, Day>,
  ) {
    this.days = [...neededUntil.keys()].sort((a, b) => a - b);
  }

  bridge(from: Day, to: Day): Bridge {
    const { dynamics, days } = this;
    const move = (start: Day, end: Day): Move => {
      const units = Array.from({ length: dynamics.dimension }, (_, i) =>
        Array.from({ length: dynamics.dimension }, (_, j): Real => Number(i === j)),
      );
      return {
        carried: numbers(units.map((unit) => dynamics.carry(unit, end - start))),
        lower: cholesky(numbers(dynamics.evolve(start, end))),
      };
    };
    return remember(this.bridges, `${from} ${to}`, () => {
      const between = days
        .slice(lastAtOrBefore(days, from) + 1, lastAtOrBefore(days, to - 1) + 1)
        .filter((day) => (this.neededUntil.get(day) ?? day) >= to);
      const whole = move(from, to).lower;
      const stops = between.map((date, i) => ({
        ...move(i > 0 ? between[i - 1] : from, date),
        date,
        gain: dynamics.evolve(from, date).map((row) => solve(whole, dynamics.carry(row, to - date).map(valueOf))),
      }));
      return { stops, last: move(between.at(-1) ?? from, to) };
    });
  }
}

function combine(pairs: number, terms: readonly [number, Float64Array][]): Float64Array {
  const total = new Float64Array(pairs);
  for (const [weight, values] of terms)
    if (weight !== 0) for (let i = 0; i < pairs; i++) total[i] += weight * values[i];
  return total;
}

export class PathHistory {
  private readonly states = new Map<Day, States>();
  private latest?: Day;

  constructor(
    private readonly observations: Observations,
    private readonly normals: NormalStream,
  ) {}

  on(date: Day): States {
    const states = this.states.get(date);
    if (!states) throw new Error(`no simulated state on day ${date}`);
    return states;
  }

  /**
   * Takes the states of the next simulated date, or of today to start afresh. The days before it are drawn as a free
   * path that is then pulled onto the known end by regression, so both engines see the same scenarios on the dates that they share.
   */
  record(date: Day, states: States): void {
    const { latest, observations } = this;
    if (latest === undefined || date <= latest) {
      this.states.clear();
    } else {
      const { stops, last } = observations.bridge(latest, date);
      let path = this.on(latest);
      const free = stops.map((stop) => {
        path = this.step(path, stop);
        return path;
      });
      const gaps =
        stops.length > 0
          ? this.step(path, last).map((end, i) => end.map((value, pair) => states[i][pair] - value))
          : [];
      stops.forEach(({ date: day, gain }, k) =>
        this.states.set(
          day,
          free[k].map((own, i) =>
            combine(own.length, [[1, own], ...gaps.map((gap, j): [number, Float64Array] => [gain[i][j], gap])]),
          ),
        ),
      );
      for (const day of this.states.keys())
        if ((observations.neededUntil.get(day) ?? day) < date) this.states.delete(day);
    }
    this.latest = date;
    this.states.set(date, states);
  }

  private step(from: States, { carried, lower }: Move): States {
    const pairs = from[0].length;
    const draws = from.map(() => this.normals.fill(new Float64Array(pairs)));
    return lower.map((row, i) =>
      combine(pairs, [
        ...from.map((values, j): [number, Float64Array] => [carried[j][i], values]),
        ...row.map((weight, j): [number, Float64Array] => [weight, draws[j]]),
      ]),
    );
  }
}
