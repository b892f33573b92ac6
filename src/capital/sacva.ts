/** The standardised approach to CVA capital: sensitivities, weighted, and aggregated by bucket and then by class. */
import { groupBy, innerProduct, sum } from "../math/arrays";
import type { Correlation } from "./correlations";
import { acrossBuckets, bucketOf, riskWeight, withinBucket, type CvaRiskFactor } from "./riskFactors";
import { SA_CVA } from "./rules/cva";

const R = SA_CVA.parameters.hedgingDisallowance;

/** A sensitivity is per unit of the factor. CVA is a positive loss and the hedge a value, so the two offset by subtraction. */
export interface Sensitivity extends CvaRiskFactor {
  readonly cva: number;
  readonly hedge: number;
}

export interface BucketCharge {
  readonly bucket: string;
  readonly capital: number;
  readonly weightedSum: number;
  /** The sum, capped at the capital either way. */
  readonly cappedSum: number;
}

export interface ClassCharge extends Pick<CvaRiskFactor, "riskClass" | "measure"> {
  readonly capital: number;
  readonly buckets: readonly BucketCharge[];
  /** Whether the sum under the root was negative, as the rule's correlations allow. It then counts as zero. */
  readonly isFloored: boolean;
}

export interface Charge {
  readonly capital: number;
  readonly classes: readonly ClassCharge[];
  /** The derivative of the capital to each factor's hedge sensitivity. At a kink it is that of one side. */
  readonly slopes: Float64Array;
}

interface Bucket {
  readonly bucket: string;
  /** Positions among the factors. */
  readonly members: readonly number[];
  readonly rho: Correlation;
}

/** The charge on a fixed list of distinct factors, set up once so that it can be found for many hedges. */
export class Sacva {
  readonly weights: readonly number[];
  private readonly classes: readonly { first: CvaRiskFactor; buckets: Bucket[]; gamma: Correlation }[];

  constructor(
    readonly factors: readonly Sensitivity[],
    reporting: string,
    private readonly mCva: number,
  ) {
    this.weights = factors.map((factor) => riskWeight(factor, reporting));
    const byClass = groupBy(factors.keys(), (k) => factors[k].riskClass + factors[k].measure);
    this.classes = [...byClass.values()].map((positions) => {
      const buckets = [...groupBy(positions, (k) => bucketOf(factors[k]))].map(([bucket, members]) => ({
        bucket,
        members,
        rho: withinBucket(members.map((k) => factors[k])),
      }));
      const first = factors[positions[0]];
      return {
        first,
        buckets,
        gamma: acrossBuckets(
          first.riskClass,
          buckets.map(({ bucket }) => bucket),
        ),
      };
    });
  }

  /** `hedges` are the hedges' sensitivities by factor, in place of the factors' own. */
  charge(hedges: ArrayLike<number> = this.factors.map(({ hedge }) => hedge)): Charge {
    const { factors, weights, mCva } = this;
    const slopes = new Float64Array(factors.length);
    const classes = this.classes.map(({ first: { riskClass, measure }, buckets, gamma }): ClassCharge => {
      const parts = buckets.map(({ bucket, members, rho }) => {
        const net = new Float64Array(members.length);
        const hedged = new Float64Array(members.length);
        members.forEach((k, i) => {
          net[i] = weights[k] * (factors[k].cva - hedges[k]);
          hedged[i] = weights[k] * hedges[k];
        });
        const correlated = rho(net);
        const capital = Math.sqrt(Math.max(innerProduct(net, correlated), 0) + R * innerProduct(hedged, hedged));
        const weightedSum = net.reduce((a, b) => a + b, 0);
        const cappedSum = Math.max(-capital, Math.min(weightedSum, capital));
        return { bucket, capital, weightedSum, cappedSum, members, hedged, correlated };
      });
      const sums = new Float64Array(parts.map(({ cappedSum }) => cappedSum));
      const others = gamma(sums).map((value, b) => value - sums[b]);
      const square = sum(parts, ({ capital }) => capital ** 2) + innerProduct(sums, others);
      const root = Math.sqrt(Math.max(square, 0));

      for (const [b, { capital, weightedSum, cappedSum, members, hedged, correlated }] of parts.entries()) {
        if (root === 0) break;
        members.forEach((k, i) => {
          const ofHalfSquare = R * hedged[i] - correlated[i];
          const ofSum = cappedSum === weightedSum ? -1 : (Math.sign(weightedSum) * ofHalfSquare) / capital;
          slopes[k] = capital === 0 ? 0 : (mCva * weights[k] * (ofHalfSquare + others[b] * ofSum)) / root;
        });
      }
      return { riskClass, measure, capital: mCva * root, buckets: parts, isFloored: square < 0 };
    });
    return { capital: sum(classes, ({ capital }) => capital), classes, slopes };
  }
}
