import { InputError } from "../errors";
import { fixingDate, type IndexHistory } from "../market/fixings";
import { Market } from "../market/market";
import { legPeriods } from "../market/periods";
import { fixedPart, type Coupon } from "./legs";
import type { ResolvedSwap, SwapPosition, SwapTerms } from "./swap";
import { couponParts, type TradeParts } from "./tradeParts";

/**
 * The market's FRA settles when its period starts. The buyer (side +1) then receives N tau (L - K) / (1 + tau L),
 * which is N (1 - (1 + tau K) / G) for the index's growth G = 1 + tau L.
 */
export function resolveFra(terms: SwapTerms, history: IndexHistory): ResolvedSwap {
  const { index, asOf } = history;
  if (!index.tenor) {
    throw new InputError(`An FRA settles before ${index.name} is known for its period. Enter it as a one-period swap.`);
  }
  if (terms.conventions.floatDayCount !== index.dayCount || terms.conventions.paymentLag !== 0) {
    throw new InputError(
      `An FRA accrues ${index.dayCount} and has no payment lag. For other terms, enter a one-period swap.`,
    );
  }
  const [period] = legPeriods("float", terms.start, terms.end, { ...terms.conventions, floatFrequency: "once" });
  const { start, end, accrual } = period;
  if (start <= asOf) return { flows: [], lastPayDate: start };

  const notional = terms.side * terms.notional;
  const amount = -notional * (1 + (terms.fixedRate - (terms.spread ?? 0)) * accrual);
  const known = fixedPart(terms, history, period, 0);
  const common = {
    ...period,
    leg: "settlement",
    payDate: start,
    notional,
    fixingDate: fixingDate(index, start),
  } as const;
  const flow: Coupon =
    known.until >= end
      ? { ...common, status: "fixed", fixed: notional + amount / known.growth }
      : {
          ...common,
          status: "projected",
          fixed: notional,
          floating: { start, end, fixingDate: common.fixingDate, power: -1, amount },
        };
  return { flows: [flow], lastPayDate: start };
}

export function fraParts(terms: SwapPosition, market: Market): TradeParts {
  const { flows, lastPayDate } = resolveFra(terms, market.history(terms.index));
  return couponParts(terms.index, market, flows, lastPayDate);
}
