import { InputError } from "../errors";
import { INDICES, type RateIndex, type SwapConventions } from "../market/indices";
import { spotDate } from "../market/periods";
import { remember } from "../math/arrays";
import {
  addBusinessDays,
  advance,
  jointCalendar,
  makeCalendar,
  type Calendar,
  type DateRules,
  type Roll,
} from "../time/calendar";
import { isoDate, type Day } from "../time/day";
import type { DayCount } from "../time/dayCount";
import { HOLIDAY_RULES, type CalendarName } from "../time/holidays";
import type { Frequency, Stub } from "../time/schedule";
import { formatTenor, months } from "../time/tenor";
import { isBlank, isBlankOrZero, keyword, readText, show, type CellRange, type Reader, type Reading } from "./cells";
import { choice, oneOf, readBoolean, spellings } from "./choices";
import { dateOrderOf, parseDate, parseTenor, readDateOrTenor, readPositiveTenor } from "./dates";
import { argument, type Fields } from "./fields";
import { builtInName, indexName, indexWords } from "./indexNames";
import { wholeNumber } from "./quantities";

const indexReaders = new WeakMap<readonly RateIndex[], Reader<RateIndex>>();

function indexReader(indices: readonly RateIndex[]): Reader<RateIndex> {
  const byKeyword = new Map(indices.map((index) => [keyword(index.name), index]));
  const readOwnName = choice(Object.fromEntries(indices.map((index) => [index.name, index])));
  return (cell, reading) => {
    if (typeof cell !== "string") return readOwnName(cell, reading);
    const index = byKeyword.get(keyword(cell)) ?? byKeyword.get(keyword(indexName(cell) ?? ""));
    if (index) return index;
    const { currency = "USD", family, terms } = indexWords(cell);
    const example = terms.length === 0 ? builtInName(currency, family, 6) : undefined;
    if (example === undefined) return readOwnName(cell, reading);
    const problem = `${show(cell)} does not give the index's term. Write it in full, such as ${example}.`;
    throw new InputError(problem, { reason: "unknownWord" });
  };
}

/** An index is read by Keel's name, or by another that is in use for a built-in index. */
export function readIndex(cell: unknown, reading: Reading): RateIndex {
  const { indices = INDICES } = reading;
  return remember(indexReaders, indices, () => indexReader(indices))(cell, reading);
}

export function readCurrency(cell: unknown): string {
  const code = readText(cell).toUpperCase();
  if (!/^[A-Z]{3}$/.test(code))
    throw new InputError(`${show(cell)} is not a currency. Write its three letters, such as EUR.`);
  return code;
}

export function isPair(text: string): boolean {
  return /^[a-z]{3}[/ -]?[a-z]{3}$/i.test(text);
}

/** A pair is read as six capital letters. */
export function readPair(cell: unknown): string {
  const pair = keyword(readText(cell)).toUpperCase();
  if (isPair(readText(cell)) && pair.slice(0, 3) !== pair.slice(3)) return pair;
  throw new InputError(
    `${show(cell)} is not a currency pair. Write the base currency and then the quote currency, such as EURUSD.`,
  );
}

/** The codes such as A004 are those of ISO 20022. 30E/360 ISDA and ACT/ACT ICMA are other rules, and are not among these. */
// prettier-ignore
export const readDayCount = oneOf<DayCount>(["ACT/360", "ACT/365F", "ACT/ACT", "30/360", "30E/360"], {
  ...spellings("ACT/360", "A360, Actual/360, Exact/360, Réel/360, Money Market, A004"),
  ...spellings("ACT/365F", "A365, A365F, ACT/365, Actual/365, Actual/365F, A/365 Fixed, ACT/365 Fixed, Actual/365 Fixed, Exact/365, Réel/365, A005"),
  ...spellings("ACT/ACT", "ACT/ACT ISDA, Actual/Actual, Actual/Actual ISDA, ACT/365 ISDA, Exact/Exact, Réel/Réel, A008"),
  ...spellings("30/360", "Bond Basis, 30/360 Bond Basis, 30/360 ISDA, 30A/360, 360/360, Thirty360, A001"),
  ...spellings("30E/360", "Eurobond Basis, 30E/360 Eurobond Basis, 30/360 ICMA, 30/360 ISMA, 30E/360 ICMA, 30/360 European, A007, A011"),
});

