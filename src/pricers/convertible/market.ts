/** What a convertible is priced on. Times are years from the valuation date. */
import type { CreditCurve } from "../../market/creditCurve";
import type { Convertible, CreditTreatment } from "../../products/convertible";
import { inYears, type LogCurve } from "../timeCurves";

export interface ConvertibleMarket extends CreditTreatment {
  readonly spot: number;
  readonly vol: number;
  readonly dividendYield: number;
  readonly riskless: LogCurve;
  /** What the issuer's spread adds to it. */
  readonly credit: LogCurve;
}

/** A bond loses what is not recovered, so its spread is the hazard rate times that share. */
export function issuerSpread(curve: CreditCurve): LogCurve {
  const survival = inYears(curve);
  return (years) => (1 - curve.recovery) * survival(years);
}

/** The forward price of the share over its spot. */
export function shareGrowth({ riskless, dividendYield }: ConvertibleMarket, time: number): number {
  return Math.exp(-riskless(time) - dividendYield * time);
}

/** The value of the coupons and the redemption alone, at the issuer's rate. */
export function bondFloor({ coupons, maturity, redemption }: Convertible, market: ConvertibleMarket): number {
  return [...coupons, { time: maturity, amount: redemption }].reduce(
    (total, { time, amount }) => total + amount * Math.exp(market.riskless(time) + market.credit(time)),
    0,
  );
}
