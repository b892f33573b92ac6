import { makeCalendar, type Calendar } from "../time/calendar";
import type { DayCount } from "../time/dayCount";
import type { CalendarName } from "../time/holidays";
import type { Frequency, ScheduleRules } from "../time/schedule";
import { months, type Tenor } from "../time/tenor";

/** How the two legs of a swap are laid out. Lags are in business days. */
export interface SwapConventions extends ScheduleRules {
  readonly spotLag: number;
  readonly paymentLag: number;
  readonly fixedFrequency: Frequency;
  readonly fixedDayCount: DayCount;
  readonly floatFrequency: Frequency;
  readonly floatDayCount: DayCount;
}

export interface RateIndex {
  readonly name: string;
  readonly currency: string;
  /** The term of the rate. An overnight index has none, and compounds daily. */
  readonly tenor?: Tenor;
  /** The days on which the rate is published. */
  readonly calendar: Calendar;
  readonly dayCount: DayCount;
  /** Business days from a fixing to the start of its period. */
  readonly fixingLag: number;
  /** For a government curve, how its bills and bonds are quoted. */
  readonly government?: "morocco" | "unitedStates";
  /** The conventions of the market's standard swap. */
  readonly conventions: SwapConventions;
}

const ROLLING = { roll: "modifiedFollowing", endOfMonth: true, stub: "shortFront" } as const;

/** The swaps on an overnight index compound it over a year, against an annual fixed rate in the same day count. */
export function overnightIndex(
  name: string,
  calendar: Calendar,
  dayCount: DayCount,
  spotLag: number,
  paymentLag: number,
): RateIndex {
  const legs = {
    fixedFrequency: months(12),
    fixedDayCount: dayCount,
    floatFrequency: months(12),
    floatDayCount: dayCount,
  };
  const conventions = { ...ROLLING, calendar, spotLag, paymentLag, ...legs };
  return { name, currency: name.slice(0, 3), calendar, dayCount, fixingLag: 0, conventions };
}

interface TermFamily {
  readonly name: string;
  /** The terms are in months, the most traded first. */
  readonly terms: readonly number[];
  /** The rate is published on the first one's days, and swaps pay on the days of all. */
  readonly markets: readonly CalendarName[];
  readonly dayCount: DayCount;
  readonly lag: number;
  readonly fixed: readonly [months: number, dayCount: DayCount];
}

function termIndices({ name, terms, markets, dayCount, lag, fixed }: TermFamily): RateIndex[] {
  return terms.map((term) => ({
    name: `${name}-${term}M`,
    currency: name.slice(0, 3),
    tenor: months(term),
    calendar: makeCalendar(markets.slice(0, 1)),
    dayCount,
    fixingLag: lag,
    conventions: {
      ...ROLLING,
      calendar: makeCalendar(markets),
      spotLag: lag,
      paymentLag: 0,
      fixedFrequency: months(fixed[0]),
      fixedDayCount: fixed[1],
      floatFrequency: months(term),
      floatDayCount: dayCount,
    },
  }));
}

// prettier-ignore
const TERM_FAMILIES: readonly TermFamily[] = [
  { name: "EUR-EURIBOR", terms: [6, 3, 1, 12], markets: ["TARGET"], dayCount: "ACT/360", lag: 2, fixed: [12, "30/360"] },
  { name: "USD-LIBOR", terms: [3, 6, 1, 12], markets: ["GBLO", "USNY"], dayCount: "ACT/360", lag: 2, fixed: [6, "30/360"] },
  { name: "GBP-LIBOR", terms: [6, 3, 1, 12], markets: ["GBLO"], dayCount: "ACT/365F", lag: 0, fixed: [6, "ACT/365F"] },
  { name: "JPY-LIBOR", terms: [6, 3, 1, 12], markets: ["GBLO", "JPTO"], dayCount: "ACT/360", lag: 2, fixed: [6, "ACT/365F"] },
  { name: "CHF-LIBOR", terms: [6, 3, 1, 12], markets: ["GBLO", "CHZU"], dayCount: "ACT/360", lag: 2, fixed: [12, "30/360"] },
];

/** A government curve also serves as an index: its one-year rate. */
function governmentIndex(
  name: string,
  market: CalendarName,
  government: RateIndex["government"],
  couponMonths: number,
): RateIndex {
  const [index] = termIndices({
    name,
    terms: [12],
    markets: [market],
    dayCount: "ACT/360",
    lag: 0,
    fixed: [couponMonths, "ACT/ACT"],
  });
  return { ...index, name, government };
}

export const INDICES: readonly RateIndex[] = [
  overnightIndex("EUR-ESTR", makeCalendar(["TARGET"]), "ACT/360", 2, 1),
  overnightIndex("USD-SOFR", makeCalendar(["SOFR"]), "ACT/360", 2, 2),
  overnightIndex("GBP-SONIA", makeCalendar(["GBLO"]), "ACT/365F", 0, 0),
  overnightIndex("JPY-TONA", makeCalendar(["JPTO"]), "ACT/365F", 2, 2),
  overnightIndex("CHF-SARON", makeCalendar(["CHZU"]), "ACT/360", 2, 2),
  overnightIndex("MAD-MONIA", makeCalendar(["MACA"]), "ACT/360", 2, 0),
  overnightIndex("EUR-EONIA", makeCalendar(["TARGET"]), "ACT/360", 2, 1),
  ...TERM_FAMILIES.flatMap(termIndices),
  governmentIndex("USD-GOVT", "SOFR", "unitedStates", 6),
  governmentIndex("MAD-GOVT", "MACA", "morocco", 12),
];

/** The index for a curve that belongs to no published index. */
export function plainIndex(name: string): RateIndex {
  return overnightIndex(name, makeCalendar(["WEEKENDS"]), "ACT/360", 2, 0);
}

export function isOvernight(index: RateIndex): boolean {
  return index.tenor === undefined;
}

/** The rank is lowest for a currency's main swap index, which its swaptions are on: 6M or 3M, overnight, another term, government. */
export function swapMarketRank({ tenor, government }: RateIndex): number {
  if (government) return 3;
  if (!tenor) return 1;
  return tenor.count === 6 || tenor.count === 3 ? 0 : 2;
}
