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
import { joined, lastAtOrBefore, sortedUnique } from "../math/arrays";
import { add, addProduct, mul, type Real } from "../math/real";
import type { Day } from "../time/day";
import { Loadings, unitLawOf, type RealMatrix, type ShockFactor, type UnitLaw } from "./unitLaw";

export interface Factor<R extends Real = number> {
  readonly kind: "rate" | "fx" | "credit";
  /** A currency, a pair or a counterparty. */
  readonly name: string;
  readonly meanReversion: R;
  /** The days on which sigma changes, ascending. There is one more sigma than there are steps. */
  readonly steps: readonly Day[];
  readonly sigmas: readonly R[];
}

/** A correlation between two pairs that changes in time. It stands in place of a 0 among the constant ones. */
export interface Link<R extends Real = number> {
  readonly factors: readonly [number, number];
  /** The days on which it changes, ascending. There is one more correlation than there are steps. */
  readonly steps: readonly Day[];
  readonly correlations: readonly R[];
}

/** Rate factors come first. State i is factor i's own (x, g or w), and the y of each rate follows them all. */
export interface Economy<R extends Real = number> {
  readonly asOf: Day;
  readonly factors: readonly Factor<R>[];
  readonly correlations: readonly (readonly R[])[];
  readonly links: readonly Link<R>[];
}

/** A weight on one state on one day. */
export interface Load {
  readonly date: Day;
  readonly state: number;
  readonly weight: Real;
}

export class Dynamics {
  readonly rates: number;
  readonly dimension: number;
  /** The days on which any sigma or link changes. */
  readonly steps: readonly Day[];
  private readonly law: UnitLaw;
  private readonly nothing: RealMatrix;
  private readonly known: Day[];
  private readonly covariances: Map<Day, RealMatrix>;

  constructor(readonly economy: Economy<Real>) {
    const { factors, correlations, links, asOf } = economy;
    const meanReversions = factors.filter(({ kind }) => kind === "rate").map(({ meanReversion }) => meanReversion);
    this.rates = meanReversions.length;
    this.dimension = factors.length + this.rates;
    this.steps = sortedUnique(joined([...factors, ...links].map(({ steps }) => steps)));
    this.law = unitLawOf(meanReversions, correlations);
    this.nothing = this.law.symmetric(() => 0);
    this.known = [asOf];
    this.covariances = new Map([[asOf, this.nothing]]);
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

  loadingsOf(rate: number): Loadings {
    return this.law.rates[rate];
  }

  /** Hull-White's B, over so many days. */
  loading(rate: number, days: number): Real {
    return this.law.rates[rate].loading(days);
  }

  decay(rate: number, days: number): Real {
    return this.law.rates[rate].decay(days);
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

  /** With `isWhole`, the integrals are in the Cholesky factor too. */
  shockFactor(from: Day, to: Day, isWhole: boolean): ShockFactor {
    const isPlain = this.economy.links.length === 0 && this.nextStep(from) >= to;
    if (!isPlain) return this.law.factorOf(this.evolve(from, to), isWhole);
    const { lower, integrals } = this.law.factor(to - from, isWhole);
    return { lower, integrals, scales: this.sigmasAfter(from) };
  }

  /** The covariance of the states on `to`, if on `from` it is `start`. By default they are known then. */
  evolve(from: Day, to: Day, start = this.nothing): RealMatrix {
    let covariance = start;
    for (let date = from; date < to;) {
      const next = Math.min(this.nextStep(date), to);
      const carried =
        covariance === this.nothing ? covariance.map((row) => row.slice()) : this.law.carried(covariance, next - date);
      this.addShocks(carried, date, next);
      covariance = carried;
      date = next;
    }
    return covariance;
  }

  /** The covariance of the states on `date`, seen from today. It is quickest when dates are asked for in order. */
  covariance(date: Day): RealMatrix {
    const known = this.covariances.get(date);
    if (known) return known;
    const before = lastAtOrBefore(this.known, date);
    const covariance = this.evolve(this.known[before], date, this.covariance(this.known[before]));
    this.known.splice(before + 1, 0, date);
    this.covariances.set(date, covariance);
    return covariance;
  }

  /** The covariance of two weighted sums of states, on whatever days. */
  between(first: readonly Load[], second: readonly Load[]): Real {
    let total: Real = 0;
    for (const a of first) {
      const own = this.covariance(a.date);
      let inner: Real = 0;
      for (const b of second) {
        const entry =
          a.date <= b.date
            ? this.lagged(own[a.state], b.state, b.date - a.date)
            : this.lagged(this.covariance(b.date)[b.state], a.state, a.date - b.date);
        inner = addProduct(inner, b.weight, entry);
      }
      total = addProduct(total, a.weight, inner);
    }
    return total;
  }

  /** The covariance of something with a state so many days later, given its `row` with the states of its own day. */
  private lagged(row: readonly Real[], state: number, days: number): Real {
    const rate = this.driver(state);
    if (days === 0 || rate >= this.rates) return row[state];
    if (state === rate) return mul(this.decay(rate, days), row[rate]);
    return addProduct(row[state], this.loading(rate, days), row[rate]);
  }

  private nextStep(date: Day): Day {
    const position = lastAtOrBefore(this.steps, date) + 1;
    return position < this.steps.length ? this.steps[position] : Infinity;
  }

  /** The sigma of each state on the day after `date`. */
  private sigmasAfter(date: Day): Real[] {
    const sigmas = this.economy.factors.map((_, factor) => this.sigma(factor, date));
    for (let rate = 0; rate < this.rates; rate++) sigmas.push(sigmas[rate]);
    return sigmas;
  }

  /** Nothing changes between the two days. */
  private addShocks(covariance: Real[][], from: Day, to: Day): void {
    const unit = this.law.shocks(to - from);
    const sigmas = this.sigmasAfter(from);
    const put = (i: number, j: number, shock: Real): void => {
      covariance[i][j] = addProduct(covariance[i][j], mul(sigmas[i], sigmas[j]), shock);
      covariance[j][i] = covariance[i][j];
    };
    for (let i = 0; i < this.dimension; i++) for (let j = 0; j <= i; j++) if (unit[i][j] !== 0) put(i, j, unit[i][j]);
    for (const { factors, steps, correlations } of this.economy.links)
      put(factors[0], factors[1], mul(correlations[lastAtOrBefore(steps, from) + 1], (to - from) / 365));
  }
}
