/** Gaussian short rates of two factors, in the two forms in which their parameters are usually given. */
import { bondLoading } from "../hullWhite";
import { QUADRATURE } from "../unitLaw";
import { gaussianModel, type GaussianDynamics } from "./gaussian";
import type { ModelDefinition, ModelParameter, Values } from "./model";
import { MEAN_REVERSION, NORMAL_SIGMA } from "./parameters";

type Key = "meanReversion" | "sigma" | "meanReversion2" | "sigma2" | "correlation";

const SPEED: ModelParameter = { ...MEAN_REVERSION, limits: [-0.5, 20] };
const PARAMETERS: Record<Key, ModelParameter> = {
  meanReversion: { ...SPEED, search: { starts: [0.5, 0.2, 1.5], range: [0, 5] } },
  sigma: { ...NORMAL_SIGMA, synonyms: ["sigma1", "sigmaR", "vol", "volatility"] },
  meanReversion2: { ...SPEED, search: { starts: [0.05, 0.02, 0.1], range: [0, 5] }, synonyms: ["b"] },
  sigma2: { ...NORMAL_SIGMA, search: { starts: [0.008], range: [0, 0.2] }, synonyms: ["eta", "sigmaL"] },
  correlation: {
    kind: "correlation",
    limits: [-1, 1],
    search: { starts: [0, -0.6, 0.4], range: [-1, 1] },
    synonyms: ["rho", "rho0"],
  },
};

/** The shocks' covariance is integrated numerically, to rounding: its closed forms cancel for slow or equal speeds. */
function dynamics(values: Values<Key>, rate: number[], carry: GaussianDynamics["carry"]): GaussianDynamics {
  const { meanReversion, meanReversion2, sigma, sigma2, correlation } = values;
  const fastest = Math.max(Math.abs(meanReversion), Math.abs(meanReversion2));
  const apart = Math.sqrt(1 - correlation ** 2);
  const shocks = (from: number, to: number): number[][] => {
    const covariance = [0, 1, 2].map(() => [0, 0, 0]);
    for (let done = 0; done < to - from;) {
      // The fastest exponential soon dies away, and the pieces can then lengthen.
      const piece = Math.min(Math.max(0.5 / fastest, done / 5), to - from - done);
      for (const [node, weight] of QUADRATURE) {
        const responses = carry(done + node * piece).map(([first, second]) => [
          first * sigma + second * sigma2 * correlation,
          second * sigma2 * apart,
        ]);
        responses.forEach((a, i) =>
          responses.forEach((b, j) => {
            covariance[i][j] += weight * piece * (a[0] * b[0] + a[1] * b[1]);
          }),
        );
      }
      done = piece === to - from - done ? Infinity : done + piece;
    }
    return covariance;
  };
  return { rate, carry, shocks };
}

/** dr = a (l - r) dt + sigma dW, where the level follows dl = b (mu(t) - l) dt + sigma2 dW2. The speeds may be equal. */
export const twoFactorHullWhite: ModelDefinition<Key> = {
  title: "Two-factor Hull-White",
  synonyms: ["hw2", "hw2f", "hullwhite2f", "twoFactor", "twoFactorHullWhite", "hullWhiteTwoFactor"],
  parameters: PARAMETERS,
  fitsCurve: true,
  forBook: () => ({}),
  build: (values, curve) => {
    const { meanReversion: a, meanReversion2: b } = values;
    const carry = (years: number): number[][] => {
      const pull = Math.exp(-Math.min(a, b) * years) * bondLoading(Math.abs(a - b), years);
      return [
        [Math.exp(-a * years), a * pull, 0],
        [0, Math.exp(-b * years), 0],
        [bondLoading(a, years), bondLoading(b, years) - pull, 1],
      ];
    };
    return gaussianModel(curve, dynamics(values, [1, 0], carry));
  },
};

/** G2++: the rate is the sum of two factors that each revert to zero. */
export const g2: ModelDefinition<Key> = {
  title: "G2++",
  synonyms: ["g2"],
  parameters: PARAMETERS,
  fitsCurve: true,
  forBook: () => ({}),
  build: (values, curve) => {
    const { meanReversion: a, meanReversion2: b } = values;
    const carry = (years: number): number[][] => [
      [Math.exp(-a * years), 0, 0],
      [0, Math.exp(-b * years), 0],
      [bondLoading(a, years), bondLoading(b, years), 1],
    ];
    return gaussianModel(curve, dynamics(values, [1, 1], carry));
  },
};
