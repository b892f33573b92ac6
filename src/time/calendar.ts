import { remember, sortedUnique } from "../math/arrays";
import { addMonths, civil, weekday, type Day } from "./day";
import { HOLIDAY_RULES, type CalendarName } from "./holidays";
import { addTenor, type DayOrTenor } from "./tenor";

/** Closed at weekends, whenever any of the named markets is, and on the user's own holidays. */
export interface Calendar {
  readonly markets: readonly CalendarName[];
  readonly holidays: ReadonlySet<Day>;
}

/** Where a date that is not a business day moves to. */
export type Roll = "modifiedFollowing" | "following" | "preceding" | "modifiedPreceding" | "unadjusted";

export interface DateRules {
  readonly calendar: Calendar;
  readonly roll: Roll;
  /** Whole months from a month's end land on a month's end. */
  readonly endOfMonth: boolean;
}

export function makeCalendar(markets: readonly CalendarName[], holidays: Iterable<Day> = []): Calendar {
  return { markets: [...new Set(markets)], holidays: new Set(sortedUnique(holidays)) };
}

const holidaysByYear = new Map<CalendarName, Map<number, ReadonlySet<Day>>>();

function isMarketHoliday(market: CalendarName, year: number, date: Day): boolean {
  const years = remember(holidaysByYear, market, () => new Map());
  return remember(years, year, () => new Set(HOLIDAY_RULES[market](year))).has(date);
}

export function isWeekend(date: Day): boolean {
  return weekday(date) > 5;
}

export function isBusinessDay(date: Day, calendar: Calendar): boolean {
  if (isWeekend(date) || calendar.holidays.has(date)) return false;
  const { year } = civil(date);
  return !calendar.markets.some((market) => isMarketHoliday(market, year, date));
}

function seekBusinessDay(date: Day, direction: number, calendar: Calendar): Day {
  while (!isBusinessDay(date, calendar)) date += direction;
  return date;
}

export function adjust(date: Day, calendar: Calendar, roll: Roll): Day {
  if (roll === "unadjusted") return date;
  const direction = roll === "following" || roll === "modifiedFollowing" ? 1 : -1;
  const moved = seekBusinessDay(date, direction, calendar);
  if (moved === date || roll === "following" || roll === "preceding") return moved;
  return civil(moved).month === civil(date).month ? moved : seekBusinessDay(date, -direction, calendar);
}

export function addBusinessDays(date: Day, count: number, calendar: Calendar): Day {
  const direction = Math.sign(count);
  for (let left = Math.abs(count); left > 0; left--) date = seekBusinessDay(date + direction, direction, calendar);
  return date;
}

/** The roll day that stands for the last of every month. */
export const MONTH_END = 31;

/**
 * Whether the end-of-month rule applies from this date. The last business day counts as the month's end,
 * unless the roll convention would carry a month's end into the next month or leave it on a holiday.
 */
export function rollsOnMonthEnd(date: Day, { calendar, roll, endOfMonth }: DateRules): boolean {
  if (!endOfMonth) return false;
  const last = addMonths(date, 0, MONTH_END);
  return date >= Math.min(last, adjust(last, calendar, roll));
}

/** The business day `when`, which if it is a tenor is counted from `origin`. Days are calendar days. */
export function advance(origin: Day, when: DayOrTenor, rules: DateRules): Day {
  if (typeof when === "number") return adjust(when, rules.calendar, rules.roll);
  const date = addTenor(origin, when, 1, rollsOnMonthEnd(origin, rules) ? MONTH_END : undefined);
  const adjusted = adjust(date, rules.calendar, rules.roll);
  // A few days from the eve of a month's end must not roll back to where they began.
  return date > origin && adjusted <= origin ? adjust(date, rules.calendar, "following") : adjusted;
}
