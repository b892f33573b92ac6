/**
 * The default grid. Exposure is smooth between payments, so long steps will do, but the trapezoid rule takes each payment
 * as made in the middle of its step. The largest payments are therefore placed exactly, by their eve and their day. For the
 * others, each date is chosen so that the errors of those taken too early and too late cancel as the grid goes along.
 */
import { greatest, innerProduct, lastAtOrBefore, sortedUnique } from "../math/arrays";
import { addMonths, type Day } from "../time/day";
import type { Agreement } from "./collateral";
import { lengthOf, Outlook } from "./outlook";
import type { Payment, RoughRisk } from "./roughRisk";

export interface Grid {
  /** The dates run from the valuation date to the last payment. */
  readonly dates: readonly Day[];
  /** The dates that have a payment and follow their eve on the grid, so that the jump is known to fall at the end. */
  readonly jumps: ReadonlySet<Day>;
}

/** Every payment is placed if there are no more than this, in a set of one or two trades or of more. */
const FEW_PAYMENTS = { alone: 130, together: 40 };
/** A step is at most such a share of the time so far and of the whole exposure, and so many days. */
const FINE = { ofTime: 1 / 8, ofExposure: 1 / 64, days: 92 };
const COARSE = { ofTime: 1 / 4, ofExposure: 1 / 32, days: 270 };
/** The errors may add up to this share of the exposure so far. */
const TOLERANCE = { unsecured: 0.002, margined: 0.0012 };
/** A payment is placed if the bend that it gives the exposure within a step is worth this share of the whole. */
const BEND = 2e-4;
/** The peak PFE and the first year's effective EPE rest on the eves of payments. Each has this many placed, of at least this share of the exposure. */
const PEAKS = { count: 6, share: 0.04 };
/** The tolerances are widened until the grid has no more dates than this. */
const MOST_DATES = 600;

const firstYearEnd = ({ asOf, lastPayDate }: RoughRisk): Day => Math.min(addMonths(asOf, 12), lastPayDate);

/** The payments up to a day that are likely to give the exposure its highest points. */
function peaksUpTo(outlook: Outlook, until: Day): Day[] {
  const levelOf = (date: Day): number => outlook.exposure(date - 1);
  const own = outlook.changes.filter(({ date }) => date <= until);
  const levels = own.map(({ date }) => levelOf(date));
  const peak = Math.max(greatest(levels, Number), levelOf(until));
  const scored = own.map(({ date, parts }, i) => {
    const size = lengthOf(parts) / outlook.weight(date) / peak;
    return { date, score: size * Math.min(levels[i] / peak + size, 1) ** 4 };
  });
  const large = scored.filter(({ score }) => score > PEAKS.share).sort((a, b) => b.score - a.score);
  return large.slice(0, PEAKS.count * (outlook.isMargined ? 2 : 1)).map(({ date }) => date);
}

/** What a set needs of a grid: the days whose changes are placed exactly, and the longest step from any day. */
function needsOf(outlook: Outlook, widened: number): { placed: Day[]; longestStep: (date: Day) => number } {
  const { changes, total, isMargined, risk } = outlook;
  const { asOf, lastPayDate } = risk;
  const largest = greatest(changes, ({ parts }) => lengthOf(parts));
  const material = changes.filter(({ parts }) => lengthOf(parts) > 1e-4 * largest);
  const areFew = material.length <= FEW_PAYMENTS[risk.trades > 2 ? "together" : "alone"] * (isMargined ? 2 : 1);
  const limits = areFew && risk.trades <= 2 ? FINE : COARSE;
  // Exposure starts out like the root of time, so early steps are short in proportion, as far as they count.
  const first = Math.min(Math.max((outlook.dayOf(total / 20) - asOf) * limits.ofTime * 0.5, 1), isMargined ? 3 : 7);
  const longestStep = (date: Day): number => {
    const byShare = outlook.dayOf(outlook.integralTo(date) + limits.ofExposure * total) - date;
    const byTime = Math.max((date - asOf) * limits.ofTime, first);
    return Math.max(Math.floor(Math.min(byShare > 0 ? byShare : Infinity, byTime, limits.days)), 1);
  };
  const bends = ({ date, parts }: Payment): boolean => {
    const size = lengthOf(parts);
    const level = outlook.exposure(date - 1) * outlook.weight(date);
    const bend = Math.min((size * size) / (24 * level), size / 4);
    return bend * limits.days > widened * BEND * total && bend * longestStep(date) > widened * BEND * total;
  };
  const placed = areFew ? material : material.filter((change) => !isMargined && bends(change));
  const peaks = areFew ? [] : [firstYearEnd(risk), lastPayDate].flatMap((until) => peaksUpTo(outlook, until));
  const days = sortedUnique([...placed.map(({ date }) => date), ...peaks, lastPayDate]);
  // A payment upsets what a minimum transfer leaves uncalled, which then takes some weeks to settle.
  const settling = (date: Day): number => {
    const since = date - (days[lastAtOrBefore(days, date)] ?? -Infinity);
    return areFew && outlook.hasLargeMinimum(date) ? since + 4 : Infinity;
  };
  return { placed: days, longestStep: (date) => Math.min(longestStep(date), settling(date)) };
}

