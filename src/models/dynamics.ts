/**
 * The joint law of rates, exchange rates and the noise behind default intensities.
 *
 * Each currency has Hull-White's x and its integral y. Each pair has g, the integral of its volatility against a
 * Brownian motion, and each counterparty a Brownian motion w. These states are simulated with no drift. Seen from a
 * currency m, a unit of currency c, discounted and converted, is its forward value times exp(e - var(e) / 2), where
 *
 *     e = -y(c) + the g of each pair on the way from m to c, with its sign,
 *
 * and c's own curve moves with x(c) - cov(x(c), e). Every drift, the quanto terms included, follows from these two
 * corrections, which make each discounted price a martingale. The states are Gaussian, so a step of any length is exact.
 */
import { lastAtOrBefore, remember, sortedUnique } from "../math/arrays";
import { add, derive, dot, mul, sub, valueOf, type Real } from "../math/real";
import type { Day } from "../time/day";
import { bondLoading } from "./hullWhite";

export interface Factor<R extends Real = number> {
  readonly kind: "rate" | "fx" | "credit";
  /** A currency, a pair or a counterparty. */
  readonly name: string;
  readonly meanReversion: R;
  /** The days on which sigma changes, ascending. There is one more sigma than there are steps. */
  readonly steps: readonly Day[];
  readonly sigmas: readonly R[];
}

/** Rate factors come first. State i is factor i's own (x, g or w), and the y of each rate follows them all. */
export interface Economy<R extends Real = number> {
  readonly asOf: Day;
  readonly factors: readonly Factor<R>[];
  readonly correlations: readonly (readonly R[])[];
}

export type RealMatrix = readonly (readonly Real[])[];

/** A weight on one state on one day. */
export interface Load {
  readonly date: Day;
  readonly state: number;
  readonly weight: Real;
}

/** Gauss and Legendre's six-point rule on [0, 1], as [node, weight]. It is exact to rounding over a piece. */
export const QUADRATURE = [
  [0.2386191860831969, 0.467913934572691],
  [0.6612093864662645, 0.3607615730481386],
  [0.9324695142031521, 0.1713244923791704],
].flatMap(([node, weight]) => [-1, 1].map((side) => [(1 + side * node) / 2, weight / 2]));
const LONGEST_PIECE = 120;

function loadingOver(a: Real, years: number): Real {
  const speed = valueOf(a);
  const loading = bondLoading(speed, years);
  if (typeof a === "number") return loading;
  const z = speed * years;
  return derive(loading, [a], () =>
    Math.abs(z) < 1e-4 ? years * years * (z / 3 - 0.5) : (years * Math.exp(-z) - loading) / speed,
  );
}

export class Dynamics {
  readonly rates: number;
  readonly dimension: number;
  /** The days on which any sigma changes. */
  readonly steps: readonly Day[];
  private readonly loadings: Real[][];
  private readonly units = new Map<number, RealMatrix>();
  private readonly known: Day[];
  private readonly covariances: Map<Day, RealMatrix>;

  constructor(readonly economy: Economy<Real>) {
    const { factors, asOf } = economy;
    this.rates = factors.filter(({ kind }) => kind === "rate").length;
    this.dimension = factors.length + this.rates;
    this.steps = sortedUnique(factors.flatMap(({ steps }) => steps));
    this.loadings = factors.map(() => []);
    this.known = [asOf];
    this.covariances = new Map([[asOf, this.square(() => 0)]]);
  }

  factorOf(kind: Factor["kind"], name: string): number {
    const position = this.economy.factors.findIndex((factor) => factor.kind === kind && factor.name === name);
    if (position < 0) throw new Error(`${name} is not simulated`);
    return position;
  }

  /** The state that integrates a rate's x. */
  integral(rate: number): number {
    return this.economy.factors.length + rate;
  }

  /** The factor that drives a state. */
  driver(state: number): number {
    return state % this.economy.factors.length;
  }

  /** The sigma of a state's factor on the day after `date`. */
  sigma(state: number, date: Day): Real {
    const { steps, sigmas } = this.economy.factors[this.driver(state)];
    return sigmas[lastAtOrBefore(steps, date) + 1];
  }