// prettier-ignore
export const readRoll = oneOf<Roll>(["modifiedFollowing", "following", "preceding", "modifiedPreceding", "unadjusted"], {
  ...spellings("modifiedFollowing", "MF, modFollowing, modFoll, modFol, modFollow, suivant modifié, jour ouvré suivant modifié"),
  ...spellings("following", "F, foll, suivant, jour ouvré suivant"),
  ...spellings("preceding", "P, précédent, jour ouvré précédent"),
  ...spellings("modifiedPreceding", "MP, modPreceding, précédent modifié"),
  ...spellings("unadjusted", "none, noAdjust, noAdjustment, non ajusté, aucun"),
});

export const readStub = oneOf<Stub>(["shortFront", "longFront", "shortBack", "longBack"], {
  ...spellings("shortFront", "front, shortFirst, shortInitial, shortStart, none"),
  ...spellings("longFront", "longFirst, longInitial, longStart"),
  ...spellings("shortBack", "back, shortLast, shortFinal, shortEnd"),
  ...spellings("longBack", "longLast, longFinal, longEnd"),
});

const FREQUENCIES = {
  annual: months(12),
  semiannual: months(6),
  quarterly: months(3),
  monthly: months(1),
  once: "once",
} as const;

/** 1, 2 and 4 are payments a year, as Excel's bond functions take them. FpML's 1T is the whole term. */
// prettier-ignore
const readNamedFrequency = choice<Frequency>(FREQUENCIES, {
  ...spellings(FREQUENCIES.annual, "1, A, Y, PA, ann, annually, yearly, annuel, annuelle"),
  ...spellings(FREQUENCIES.semiannual, "2, S, SA, semi, semiannually, halfYearly, semestriel, semestrielle"),
  ...spellings(FREQUENCIES.quarterly, "4, Q, qtr, qtrly, trimestriel, trimestrielle"),
  ...spellings(FREQUENCIES.monthly, "M, mensuel, mensuelle"),
  ...spellings(FREQUENCIES.once, "1T, term, zero, ZC, zeroCoupon, atMaturity, maturity, bullet, in fine, à l'échéance"),
});

export function readFrequency(cell: unknown, reading: Reading): Frequency {
  const text = readText(cell);
  if (/^(3|6|12)$/.test(text)) {
    const problem = `${show(cell)} could be months or payments a year. Write a tenor, such as ${text}M.`;
    throw new InputError(problem, { reason: "ambiguous" });
  }
  return /\d/.test(text) && !/^([124]|1T)$/i.test(text) ? readPositiveTenor(cell) : readNamedFrequency(cell, reading);
}

export const readCalendarName = oneOf<CalendarName>(Object.keys(HOLIDAY_RULES) as CalendarName[], {
  TARGET2: "TARGET",
  EUTA: "TARGET",
  USGS: "SOFR",
  London: "GBLO",
  UK: "GBLO",
  "New York": "USNY",
  Zurich: "CHZU",
  Tokyo: "JPTO",
  Casablanca: "MACA",
  TGT: "TARGET",
  LON: "GBLO",
  LDN: "GBLO",
  Londres: "GBLO",
  NYC: "USNY",
  ZUR: "CHZU",
  TKY: "JPTO",
  weekendsOnly: "WEEKENDS",
});

/** A calendar is written as names of calendars and dates of holidays, joined by plus signs or commas. */
export function readCalendar(cell: unknown, reading: Reading): Calendar {
  const parts = readText(cell)
    .split(/[+&;]|,(?! ?\d{4}\s*(?:$|[+&,]))/)
    .filter((part) => part.trim() !== "");
  const dateOrder = reading.dateOrder ?? dateOrderOf([parts]);
  const dates = parts.map((part) => parseDate(part, { dateOrder }));
  const named = parts
    .filter((_, i) => dates[i] === undefined)
    .map((name) => reading.calendars?.get(keyword(name)) ?? makeCalendar([readCalendarName(name.trim(), reading)]));
  return withAddedHolidays(
    jointCalendar(
      ...named,
      makeCalendar(
        [],
        dates.filter((date) => date !== undefined),
      ),
    ),
    reading,
  );
}

/** The calendar, with the holidays that a market adds to any of its built-in calendars. */
export function withAddedHolidays(calendar: Calendar, { calendars }: Reading): Calendar {
  return jointCalendar(calendar, ...calendar.markets.flatMap((market) => calendars?.get(keyword(market)) ?? []));
}

export function formatCalendar({ markets, holidays }: Calendar): string {
  return [...(markets.length > 0 ? markets : ["WEEKENDS"]), ...[...holidays].map(isoDate)].join("+");
}

/** The `calendar` option or else `usual`, with the `holidays` option added. */
export function calendarFrom(fields: Fields<"calendar" | "holidays">, usual: Calendar): Calendar {
  return withHolidays(fields.optional("calendar", readCalendar) ?? usual, fields);
}

