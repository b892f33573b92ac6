import { LRUCache } from "lru-cache";
import { remember, sortedUnique } from "../math/arrays";
import { addMonths, civil, weekday, type Day } from "./day";
import { HOLIDAY_RULES, type CalendarName } from "./holidays";
import { addTenor, type DayOrTenor } from "./tenor";

/** Closed at weekends, whenever any of the named markets is, and on the user's own holidays. */
export interface Calendar {
  readonly markets: readonly CalendarName[];
  readonly holidays: ReadonlySet<Day>;
  /** Each day is OPEN, CLOSED, or 0 until the day is first asked about. */
  readonly known: Uint8Array;
}

/** Where a date that is not a business day moves to. */
export type Roll = "modifiedFollowing" | "following" | "preceding" | "modifiedPreceding" | "unadjusted";

export interface DateRules {
  readonly calendar: Calendar;
  readonly roll: Roll;
  /** Whole months from a month's end land on a month's end. */
  readonly endOfMonth: boolean;
}

const OPEN = 1;
const CLOSED = 2;
/** Days are remembered up to the year 2200. Later days are worked out each time. */
const DAYS_REMEMBERED = 110_000;

/** Equal calendars are one object, so that thousands of trades share what is known of its days. */
const calendars = new LRUCache<string, Calendar>({ max: 256 });

export function makeCalendar(markets: readonly CalendarName[], holidays: Iterable<Day> = []): Calendar {
  const names = [...new Set(markets)];
  const days = sortedUnique(holidays);
  return remember(calendars, [...names, ...days].join(), () => ({
    markets: names,
    holidays: new Set(days),
    known: new Uint8Array(DAYS_REMEMBERED),
  }));
}

/** Closed whenever any of them is. */
export function jointCalendar(...parts: readonly Calendar[]): Calendar {
  return makeCalendar(
    parts.flatMap(({ markets }) => markets),
    parts.flatMap(({ holidays }) => [...holidays]),
  );
}

const holidaysByYear = new Map<CalendarName, Map<number, ReadonlySet<Day>>>();

function isMarketHoliday(market: CalendarName, year: number, date: Day): boolean {
  const years = remember(holidaysByYear, market, () => new Map());
  return remember(years, year, () => new Set(HOLIDAY_RULES[market](year))).has(date);
}

export function isWeekend(date: Day): boolean {
  return weekday(date) > 5;
}

function lookUp(date: Day, { markets, holidays }: Calendar): number {
  if (isWeekend(date) || holidays.has(date)) return CLOSED;
  const { year } = civil(date);
  return markets.some((market) => isMarketHoliday(market, year, date)) ? CLOSED : OPEN;
}

export function isBusinessDay(date: Day, calendar: Calendar): boolean {
  const known = calendar.known[date];
  if (known) return known === OPEN;
  // The array drops a day that is beyond its end, so the answer is not read back from it.
  const found = lookUp(date, calendar);
  calendar.known[date] = found;
  return found === OPEN;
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

/** An option's expiry. A date stands as it is, business day or not, and a tenor ignores the end-of-month rule. */
export function expiryDate(asOf: Day, expiry: DayOrTenor, rules: DateRules): Day {
  return typeof expiry === "number" ? expiry : advance(asOf, expiry, { ...rules, endOfMonth: false });
}
