/** The inner loop of every CDS value and credit bootstrap. It is changed in place, so that it makes no garbage. */
import type { Day } from "../time/day";
import { decayCurve, logFactor, type DecayCurve } from "./decayCurve";

/** Up to this, ten terms of a series give exp and its integrals to rounding, sooner than exp and without cancellation. */
const SMALL = 0.1;

/** The integral of (1 - u) exp(-z u) over [0, 1], which is (exp(-z) - 1 + z) / z^2. */
function remainder(z: number): number {
  if (Math.abs(z) > SMALL) return (Math.expm1(-z) + z) / (z * z);
  const tail = 1 / 5040 - z * (1 / 40320 - z * (1 / 362880 - z * (1 / 3628800 - z / 39916800)));
  return 1 / 2 - z * (1 / 6 - z * (1 / 24 - z * (1 / 120 - z * (1 / 720 - z * tail))));
}

/** Walks from the curves' date through the nodes of both, and adds up the value of what is paid on the way. */
export class DefaultWalk {
  day: Day;
  logDiscount = 0;
  /** Survival times discount factor. */
  weight = 1;
  value = 0;
  private readonly discounting: DecayCurve;
  /** A copy of the survival curve's nodes. */
  private readonly dates: Day[] = [];
  private readonly logs: number[] = [];
  /** The first node of each curve after `day`, or one before that. */
  private survivalNode = 1;
  private discountNode = 1;

  constructor({ asOf, dates, logs, interpolation }: DecayCurve) {
    this.day = asOf;
    this.discounting = decayCurve(dates, logs, interpolation);
  }

  /** Takes a log-linear survival curve, and returns the last day up to which it is the same as the one before. */
  use({ dates, logs }: DecayCurve): Day {
    let same = 0;
    const known = Math.min(dates.length, this.dates.length);
    while (same < known && dates[same] === this.dates[same] && logs[same] === this.logs[same]) same++;
    if (same === dates.length && same === this.dates.length) return Infinity;
    if (this.dates.length > dates.length) {
      this.logs.length = dates.length;
      this.dates.length = dates.length;
    }
    for (let i = same; i < dates.length; i++) {
      this.dates[i] = dates[i];
      this.logs[i] = logs[i];
    }
    return dates[Math.max(same - 1, 0)];
  }

  start(): void {
    this.resume(this.discounting.asOf, 0, 1, 0);
  }

  resume(day: Day, logDiscount: number, weight: number, value: number): void {
    this.day = day;
    this.logDiscount = logDiscount;
    this.weight = weight;
    this.value = value;
    this.discountNode = 1;
    this.survivalNode = 1;
  }

  /** Steps to the next node, or to `limit` if that is sooner. A default on the way pays one unit, or the days since `accruesFrom`. */
  step(limit: Day, accruesFrom = NaN): void {
    const { day, dates, logs, discounting } = this;
    const rateDates = discounting.dates;
    let i = this.survivalNode;
    let j = this.discountNode;
    while (i < dates.length && dates[i] <= day) i++;
    while (j < rateDates.length && rateDates[j] <= day) j++;
    this.survivalNode = i;
    this.discountNode = j;
    const end = Math.min(limit, i < dates.length ? dates[i] : limit, j < rateDates.length ? rateDates[j] : limit);

    if (i === dates.length) i--;
    const hazard = ((logs[i - 1] - logs[i]) * (end - day)) / (dates[i] - dates[i - 1]);
    const logDiscount = this.logDiscountOn(end);
    const z = hazard + this.logDiscount - logDiscount;
    // Over [0, 1], exp(-z u) integrates to `level`, and u exp(-z u) to `level - rest`.
    const rest = remainder(z);
    const level = z > SMALL ? -Math.expm1(-z) / z : 1 - z * rest;
    const payment = Number.isNaN(accruesFrom) ? level : (day - accruesFrom) * level + (end - day) * (level - rest);
    this.value += hazard * this.weight * payment;
    this.weight *= z > SMALL ? Math.exp(-z) : 1 - z * level;
    this.logDiscount = logDiscount;
    this.day = end;
  }

  /** Adds an amount that is paid on `payDate` if there has been no default so far. */
  payIfAlive(amount: number, payDate: Day): void {
    const z = this.logDiscount - this.logDiscountOn(payDate);
    this.value += amount * this.weight * (1 - z * (1 - z * remainder(z)));
  }

  /** The logarithm of the discount factor, for a day that is not before the start of the last step. */
  private logDiscountOn(day: Day): number {
    const { dates, logs, interpolation } = this.discounting;
    if (interpolation !== "logLinear") return logFactor(this.discounting, day);
    let j = Math.min(this.discountNode, dates.length - 1);
    while (j < dates.length - 1 && dates[j] < day) j++;
    return logs[j - 1] + ((logs[j] - logs[j - 1]) * (day - dates[j - 1])) / (dates[j] - dates[j - 1]);
  }
}

const FIELDS = 4;

/** Where a walk has been, in order, so that it can go on from there. */
export class Stops {
  private readonly fields: number[] = [];
  private count = 0;

  keep({ day, logDiscount, weight, value }: DefaultWalk): void {
    const { fields } = this;
    const at = FIELDS * this.count++;
    fields[at] = day;
    fields[at + 1] = logDiscount;
    fields[at + 2] = weight;
    fields[at + 3] = value;
  }

  countBefore(day: Day): number {
    let count = this.count;
    while (count > 0 && this.fields[FIELDS * (count - 1)] >= day) count--;
    return count;
  }

  forgetAfter(day: Day): void {
    this.count = this.countBefore(day + 1);
  }

  /** Puts a walk after the first `wanted` stops, or after as many as there are, and says how many that is. */
  restore(walk: DefaultWalk, wanted: number): number {
    const { fields } = this;
    const count = Math.min(wanted, this.count);
    const at = FIELDS * (count - 1);
    if (count === 0) walk.start();
    else walk.resume(fields[at] | 0, fields[at + 1], fields[at + 2], fields[at + 3]);
    return count;
  }
}
