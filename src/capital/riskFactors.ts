/** The risk factors of SA-CVA, with their weights and correlations. */
import { fromLikenesses, inTriangle, likeness, pairwise, product, uniform, type Correlation } from "./correlations";
import { SA_CVA, type Sector } from "./rules/cva";
import type { Quality } from "./rules/rule";

const RULE = SA_CVA.parameters;

/** Rates, exchange rates, counterparty and reference credit spreads, equity and commodity. */
export const RISK_CLASSES = ["IR", "FX", "CCS", "RCS", "EQ", "COM"] as const;
export type CvaRiskClass = (typeof RISK_CLASSES)[number];

export interface CvaRiskFactor {
  readonly riskClass: CvaRiskClass;
  readonly measure: "delta" | "vega";
  /** A currency, a sector or a number. */
  readonly bucket: string;
  /** A tenor such as 5Y; CURVE, RATES or INFLATION; or nothing, in a bucket that is one factor. */
  readonly factor: string;
  /** The party is that of a counterparty spread. Names of one group are legally related, or series of one index. */
  readonly party?: { readonly name: string; readonly group: string; readonly quality: Quality };
}

export const tenorLabel = (years: number): string => `${years}Y`;
const RATE_TENORS = RULE.IR.tenors.map(tenorLabel);

/** Whether a currency's curve has a factor for each tenor, and not just one for all of it. */
export function hasTenors(currency: string, reporting: string): boolean {
  return currency === reporting || RULE.IR.currencies.some((each) => each === currency);
}

/** A factor's name, such as "IR EUR 5Y", "CCS Acme 1Y" or "FX USD vega". Covariances and histories go by it. */
export function factorLabel({ riskClass, measure, bucket, factor, party }: CvaRiskFactor): string {
  const words = [riskClass, party?.name ?? bucket, factor === "RATES" ? "" : factor, measure === "vega" ? measure : ""];
  return words.filter((word) => word !== "").join(" ");
}

/** Rates and spreads move by a difference, and everything else by a ratio. */
export function movesAbsolutely({ riskClass, measure }: CvaRiskFactor): boolean {
  return measure === "delta" && ["IR", "CCS", "RCS"].includes(riskClass);
}

export function riskWeight({ riskClass, measure, bucket, factor, party }: CvaRiskFactor, reporting: string): number {
  const position = Number(bucket) - 1;
  if (measure === "vega") return riskClass === "EQ" ? RULE.EQ.vegaWeights[position] : RULE.vegaWeight;
  switch (riskClass) {
    case "IR":
      if (!hasTenors(bucket, reporting)) return RULE.IR.otherCurrencyWeight;
      return factor === "INFLATION" ? RULE.IR.inflationWeight : RULE.IR.tenorWeights[RATE_TENORS.indexOf(factor)];
    case "FX":
      return RULE.FX.weight;
    case "CCS":
      return RULE.CCS.weights[bucket as Sector][party?.quality ?? "HY"];
    default:
      return RULE[riskClass].weights[position];
  }
}

/** Sectors 1a and 1b are one bucket. */
export function bucketOf({ riskClass, bucket }: CvaRiskFactor): string {
  return riskClass === "CCS" ? bucket.charAt(0) : bucket;
}

/** The product of a correlation by tenor, one by name and one by quality. */
function spreadCorrelation(factors: readonly CvaRiskFactor[]): Correlation {
  const { otherTenor, otherQuality, related, otherName, otherIndex } = RULE.CCS.correlations;
  const unrelated = factors[0].bucket === "8" ? otherIndex : otherName;
  const all = likeness(factors, 1, () => 0);
  const byTenor = [{ ...all, weight: otherTenor }, likeness(factors, 1 - otherTenor, ({ factor }) => factor)];
  const byQuality = [{ ...all, weight: otherQuality }, likeness(factors, 1 - otherQuality, (f) => f.party?.quality)];
  const byName = [
    { ...all, weight: unrelated },
    likeness(factors, related - unrelated, ({ party }) => party?.group.toUpperCase()),
    likeness(factors, 1 - related, ({ party }) => party?.name.toUpperCase()),
  ];
  return fromLikenesses(product(byName, product(byTenor, byQuality)));
}

/** The correlation among the distinct factors of one bucket. */
export function withinBucket(factors: readonly CvaRiskFactor[]): Correlation {
  if (factors[0].riskClass === "CCS") return spreadCorrelation(factors);
  return pairwise(
    factors.map(({ factor }) => RATE_TENORS.indexOf(factor)),
    (a, b) => (a < 0 || b < 0 ? RULE.IR.inflationCorrelation : inTriangle(RULE.IR.tenorTriangle, a, b)),
  );
}

/** The buckets up to `other` - 1 hold names, and those after it indices. `other` is correlated with none. */
function gammaOf(
  other: number,
  names: (a: number, b: number) => number,
  { index, indices }: Record<"index" | "indices", number> = { index: 0, indices: 0 },
): (a: number, b: number) => number {
  return (a, b) => {
    if (a === other || b === other) return 0;
    if (Math.min(a, b) > other) return indices;
    return Math.max(a, b) > other ? index : names(a, b);
  };
}

/** Buckets 1 to 7 are the sectors at investment grade, and 8 to 14 the same below it. */
function referenceGamma(a: number, b: number): number {
  const bySector = inTriangle(RULE.RCS.sectorTriangle, (a - 1) % 7, (b - 1) % 7);
  return a <= 7 === b <= 7 ? bySector : bySector * RULE.RCS.gamma.otherQuality;
}

const GAMMAS = {
  CCS: (a: number, b: number): number => inTriangle(RULE.CCS.gammaTriangle, a - 1, b - 1),
  RCS: gammaOf(15, referenceGamma, RULE.RCS.gamma),
  EQ: gammaOf(11, () => RULE.EQ.gamma.names, RULE.EQ.gamma),
  COM: gammaOf(11, () => RULE.COM.gamma),
};

export function acrossBuckets(riskClass: CvaRiskClass, buckets: readonly string[]): Correlation {
  return riskClass === "IR" || riskClass === "FX"
    ? uniform(RULE[riskClass].gamma)
    : pairwise(buckets.map(Number), GAMMAS[riskClass]);
}
