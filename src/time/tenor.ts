import { addMonths, isoDate, type Day } from "./day";

/** A length of time. Years are held as months. */
export interface Tenor {
  readonly count: number;
  readonly unit: "D" | "W" | "M";
}

/** A date, given outright or as a distance from some other date. */
export type DayOrTenor = Day | Tenor;

export function months(count: number): Tenor {
  return { count, unit: "M" };
}

/** Plain calendar arithmetic, with no regard to business days. `rollDay` is the day of the month to land on. */
export function addTenor(date: Day, { count, unit }: Tenor, times = 1, rollDay?: number): Day {
  return unit === "M" ? addMonths(date, count * times, rollDay) : date + count * times * (unit === "W" ? 7 : 1);
}

export function dayFrom(origin: Day, when: DayOrTenor): Day {
  return typeof when === "number" ? when : addTenor(origin, when);
}

export function formatTenor(when: DayOrTenor): string {
  if (typeof when === "number") return isoDate(when);
  const wholeYears = when.unit === "M" && when.count % 12 === 0 && when.count !== 0;
  return wholeYears ? `${when.count / 12}Y` : `${when.count}${when.unit}`;
}

/** The length in years, with a month as a twelfth. */
export function tenorYears({ count, unit }: Tenor): number {
  return count / { D: 365, W: 365 / 7, M: 12 }[unit];
}
