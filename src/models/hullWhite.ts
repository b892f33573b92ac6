/**
 * The one-factor Hull-White model, under the risk-neutral measure (Brigo and Mercurio, section 3.3):
 *
 *     r(t) = x(t) + a function of time that fits today's curve,    dx = -a x dt + sigma(t) dW,    x(0) = 0.
 *
 * The state is x and its integral y. The pair is Gaussian with mean zero, so a step of any length is exact.
 * With P0 today's curve, B the bond loading, and the variances and covariance those of the state at t:
 *
 *     bond          P(t, T) = P0(T) / P0(t) exp(-B x - B cov(x, y) - B^2 var(x) / 2)
 *     bank account  1 / D(t) = exp(y + var(y) / 2) / P0(t)
 *
 * Every curve of the currency moves with x, so the basis between them is deterministic.
 */
import { remember } from "../math/arrays";
import { yearsBetween, type Day } from "../time/day";

export interface HullWhite {
  readonly asOf: Day;
  readonly meanReversion: number;
  /** The days on which sigma changes, ascending. */
  readonly steps: readonly Day[];
  /** Normal volatilities: one more than there are steps. */
  readonly sigmas: readonly number[];
}

/** The covariance of the state (x, y). */
export interface Covariance {
  readonly xx: number;
  readonly xy: number;
  readonly yy: number;
}

/** A step: x' = decay x + shock, y' = y + loading x + shock. The covariance is that of the shocks. */
export interface Transition extends Covariance {
  readonly decay: number;
  readonly loading: number;
}

export function constantHullWhite(asOf: Day, meanReversion: number, sigma: number): HullWhite {
  return { asOf, meanReversion, steps: [], sigmas: [sigma] };
}

/** B = (1 - exp(-a tau)) / a. expm1 keeps full precision as mean reversion approaches zero. */
export function bondLoading(a: number, tau: number): number {
  return a === 0 ? tau : -Math.expm1(-a * tau) / a;
}

/** The integral of B^2 over [0, tau]. The closed form cancels for small a tau, where its series takes over. */
export function squaredLoadingIntegral(a: number, tau: number): number {
  const z = a * tau;
  if (Math.abs(z) < 0.005) return tau ** 3 * (1 / 3 - z / 4 + (7 * z * z) / 60 - z ** 3 / 24);
  return (tau - 2 * bondLoading(a, tau) + bondLoading(2 * a, tau)) / (a * a);
}

export function transition({ meanReversion: a, steps, sigmas }: HullWhite, from: Day, to: Day): Transition {
  let xx = 0;
  let xy = 0;
  let yy = 0;
  sigmas.forEach((sigma, i) => {
    const tau = yearsBetween(Math.max(from, i > 0 ? steps[i - 1] : from), Math.min(to, steps.at(i) ?? to));
    if (tau <= 0) return;
    const decay = Math.exp(-a * tau);
    const b = bondLoading(a, tau);
    const variance = sigma * sigma;
    yy += 2 * b * xy + b * b * xx + variance * squaredLoadingIntegral(a, tau);
    xy = decay * (xy + b * xx) + (variance * b * b) / 2;
    xx = decay * decay * xx + variance * bondLoading(2 * a, tau);
  });
  const tau = yearsBetween(from, to);
  return { decay: Math.exp(-a * tau), loading: bondLoading(a, tau), xx, xy, yy };
}

/** A model that remembers its loadings and covariances, for work that asks for the same days many times. */
export class ModelTable {
  private readonly loadings: number[] = [];
  private readonly covariances = new Map<Day, Covariance>();

  constructor(readonly model: HullWhite) {}

  loading(from: Day, to: Day): number {
    const { loadings } = this;
    while (loadings.length <= to - from) loadings.push(bondLoading(this.model.meanReversion, loadings.length / 365));
    return loadings[to - from];
  }

  decay(from: Day, to: Day): number {
    return 1 - this.model.meanReversion * this.loading(from, to);
  }

  /** The covariance of the state on `date`, seen from today. */
  covariance(date: Day): Covariance {
    return remember(this.covariances, date, () => transition(this.model, this.model.asOf, date));
  }
}
