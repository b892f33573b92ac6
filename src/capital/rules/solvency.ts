import type { Rule } from "./rule";

export const MARKET_RISKS = ["rate", "equity", "property", "spread", "currency", "concentration"] as const;
export type MarketRisk = (typeof MARKET_RISKS)[number];

export const SOLVENCY = {
  title: "Solvency II, Delegated Regulation (EU) 2015/35 Articles 164 and 189-201",
  version: "as enacted in 2015",
  parameters: {
    /** LGD = max(value weight x (value + mitigation weight x risk mitigation) - collateral weight x collateral, 0). */
    lgd: {
      derivative: { value: 0.9, mitigation: 1, collateral: 1 },
      reinsurance: { value: 0.5, mitigation: 0.5, collateral: 1 },
      pledgedReinsurance: { value: 0.9, mitigation: 0.5, collateral: 1 },
      deposit: { value: 1, mitigation: 0, collateral: 0 },
    },
    // prettier-ignore
    pd: {
      AAA: 0.00002, AA: 0.0001, A: 0.0005, BBB: 0.0024, BB: 0.012, B: 0.042, CCC: 0.042,
      NR: 0.042, unratedBank: 0.005, exempt: 0,
    },
    unratedInsurer: {
      solvencyRatios: [0.75, 0.95, 1, 1.22, 1.25, 1.5, 1.75, 1.96],
      pds: [0.042, 0.012, 0.005, 0.0024, 0.002, 0.001, 0.0005, 0.0001],
    },
    /** The charge is a multiple of the deviation of losses, by the share of the total LGD that this is. */
    type1: { shares: [0.07, 0.2], multiples: [3, 5] },
    correlations: {
      defaultTypes: 0.75,
      marketAndDefault: 0.25,
      /** The correlation of rates with equity, property and spread, by the shock to rates that binds. */
      rate: { up: 0, down: 0.5 },
      equityProperty: 0.75,
      equitySpread: 0.75,
      propertySpread: 0.5,
      currency: 0.25,
    },
  },
  unconfirmed: {
    "lgd.derivative":
      "Regulation 2019/981 added other weights for cleared and margined derivatives, which are not built in. Set them by option.",
    "lgd.reinsurance.collateral": "The factor depends on the collateral's standing in insolvency. Set it by option.",
    "lgd.pledgedReinsurance.collateral": "The factor depends on the collateral's standing in insolvency.",
  },
} as const satisfies Rule;
