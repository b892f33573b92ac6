/** Vasicek, dr = k (theta - r) dt + sigma dW, and Hull-White, whose theta changes with time so as to fit a curve. */
import { bondLoading, squaredLoadingIntegral, transition } from "../hullWhite";
import { gaussianModel, type GaussianDynamics } from "./gaussian";
import type { ModelDefinition, Steps, TermStructure, Values } from "./model";
import { LONG_RUN, MEAN_REVERSION, NORMAL_SIGMA, START } from "./parameters";

type VasicekKey = "r0" | "meanReversion" | "longRun" | "sigma";

function dynamics(meanReversion: number, { times, sigmas }: Steps): GaussianDynamics {
  const model = { asOf: 0, meanReversion, steps: times.slice(0, sigmas.length - 1).map((time) => 365 * time), sigmas };
  return {
    rate: [1],
    carry: (years) => [[Math.exp(-meanReversion * years), 0], [bondLoading(meanReversion, years), 1]], // prettier-ignore
    shocks: (from, to) => {
      const { xx, xy, yy } = transition(model, 365 * from, 365 * to);
      return [[xx, xy], [xy, yy]]; // prettier-ignore
    },
  };
}

/** The curve is written in a form that keeps its precision as mean reversion approaches zero. */
export function vasicekCurve({ r0, meanReversion: k, longRun, sigma }: Values<VasicekKey>): TermStructure {
  return {
    logDiscount: (time) =>
      (longRun - r0) * bondLoading(k, time) - longRun * time + (sigma * sigma * squaredLoadingIntegral(k, time)) / 2,
    forward: (time) => r0 + k * (longRun - r0) * bondLoading(k, time) - (sigma * bondLoading(k, time)) ** 2 / 2,
  };
}

export const vasicek: ModelDefinition<VasicekKey> = {
  title: "Vasicek",
  parameters: {
    r0: START,
    meanReversion: MEAN_REVERSION,
    longRun: { ...LONG_RUN, synonyms: [...(LONG_RUN.synonyms ?? []), "b"] },
    sigma: NORMAL_SIGMA,
  },
  fitsCurve: false,
  build: (values, _, steps) => gaussianModel(vasicekCurve(values), dynamics(values.meanReversion, steps)),
};

export const hullWhite: ModelDefinition<"meanReversion" | "sigma"> = {
  title: "Hull-White",
  synonyms: ["hw", "hw1", "hw1f", "hullwhite1", "hullwhite1f", "extendedVasicek"],
  parameters: { meanReversion: MEAN_REVERSION, sigma: NORMAL_SIGMA },
  fitsCurve: true,
  hasSteps: true,
  forBook: () => ({}),
  build: ({ meanReversion }, curve, steps) => gaussianModel(curve, dynamics(meanReversion, steps)),
};