/** Chooses dates one after another, and keeps the sum of the errors so far. */
class Stepper {
  private readonly errors: number[];
  private rippleError = 0;
  /** The first change that the grid has not passed. */
  private next = 0;

  constructor(private readonly changes: readonly Payment[]) {
    this.errors = changes.at(0)?.parts.map(() => 0) ?? [];
  }

  /** Steps to the best day up to `limit`: a late one, that leaves the errors small. */
  step(from: Day, limit: Day, tolerance: number, ripple: (date: Day) => number): Day {
    const { changes, errors } = this;
    const allowed = Math.max(tolerance ** 2, innerProduct(errors, errors) + this.rippleError ** 2);
    const rippleErrorAt = (date: Day): number => this.rippleError + ((date - from) * (ripple(from) + ripple(date))) / 2;
    // For a step of so many days, the errors are `level` plus half of that number times `slope`.
    const level = [...errors];
    const slope = errors.map(() => 0);
    let squares = [innerProduct(level, level), 0, 0];
    let best = { date: from + 1, score: -Infinity };
    let next = this.next;
    for (let date = from + 1; date <= limit; date++) {
      const days = date - from;
      if (next < changes.length && changes[next].date === date) {
        const { parts } = changes[next++];
        for (let k = 0; k < parts.length; k++) {
          level[k] -= parts[k] * days;
          slope[k] += parts[k];
        }
        squares = [innerProduct(level, level), innerProduct(level, slope), innerProduct(slope, slope) / 4];
      }
      const square = squares[0] + days * (squares[1] + days * squares[2]) + rippleErrorAt(date) ** 2;
      const score = days / (limit - from) - (0.5 * square) / allowed;
      if (square <= allowed && score > best.score) best = { date, score };
    }
    this.rippleError = rippleErrorAt(best.date);
    this.pass(from, best.date);
    return best.date;
  }

  /** A change at the end of a step of one day is placed exactly. */
  private pass(from: Day, to: Day): void {
    const { changes, errors } = this;
    for (; this.next < changes.length && changes[this.next].date <= to; this.next++) {
      const { date, parts } = changes[this.next];
      if (to > from + 1) for (let k = 0; k < parts.length; k++) errors[k] += parts[k] * ((from + to) / 2 - date);
    }
  }
}

function datesFor(outlooks: readonly Outlook[], widened: number): Day[] {
  const [whole] = outlooks;
  const { asOf, lastPayDate } = whole.risk;
  const needs = outlooks.map((outlook) => needsOf(outlook, widened));
  const fixed = sortedUnique([
    firstYearEnd(whole.risk),
    ...needs.flatMap(({ placed }) => placed.flatMap((date) => [date - 1, date])),
  ]);
  const stepper = new Stepper(whole.changes);
  const tolerance = widened * TOLERANCE[whole.isMargined ? "margined" : "unsecured"];
  const dates = [asOf];
  for (let date = asOf; date < lastPayDate; dates.push(date)) {
    const steps = needs.map(({ longestStep }, i) =>
      date < outlooks[i].risk.lastPayDate ? longestStep(date) : Infinity,
    );
    const room = fixed[lastAtOrBefore(fixed, date) + 1] - date;
    // The steps up to a date that is fixed are of one length.
    const limit = date + Math.ceil(room / Math.ceil(room / Math.min(...steps)));
    date = stepper.step(date, limit, tolerance * (whole.integralTo(limit) + whole.total / 5), whole.rippleNear(date));
  }
  return dates;
}

/** With `added`, the grid also serves that part of the set alone, however small it is. */
export function defaultGrid(risk: RoughRisk, agreement?: Agreement, added?: RoughRisk): Grid {
  if (risk.lastPayDate === risk.asOf) return { dates: [risk.asOf], jumps: new Set() };
  const outlooks = [risk, ...(added ? [added] : [])].map((each) => new Outlook(each, agreement));
  let dates = datesFor(outlooks, 1);
  for (let widened = 2; dates.length > MOST_DATES && widened <= 64; widened *= 2) dates = datesFor(outlooks, widened);
  const changing = new Set(outlooks.flatMap(({ changes }) => changes.map(({ date }) => date)));
  return { dates, jumps: new Set(dates.filter((date, i) => dates[i - 1] === date - 1 && changing.has(date))) };
}
