/** Vasicek prices bonds with a risk premium pi taken off its drift, which moves the long-run level b to b - pi / a. */
import { UnavailableError } from "../../errors";
import { regression } from "../../math/regression";
import { bondLoading } from "../hullWhite";
import { vasicekCurve } from "./oneFactor";

export type Vasicek = Parameters<typeof vasicekCurve>[0];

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
