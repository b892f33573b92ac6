/**
 * The legs of a credit default swap under the ISDA standard model: forward and hazard rates are constant between
 * the nodes of their curves, so each leg integrates exactly. Protection starts at the end of the trade date,
 * premium accrues ACT/360 up to default, and cash settles three business days after the trade.
 */
import { InputError } from "../errors";
import { sortedUnique, sum } from "../math/arrays";
import { addBusinessDays, type Calendar } from "../time/calendar";
import { premiumPeriods } from "../time/cdsDates";
import { isoDate, type Day } from "../time/day";
import { factor, logFactor, type DecayCurve } from "./decayCurve";

const SETTLEMENT_LAG = 3;

export interface CdsMarket {
  readonly survival: DecayCurve;
  readonly discounting: DecayCurve;
  readonly recovery: number;
  readonly calendar: Calendar;
}

/** Per unit of notional, valued on the trade date. */
export interface CdsLegs {
  readonly protection: number;
  /** The clean value of paying a coupon of 1: the premium leg, less the accrued that the seller hands back. */
  readonly riskyAnnuity: number;
  /** ACT/360 years from the last coupon date to the day after the trade. */
  readonly accrual: number;
  readonly settlementDate: Day;
}

export function cdsLegs(market: CdsMarket, maturity: Day): CdsLegs {
  const { survival, discounting, calendar } = market;
  const tradeDate = discounting.asOf;
  if (maturity <= tradeDate) {
    throw new InputError(
      `The CDS has expired: it matured on ${isoDate(maturity)}, and the curves are of ${isoDate(tradeDate)}.`,
    );
  }
  const nodes = sortedUnique([...survival.dates, ...discounting.dates]);
  const periods = premiumPeriods(tradeDate + 1, maturity, calendar);

  // Curves are read at the end of a day, so an event at the start of a day takes the day before.
  const premium = sum(periods, ({ start, end, payDate }) => {
    const coupon = (end - start) * factor(discounting, payDate) * factor(survival, payDate - 1);
    const onDefault = defaultPayments(market, nodes, Math.max(start - 1, tradeDate), payDate - 1);
    // The model's accrual at default includes half of the day of default.
    return (coupon + onDefault.days + (Math.max(start - 1, tradeDate) - (start - 1) + 0.5) * onDefault.unit) / 360;
  });
  const accrual = (tradeDate + 1 - periods[0].start) / 360;
  const settlementDate = addBusinessDays(tradeDate, SETTLEMENT_LAG, calendar);
  return {
    protection: (1 - market.recovery) * defaultPayments(market, nodes, tradeDate, maturity).unit,
    riskyAnnuity: premium - accrual * factor(discounting, settlementDate),
    accrual,
    settlementDate,
  };
}

export function parSpread(market: CdsMarket, maturity: Day): number {
  const { protection, riskyAnnuity } = cdsLegs(market, maturity);
  return protection / riskyAnnuity;
}

/** The value of being paid, on a default between `from` and `to`, one `unit`, and the number of `days` since `from`. */
function defaultPayments(
  { survival, discounting }: CdsMarket,
  nodes: readonly Day[],
  from: Day,
  to: Day,
): { unit: number; days: number } {
  let unit = 0;
  let days = 0;
  let start = from;
  for (const end of [...nodes.filter((node) => node > from && node < to), to]) {
    const hazard = logFactor(survival, start) - logFactor(survival, end);
    const z = hazard + logFactor(discounting, start) - logFactor(discounting, end);
    const weight = hazard * factor(survival, start) * factor(discounting, start);
    // The integrals of exp(-z u) and u exp(-z u) over [0, 1]; the second cancels for small z.
    const level = z === 0 ? 1 : -Math.expm1(-z) / z;
    const slope = Math.abs(z) < 1e-4 ? 1 / 2 - z / 3 + (z * z) / 8 : (level - Math.exp(-z)) / z;
    unit += weight * level;
    days += weight * ((start - from) * level + (end - start) * slope);
    start = end;
  }
  return { unit, days };
}
