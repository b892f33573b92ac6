/** A credit default swap under the ISDA standard model. */
import { factor } from "../market/decayCurve";
import { cdsLegs, type CdsMarket } from "../market/isdaModel";
import { Market } from "../market/market";
import type { CdsPosition, CdsTerms } from "../products/cds";
import type { Day } from "../time/day";
import type { Legs } from "./credit/premiums";
import type { OwnPricer, ValueLine } from "./ownPricer";

/** Values to us. Amounts that change hands on entering the trade are positive when we pay them. */
export interface CdsValuation {
  /** The value is clean, on the trade date. */
  readonly mtm: number;
  /** The clean value carried to the settlement date. */
  readonly cleanUpfront: number;
  /** The buyer pays a whole first coupon, and so receives what accrued before the trade. */
  readonly accrued: number;
  /** What is wired: clean upfront plus accrued. */
  readonly cashAmount: number;
  /** The buyer's clean upfront, as a fraction of notional. */
  readonly points: number;
  readonly parSpread: number;
  readonly riskyAnnuity: number;
  readonly accruedDays: number;
  readonly settlementDate: Day;
  readonly maturity: Day;
}

export function valueCds({ side, notional, coupon, maturity }: CdsTerms, market: CdsMarket): CdsValuation {
  const { protection, riskyAnnuity, accrual, settlementDate } = cdsLegs(market, maturity);
  const perUnit = protection - coupon * riskyAnnuity;
  const points = perUnit / factor(market.discounting, settlementDate);
  const cleanUpfront = side * notional * points;
  const accrued = -side * notional * coupon * accrual;
  return {
    mtm: side * notional * perUnit,
    cleanUpfront,
    accrued,
    cashAmount: cleanUpfront + accrued,
    points,
    parSpread: protection / riskyAnnuity,
    riskyAnnuity,
    accruedDays: Math.round(accrual * 360),
    settlementDate,
    maturity,
  };
}

export function cdsLines({ side, notional, coupon, maturity }: CdsTerms, legs: Legs): ValueLine[] {
  return [
    { leg: "protection", payDate: maturity, value: side * notional * legs.protection },
    { leg: "premium", payDate: maturity, value: -side * notional * coupon * legs.riskyAnnuity },
  ];
}

/** The legs of protection on one name of a market, for a unit of notional. */
export function legsOnName(name: string, maturity: Day, market: Market, discountCurve: string): Legs {
  const survival = market.creditCurve(name, () => discountCurve);
  const { recovery, calendar } = survival;
  return cdsLegs({ survival, recovery, calendar, discounting: market.curve(discountCurve) }, maturity);
}

/** A trade's value is clean, as the calculator's is. */
export const CDS_PRICER: OwnPricer<CdsPosition> = {
  lines: (terms, market, discountCurve) =>
    cdsLines(terms, legsOnName(terms.underlying, terms.maturity, market, discountCurve)),
};
