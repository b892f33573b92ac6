import { logFactor, type DecayCurve } from "../market/decayCurve";
import type { Market } from "../market/market";
import { remember, sum } from "../math/arrays";
import { Tape, valueOf, type Real } from "../math/real";
import type { Day } from "../time/day";

/** The first-order change in a result on a market that has moved a little. */
export type Change = (moved: Market) => number;

/** Numbers that were read from the market. After the sweep, `change` gives what their moves do to the result. */
interface Reading {
  /** The names of the quotes that they rest on. */
  readonly names: ReadonlySet<string>;
  readonly change: () => Change;
}

const plain = new WeakMap<Market, Inputs>();

/**
 * Everything that a simulation's set-up reads from outside. To differentiate CVA, either the market's numbers or the
 * sizes of the trades go on a tape as they are read.
 */
export class Inputs {
  readonly tape = new Tape();
  private readonly known = new Map<string, unknown>();
  private readonly curves = new Map<string, (date: Day) => Real>();
  private readonly readings: Reading[] = [];
  private readonly sizes = new Map<object, Real>();

  constructor(
    readonly market: Market,
    readonly tracking?: "market" | "sizes",
  ) {}

  /** The inputs without a tape, which every netting set on a market shares. */
  static of(market: Market): Inputs {
    return remember(plain, market, () => new Inputs(market));
  }

  /** Makes something from these inputs once. */
  once<T>(key: string, make: () => T): T {
    return remember(this.known, key, make) as T;
  }

  /** The logarithm of a curve's factor on any date. By default the key is the curve's name in the market. */
  curve(key: string, find?: (market: Market) => DecayCurve): (date: Day) => Real {
    return this.curves.get(key) ?? this.openCurve(key, find ?? ((market): DecayCurve => market.curve(key)));
  }

  /** Numbers that nothing else will ask for. */
  read(read: (market: Market) => readonly number[]): readonly Real[] {
    const { market, tape } = this;
    if (this.tracking !== "market") return read(market);
    const { result, names } = market.traced(() => read(market));
    const values = result.map((value) => tape.node(value));
    const change: Change = (moved) =>
      read(moved).reduce((total, value, i) => total + tape.adjoint(values[i]) * (value - result[i]), 0);
    this.readings.push({ names, change: () => change });
    return values;
  }

  vector(key: string, read: (market: Market) => readonly number[]): readonly Real[] {
    return this.once(key, () => this.read(read));
  }

  scalar(key: string, read: (market: Market) => number): Real {
    return this.vector(key, (market) => [read(market)])[0];
  }

  exchangeRate(from: string, to: string): Real {
    return from === to ? 1 : this.scalar(from + to, (market) => market.exchangeRate(from, to));
  }

  /** The amount of a netted flow, or the position in an option. */
  size(owner: object, amount: number): Real {
    return this.tracking === "sizes" ? remember(this.sizes, owner, () => this.tape.node(amount)) : amount;
  }

  /** After the sweep, the derivative to a size. */
  slopeOf(owner: object | undefined): number {
    return this.tape.adjoint((owner && this.sizes.get(owner)) ?? 0);
  }

  /** After the sweep, the change that a move of the quotes under each name makes. Other names make none. */
  changes(): Map<string, Change> {
    const parts = new Map<string, Change[]>();
    for (const { names, change } of this.readings) {
      const own = change();
      for (const name of names) remember(parts, name, () => []).push(own);
    }
    return new Map([...parts].map(([name, own]) => [name, (moved): number => sum(own, (change) => change(moved))]));
  }

  private openCurve(key: string, find: (market: Market) => DecayCurve): (date: Day) => Real {
    const { market, tape } = this;
    const { result: curve, names } = market.traced(() => find(market));
    const logs = new Map<Day, Real>();
    const change = (): Change => {
      const used = [...logs].filter(([, log]) => tape.adjoint(log) !== 0);
      const dates = used.map(([date]) => date);
      const before = used.map(([, log]) => valueOf(log));
      const slopes = used.map(([, log]) => tape.adjoint(log));
      return (moved) => {
        const rebuilt = find(moved);
        return dates.reduce((total, date, i) => total + slopes[i] * (logFactor(rebuilt, date) - before[i]), 0);
      };
    };
    const tracked = (date: Day): Real => remember(logs, date, () => tape.node(logFactor(curve, date)));
    const reader = this.tracking === "market" ? tracked : (date: Day): Real => logFactor(curve, date);
    if (this.tracking === "market") this.readings.push({ names, change });
    this.curves.set(key, reader);
    return reader;
  }
}