  /** Hull-White's B, over so many days. */
  loading(rate: number, days: number): Real {
    const table = this.loadings[rate];
    while (table.length <= days) table.push(loadingOver(this.economy.factors[rate].meanReversion, table.length / 365));
    return table[days];
  }

  decay(rate: number, days: number): Real {
    return sub(1, mul(this.economy.factors[rate].meanReversion, this.loading(rate, days)));
  }

  /** Where a vector of states is expected to be so many days on. */
  carry(states: readonly Real[], days: number): Real[] {
    const carried = [...states];
    for (let rate = 0; rate < this.rates; rate++) {
      const integral = this.integral(rate);
      carried[integral] = add(states[integral], mul(this.loading(rate, days), states[rate]));
      carried[rate] = mul(this.decay(rate, days), states[rate]);
    }
    return carried;
  }

  /** The covariance of a step's shocks if every sigma were 1. */
  unitShocks(days: number): RealMatrix {
    return remember(this.units, days, () => {
      const { factors, correlations } = this.economy;
      if (days > LONGEST_PIECE) {
        const first = days >> 1;
        const early = this.spread(this.unitShocks(first), days - first);
        const late = this.unitShocks(days - first);
        return this.square((i, j) => add(early[i][j], late[i][j]));
      }
      const responses = Array.from({ length: this.dimension }, (_, state) =>
        QUADRATURE.map(([node, weight]) => {
          const a = factors[this.driver(state)].meanReversion;
          const loading = loadingOver(a, (node * days) / 365);
          return mul(state < factors.length ? sub(1, mul(a, loading)) : loading, Math.sqrt((weight * days) / 365));
        }),
      );
      return this.square((i, j) => mul(correlations[this.driver(i)][this.driver(j)], dot(responses[i], responses[j])));
    });
  }

  /** The covariance of the states on `to`, if on `from` it is `start`. By default they are known then. */
  evolve(from: Day, to: Day, start: RealMatrix = this.square(() => 0)): RealMatrix {
    let covariance = start;
    for (let date = from; date < to;) {
      const next = Math.min(this.steps.at(lastAtOrBefore(this.steps, date) + 1) ?? to, to);
      const carried = this.spread(covariance, next - date);
      const unit = this.unitShocks(next - date);
      const sigmas = unit.map((_, state) => this.sigma(state, date));
      covariance = this.square((i, j) => add(carried[i][j], mul(mul(sigmas[i], sigmas[j]), unit[i][j])));
      date = next;
    }
    return covariance;
  }

  /** The covariance of the states on `date`, seen from today. It is quickest when dates are asked for in order. */
  covariance(date: Day): RealMatrix {
    return remember(this.covariances, date, () => {
      const before = lastAtOrBefore(this.known, date);
      this.known.splice(before + 1, 0, date);
      return this.evolve(this.known[before], date, this.covariance(this.known[before]));
    });
  }

  /** The covariance of two weighted sums of states, on whatever days. */
  between(first: readonly Load[], second: readonly Load[]): Real {
    const weights: Real[] = [];
    const terms: Real[] = [];
    for (const a of first) {
      for (const b of second) {
        const [early, late] = a.date <= b.date ? [a, b] : [b, a];
        const row = this.covariance(early.date)[early.state];
        const days = late.date - early.date;
        const rate = this.driver(late.state);
        const moves = days > 0 && rate < this.rates;
        weights.push(mul(a.weight, b.weight));
        if (!moves) terms.push(row[late.state]);
        else if (late.state === rate) terms.push(mul(this.decay(rate, days), row[rate]));
        else terms.push(add(row[late.state], mul(this.loading(rate, days), row[rate])));
      }
    }
    return dot(weights, terms);
  }

  /** A covariance carried forward without shocks. */
  private spread(covariance: RealMatrix, days: number): RealMatrix {
    const rows = covariance.map((row) => this.carry(row, days));
    return rows.map((_, j) =>
      this.carry(
        rows.map((row) => row[j]),
        days,
      ),
    );
  }

  private square(entry: (i: number, j: number) => Real): RealMatrix {
    const rows: Real[][] = [];
    for (let i = 0; i < this.dimension; i++) {
      rows.push([]);
      for (let j = 0; j <= i; j++) {
        rows[i][j] = entry(i, j);
        rows[j][i] = rows[i][j];
      }
    }
    return rows;
  }
}
