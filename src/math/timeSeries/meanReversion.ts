/**
 * Vasicek, dr = a (b - r) dt + sigma dW, fitted to a history. Over a step of delta years it is exactly the regression
 * r' = c + rho r + noise, with rho = exp(-a delta), c = b (1 - rho), and a noise variance of sigma^2 (1 - rho^2) / 2a.
 */
import { UnavailableError } from "../../errors";
import { sum } from "../arrays";
import { regression, type Regression } from "../regression";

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
  const sigma = fit.residualError * Math.sqrt((2 * meanReversion) / (pull * (1 + rho)));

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
