import { InputError } from "../errors";
import { daysInMonth, isoDate, makeDay, type Day } from "../time/day";
import { dayFrom, type DayOrTenor, type Tenor } from "../time/tenor";
import { readText, show, type DateOrder, type Range, type Reader, type Reading } from "./cells";

/** Excel counts a 29 February 1900 that never was, so its serials are only right from the day after. */
const FIRST_DAY: Day = makeDay(1900, 3, 1);
const LAST_DAY: Day = makeDay(2199, 12, 31);
const LONGEST_TENOR = { D: 36_600, W: 5_300, M: 1_200 } as const;

const MONTHS = "january february march april may june july august september october november december".split(" ");
const TIME_OF_DAY = /(?:t|,? )\d{1,2}:\d{2}(?::\d{2}(?:\.\d+)?)? ?(?:[ap]m|z|utc|[+-]\d{2}:?\d{2})?$/;
const YEAR_LAST = /^(\d{1,2})([/.-])(\d{1,2})\2(\d{4})$/;

const dateText = (text: string): string => text.trim().toLowerCase().replace(TIME_OF_DAY, "");

/** Of a lower-case name or its first three or more letters; 0 for anything else. */
export function monthNumber(name: string): number {
  return MONTHS.findIndex((month) => name.length >= 3 && month.startsWith(name)) + 1;
}

/** Year, month and day, or undefined if the text does not have the form of a date. */
function dateParts(original: string, order?: DateOrder): number[] | undefined {
  const text = dateText(original);
  const iso = /^(\d{4})[/.-](\d{1,2})[/.-](\d{1,2})$/.exec(text) ?? /^(\d{4})(\d{2})(\d{2})$/.exec(text);
  if (iso) return iso.slice(1).map(Number);

  const named =
    /^(?<day>\d{1,2})(?:st|nd|rd|th|\.)?[ /-]?(?<month>[a-z]+)[.,]?[ /-]?(?<year>\d{4}|\d{2})$/.exec(text) ??
    /^(?<month>[a-z]+)\.? (?<day>\d{1,2})(?:st|nd|rd|th)?,? (?<year>\d{4})$/.exec(text);
  if (named?.groups && monthNumber(named.groups.month) > 0) {
    const year = Number(named.groups.year);
    return [
      year < 100 ? year + (year < 80 ? 2000 : 1900) : year,
      monthNumber(named.groups.month),
      Number(named.groups.day),
    ];
  }

  const numeric = YEAR_LAST.exec(text);
  if (!numeric) return undefined;
  const [first, second, year] = [numeric[1], numeric[3], numeric[4]].map(Number);
  // Only day-first countries write dates with full stops.
  const settled = order ?? provenOrder(text) ?? (numeric[2] === "." || first === second ? "dayFirst" : undefined);
  if (!settled) {
    throw new InputError(
      `${show(original)} could be day-first or month-first. Write it as yyyy-mm-dd, or add the option dateOrder=dmy or mdy.`,
    );
  }
  return settled === "dayFirst" ? [year, second, first] : [year, first, second];
}

function provenOrder(text: string): DateOrder | undefined {
  const match = YEAR_LAST.exec(text);
  if (!match) return undefined;
  return Number(match[1]) > 12 ? "dayFirst" : Number(match[3]) > 12 ? "monthFirst" : undefined;
}

/** The order that a table's own dates prove, by a day above 12, if they all agree. */
export function dateOrderOf(range: Range): DateOrder | undefined {
  const orders = new Set<DateOrder | undefined>();
  for (const row of range) {
    for (const cell of row) if (typeof cell === "string" && cell.length >= 8) orders.add(provenOrder(dateText(cell)));
  }
  orders.delete(undefined);
  return orders.size === 1 ? [...orders][0] : undefined;
}

