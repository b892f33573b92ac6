/**
 * Merton (1974): a firm's assets are lognormal, its debt is one payment, and it defaults if the assets fall short of that
 * payment when it is due. Its equity is then a call on the assets. Probabilities are risk-neutral.
 */
import { UnavailableError } from "../../errors";
import { millsRatio, normalCdf } from "../../math/normal";
import { black } from "../../math/optionFormulas";
import { findRoot } from "../../math/solvers";

/** A value with its lognormal volatility: of a firm's assets, or of its equity. */
export interface VolatileValue {
  readonly value: number;
  readonly vol: number;
}

export interface Debt {
  readonly face: number;
  readonly years: number;
  /** The rate is continuous. */
  readonly rate: number;
}

export interface MertonValues {
  readonly equity: number;
  readonly equityVol: number;
  readonly debtValue: number;
  readonly defaultProbability: number;
  readonly distanceToDefault: number;
  /** The debt's continuous yield over the rate. */
  readonly spread: number;
  /** The expected assets on default, as a share of the face. */
  readonly impliedRecovery: number;
}

const riskFreeValue = ({ face, years, rate }: Debt): number => face * Math.exp(-rate * years);

/** The distance to default is d2 of Black's formula. */
function distanceToDefault({ value, vol }: VolatileValue, debt: Debt): number {
  const deviation = vol * Math.sqrt(debt.years);
  return Math.log(value / riskFreeValue(debt)) / deviation - deviation / 2;
}

export function mertonValues(assets: VolatileValue, debt: Debt): MertonValues {
  const strike = riskFreeValue(debt);
  const deviation = assets.vol * Math.sqrt(debt.years);
  const d2 = distanceToDefault(assets, debt);
  const d1 = d2 + deviation;
  const recovered = assets.value * normalCdf(-d1);
  const debtValue = recovered + strike * normalCdf(d2);
  const loss = black(-1, assets.value, strike, deviation).value / strike;
  const equity = black(1, assets.value, strike, deviation).value;
  // Far from the money, these ratios of vanishing probabilities are taken as ratios of Mills ratios.
  const leverage = d1 < -5 ? 1 / (1 - millsRatio(-d2) / millsRatio(-d1)) : (assets.value * normalCdf(d1)) / equity;
  return {
    equity,
    equityVol: leverage * assets.vol,
    debtValue,
    defaultProbability: normalCdf(-d2),
    distanceToDefault: d2,
    spread: -(loss < 0.5 ? Math.log1p(-loss) : Math.log(debtValue / strike)) / debt.years,
    impliedRecovery: d2 > 0 ? millsRatio(d1) / millsRatio(d2) : recovered / (strike * normalCdf(-d2)),
  };
}

/**
 * The assets behind an equity's value E and volatility. With K the debt's risk-free value, the two equations give
 * A N(d1) = E + K N(d2) and an asset volatility of E vol / (E + K N(d2)), which leaves one equation, in d2.
 */
export function assetsFromEquity(equity: VolatileValue, debt: Debt): VolatileValue {
  const strike = riskFreeValue(debt);
  const assetsAt = (d2: number): VolatileValue => {
    const exposed = equity.value + strike * normalCdf(d2);
    const vol = (equity.vol * equity.value) / exposed;
    return { value: exposed / normalCdf(d2 + vol * Math.sqrt(debt.years)), vol };
  };
  const d2 = findRoot((d) => distanceToDefault(assetsAt(d), debt) - d, 0, 1, [-35, 1e9]);
  const assets = d2 === undefined ? undefined : assetsAt(d2);
  if (assets && Math.abs(mertonValues(assets, debt).equity / equity.value - 1) < 1e-6) return assets;
  throw new UnavailableError(
    "No assets give this equity and equityVol. Check that equity and debt are in the same units, both in total or both per share.",
  );
}

/**
 * The model has default at maturity only, so a curve needs a convention: the probability by each time is that of the same
 * debt falling due then. Before maturity it is capped at the model's own, which the curve therefore keeps.
 */
export function mertonDefaultBy(assets: VolatileValue, debt: Debt): (years: number) => number {
  const dueAt = (years: number): number => normalCdf(-distanceToDefault(assets, { ...debt, years }));
  return (years) => (years < debt.years ? Math.min(dueAt(years), dueAt(debt.years)) : dueAt(years));
}
