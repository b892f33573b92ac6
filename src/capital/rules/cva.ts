/** The parameters of the rules for CVA capital. */
import type { Rule } from "./rule";

const BASEL_VERSION = "revision of July 2020";

export const SECTORS = ["1a", "1b", "2", "3", "4", "5", "6", "7", "8"] as const;
/** Sector 8 is that of qualified indices. */
export type Sector = (typeof SECTORS)[number];

const SECTOR_WEIGHTS = {
  "1a": { IG: 0.005, HY: 0.02 },
  "1b": { IG: 0.01, HY: 0.04 },
  2: { IG: 0.05, HY: 0.12 },
  3: { IG: 0.03, HY: 0.07 },
  4: { IG: 0.03, HY: 0.085 },
  5: { IG: 0.02, HY: 0.055 },
  6: { IG: 0.015, HY: 0.05 },
  7: { IG: 0.05, HY: 0.12 },
} as const;

/** Lists by bucket start at bucket 1. A triangle has, for each item, its correlations with those after it. */
export const SA_CVA = {
  title: "SA-CVA, Basel Framework MAR50.27-77",
  version: BASEL_VERSION,
  parameters: {
    mCva: 1,
    hedgingDisallowance: 0.01,
    leastMporDays: 10,
    vegaWeight: 1,
    IR: {
      /** These currencies have tenors, as has the reporting currency. */
      currencies: ["USD", "EUR", "GBP", "AUD", "CAD", "SEK", "JPY"],
      tenors: [1, 2, 5, 10, 30],
      tenorWeights: [0.0111, 0.0093, 0.0074, 0.0074, 0.0074],
      tenorTriangle: [[0.91, 0.72, 0.55, 0.31], [0.87, 0.72, 0.45], [0.91, 0.68], [0.83]],
      inflationWeight: 0.0111,
      otherCurrencyWeight: 0.0158,
      inflationCorrelation: 0.4,
      gamma: 0.5,
    },
    FX: { weight: 0.11, gamma: 0.6 },
    CCS: {
      tenors: [0.5, 1, 3, 5, 10],
      weights: { ...SECTOR_WEIGHTS, 8: { IG: 0.015, HY: 0.05 } },
      correlations: { otherTenor: 0.9, otherQuality: 0.8, related: 0.9, otherName: 0.5, otherIndex: 0.8 },
      gammaTriangle: [
        [0.1, 0.2, 0.25, 0.2, 0.15, 0, 0.45],
        [0.05, 0.15, 0.2, 0.05, 0, 0.45],
        [0.2, 0.25, 0.05, 0, 0.45],
        [0.25, 0.05, 0, 0.45],
        [0.05, 0, 0.45],
        [0, 0.45],
        [0],
      ],
    },
    RCS: {
      // prettier-ignore
      weights: [0.005, 0.01, 0.05, 0.03, 0.03, 0.02, 0.015, 0.02, 0.04, 0.12, 0.07, 0.085, 0.055, 0.05, 0.12, 0.015, 0.05],
      sectorTriangle: [
        [0.75, 0.1, 0.2, 0.25, 0.2, 0.15],
        [0.05, 0.15, 0.2, 0.15, 0.1],
        [0.05, 0.15, 0.2, 0.05],
        [0.2, 0.25, 0.05],
        [0.25, 0.05],
        [0.05],
      ],
      gamma: { otherQuality: 0.5, index: 0.45, indices: 0.75 },
    },
    EQ: {
      weights: [0.55, 0.6, 0.45, 0.55, 0.3, 0.35, 0.4, 0.5, 0.7, 0.5, 0.7, 0.15, 0.25],
      vegaWeights: [0.78, 0.78, 0.78, 0.78, 0.78, 0.78, 0.78, 0.78, 1, 1, 1, 0.78, 1],
      gamma: { names: 0.15, index: 0.45, indices: 0.75 },
    },
    COM: { weights: [0.3, 0.35, 0.6, 0.8, 0.4, 0.45, 0.2, 0.35, 0.25, 0.35, 0.5], gamma: 0.2 },
  },
  unconfirmed: {
    "EQ.vegaWeights.12": "The rule does not list the large-cap buckets. Bucket 12 is taken to be one.",
    leastMporDays: "The floor on the margin period of a simulated agreement was not checked against the text.",
  },
} as const satisfies Rule;

export const BA_CVA = {
  title: "BA-CVA, Basel Framework MAR50.13-26",
  version: BASEL_VERSION,
  parameters: {
    discountScalar: 0.65,
    beta: 0.25,
    rho: 0.5,
    alpha: 1.4,
    discountRate: 0.05,
    indexScale: 0.7,
    hedgeCorrelations: { direct: 1, related: 0.8, sectorRegion: 0.5 },
    weights: SECTOR_WEIGHTS,
  },
  unconfirmed: {},
} as const satisfies Rule;

const CRR_VERSION = "as enacted in 2013, since replaced";

export const CRR_STANDARD = {
  title: "Standardised CVA charge, Regulation (EU) 575/2013 Article 384",
  version: CRR_VERSION,
  parameters: {
    quantile: 2.33,
    rho: 0.5,
    discountRate: 0.05,
    leastMaturity: 1,
    weights: { AAA: 0.007, AA: 0.007, A: 0.008, BBB: 0.01, BB: 0.02, B: 0.03, CCC: 0.1, NR: 0.01, highRisk: 0.03 },
  },
  unconfirmed: {},
} as const satisfies Rule;

export const CRR_ADVANCED = {
  title: "Advanced CVA charge, Regulation (EU) 575/2013 Article 383",
  version: CRR_VERSION,
  parameters: { multiplier: 3, confidence: 0.99, horizonDays: 10, windowDays: 250, presetStress: 0.3 },
  unconfirmed: { presetStress: "It is no part of the rule: it stands in where a history has no period of stress." },
} as const satisfies Rule;
