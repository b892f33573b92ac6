/** The terms of a collateral agreement, and the days of its calls. */
import { addBusinessDays, adjust, makeCalendar } from "../time/calendar";
import type { Day } from "../time/day";

export const MARGIN_KINDS = ["variation", "maintenance", "none"] as const;

/** Amounts are in the reporting currency, and days are weekdays. */
export interface Agreement {
  readonly margin: (typeof MARGIN_KINDS)[number];
  /** What they may owe unsecured. */
  readonly threshold: number;
  /** What we may. It is infinite under a one-way agreement. */
  readonly ownThreshold: number;
  readonly mta: number;
  /** Held apart, so that each secures only the side that receives it. */
  readonly initialMargin: number;
  readonly ownInitialMargin: number;
  /** The least cushion, before a call restores the initial margin. */
  readonly maintenance: number;
  /** A constant amount that we hold, or have posted if it is negative. */
  readonly collateral: number;
  readonly mporDays: number;
  readonly callDays: number;
}

export const WEEKDAYS = makeCalendar(["WEEKENDS"]);

/** Whether a call may leave the balance as it was, so that it depends on the calls before. */
export function hasMemory({ margin, mta }: Agreement): boolean {
  return margin === "maintenance" || (margin === "variation" && mta > 0);
}

/** For any date up to `last`, the call whose balance is in hand on default: the last one a margin period earlier. */
export function lastCall({ mporDays, callDays }: Agreement, asOf: Day): (date: Day) => Day {
  const first = adjust(asOf, WEEKDAYS, "preceding");
  const weekdayNumber = (date: Day): number => 5 * Math.floor((date - 2) / 7) + Math.min((date - 2) % 7, 4);
  return (date) => {
    const cutOff = addBusinessDays(date, -mporDays, WEEKDAYS);
    if (cutOff <= asOf || callDays === 1) return Math.max(cutOff, asOf);
    const late = (weekdayNumber(cutOff) - weekdayNumber(first)) % callDays;
    return Math.max(addBusinessDays(adjust(cutOff, WEEKDAYS, "preceding"), -late, WEEKDAYS), asOf);
  };
}

/** For the day of a payment, the first on which the balance in hand has taken it into account. */
export function catchUp(agreement: Agreement, asOf: Day): (payDate: Day) => Day {
  const callFor = lastCall(agreement, asOf);
  return (payDate) => {
    let date = Math.max(addBusinessDays(payDate, agreement.mporDays, WEEKDAYS) - 3, payDate);
    while (callFor(date) < payDate) date++;
    return date;
  };
}

/** What a call moves under a variation-margin agreement, given the value and the balance: positive if it comes to us. */
export function marginCall({ threshold, ownThreshold, mta }: Agreement, value: number, held: number): number {
  const transfer = Math.max(value - threshold, 0) - Math.max(-value - ownThreshold, 0) - held;
  return Math.abs(transfer) >= mta ? transfer : 0;
}
