import { InputError } from "../errors";
import { remember } from "../math/arrays";
import { daysInMonth, isoDate, makeDay, type Day } from "../time/day";
import { dayFrom, type DayOrTenor, type Tenor } from "../time/tenor";
import { readText, show, unaccented, type CellRange, type DateOrder, type Reader, type Reading } from "./cells";

/** Excel counts a 29 February 1900 that never was, so its serials are only right from the day after. */
const FIRST_DAY: Day = makeDay(1900, 3, 1);
const LAST_DAY: Day = makeDay(2199, 12, 31);
const LONGEST_TENOR = { D: 36_600, W: 5_300, M: 1_200 } as const;

/** The months in English, then as French, German and Spanish exports write them. No two months share a name or its short form. */
// prettier-ignore
const MONTHS = [
  "january janvier januar enero", "february février fevrier februar febrero", "march mars märz mrz marzo",
  "april avril abril", "may mai mayo", "june juin juni junio", "july juillet juli julio", "august août aout agosto",
  "september septembre septiembre", "october octobre oktober octubre", "november novembre noviembre",
  "december décembre decembre dezember diciembre",
].map((names) => names.split(" "));
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const TIME_OF_DAY =
  /(?<=\d)(?:(?:t|,? (?:at )?|:(?=\d\d:\d\d:))\d{1,2}(?::\d{2}(?::\d{2}(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?| ?[ap]m)|t\d{4,6})(?: ?(?:z|utc|gmt|uhr|[a-z]{1,3}t))?(?: ?[+-]\d{2}(?::?\d{2})?)?$/;
const YEAR_LAST = /^(\d{1,2})([/.-]) ?(\d{1,2})\2 ?(\d{4}|\d{2})$/;
const ISO_DATE = /^(\d{4})[/.-](\d{1,2})[/.-](\d{1,2})$/;
const NAMED_MONTH = [
  /^(?<day>\d{1,2})(?:st|nd|rd|th|er|\.)?[ /-]?(?<month>\p{L}+)[.,]?[ /-]?(?<year>\d{4}|\d{2})$/u,
  /^(?<month>\p{L}+)\.?[ /-](?<day>\d{1,2})(?:st|nd|rd|th)?(?:, ?|[ /-])(?<year>\d{4})$/u,
  /^(?<year>\d{4})[ /-]?(?<month>\p{L}+)\.?[ /-]?(?<day>\d{1,2})$/u,
];
const LONGEST_DATE = 60;

function dateText(text: string): string {
  const lower = text
    .trim()
    .toLowerCase()
    .replace(/[‐‑–−]/g, "-");
  return lower.length <= 10 ? lower : lower.replace(/\s+/g, " ").replace(WEEKDAY, "").replace(TIME_OF_DAY, "");
}

/** The number of a lower-case name or its first three or more letters; 0 for anything else. */
export function monthNumber(name: string): number {
  const fits = (names: readonly string[]): boolean => name.length >= 3 && names.some((month) => month.startsWith(name));
  return MONTHS.filter(fits).length === 1 ? MONTHS.findIndex(fits) + 1 : 0;
}

/** Two digits mean 1980 to 2079. */
function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length > 2 ? year : year + (year < 80 ? 2000 : 1900);
}

/** Year, month and day, or undefined if the text does not have the form of a date. */
function dateParts(original: string, order?: DateOrder): number[] | undefined {
  if (original.length > LONGEST_DATE) return undefined;
  const text = dateText(original);
  const iso = ISO_DATE.exec(text) ?? /^(\d{4})(\d{2})(\d{2})$/.exec(text);
  if (iso) return iso.slice(1).map(Number);

  const numeric = YEAR_LAST.exec(text);
  if (!numeric) {
    const named = NAMED_MONTH.map((form) => form.exec(text)?.groups).find((groups) => groups !== undefined);
    const month = named ? monthNumber(named.month) : 0;
    return named && month > 0 ? [fullYear(named.year), month, Number(named.day)] : undefined;
  }
  const first = Number(numeric[1]);
  const second = Number(numeric[3]);
  const year = fullYear(numeric[4]);
  const isShort = numeric[4].length === 2;
  // Only day-first countries write dates with full stops.
  const isEvident = numeric[2] === "." || (first === second && !isShort);
  const settled = order ?? provenOrder(numeric) ?? (isEvident ? "dayFirst" : undefined);
  if (!settled) {
    const doubt = isShort ? "day-first, month-first or year-first" : "day-first or month-first";
    throw new InputError(
      `${show(original)} could be ${doubt}. Write it as yyyy-mm-dd, or add the option dateOrder=dmy or mdy.`,
      { reason: "ambiguous", fix: "dateOrder=dmy" },
    );
  }
  return settled === "dayFirst" ? [year, second, first] : [year, first, second];
}

/** 26/03/17 proves nothing, since it may start with its year. */
function provenOrder([, first, , second, year]: RegExpExecArray): DateOrder | undefined {
  if (Number(first) > 12) return Number(year) > 31 ? "dayFirst" : undefined;
  return Number(second) > 12 ? "monthFirst" : undefined;
}

/** The parts of a date that is written in figures and ends with its year. */
export function yearLastDate(cell: unknown): RegExpExecArray | null {
  const mayBe =
    typeof cell === "string" &&
    cell.length >= 6 &&
    cell.length <= LONGEST_DATE &&
    /(?<!\d)\d\d?[/.-] ?\d\d?[/.-] ?\d/.test(cell);
  return mayBe ? YEAR_LAST.exec(dateText(cell)) : null;
}

/** The order that a table's own dates prove, by a day above 12, if they all agree. */
export function dateOrderOf(range: CellRange): DateOrder | undefined {
  const orders = new Set<DateOrder | undefined>();
  const firsts = new Set<number>();
  const lasts = new Set<number>();
  for (const row of range) {
    for (const cell of row) {
      const match = yearLastDate(cell);
      if (!match) continue;
      orders.add(provenOrder(match));
      firsts.add(Number(match[1]));
      lasts.add(Number(match[4]));
    }
  }
  // With two-digit years, the end that runs through a month's worth of values while the other stays put is the day.
  if (firsts.size > 12 && firsts.size > 2 * lasts.size) orders.add("dayFirst");
  orders.delete(undefined);
  return orders.size === 1 ? [...orders][0] : undefined;
}

/** Whether text has the form of a date, whether or not it can be read. */
export function looksLikeDate(text: string): boolean {
  return ISO_DATE.test(text) || (text.length >= 6 && dateParts(text, "dayFirst") !== undefined);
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

/** In French J is a day and S a week, but elsewhere they are a year and a half-year, so only the words are read. */
const TENOR_TEXT =
  /^(-?)p?(?:(\d+(?:\.\d+)?)(?:y(?:rs?|ears?)?|a(?:ns?|nnees?)?))?(?:(\d+)m(?:os?|ths?|onths?|ois)?)?(?:(\d+)(?:w(?:ks?|eeks?)?|sem(?:aines?)?))?(?:(\d+)(?:d(?:ays?)?|jours?))?$/;

/** A book repeats a few tenors on every row. */
const tenors = new Map<string, { readonly tenor?: Tenor }>();
const MOST_TENORS = 2000;

/** 5Y, P6M, 18 months, 10-year, 5 ans, 1Y6M, 2W or 10D; undefined for anything else. */
export function parseTenor(text: string): Tenor | undefined {
  if (text.length > LONGEST_DATE) return undefined;
  if (tenors.size > MOST_TENORS) tenors.clear();
  return remember(tenors, text, () => ({ tenor: tenorIn(text) })).tenor;
}

function tenorIn(text: string): Tenor | undefined {
  const joined = unaccented(text)
    .toLowerCase()
    .replace(/^(\d+),(?=\d\d? ?a)/, "$1.")
    .replace(/(?:\s+|-)(?=[a-z])|(?<=[a-z])\s+/g, "");
  // The US Treasury's name for its six-week bill.
  const match = TENOR_TEXT.exec(/^1\.5mo(nths?)?$/.test(joined) ? "6w" : joined);
  if (!match) return undefined;
  const [years, months, weeks, days] = match.slice(2) as (string | undefined)[];
  const inMonths = (years ?? months) !== undefined;
  if (inMonths === ((weeks ?? days) !== undefined)) return undefined;
  const shortUnit = days === undefined ? "W" : "D";
  const unit = inMonths ? "M" : shortUnit;
  const count = inMonths
    ? 12 * Number(years ?? 0) + Number(months ?? 0)
    : Number(weeks ?? 0) * (unit === "D" ? 7 : 1) + Number(days ?? 0);
  if (count > LONGEST_TENOR[unit]) throw new InputError(`${show(text)} is longer than 100 years.`);
  return Number.isInteger(count) ? { count: match[1] ? 0 - count : count, unit } : undefined;
}

/** O/N is one day. It is no part of `parseTenor`, since a tenor that counts from spot cannot be overnight. */
export function overnightAsDay(cell: unknown): unknown {
  return typeof cell === "string" && /^\s*(o\/?n|overnight|jj)\s*$/i.test(cell) ? "1D" : cell;
}

export function readTenor(cell: unknown): Tenor {
  const tenor = parseTenor(readText(overnightAsDay(cell)));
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
  if (/^\s*([ot]\/?n|overnight)\s*$/i.test(String(cell)))
    throw new InputError(`${show(cell)} starts before spot, so it is not a tenor here. Give a date, or leave it out.`);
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
    const date = dayFrom(asOf, readDateOrTenor(overnightAsDay(cell), reading));
    if (date < asOf) throw new InputError(`${isoDate(date)} is before the curve's date, ${isoDate(asOf)}.`);
    return date;
  };
}
