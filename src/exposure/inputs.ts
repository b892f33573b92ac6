import { logFactor, type DecayCurve } from "../market/decayCurve";
import type { Market } from "../market/market";
import { remember, sum } from "../math/arrays";
import { Tape, valueOf, type Real } from "../math/real";
import type { Day } from "../time/day";

/** A curve, and the logarithms of it that have been read. */
interface Reading {
  readonly find: (market: Market) => DecayCurve;
  readonly curve: DecayCurve;
  readonly logs: Map<Day, Real>;
}

/**
 * Everything that a simulation's set-up reads from outside. To differentiate CVA, either the market's numbers or the
 * sizes of the trades go on a tape as they are read.
 */
export class Inputs {
  readonly tape = new Tape();
  private readonly curves = new Map<string, Reading>();
  private readonly vectors = new Map<unknown, { read: (market: Market) => readonly number[]; values: Real[] }>();
  private readonly sizes = new Map<object, Real>();

  constructor(
    readonly market: Market,
    readonly tracking?: "market" | "sizes",
  ) {}

  /** The logarithm of a curve's factor on any date. By default the key is the curve's name in the market. */
  curve(key: string, find = (market: Market): DecayCurve => market.curve(key)): (date: Day) => Real {
    const { curve, logs } = remember(this.curves, key, () => ({ find, curve: find(this.market), logs: new Map() }));
    if (this.tracking !== "market") return (date) => logFactor(curve, date);
    return (date) => remember(logs, date, () => this.tape.node(logFactor(curve, date)));
  }

  vector(key: unknown, read: (market: Market) => readonly number[]): readonly Real[] {
    const track = (value: number): Real => (this.tracking === "market" ? this.tape.node(value) : value);
    return remember(this.vectors, key, () => ({ read, values: read(this.market).map(track) })).values;
  }

  scalar(key: unknown, read: (market: Market) => number): Real {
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

  /** After the sweep, a function for the first-order change on another market: each reading's move times its derivative. */
  changes(): (moved: Market) => number {
    const { tape } = this;
    const curves = [...this.curves.values()].map(({ find, curve, logs }) => {
      const used = [...logs].filter(([, log]) => tape.adjoint(log) !== 0);
      return {
        find,
        curve,
        dates: used.map(([date]) => date),
        logs: used.map(([, log]) => valueOf(log)),
        slopes: used.map(([, log]) => tape.adjoint(log)),
      };
    });
    return (moved) =>
      sum(curves, ({ find, curve, dates, logs, slopes }) => {
        const rebuilt = find(moved);
        return rebuilt === curve
          ? 0
          : dates.reduce((total, date, i) => total + slopes[i] * (logFactor(rebuilt, date) - logs[i]), 0);
      }) +
      sum(this.vectors.values(), ({ read, values }) =>
        read(moved).reduce((total, value, i) => total + tape.adjoint(values[i]) * (value - valueOf(values[i])), 0),
      );
  }
}
