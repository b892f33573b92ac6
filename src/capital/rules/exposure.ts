/** The parameters of the rules for exposure at default and initial margin. */
import { ADD_ON_FACTORS, UNNETTED_SHARE } from "../../exposure/analytic/addOn";
import type { Rule } from "./rule";

export interface Supervisory {
  readonly factor: number;
  /** The correlation is with the systematic factor of the hedging set. */
  readonly correlation?: number;
  readonly volatility: number;
}

const singleName = (factor: number): Supervisory => ({ factor, correlation: 0.5, volatility: 1 });
const creditIndex = (factor: number): Supervisory => ({ factor, correlation: 0.8, volatility: 0.8 });
const COMMODITY: Supervisory = { factor: 0.18, correlation: 0.4, volatility: 0.7 };

/** The parameters, by asset class and subclass. */
const SUPERVISORY: Readonly<Record<"IR" | "FX" | "CREDIT" | "EQUITY" | "COMMODITY", Record<string, Supervisory>>> = {
  IR: { ALL: { factor: 0.005, volatility: 0.5 } },
  FX: { ALL: { factor: 0.04, volatility: 0.15 } },
  CREDIT: {
    AAA: singleName(0.0038),
    AA: singleName(0.0038),
    A: singleName(0.0042),
    BBB: singleName(0.0054),
    BB: singleName(0.0106),
    B: singleName(0.016),
    CCC: singleName(0.06),
    IG: creditIndex(0.0038),
    SG: creditIndex(0.0106),
  },
  EQUITY: {
    SINGLE: { factor: 0.32, correlation: 0.5, volatility: 1.2 },
    INDEX: { factor: 0.2, correlation: 0.8, volatility: 0.75 },
  },
  COMMODITY: {
    ELECTRICITY: { factor: 0.4, correlation: 0.4, volatility: 1.5 },
    OIL_GAS: COMMODITY,
    METALS: COMMODITY,
    AGRICULTURAL: COMMODITY,
    OTHER: COMMODITY,
  },
};

export type AssetClass = keyof typeof SUPERVISORY;
export const ASSET_CLASSES = Object.keys(SUPERVISORY) as readonly AssetClass[];

export const SA_CCR = {
  title: "SA-CCR, Basel Framework CRE52",
  version: "standard of March 2014 with its FAQs",
  parameters: {
    alpha: 1.4,
    multiplierFloor: 0.05,
    durationRate: 0.05,
    daysPerYear: 250,
    leastDays: 10,
    marginedScale: 1.5,
    /** The floor of the margin period is `base` plus the days between calls. */
    mporDays: { base: 9, illiquid: 20, aboveTrades: 5000 },
    rateBuckets: { years: [1, 5], adjacent: 0.7, apart: 0.3 },
    kindScale: { plain: 1, basis: 0.5, volatility: 5 },
    supervisory: SUPERVISORY,
  },
  unconfirmed: {
    "mporDays.illiquid": "With calls less often than daily, the larger of the two floors is taken; the rule is silent.",
  },
} as const satisfies Rule;

export const CEM = {
  title: "Current exposure method, Basel II annex 4",
  version: "June 2006",
  parameters: { years: [1, 5], unnettedShare: UNNETTED_SHARE, factors: ADD_ON_FACTORS },
  unconfirmed: {
    "factors.credit": "Paragraph 707 was not checked against its text.",
    "factors.qualifyingCredit":
      "Paragraph 707 was not checked against its text. Investment grade counts as qualifying.",
  },
} as const satisfies Rule;

export const IM_SCHEDULE = {
  title: "Standardised initial margin schedule, BCBS-IOSCO appendix A",
  version: "March 2015",
  parameters: {
    years: [2, 5],
    unnettedShare: UNNETTED_SHARE,
    factors: {
      rates: [0.01, 0.02, 0.04],
      credit: [0.02, 0.05, 0.1],
      fx: [0.06, 0.06, 0.06],
      other: [0.15, 0.15, 0.15],
    },
  },
  unconfirmed: { years: "The schedule's bands share their ends. A maturity on one goes in the shorter band." },
} as const satisfies Rule;
