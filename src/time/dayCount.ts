import { civil, makeDay, type Day } from "./day";

type DayCountRule = (start: Day, end: Day) => number;

function thirty360(european: boolean): DayCountRule {
  return (start, end) => {
    const from = civil(start);
    const to = civil(end);
    const firstDay = Math.min(from.day, 30);
    const lastDay = european || firstDay === 30 ? Math.min(to.day, 30) : to.day;
    return (360 * (to.year - from.year) + 30 * (to.month - from.month) + lastDay - firstDay) / 360;
  };
}

function actualActual(start: Day, end: Day): number {
  const elapsed = (date: Day, year: number): number =>
    (date - makeDay(year, 1, 1)) / (makeDay(year + 1, 1, 1) - makeDay(year, 1, 1));
  const first = civil(start).year;
  const last = civil(end).year;
  return last - first + (elapsed(end, last) - elapsed(start, first));
}

/** The rules are as in section 4.16 of the 2006 ISDA Definitions: 30/360 is the bond basis, and ACT/ACT is ISDA's. */
const RULES = {
  "ACT/360": (start, end) => (end - start) / 360,
  "ACT/365F": (start, end) => (end - start) / 365,
  "ACT/ACT": actualActual,
  "30/360": thirty360(false),
  "30E/360": thirty360(true),
} as const satisfies Record<string, DayCountRule>;

export type DayCount = keyof typeof RULES;

export function yearFraction(start: Day, end: Day, dayCount: DayCount): number {
  return RULES[dayCount](start, end);
}
