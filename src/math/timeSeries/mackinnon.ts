/**
 * The distribution of the Dickey-Fuller statistic, by J. G. MacKinnon's approximations.
 * Critical values: "Critical Values for Cointegration Tests", Queen's University working paper 1227, 2010.
 * P-values: "Approximate Asymptotic Distribution Functions for Unit-Root and Cointegration Tests", Journal of Business
 * and Economic Statistics 12, 1994. The coefficients are as statsmodels tabulates them.
 */
import { normalCdf } from "../normal";

/** The deterministic terms of the test's regression: `trend` has a constant too. The position is their number. */
export const TRENDS = ["none", "constant", "trend"] as const;
export type Trend = (typeof TRENDS)[number];

/** Polynomials in 1 / n, for 1%, 5% and 10%. */
const CRITICAL: Record<Trend, readonly (readonly number[])[]> = {
  none: [
    [-2.56574, -2.2358, -3.627],
    [-1.941, -0.2686, -3.365, 31.223],
    [-1.61682, 0.2656, -2.714, 25.364],
  ],
  constant: [
    [-3.43035, -6.5393, -16.786, -79.433],
    [-2.86154, -2.8903, -4.234, -40.04],
    [-2.56677, -1.5384, -2.809],
  ],
  trend: [
    [-3.95877, -9.0531, -28.428, -134.155],
    [-3.41049, -4.3904, -9.036, -45.374],
    [-3.12705, -2.5856, -3.925, -22.38],
  ],
};

/** The p-value's normal score is one polynomial in the statistic up to `join`, and another above. Outside `range` they turn back. */
const SCORES: Record<Trend, { join: number; range: [number, number]; left: number[]; right: number[] }> = {
  none: {
    join: -1.04,
    range: [-19.04, Infinity],
    left: [0.6344, 1.2378, 0.032496],
    right: [0.4797, 0.93557, -0.06999, 0.033066],
  },
  constant: {
    join: -1.61,
    range: [-18.83, 2.74],
    left: [2.1659, 1.4412, 0.038269],
    right: [1.7339, 0.93202, -0.12745, -0.010368],
  },
  trend: {
    join: -2.89,
    range: [-16.18, 0.7],
    left: [3.2512, 1.6047, 0.049588],
    right: [2.5261, 0.61654, -0.37956, -0.060285],
  },
};

function polynomial(coefficients: readonly number[], x: number): number {
  return coefficients.reduceRight((total, coefficient) => total * x + coefficient, 0);
}

export interface CriticalValues {
  readonly critical1: number;
  readonly critical5: number;
  readonly critical10: number;
}

/** The critical values for a regression of so many observations. */
export function criticalValues(trend: Trend, observations: number): CriticalValues {
  const [critical1, critical5, critical10] = CRITICAL[trend].map((surface) => polynomial(surface, 1 / observations));
  return { critical1, critical5, critical10 };
}

/** Asymptotic: it takes no account of the number of observations. */
export function unitRootPValue(trend: Trend, statistic: number): number {
  const { join, range, left, right } = SCORES[trend];
  if (statistic < range[0]) return 0;
  return statistic > range[1] ? 1 : normalCdf(polynomial(statistic <= join ? left : right, statistic));
}
