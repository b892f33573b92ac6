/** CVA where default depends on the path. These run in the host, on one chunk of paths at a time. */
import { cholesky, solve } from "../math/cholesky";
import type { Cir } from "../models/intensity";

/** How the hazard rate over a step varies from path to path. */
export type HazardLink =
  | { readonly kind: "market" }
  /** The driver is the integral of a CIR++ intensity. */
  | { readonly kind: "intensity" }
  /** The hazard is in proportion to exp(slope x the netting set's value). */
  | { readonly kind: "value"; readonly slope: number }
  /** The market's, times exp(slope x the driver's move from its forward), with certain default at a barrier. */
  | {
      readonly kind: "underlying";
      readonly slope: number;
      readonly forwards: readonly number[];
      readonly barrier?: number;
    };

export interface DefaultModel {
  readonly link: HazardLink;
  /** With `risky`, recovery is on the value after CVA, which is found by working backwards. */
  readonly closeOut: "riskFree" | "risky";
  readonly lossGivenDefault: number;
  /** By date: the market's survival probability, the share of a step's exposure read at its end, and the deflator's scale. */
  readonly survival: readonly number[];
  readonly endShares: readonly number[];
  readonly discounts: readonly number[];
}

/** After the last date, a call with one of these gives the losses. */
export const RESULTS = { paths: -1, pairSums: -2, unlinkedPairSums: -3 } as const;

/** Scales the hazards so that the chunk's mean survival is the market's. That mean is convex in the scale, so Newton's method rises to it. */
function matchSurvival(hazards: Float64Array, alive: Float64Array, target: number): void {
  let scale = 0;
  for (let round = 0, step = 1; round < 200 && step > 1e-7 * scale; round++, scale += step) {
    let level = 0;
    let slope = 0;
    for (let i = 0; i < alive.length; i++) {
      const survived = scale === 0 ? alive[i] : alive[i] * Math.exp(-scale * hazards[i]);
      level += survived;
      slope += survived * hazards[i];
    }
    step = slope > 0 ? Math.max((level - target * alive.length) / slope, 0) : 0;
  }
  for (let i = 0; i < hazards.length; i++) hazards[i] *= scale;
}

/** The mean of `targets` given `values`, by least squares on a constant, the value and its size. */
function fitted(targets: Float64Array, values: Float64Array): (value: number) => number {
  const gram = [0, 1, 2].map(() => [0, 0, 0]);
  const moments = [0, 0, 0];
  values.forEach((value, i) => {
    const basis = [1, value, Math.abs(value)];
    for (let j = 0; j < 3; j++) {
      moments[j] += basis[j] * targets[i];
      for (let k = 0; k <= j; k++) gram[j][k] += basis[j] * basis[k];
    }
  });
  const [level, slope, bend] = solve(cholesky(gram), moments);
  return (value) => level + slope * value + bend * Math.abs(value);
}

/**
 * Returns the function to call on each date, with the discounted exposure before its floor, the discounted value,
 * the deflator and any driver.
 */