function withHolidays(calendar: Calendar, fields: Fields<"holidays">): Calendar {
  const extra = fields.optional("holidays", readCalendar);
  return extra ? jointCalendar(calendar, extra) : calendar;
}

/** A `calendar` argument: text, or a range of names and holidays that may have a heading. */
export function calendarArgument(range: CellRange, options: Fields<"holidays">): Calendar {
  const cells = range.flat().filter((cell) => !isBlankOrZero(cell));
  const texts = cells.map((cell) => argument("calendar", cell, readText));
  const text = texts.filter((each) => !/^(holiday|date|calendar)s?$/.test(keyword(each))).join("+");
  return withHolidays(argument("calendar", text, readCalendar, options.reading), options);
}

export const DATE_RULE_KEYS = ["roll", "endOfMonth", "holidays"] as const;

export function dateRulesFrom(options: Fields<"roll" | "endOfMonth">, calendar: Calendar): DateRules {
  return {
    calendar,
    roll: options.optional("roll", readRoll) ?? "modifiedFollowing",
    endOfMonth: overrideThatMayBeZero(options, "endOfMonth", readBoolean, true),
  };
}

export function readLag(cell: unknown, reading: Reading): number {
  const tenor = parseTenor(readText(cell));
  return wholeNumber(0, 30)(tenor?.unit === "D" ? tenor.count : cell, reading);
}

/** Where blanks arrive as 0, a 0 could be either the usual value or an override of it, and only the user knows. */
export function overrideThatMayBeZero<K extends string, T>(fields: Fields<K>, key: K, reader: Reader<T>, usual: T): T {
  const value = fields.optionalOrZero(key, reader) ?? usual;
  if (value === usual || fields.cell(key) !== 0 || fields.blanks !== "zeroed") return value;
  const [blank, zero] = typeof usual === "boolean" ? ["TRUE", "FALSE"] : [show(usual), "0D"];
  throw new InputError(
    `${key} is 0, which is also how blanks arrive in this range. Enter ${blank} for the usual, or ${zero}.`,
  );
}

export const CONVENTION_KEYS = [
  ...DATE_RULE_KEYS,
  "calendar",
  "stub",
  "spotLag",
  "paymentLag",
  "fixedFrequency",
  "fixedDayCount",
  "floatFrequency",
  "floatDayCount",
] as const;

export type ConventionKey = (typeof CONVENTION_KEYS)[number];

export function conventionsFrom(fields: Fields<ConventionKey>, usual: SwapConventions): SwapConventions {
  if (CONVENTION_KEYS.every((key) => isBlank(fields.cell(key)))) return usual;
  return {
    calendar: calendarFrom(fields, usual.calendar),
    roll: fields.optional("roll", readRoll) ?? usual.roll,
    endOfMonth: overrideThatMayBeZero(fields, "endOfMonth", readBoolean, usual.endOfMonth),
    stub: fields.optional("stub", readStub) ?? usual.stub,
    spotLag: overrideThatMayBeZero(fields, "spotLag", readLag, usual.spotLag),
    paymentLag: overrideThatMayBeZero(fields, "paymentLag", readLag, usual.paymentLag),
    fixedFrequency: fields.optional("fixedFrequency", readFrequency) ?? usual.fixedFrequency,
    fixedDayCount: fields.optional("fixedDayCount", readDayCount) ?? usual.fixedDayCount,
    floatFrequency: fields.optional("floatFrequency", readFrequency) ?? usual.floatFrequency,
    floatDayCount: fields.optional("floatDayCount", readDayCount) ?? usual.floatDayCount,
  };
}

/** The conventions, as the text of an `options` argument. */
export function formatConventions(conventions: SwapConventions): string {
  const frequency = (value: Frequency): string => (value === "once" ? value : formatTenor(value));
  const texts = {
    ...conventions,
    calendar: formatCalendar(conventions.calendar),
    fixedFrequency: frequency(conventions.fixedFrequency),
    floatFrequency: frequency(conventions.floatFrequency),
  };
  return Object.entries(texts)
    .map(([key, value]) => `${key}=${value}`)
    .join("; ");
}

/** A start: a date, `spot`, or a tenor from spot, in which days are business days. */
export function startReader(asOf: Day, conventions: SwapConventions): Reader<Day> {
  return (cell, reading) => {
    const start = ["spot", "comptant"].includes(keyword(readText(cell))) ? months(0) : readDateOrTenor(cell, reading);
    if (typeof start === "number") return start;
    const spot = spotDate(asOf, conventions);
    return start.unit === "D"
      ? addBusinessDays(spot, start.count, conventions.calendar)
      : advance(spot, start, conventions);
  };
}