/** A date, or undefined if the cell does not have the form of one. A time of day is dropped. */
export function parseDate(cell: unknown, { dateOrder }: Reading): Day | undefined {
  if (typeof cell === "number" && cell > 2200 && cell <= LAST_DAY) return Math.floor(cell);
  const text = readText(cell);
  const parts = dateParts(text, dateOrder);
  if (parts) {
    const [year, month, day] = parts;
    if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) {
      throw new InputError(`${show(cell)} is not a day of the calendar.`);
    }
    return inRange(makeDay(year, month, day), cell);
  }
  if (!/^-?\d+(\.\d+)?$/.test(text)) return undefined;
  const serial = Math.floor(Number(text));
  if (serial >= 1900 && serial <= 2200) throw new InputError(`${show(cell)} looks like a year. Enter a whole date.`);
  return serial < FIRST_DAY ? undefined : inRange(serial, cell);
}

function inRange(date: Day, cell: unknown): Day {
  if (date < FIRST_DAY || date > LAST_DAY) throw new InputError(`${show(cell)} is not a date between 1900 and 2199.`);
  return date;
}

export function readDate(cell: unknown, reading: Reading): Day {
  const date = parseDate(cell, reading);
  if (date === undefined)
    throw new InputError(`${show(cell)} is not a date. Enter an Excel date, or text such as 2026-03-17.`);
  return date;
}

const TENOR_TEXT =
  /^(-?)(?:(\d+(?:\.\d+)?)y(?:rs?|ears?)?)?(?:(\d+)m(?:os?|ths?|onths?)?)?(?:(\d+)w(?:ks?|eeks?)?)?(?:(\d+)d(?:ays?)?)?$/;

/** 5Y, 18 months, 1Y6M, 2W or 10D; undefined for anything else. */
export function parseTenor(text: string): Tenor | undefined {
  const match = TENOR_TEXT.exec(text.toLowerCase().replace(/\s+(?=[a-z])|(?<=[a-z])\s+/g, ""));
  if (!match) return undefined;
  const [years, months, weeks, days] = match.slice(2) as (string | undefined)[];
  const inMonths = (years ?? months) !== undefined;
  if (inMonths === ((weeks ?? days) !== undefined)) return undefined;
  const unit = inMonths ? "M" : days === undefined ? "W" : "D";
  const count = inMonths
    ? 12 * Number(years ?? 0) + Number(months ?? 0)
    : Number(weeks ?? 0) * (unit === "D" ? 7 : 1) + Number(days ?? 0);
  if (count > LONGEST_TENOR[unit]) throw new InputError(`${show(text)} is longer than 100 years.`);
  return Number.isInteger(count) ? { count: match[1] ? 0 - count : count, unit } : undefined;
}

export function readTenor(cell: unknown): Tenor {
  const tenor = parseTenor(readText(cell));
  if (!tenor)
    throw new InputError(`${show(cell)} is not a tenor. Write a number and a unit, such as 2D, 1W, 6M or 5Y.`);
  return tenor;
}

export function readPositiveTenor(cell: unknown): Tenor {
  const tenor = readTenor(cell);
  if (tenor.count <= 0) throw new InputError(`${show(cell)} must be longer than zero.`);
  return tenor;
}

export function readDateOrTenor(cell: unknown, reading: Reading): DayOrTenor {
  const when = (typeof cell === "number" ? undefined : parseTenor(readText(cell))) ?? parseDate(cell, reading);
  if (when !== undefined) return when;
  const years = Number(cell);
  const advice =
    years > 0 && Number.isInteger(12 * years)
      ? `For ${years} years, write ${years}Y.`
      : "Write one as 2031-03-19 or 5Y.";
  throw new InputError(`${show(cell)} is neither a date nor a tenor. ${advice}`);
}

/** A date at which to read a curve of `asOf`. A tenor counts from that day, unadjusted. */
export function curveDateReader(asOf: Day): Reader<Day> {
  return (cell, reading) => {
    const date = dayFrom(asOf, readDateOrTenor(cell, reading));
    if (date < asOf) throw new InputError(`${isoDate(date)} is before the curve's date, ${isoDate(asOf)}.`);
    return date;
  };
}
