/** Certain default when a driver touches a level, at any time: also between two dates that are both short of it. */
import type { PathInputs } from "./hazards";

export interface Barrier {
  readonly level: number;
  /** +1 if the driver starts below the level, -1 if above, and 0 if on it. */
  readonly side: number;
  /** Whether the driver moves in its logarithm. */
  readonly isLognormal: boolean;
  /** For the step to each date, the variance of that move. */
  readonly variances: readonly number[];
}

export interface Touches {
  /** For each path, the chance that it touched the level within the step. */
  readonly chances: Float64Array;
  /** What the exposure at each end of the step lacks of that at the level. */
  readonly fromStart: Float64Array;
  readonly fromEnd: Float64Array;
}

/** The slope of the exposure to the driver is taken afresh when about so many paths are near the level. */
const LEAST_NEAR = 4;

export class BarrierWatch {
  private distances: Float64Array = new Float64Array(0);
  private exposures: Float64Array = new Float64Array(0);
  /** How the exposure changes as the driver nears the level. */
  private slope = 0;

  constructor(private readonly barrier: Barrier) {}

  /** This is called for every date, in order. A step that ends on a payment says nothing of the slope. */
  step(step: number, { theirs, driver }: PathInputs, endsOnPayment: boolean): Touches {
    const { level, side, isLognormal, variances } = this.barrier;
    const distances = driver.map(
      (each) => side * (isLognormal ? Math.log(Math.max(level, 1e-300) / each) : level - each),
    );
    const before = step === 0 ? distances : this.distances;
    const variance = variances[step];
    if (variance > 0 && !endsOnPayment) this.fitSlope(distances, theirs, variance);
    this.distances = distances;
    this.exposures = theirs.slice();
    return {
      // A Brownian bridge between the two dates touches the level with this chance.
      chances: distances.map((end, i) =>
        end <= 0 || before[i] <= 0 ? 1 : Math.exp((-2 * before[i] * end) / variance),
      ),
      fromStart: before.map((distance) => this.slope * distance),
      fromEnd: distances.map((distance) => this.slope * distance),
    };
  }

  /** Regresses the change in exposure on the driver's move, over the paths that started near the level. */
  private fitSlope(distances: Float64Array, exposures: Float64Array, variance: number): void {
    const sums = { weight: 0, move: 0, change: 0, square: 0, product: 0 };
    this.distances.forEach((start, i) => {
      const weight = Math.exp((-start * start) / (8 * variance));
      const move = start - distances[i];
      const change = exposures[i] - this.exposures[i];
      sums.weight += weight;
      sums.move += weight * move;
      sums.change += weight * change;
      sums.square += weight * move * move;
      sums.product += weight * move * change;
    });
    const scatter = sums.square - sums.move ** 2 / sums.weight;
    if (scatter > LEAST_NEAR * variance)
      this.slope = (sums.product - (sums.move * sums.change) / sums.weight) / scatter;
  }
}
