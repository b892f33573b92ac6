/** The terms of a collateral agreement, and the days of its calls. */
import { sortedUnique, sum } from "../math/arrays";
import { addBusinessDays, adjust, makeCalendar } from "../time/calendar";
import { yearsBetween, type Day } from "../time/day";
import { DECAY, RoughRisk } from "./roughRisk";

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

const WEEKDAYS = makeCalendar(["WEEKENDS"]);
/** Where a balance remembers earlier calls, at most this many more are simulated. */
const MOST_CALLS = 3000;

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

/** A maintenance margin remembers the highest value so far, so its calls are spread over the whole life. */
function evenCalls({ callDays }: Agreement, asOf: Day, last: Day): Day[] {
  const stride = callDays * Math.max(Math.ceil((5 * (last - asOf)) / 7 / callDays / MOST_CALLS), 1);
  const calls: Day[] = [];
  for (let date = adjust(asOf, WEEKDAYS, "preceding"); date < last; date = addBusinessDays(date, stride, WEEKDAYS))
    calls.push(Math.max(date, asOf));
  return calls;
}

/**
 * What a minimum transfer leaves uncalled is forgotten once the value has had time to move by that much. So each needed
 * call is led up to by others for about that long, unless the amount is too small beside the exposure to count.
 */
function leadingCalls({ mta, callDays, mporDays }: Agreement, needed: readonly Day[], risk: RoughRisk): Day[] {
  const weightOf = (date: Day): number => Math.exp(-DECAY * yearsBetween(risk.asOf, date));
  const moves = needed.map((date) => risk.pace(date) * Math.sqrt(callDays / 261));
  const spreads = moves.map((move) => move * Math.sqrt(Math.max(mporDays / callDays, 1)));
  const steps = [...needed.keys()].slice(1);
  const life = needed[needed.length - 1] - needed[0];
  const usual = sum(steps, (i) => (spreads[i] * weightOf(needed[i]) * (needed[i] - needed[i - 1])) / life);
  const effectOf = (i: number): number => Math.min(mta ** 2 / (12 * spreads[i]), 0.4 * mta) * weightOf(needed[i]);
  const material = steps.filter((i) => moves[i] > 0 && effectOf(i) > 0.004 * usual);
  for (let thinning = 1; ; thinning *= 2) {
    const calls: Day[] = [];
    for (const i of material) {
      const memory = (mta / moves[i]) ** 2;
      const stride = thinning * Math.min(Math.ceil(memory / 400), 64);
      let date = needed[i];
      for (let back = stride; back < memory + 2; back += stride) {
        date = addBusinessDays(date, -stride * callDays, WEEKDAYS);
        if (date <= needed[i - 1]) break;
        calls.push(date);
      }
    }
    if (calls.length <= MOST_CALLS) return calls;
  }
}

/** The calls to simulate for exposure on `dates`, the first of which is today. */
export function callDates(agreement: Agreement, dates: readonly Day[], risk: RoughRisk): Day[] {
  if (agreement.margin === "none") return [];
  const needed = sortedUnique(dates.map(lastCall(agreement, dates[0])));
  if (!hasMemory(agreement)) return needed;
  const more =
    agreement.margin === "maintenance"
      ? evenCalls(agreement, dates[0], needed[needed.length - 1])
      : leadingCalls(agreement, needed, risk);
  return sortedUnique([...needed, ...more]);
}

/** What a call moves under a variation-margin agreement, given the value and the balance: positive if it comes to us. */
export function marginCall({ threshold, ownThreshold, mta }: Agreement, value: number, held: number): number {
  const transfer = Math.max(value - threshold, 0) - Math.max(-value - ownThreshold, 0) - held;
  return Math.abs(transfer) >= mta ? transfer : 0;
}

/**
 * Whether a minimum transfer is within a few calls' moves of the value. What it leaves uncalled is then forgotten within
 * days, and has much the same law whatever the market does. Beside a threshold it does not, since it then adds to that.
 */
export function isSmallMinimum(agreement: Agreement, risk: RoughRisk, date: Day): boolean {
  const { margin, mta, callDays, threshold } = agreement;
  const calls = (mta / risk.pace(date)) ** 2 * (261 / callDays);
  return margin === "variation" && threshold === 0 && calls <= 10 && date - risk.asOf > 3 * calls * callDays;
}
