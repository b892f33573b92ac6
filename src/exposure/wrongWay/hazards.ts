/** How the hazard rate over a step varies from path to path. This runs in the host, on one chunk of paths at a time. */
import { InputError } from "../../errors";
import { normalQuantile } from "../../math/normal";
import { decayedTotal } from "../../math/solvers";

export type HazardLink =
  | { readonly kind: "market" }
  /** The driver is the integral of a CIR++ intensity. */
  | { readonly kind: "intensity" }
  /** The hazard is in proportion to exp(slope x the netting set's value). */
  | { readonly kind: "value"; readonly slope: number }
  /** The hazard is the market's, times exp(slope x the driver's move from its forward). */
  | { readonly kind: "underlying"; readonly slope: number; readonly forwards: readonly number[] };

export interface HazardModel {
  readonly link: HazardLink;
  /** Each date has the market's survival probability, the share of its step's exposure read at its end, and the deflator's scale. */
  readonly survival: readonly number[];
  readonly endShares: readonly number[];
  readonly discounts: readonly number[];
}

/** What a date gives the host. All but the driver are discounted, and the exposures are before their floor. */
export type PathInputs = Readonly<Record<"theirs" | "ours" | "value" | "deflator" | "driver", Float64Array>>;

/** With so many defaults expected in a chunk, they must spread over its paths however steep the slope. */
const SPREAD_DEFAULTS = 40;
/** Even so, beyond this deviation of the hazard's logarithm the few highest paths have all of it. */
const STEEPEST = 12;

/** Scales the hazards so that the chunk's mean survival is the market's. That mean is convex in the scale, so Newton's method rises to it. */
function matchSurvival(hazards: Float64Array, alive: Float64Array, target: number): void {
  let scale = 0;
  for (let round = 0, step = 1; round < 200 && step > 1e-7 * scale; round++, scale += step) {
    const { total, slope } = decayedTotal(alive, hazards, scale);
    step = slope > 0 ? Math.max((total - target * alive.length) / slope, 0) : 0;
  }
  for (let i = 0; i < hazards.length; i++) hazards[i] *= scale;
}

/** Defaults come from the paths on which the value is so many deviations up, and a chunk must have some that far out. */
function refuseSteep(slope: number, exponents: Float64Array, defaultProbability: number): void {
  const paths = exponents.length;
  const mean = exponents.reduce((total, each) => total + each) / paths;
  const deviation = Math.sqrt(exponents.reduce((total, each) => total + (each - mean) ** 2, 0) / paths);
  const reach = Math.max(normalQuantile(1 - 1 / paths), 2.5);
  const most = defaultProbability * paths >= SPREAD_DEFAULTS ? STEEPEST : reach;
  if (deviation <= most) return;
  throw new InputError(
    `valueSlope: ${slope} is too steep to simulate, since a handful of paths would have all the defaults. ` +
      `Lower it until, times the standard deviation of the netting set's value, it stays under ${most.toFixed(1)}.`,
  );
}

/** Returns the function that gives each path's hazard over the step to a date. It is called for every date after today, in order. */
export function pathHazards(
  { link, survival, endShares, discounts }: HazardModel,
  alive: Float64Array,
): (step: number, inputs: PathInputs) => Float64Array {
  let before = new Float64Array(alive.length);
  return (step, { value, deflator, driver }) => {
    const market = Math.log(survival[step - 1] / survival[step]);
    switch (link.kind) {
      case "market":
        return alive.map(() => market);
      case "underlying":
        return driver.map((level) => market && market * Math.exp(link.slope * (level - link.forwards[step])));
      case "intensity": {
        const hazards = driver.map((each, i) => each - before[i] + 1e-12);
        before = driver.slice();
        matchSurvival(hazards, alive, survival[step]);
        return hazards;
      }
      case "value": {
        const levels = value.map((each, i) => (link.slope * each) / (deflator[i] * discounts[step]));
        // A step that ends on a payment is judged by the value on its eve.
        const exponents = endShares[step] === 0 ? before : levels;
        refuseSteep(link.slope, exponents, 1 - survival[survival.length - 1]);
        const top = exponents.reduce((a, b) => Math.max(a, b));
        const hazards = exponents.map((each) => Math.exp(Math.max(each - top, -600)));
        before = levels;
        matchSurvival(hazards, alive, survival[step]);
        return hazards;
      }
    }
  };
}
