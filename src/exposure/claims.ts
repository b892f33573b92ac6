/** Flows as the model sees them: present values, each with its slope to the rate factor. */
import { add, exp, mul, sub, valueOf, type Real } from "../math/real";
import { Loadings } from "../models/unitLaw";
import type { IndexGrowth, Strip } from "../products/flows";
import { yearsBetween, type Day } from "../time/day";
import { Inputs } from "./inputs";

/** The fixed or the floating part of a flow, at its present value in its own currency. */
export interface FlowPart {
  readonly payDate: Day;
  readonly value: Real;
  readonly growth?: IndexGrowth;
}

/** The slope of the logarithm of a growth that has yet to start, to x on `date`. */
export function growthSlope(loadings: Loadings, { start, end, power }: IndexGrowth, date: Day): Real {
  return mul(power, sub(loadings.loading(end - date), loadings.loading(start - date)));
}

/** The slope of the logarithm of a claim that has yet to fix, to x on `date`. */
export function claimSlope(loadings: Loadings, { payDate, growth }: Omit<FlowPart, "value">, date: Day): Real {
  return sub(growth ? growthSlope(loadings, growth, date) : 0, loadings.loading(payDate - date));
}

/** With `sized`, each flow is a netted one, and its amount is read as a size. */
export function partsOfStrip(strip: Strip, inputs: Inputs, sized = false): FlowPart[] {
  const { discountCurve, projectionCurve = discountCurve, zSpread = 0 } = strip;
  const discount = inputs.curve(discountCurve);
  const project = inputs.curve(projectionCurve);
  const claims: FlowPart[] = [];
  for (const flow of strip.flows) {
    const { payDate, fixed, floating } = flow;
    const logDiscount = sub(discount(payDate), zSpread * yearsBetween(inputs.market.asOf, payDate));
    const size = (amount: number): Real => (sized ? inputs.size(flow, amount) : amount);
    if (!(sized && floating) && size(fixed) !== 0)
      claims.push({ payDate, value: mul(size(fixed), exp(logDiscount)), growth: undefined });
    if (floating && size(floating.amount) !== 0) {
      const grown = mul(floating.power, sub(project(floating.start), project(floating.end)));
      claims.push({ payDate, value: mul(size(floating.amount), exp(add(logDiscount, grown))), growth: floating });
    }
  }
  return claims;
}

export function presentValueOf(claims: readonly FlowPart[]): number {
  return claims.reduce((total, { value }) => total + valueOf(value), 0);
}
