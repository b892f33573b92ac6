/** The premium schedule and the names that the credit products on several names share. Times are years from today. */
import { CDS_CALENDAR } from "../../market/creditCurve";
import { sum } from "../../math/arrays";
import { premiumPeriods } from "../../time/cdsDates";
import { yearsBetween, type Day } from "../../time/day";
import type { LogCurve } from "../timeCurves";

export interface Credit {
  readonly recovery: number;
  readonly survival: LogCurve;
}

export interface PoolName extends Credit {
  /** A share of the pool as it began. */
  readonly weight: number;
}

export interface CreditPool {
  /** The names that have not defaulted. */
  readonly names: readonly PoolName[];
  /** What past defaults have lost and recovered, as shares of the pool as it began. */
  readonly lost: number;
  readonly recovered: number;
}

/** The pool of these names, whose weights may be in any unit. */
export function poolOf(
  names: readonly PoolName[],
  defaults: readonly Pick<PoolName, "weight" | "recovery">[] = [],
): CreditPool {
  const total = sum([...names, ...defaults], ({ weight }) => weight);
  return {
    names: names.map(({ weight, recovery, survival }) => ({ weight: weight / total, recovery, survival })),
    lost: sum(defaults, ({ weight, recovery }) => weight * (1 - recovery)) / total,
    recovered: sum(defaults, ({ weight, recovery }) => weight * recovery) / total,
  };
}

export function defaultsBy({ survival }: Credit, years: number): number {
  return -Math.expm1(survival(years));
}

/** The part of a premium period that is still to run. It is paid at its end. */
export interface Premium {
  readonly start: number;
  readonly end: number;
  readonly accrual: number;
}

export interface Schedule {
  readonly periods: readonly Premium[];
  /** What the running period has accrued already. It is paid in full, and a clean value leaves it out. */
  readonly accrued: number;
  readonly discounting: LogCurve;
}

/** Equal periods back from maturity, each of which accrues its length. */
export function evenSchedule(years: number, perYear: number, discounting: LogCurve): Schedule {
  const count = Math.max(Math.ceil(years * perYear - 1e-9), 1);
  const periods = Array.from({ length: count }, (_, i) => {
    const start = i === 0 ? 0 : years - (count - i) / perYear;
    const end = years - (count - 1 - i) / perYear;
    return { start, end, accrual: end - start };
  });
  return { periods, accrued: 0, discounting };
}

/** That of a standard CDS: quarterly on the 20th, ACT/360. As there, a period's risk ends the day before its last. */
export function standardSchedule(asOf: Day, maturity: Day, discounting: LogCurve): Schedule {
  const dated = premiumPeriods(asOf + 1, maturity, CDS_CALENDAR);
  const periods = dated.map(({ start, end }) => ({
    start: yearsBetween(asOf, Math.max(start - 1, asOf)),
    end: yearsBetween(asOf, end - 1),
    accrual: (end - Math.max(start, asOf + 1)) / 360,
  }));
  return { periods, accrued: (asOf + 1 - dated[0].start) / 360, discounting };
}

/** Values per unit of notional. */
export interface Legs {
  readonly protection: number;
  /** The clean value of a running spread of 1. */
  readonly riskyAnnuity: number;
}

/** What the wait for the accrued premium costs the seller, who has handed it over at the start. */
export function accruedCarry({ accrued, periods, discounting }: Schedule): number {
  return accrued * Math.expm1(discounting(periods[0].end));
}

export interface DefaultRules {
  /** When in its period a default is taken to be settled. */
  readonly defaultTime: "midpoint" | "end";
  /** The yearly coupon of the reference bond, whose accrued interest joins the holder's claim (Hull and White, 2000). */
  readonly referenceCoupon: number;
}

/** The payment on default. The reference bond is taken to pay its coupon each year, on the anniversary of `maturity`. */
export function lossAt(time: number, maturity: number, recovery: number, referenceCoupon: number): number {
  const sinceCoupon = time - maturity + Math.floor(maturity - time + 1e-9) + 1;
  return Math.max(1 - recovery * (1 + referenceCoupon * sinceCoupon), 0);
}

/** A CDS on one name, period by period, with half a period's premium on default. */
export function singleNameLegs(name: Credit, schedule: Schedule, rules: DefaultRules): Legs {
  const { periods, discounting } = schedule;
  const maturity = periods[periods.length - 1].end;
  let protection = 0;
  let riskyAnnuity = accruedCarry(schedule);
  for (const { start, end, accrual } of periods) {
    const time = rules.defaultTime === "end" ? end : (start + end) / 2;
    const onDefault = Math.exp(discounting(time)) * (defaultsBy(name, end) - defaultsBy(name, start));
    protection += lossAt(time, maturity, name.recovery, rules.referenceCoupon) * onDefault;
    riskyAnnuity += accrual * (Math.exp(discounting(end) + name.survival(end)) + onDefault / 2);
  }
  return { protection, riskyAnnuity };
}

/** The legs of a CDS on each of a pool's names, in proportion to their weights. */
export function indexLegs<N extends { readonly weight: number }>(names: readonly N[], legsOf: (name: N) => Legs): Legs {
  let protection = 0;
  let riskyAnnuity = 0;
  for (const name of names) {
    const legs = legsOf(name);
    protection += name.weight * legs.protection;
    riskyAnnuity += name.weight * legs.riskyAnnuity;
  }
  return { protection, riskyAnnuity };
}
