/** A date, as its serial number in Excel's 1900 system. Subtracting two gives calendar days. */
export type Day = number;

export interface CivilDate {
  readonly year: number;
  /** January is 1. */
  readonly month: number;
  readonly day: number;
}

const UNIX_EPOCH: Day = 25569;
const MS_PER_DAY = 86_400_000;
/** 1 March of the year 0. Counting years from March puts the leap day last. */
const MARCH_ORIGIN: Day = UNIX_EPOCH - 719_468;

function daysBeforeMarch(year: number): number {
  return 365 * year + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
}

/** Months and days outside their range carry over: month 13 is next January, and day 0 ends the month before. */
export function makeDay(year: number, month: number, day: number): Day {
  const months = 12 * year + month - 3;
  const marchYear = Math.floor(months / 12);
  return MARCH_ORIGIN + daysBeforeMarch(marchYear) + Math.floor((153 * (months - 12 * marchYear) + 2) / 5) + day - 1;
}

export function civil(date: Day): CivilDate {
  const elapsed = date - MARCH_ORIGIN;
  let marchYear = Math.floor((elapsed + 2) / 365.2425);
  if (daysBeforeMarch(marchYear) > elapsed) marchYear--;
  const dayOfYear = elapsed - daysBeforeMarch(marchYear);
  const sinceMarch = Math.floor((5 * dayOfYear + 2) / 153);
  const day = dayOfYear - Math.floor((153 * sinceMarch + 2) / 5) + 1;
  return sinceMarch < 10
    ? { year: marchYear, month: sinceMarch + 3, day }
    : { year: marchYear + 1, month: sinceMarch - 9, day };
}

export function daysInMonth(year: number, month: number): number {
  return makeDay(year, month + 1, 1) - makeDay(year, month, 1);
}

/** Monday is 1 and Sunday 7. */
export function weekday(date: Day): number {
  return ((date + 5) % 7) + 1;
}

/** The day numbered `rollDay` (by default the date's own) so many months away, or that month's last if it is shorter. */
export function addMonths(date: Day, months: number, rollDay?: number): Day {
  const { year, month, day } = civil(date);
  return dayInMonth(year, month + months, rollDay ?? day);
}

/** The day so numbered, or the month's last if it is shorter. */
export function dayInMonth(year: number, month: number, day: number): Day {
  return makeDay(year, month, day <= 28 ? day : Math.min(day, daysInMonth(year, month)));
}

export function fromUnixTime(milliseconds: number): Day {
  return Math.floor(milliseconds / MS_PER_DAY) + UNIX_EPOCH;
}

export function toUnixTime(date: Day): number {
  return (date - UNIX_EPOCH) * MS_PER_DAY;
}

export function isoDate(date: Day): string {
  return new Date(toUnixTime(date)).toISOString().slice(0, 10);
}

/** ACT/365F years: the time of every curve, option and model. */
export function yearsBetween(from: Day, to: Day): number {
  return (to - from) / 365;
}

/** The IMM date of a month: its third Wednesday. */
export function thirdWednesday(year: number, month: number): Day {
  const fifteenth = makeDay(year, month, 15);
  return fifteenth + ((10 - weekday(fifteenth)) % 7);
}
