/**
 * Vasicek, dr = a (b - r) dt + sigma dW, fitted to a history. Over a step of delta years it is exactly the regression
 * r' = c + rho r + noise, with rho = exp(-a delta), c = b (1 - rho), and a noise variance of sigma^2 (1 - rho^2) / 2a.
 * Bonds are priced with a risk premium pi taken off the drift, which moves the long-run level to b - pi / a.
 */
import { UnavailableError } from "../../errors";
import { sum } from "../../math/arrays";
import { regression, type Regression } from "../../math/regression";
import { bondLoading } from "../hullWhite";
import { vasicekCurve } from "../rates/oneFactor";

export type Vasicek = Parameters<typeof vasicekCurve>[0];

export interface HistoryFit {
  readonly meanReversion: number;
  readonly longRun: number;
  readonly sigma: number;
  /** Standard errors, by the delta method. A given mean reversion has none. */
  readonly errors: { readonly meanReversion?: number; readonly longRun: number; readonly sigma: number };
  readonly rho: number;
  readonly rhoError?: number;
  readonly regression: Regression;
}

/** Each of `later` is the rate one step after that of `earlier`. */
export function fitHistory(earlier: Float64Array, later: Float64Array, step: number, given?: number): HistoryFit {
  const count = earlier.length;
  const givenRho = Math.exp(-(given ?? 0) * step);
  const fit =
    given === undefined
      ? regression(later, [earlier])
      : regression(later.map((rate, t) => rate - givenRho * earlier[t]), []); // prettier-ignore
  if (!fit) throw new UnavailableError("history does not move before its last day. Give a longer one.");
  const [constant, rho = givenRho] = fit.coefficients;
  if (given === undefined && !(rho > 0 && rho < 1 - 1e-12)) {
    const reason =
      rho > 0
        ? "drifts away and does not revert to a level. Give a longer history"
        : "keeps no memory from one observation to the next. Give rates, not their changes, or a more frequent history";
    throw new UnavailableError(
      `meanReversion is not identified: the slope of each rate on the one before is ${Number(rho.toPrecision(6))}, and must be between 0 and 1. The rate ${reason}, or set the option meanReversion.`,
    );
  }
  const meanReversion = given ?? -Math.log(rho) / step;
  const pull = -Math.expm1(-meanReversion * step);
  const longRun = constant / pull;
  const sigma = fit.residualError / Math.sqrt(bondLoading(2 * meanReversion, step));

  const rhoError = fit.errors.at(1);
  const mean = sum(earlier, (rate) => rate) / count;
  const sigmaSlope = rho / (pull * (1 + rho)) - 1 / (2 * rho * meanReversion * step);
  const errors = {
    meanReversion: rhoError === undefined ? undefined : rhoError / (rho * step),
    longRun: Math.hypot(fit.residualError / Math.sqrt(count), (longRun - mean) * (rhoError ?? 0)) / pull,
    sigma: sigma * Math.hypot(Math.sqrt(0.5 / fit.degrees), rhoError ? sigmaSlope * rhoError : 0),
  };
  return { meanReversion, longRun, sigma, errors, rho, rhoError, regression: fit };
}

/** The continuous zero rate to so many years. */
export function vasicekYield(model: Vasicek, years: number, riskPremium = 0): number {
  return -vasicekCurve(model).logDiscount(years) / years - riskPremium * premiumLoading(model.meanReversion, years);
}

/** What a unit of risk premium takes off a yield: (1 - B / T) / a. */
export function premiumLoading(a: number, years: number): number {
  const z = a * years;
  if (Math.abs(z) < 1e-3) return years * (1 / 2 - z / 6 + (z * z) / 24 - z ** 3 / 120);
  return (1 - bondLoading(a, years) / years) / a;
}

/** Least squares through the origin, since the model has no intercept, on continuous zero rates. One rate leaves no error. */
export function fitRiskPremium(
  model: Vasicek,
  market: readonly { readonly years: number; readonly zero: number }[],
): { value: number; error?: number } {
  const gaps = market.map(({ years, zero }) => vasicekYield(model, years) - zero);
  const fit = regression(gaps, [market.map(({ years }) => premiumLoading(model.meanReversion, years))], false);
  if (!fit) throw new UnavailableError("curve has no pillar to fit the risk premium to. Lengthen the option horizon.");
  return { value: fit.coefficients[0], error: fit.degrees > 0 ? fit.errors[0] : undefined };
}