export function pathLosses(
  model: DefaultModel,
  paths: number,
): (step: number, inputs: readonly Float64Array[], output: Float64Array) => void {
  const { link, survival, endShares, lossGivenDefault } = model;
  const alive = new Float64Array(paths).fill(1);
  const losses = new Float64Array(paths);
  const kept: { exposure: Float64Array; defaults: Float64Array }[] = [];
  let exposureBefore = new Float64Array(paths);
  let driverBefore = new Float64Array(paths);
  /** The loss if each step's mean probability of default applied to every path. */
  const unlinked = new Float64Array(paths);

  const hazardsOver = (step: number, [, value, deflator, driver]: readonly Float64Array[]): Float64Array => {
    const market = Math.log(survival[step - 1] / survival[step]);
    switch (link.kind) {
      case "market":
        return alive.map(() => market);
      case "underlying": {
        const { slope, forwards, barrier } = link;
        const isHit = (level: number): boolean =>
          barrier !== undefined && (level - barrier) * (barrier - forwards[0]) >= 0;
        return driver.map((level) =>
          isHit(level) ? Infinity : market && market * Math.exp(slope * (level - forwards[step])),
        );
      }
      case "value":
      case "intensity": {
        // A step that ends on a payment is judged by the value on its eve.
        const levels =
          link.kind === "value"
            ? value.map((each, i) => (link.slope * each) / (deflator[i] * model.discounts[step]))
            : driver.slice();
        const exponents = link.kind === "value" && endShares[step] === 0 ? driverBefore : levels;
        const top = exponents.reduce((a, b) => Math.max(a, b));
        const hazards =
          link.kind === "value"
            ? exponents.map((each) => Math.exp(Math.max(each - top, -600)))
            : levels.map((each, i) => each - driverBefore[i] + 1e-12);
        driverBefore = levels;
        matchSurvival(hazards, alive, survival[step]);
        return hazards;
      }
    }
  };

  /** A(j - 1) = A(j) + LGD q (W - A(j)), where the value after CVA is expected to be positive. */
  const workBackwards = (): void => {
    losses.fill(0);
    for (let step = kept.length - 1; step > 0; step--) {
      const { defaults } = kept[step];
      const later = losses.slice();
      for (const [share, { exposure }] of [
        [endShares[step], kept[step]],
        [1 - endShares[step], kept[step - 1]],
      ] as const) {
        if (share === 0) continue;
        const expected = fitted(later, exposure);
        exposure.forEach((value, i) => {
          losses[i] +=
            value > Math.max(expected(value), 0) ? share * lossGivenDefault * defaults[i] * (value - later[i]) : 0;
        });
      }
    }
    kept.length = 0;
  };

  return (step, inputs, output) => {
    if (step < 0) {
      if (kept.length > 0) workBackwards();
      const result = step === RESULTS.unlinkedPairSums ? unlinked : losses;
      output.set(
        step === RESULTS.paths ? result : result.subarray(0, paths / 2).map((loss, i) => loss + result[paths / 2 + i]),
      );
      return;
    }
    const exposure = inputs[0].slice();
    const defaults =
      step === 0 ? new Float64Array(paths) : hazardsOver(step, inputs).map((hazard) => -Math.expm1(-hazard));
    const mean = alive.reduce((total, each, i) => total + each * defaults[i], 0) / paths;
    for (let i = 0; i < paths; i++) {
      const atRisk =
        lossGivenDefault *
        (endShares[step] * Math.max(exposure[i], 0) + (1 - endShares[step]) * Math.max(exposureBefore[i], 0));
      losses[i] += alive[i] * defaults[i] * atRisk;
      unlinked[i] += mean * atRisk;
      alive[i] *= 1 - defaults[i];
    }
    if (model.closeOut === "risky") kept.push({ exposure, defaults });
    exposureBefore = exposure;
  };
}

export interface IntensityModel extends Cir {
  /** Each step has its length, and the integral over it of the function that fits the market's curve. */
  readonly years: readonly number[];
  readonly shifts: readonly number[];
}

/** Returns the function to call on each step, with the Brownian motion, for the intensity's integral. Euler's step, with full truncation. */
export function pathIntensity(
  model: IntensityModel,
  paths: number,
): (step: number, inputs: readonly Float64Array[], output: Float64Array) => void {
  const { start, longRun, meanReversion, sigma } = model;
  const level = new Float64Array(paths).fill(start);
  const integral = new Float64Array(paths);
  const motion = new Float64Array(paths / 2);
  return (step, [brownian], output) => {
    const years = model.years[step];
    for (let i = 0; i < paths; i++) {
      const pair = i % motion.length;
      const before = Math.max(level[i], 0);
      level[i] +=
        meanReversion * (longRun - before) * years +
        (i === pair ? sigma : -sigma) * Math.sqrt(before) * (brownian[pair] - motion[pair]);
      integral[i] += Math.max(((before + Math.max(level[i], 0)) * years) / 2 + model.shifts[step], 0);
    }
    motion.set(brownian.subarray(0, motion.length));
    output.set(integral);
  };
}
