import type { Cir } from "../../models/intensity";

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
