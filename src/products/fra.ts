import { fixingDate } from "../market/fixings";
import { legPeriods } from "../market/periods";
import type { CurvePair } from "../market/rateCurve";
import { yearFraction } from "../time/dayCount";
import { InputError } from "../errors";
import type { Day } from "../time/day";
import { indexGrowth, type Flow, type FlowStrip } from "./flows";
import { fixedPart, type SwapTerms } from "./swap";

/**
 * The market's FRA settles when its period starts. The buyer (side +1) then receives N tau (L - K) / (1 + tau L),
 * which is N (1 - (1 + tau K) / G) for the index's growth G = 1 + tau L.
 */
export function resolveFra(terms: SwapTerms, curves: CurvePair): FlowStrip & { readonly lastPayDate: Day } {
  const { projection, discounting } = curves;
  const { index } = projection;
  if (!index.tenor) {
    throw new InputError(`An FRA settles before ${index.name} is known for its period. Enter it as a one-period swap.`);
  }
  if (terms.conventions.floatDayCount !== index.dayCount || terms.conventions.paymentLag !== 0) {
    throw new InputError(
      `An FRA accrues ${index.dayCount} and has no payment lag. For other terms, enter a one-period swap.`,
    );
  }
  const [period] = legPeriods("float", terms.start, terms.end, { ...terms.conventions, floatFrequency: "once" });
  const { start, end } = period;
  if (start <= projection.asOf) return { flows: [], discounting, lastPayDate: start };

  const notional = terms.side * terms.notional;
  const amount = -notional * (1 + (terms.fixedRate - (terms.spread ?? 0)) * yearFraction(start, end, index.dayCount));
  const known = fixedPart(terms, projection, period, 0);
  const flow: Flow =
    known.until >= end
      ? { payDate: start, fixed: notional + amount / known.growth }
      : {
          payDate: start,
          fixed: notional,
          floating: { amount, power: -1, ...indexGrowth(curves, start, end, fixingDate(index, start)) },
        };
  return { flows: [flow], discounting, lastPayDate: start };
}
