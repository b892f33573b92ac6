/** Solvency II's standard formula: the counterparty default module, and the aggregation of market risk. */
import { InputError } from "../errors";
import { groupBy, remember, sum } from "../math/arrays";
import { interpolate } from "../math/interpolation";
import { MARKET_RISKS, SOLVENCY, type MarketRisk } from "./rules/solvency";

const RULE = SOLVENCY.parameters;
/** Every pair of distinct probabilities has a term of its own. */
const MOST_PROBABILITIES = 10_000;

export type LgdWeights = Readonly<Record<"value" | "mitigation" | "collateral", number>>;

/** One contract, or one netting set. */
export interface DefaultExposure {
  readonly counterparty: string;
  readonly nettingSet: string;
  readonly value: number;
  readonly riskMitigation: number;
  readonly collateral: number;
  readonly weights: LgdWeights;
  readonly pd: number;
}

export function lossGivenDefault({ value, riskMitigation, collateral, weights }: DefaultExposure): number {
  return Math.max(weights.value * (value + weights.mitigation * riskMitigation) - weights.collateral * collateral, 0);
}

export function unratedInsurerPd(solvencyRatio: number): number {
  const { solvencyRatios, pds } = RULE.unratedInsurer;
  return interpolate(solvencyRatios, (i) => pds[i], solvencyRatio);
}

export interface SingleName {
  readonly counterparty: string;
  readonly lgd: number;
  readonly pd: number;
}

export interface DefaultScr extends Record<"scr" | "type1" | "sigma" | "vInter" | "vIntra" | "totalLgd", number> {
  /** The multiple is of sigma. There is none if the charge is the whole of the LGD. */
  readonly multiple?: number;
  readonly names: readonly SingleName[];
}

function singleName(exposures: readonly DefaultExposure[]): SingleName {
  const { counterparty, pd } = exposures[0];
  const lgd = sum(exposures, lossGivenDefault);
  // As a mean of differences, so that equal probabilities stay exactly equal.
  const excess = lgd === 0 ? 0 : sum(exposures, (each) => (each.pd - pd) * lossGivenDefault(each)) / lgd;
  return { counterparty, lgd, pd: pd + excess };
}

/** The sum is over all ordered pairs of probabilities, each with itself too. */
function varianceBetween(names: readonly SingleName[]): number {
  const totals = new Map<number, { lgd: number }>();
  for (const { pd, lgd } of names) if (pd > 0 && lgd > 0) remember(totals, pd, () => ({ lgd: 0 })).lgd += lgd;
  if (totals.size > MOST_PROBABILITIES) {
    throw new InputError(
      `The counterparties have ${totals.size} different default probabilities, and the limit is ${MOST_PROBABILITIES}. Round them, or give ratings.`,
    );
  }
  const pds = Float64Array.from(totals.keys());
  const sizes = Float64Array.from(totals, ([pd, { lgd }]) => pd * (1 - pd) * lgd);
  let variance = 0;
  for (let j = 0; j < pds.length; j++) {
    for (let k = 0; k <= j; k++)
      variance += ((k === j ? 1 : 2) * sizes[j] * sizes[k]) / (1.25 * (pds[j] + pds[k]) - pds[j] * pds[k]);
  }
  return variance;
}

const combine = (a: number, b: number, correlation: number): number =>
  Math.sqrt(a * a + 2 * correlation * a * b + b * b);

/** The exposures are of type 1. `type2` is the charge on the others. */
export function defaultScr(exposures: readonly DefaultExposure[], type2 = 0): DefaultScr {
  const names = [...groupBy(exposures, ({ counterparty }) => counterparty.toUpperCase()).values()].map(singleName);
  const vInter = varianceBetween(names);
  const vIntra = sum(names, ({ pd, lgd }) => ((1.5 * pd * (1 - pd)) / (2.5 - pd)) * lgd ** 2);
  const sigma = Math.sqrt(vInter + vIntra);
  const totalLgd = sum(names, ({ lgd }) => lgd);
  const multiple = RULE.type1.multiples.find((_, i) => sigma <= RULE.type1.shares[i] * totalLgd);
  const type1 = multiple === undefined ? totalLgd : multiple * sigma;
  const scr = combine(type1, type2, RULE.correlations.defaultTypes);
  return { scr, type1, sigma, vInter, vIntra, totalLgd, multiple, names };
}

/** The loss of own funds under each shock. A gain is negative. */
export type MarketLosses = Readonly<Record<Exclude<MarketRisk, "rate"> | "rateUp" | "rateDown", number>>;

export interface MarketScr {
  readonly scr: number;
  readonly charges: Readonly<Record<MarketRisk, number>>;
  /** The shock to rates that binds. */
  readonly shock: "up" | "down";
}

export function marketScr(losses: MarketLosses): MarketScr {
  const shock = losses.rateUp > losses.rateDown ? "up" : "down";
  const all = { ...losses, rate: Math.max(losses.rateUp, losses.rateDown) };
  const charges = Object.fromEntries(
    MARKET_RISKS.map((risk) => [risk, Math.max(all[risk], 0)]),
  ) as MarketScr["charges"];
  const { rate, equity, property, spread, currency } = charges;
  const rho = RULE.correlations;
  const cross =
    rho.rate[shock] * rate * (equity + property + spread) +
    rho.equityProperty * equity * property +
    rho.equitySpread * equity * spread +
    rho.propertySpread * property * spread +
    rho.currency * currency * (rate + equity + property + spread);
  return { scr: Math.sqrt(sum(MARKET_RISKS, (risk) => charges[risk] ** 2) + 2 * cross), charges, shock };
}

/** The two modules together, as in the basic SCR. */
export function marketAndDefault(market: number, counterparty: number): number {
  return combine(market, counterparty, RULE.correlations.marketAndDefault);
}
