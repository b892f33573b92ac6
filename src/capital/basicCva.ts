/** The two CVA charges that need only exposures and maturities: BA-CVA, and the CRR's standardised charge before it. */
import { groupBy, sum } from "../math/arrays";
import { BA_CVA, CRR_STANDARD } from "./rules/cva";

export interface WeightedExposure {
  readonly counterparty: string;
  readonly nettingSet: string;
  readonly riskWeight: number;
  readonly ead: number;
  /** The maturity is in years. */
  readonly maturity: number;
}

export type Relation = keyof typeof BA_CVA.parameters.hedgeCorrelations | "index";

/** Protection bought on one name, or the part of an index that has one risk weight. */
export interface CreditHedge {
  readonly name: string;
  /** Whose risk it hedges. An index has none. */
  readonly counterparty: string;
  readonly relation: Relation;
  readonly riskWeight: number;
  readonly notional: number;
  readonly maturity: number;
}

/** An exposure or a hedge, times its risk weight, maturity and discount factor. */
export type Weighted<T> = T & { readonly discount: number; readonly amount: number };

export interface PartyCharge {
  readonly counterparty: string;
  readonly standalone: number;
  /** What single-name hedges take off, and the square of what they add by being on another name. */
  readonly hedged: number;
  readonly mismatch: number;
}

export interface BasicCharge {
  readonly capital: number;
  /** The charge without the hedges, and with them, before any scalar. */
  readonly unhedged: number;
  readonly hedged: number;
  readonly indexHedges: number;
  readonly exposures: readonly Weighted<WeightedExposure>[];
  readonly hedges: readonly Weighted<CreditHedge>[];
  readonly parties: readonly PartyCharge[];
}

interface Scales extends Record<"rho" | "discountRate", number> {
  readonly alpha: number;
  readonly indexScale: number;
}

/** `imm` says that exposures are from an internal model, and so are discounted already. */
function aggregate(
  given: readonly WeightedExposure[],
  protection: readonly CreditHedge[],
  imm: boolean,
  { rho, discountRate, alpha, indexScale }: Scales,
): Omit<BasicCharge, "capital"> {
  const discountOf = (years: number): number =>
    years === 0 ? 1 : -Math.expm1(-discountRate * years) / (discountRate * years);
  const exposures = given.map(({ counterparty, nettingSet, riskWeight, ead, maturity }) => {
    const discount = imm ? 1 : discountOf(maturity);
    const amount = (riskWeight * maturity * ead * discount) / alpha;
    return { counterparty, nettingSet, riskWeight, ead, maturity, discount, amount };
  });
  const hedges = protection.map((hedge) => {
    const discount = discountOf(hedge.maturity);
    const scale = hedge.relation === "index" ? indexScale : 1;
    return { ...hedge, discount, amount: scale * hedge.riskWeight * hedge.maturity * hedge.notional * discount };
  });
  const keyOf = ({ counterparty }: { counterparty: string }): string => counterparty.toUpperCase();
  const amountOf = ({ amount }: { amount: number }): number => amount;
  const hedgesOf = groupBy(hedges, keyOf);
  const correlation = ({ relation }: CreditHedge): number =>
    relation === "index" ? 0 : BA_CVA.parameters.hedgeCorrelations[relation];

  const parties = [...groupBy(exposures, keyOf)].map(([key, own]): PartyCharge => {
    const bought = hedgesOf.get(key) ?? [];
    // The mismatch is squared hedge by hedge, so one contract on two tickets must not count as two.
    const contracts = groupBy(bought, (h) => `${h.relation} ${h.riskWeight} ${h.maturity} ${h.name.toUpperCase()}`);
    return {
      counterparty: own[0].counterparty,
      standalone: sum(own, amountOf),
      hedged: sum(bought, (hedge) => correlation(hedge) * hedge.amount),
      mismatch: sum(contracts.values(), (same) => (1 - correlation(same[0]) ** 2) * sum(same, amountOf) ** 2),
    };
  });
  const indexHedges = sum(hedges, ({ relation, amount }) => (relation === "index" ? amount : 0));
  const root = (net: (party: PartyCharge) => number, index: number, mismatch: number): number =>
    Math.sqrt((rho * sum(parties, net) - index) ** 2 + (1 - rho ** 2) * sum(parties, (p) => net(p) ** 2) + mismatch);
  const mismatch = sum(parties, (party) => party.mismatch);
  return {
    unhedged: root(({ standalone }) => standalone, 0, 0),
    hedged: root(({ standalone, hedged }) => standalone - hedged, indexHedges, mismatch),
    indexHedges,
    exposures,
    hedges,
    parties,
  };
}

/** Without hedges the full version is the reduced one. */
export function baCva(
  exposures: readonly WeightedExposure[],
  hedges: readonly CreditHedge[],
  imm: boolean,
): BasicCharge & Record<"full" | "reducedCapital", number> {
  const { beta, discountScalar } = BA_CVA.parameters;
  const parts = aggregate(exposures, hedges, imm, BA_CVA.parameters);
  const full = beta * parts.unhedged + (1 - beta) * parts.hedged;
  return { ...parts, full, capital: discountScalar * full, reducedCapital: discountScalar * parts.unhedged };
}

/** This charge's single-name hedges are all direct. */
export function crrStandard(
  exposures: readonly WeightedExposure[],
  hedges: readonly CreditHedge[],
  imm: boolean,
): BasicCharge & { readonly unhedgedCapital: number } {
  const { quantile, leastMaturity } = CRR_STANDARD.parameters;
  const floored = exposures.map((each) =>
    each.maturity < leastMaturity ? { ...each, maturity: leastMaturity } : each,
  );
  const parts = aggregate(floored, hedges, imm, { ...CRR_STANDARD.parameters, alpha: 1, indexScale: 1 });
  return { ...parts, capital: quantile * parts.hedged, unhedgedCapital: quantile * parts.unhedged };
}
