/**
 * The legs of a credit default swap under the ISDA standard model: forward and hazard rates are constant between
 * the nodes of their curves, so each leg integrates exactly. Protection starts at the end of the trade date,
 * premium accrues ACT/360 up to default, and cash settles three business days after the trade.
 */
import { InputError } from "../errors";
import { addBusinessDays, type Calendar } from "../time/calendar";
import { premiumPeriods, type PremiumPeriod } from "../time/cdsDates";
import { isoDate, type Day } from "../time/day";
import { factor, type DecayCurve } from "./decayCurve";
import { DefaultWalk, Stops } from "./defaultWalk";

const SETTLEMENT_LAG = 3;

export interface CdsMarket {
  readonly survival: DecayCurve;
  readonly discounting: DecayCurve;
  readonly recovery: number;
  readonly calendar: Calendar;
}

/** The legs are per unit of notional, valued on the trade date. */
export interface CdsLegs {
  readonly protection: number;
  /** The clean value of paying a coupon of 1: the premium leg, less the accrued that the seller hands back. */
  readonly riskyAnnuity: number;
  /** ACT/360 years from the last coupon date to the day after the trade. */
  readonly accrual: number;
  readonly settlementDate: Day;
}

/** A book values many contracts on each credit curve. */
const pricers = new WeakMap<DecayCurve, CdsPricer>();

export function cdsLegs({ survival, discounting, recovery, calendar }: CdsMarket, maturity: Day): CdsLegs {
  let pricer = pricers.get(survival);
  if (pricer?.discounting !== discounting || pricer.calendar !== calendar) {
    pricer = new CdsPricer(discounting, calendar);
    pricers.set(survival, pricer);
  }
  return pricer.legs(survival, recovery, maturity);
}

export function parSpread(market: CdsMarket, maturity: Day): number {
  const { protection, riskyAnnuity } = cdsLegs(market, maturity);
  return protection / riskyAnnuity;
}

/**
 * Contracts differ only after their last shared coupon, and the trial curves of a bootstrap only after their last shared
 * node. So it keeps each leg's value along the way, and goes on from the last stop that still holds.
 */
export class CdsPricer {
  private readonly walk: DefaultWalk;
  /** A stop after each whole coupon period. */
  private readonly premiums = new Stops();
  /** A stop at each node of either curve. */
  private readonly protections = new Stops();

  constructor(
    readonly discounting: DecayCurve,
    readonly calendar: Calendar,
  ) {
    this.walk = new DefaultWalk(discounting);
  }

  /** `survival` is of the discount curve's date, and log-linear. */
  legs(survival: DecayCurve, recovery: number, maturity: Day): CdsLegs {
    const { discounting, walk, premiums, protections } = this;
    const tradeDate = discounting.asOf;
    if (maturity <= tradeDate) {
      throw new InputError(
        `The CDS has expired: it matured on ${isoDate(maturity)}, and the curves are of ${isoDate(tradeDate)}.`,
      );
    }
    const unchanged = walk.use(survival);
    premiums.forgetAfter(unchanged);
    protections.forgetAfter(unchanged);
    const { periods, settlementDate } = contractDates(tradeDate, maturity, this.calendar);

    const last = periods.length - 1;
    for (let i = premiums.restore(walk, last); i <= last; i++) {
      const { start, end, payDate } = periods[i];
      // Curves are read at the end of a day, so an event at the start of a day takes the day before.
      // The model's accrual at default includes half of the day of default.
      while (walk.day < payDate - 1) walk.step(payDate - 1, start - 1.5);
      walk.payIfAlive(end - start, payDate);
      if (i < last) premiums.keep(walk);
    }
    const premium = walk.value / 360;

    protections.restore(walk, protections.countBefore(maturity));
    for (walk.step(maturity); walk.day < maturity; walk.step(maturity)) protections.keep(walk);
    const accrual = (tradeDate + 1 - periods[0].start) / 360;
    return {
      protection: (1 - recovery) * walk.value,
      riskyAnnuity: premium - accrual * factor(discounting, settlementDate),
      accrual,
      settlementDate,
    };
  }
}

interface ContractDates {
  readonly tradeDate: Day;
  readonly calendar: Calendar;
  readonly periods: readonly PremiumPeriod[];
  readonly settlementDate: Day;
}

/** The latest for each maturity. A book has few maturities, and every step of every bootstrap asks for them. */
const contracts = new Map<Day, ContractDates>();
const MOST_CONTRACTS = 1000;

function contractDates(tradeDate: Day, maturity: Day, calendar: Calendar): ContractDates {
  const known = contracts.get(maturity);
  if (known?.tradeDate === tradeDate && known.calendar === calendar) return known;
  const periods = premiumPeriods(tradeDate + 1, maturity, calendar);
  const dates = { tradeDate, calendar, periods, settlementDate: addBusinessDays(tradeDate, SETTLEMENT_LAG, calendar) };
  if (contracts.size >= MOST_CONTRACTS) contracts.clear();
  contracts.set(maturity, dates);
  return dates;
}
