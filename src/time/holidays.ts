import { makeDay, weekday, type Day } from "./day";

/** The days of a year, weekends aside, on which a market is closed. */
export type HolidayRule = (year: number) => Day[];

const [MONDAY, THURSDAY, SATURDAY, SUNDAY] = [1, 4, 6, 7];

/** The Gregorian computus, in Lichtenberg's form of Gauss's rule. */
function easterSunday(year: number): Day {
  const century = Math.floor(year / 100);
  const leapSkips = Math.floor((3 * century + 3) / 4);
  const moonShift = 15 + leapSkips - Math.floor((8 * century + 13) / 25);
  const cycle = year % 19;
  const seed = (19 * cycle + moonShift) % 30;
  const fullMoon = makeDay(year, 3, 21 + seed - Math.floor((seed + Math.floor(cycle / 11)) / 29));
  return onOrAfter(fullMoon + 1, SUNDAY);
}

function onOrAfter(date: Day, wanted: number): Day {
  return date + ((wanted - weekday(date) + 7) % 7);
}

function nthWeekday(n: number, wanted: number, year: number, month: number): Day {
  return onOrAfter(makeDay(year, month, 1), wanted) + 7 * (n - 1);
}

function lastMonday(year: number, month: number): Day {
  return nthWeekday(0, MONDAY, year, month + 1);
}

function weekendToMonday(date: Day): Day {
  return weekday(date) >= SATURDAY ? onOrAfter(date, MONDAY) : date;
}

function sundayToMonday(date: Day): Day {
  return weekday(date) === SUNDAY ? date + 1 : date;
}

function nearestWeekday(date: Day): Day {
  return weekday(date) === SATURDAY ? date - 1 : sundayToMonday(date);
}

/** Dates that apply to one year only, as [month, day] under that year. */
type OneOffs = Readonly<Partial<Record<number, readonly (readonly [number, number])[]>>>;

function oneOffs(table: OneOffs, year: number): Day[] | undefined {
  return table[year]?.map(([month, day]) => makeDay(year, month, day));
}

/** The euro area's settlement system, which opened in 1999 and took its present closing days in 2000. */
function target(year: number): Day[] {
  const easter = easterSunday(year);
  return [
    makeDay(year, 1, 1),
    makeDay(year, 12, 25),
    ...(year >= 2000 ? [easter - 2, easter + 1, makeDay(year, 5, 1), makeDay(year, 12, 26)] : []),
    ...([1998, 1999, 2001].includes(year) ? [makeDay(year, 12, 31)] : []),
  ];
}

/** Two presidential funerals and hurricane Sandy. */
const US_CLOSURES: OneOffs = { 2004: [[6, 11]], 2012: [[10, 30]], 2018: [[12, 5]] };

/** Days with no SOFR fixing: the US government securities holidays, and Good Friday even when bonds trade on it. */
function sofr(year: number): Day[] {
  return [
    sundayToMonday(makeDay(year, 1, 1)),
    ...(year >= 1983 ? [nthWeekday(3, MONDAY, year, 1)] : []),
    nthWeekday(3, MONDAY, year, 2),
    easterSunday(year) - 2,
    lastMonday(year, 5),
    ...(year >= 2022 ? [nearestWeekday(makeDay(year, 6, 19))] : []),
    nearestWeekday(makeDay(year, 7, 4)),
    nthWeekday(1, MONDAY, year, 9),
    nthWeekday(2, MONDAY, year, 10),
    sundayToMonday(makeDay(year, 11, 11)),
    nthWeekday(4, THURSDAY, year, 11),
    nearestWeekday(makeDay(year, 12, 25)),
    ...(oneOffs(US_CLOSURES, year) ?? []),
  ];
}

/** Moved for VE Day anniversaries. */
const UK_EARLY_MAY: OneOffs = { 1995: [[5, 8]], 2020: [[5, 8]] };
/** Moved for jubilees. */
const UK_SPRING: OneOffs = { 2002: [[6, 4]], 2012: [[6, 4]], 2022: [[6, 2]] };
/** The millennium, jubilees, a royal wedding, a state funeral and a coronation. */
// prettier-ignore
const UK_EXTRA: OneOffs = {
  1999: [[12, 31]], 2002: [[6, 3]], 2011: [[4, 29]], 2012: [[6, 5]], 2022: [[6, 3], [9, 19]], 2023: [[5, 8]],
};

/** Bank holidays in England and Wales. */
function london(year: number): Day[] {
  const easter = easterSunday(year);
  const christmas = weekendToMonday(makeDay(year, 12, 25));
  return [
    weekendToMonday(makeDay(year, 1, 1)),
    easter - 2,
    easter + 1,
    ...(oneOffs(UK_EARLY_MAY, year) ?? [nthWeekday(1, MONDAY, year, 5)]),
    ...(oneOffs(UK_SPRING, year) ?? [lastMonday(year, 5)]),
    lastMonday(year, 8),
    christmas,
    weekendToMonday(christmas + 1),
    ...(oneOffs(UK_EXTRA, year) ?? []),
  ];
}

export const HOLIDAY_RULES = {
  TARGET: target,
  SOFR: sofr,
  GBLO: london,
  WEEKENDS: (): Day[] => [],
} as const satisfies Record<string, HolidayRule>;

export type CalendarName = keyof typeof HOLIDAY_RULES;
