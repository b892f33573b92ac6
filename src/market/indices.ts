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
  /** Those of the market's standard swap. */
  readonly conventions: SwapConventions;
}

const ROLLING = { roll: "modifiedFollowing", endOfMonth: true, stub: "shortFront" } as const;

function overnight(
  name: string,
  market: CalendarName,
  dayCount: DayCount,
  spotLag: number,
  paymentLag: number,
): RateIndex {
  const calendar = makeCalendar([market]);
  return {
    name,
    currency: name.slice(0, 3),
    calendar,
    dayCount,
    fixingLag: 0,
    conventions: {
      ...ROLLING,
      calendar,
      spotLag,
      paymentLag,
      fixedFrequency: months(12),
      fixedDayCount: dayCount,
      floatFrequency: months(12),
      floatDayCount: dayCount,
    },
  };
}

function euribor(term: number): RateIndex {
  const calendar = makeCalendar(["TARGET"]);
  return {
    name: `EUR-EURIBOR-${term}M`,
    currency: "EUR",
    tenor: months(term),
    calendar,
    dayCount: "ACT/360",
    fixingLag: 2,
    conventions: {
      ...ROLLING,
      calendar,
      spotLag: 2,
      paymentLag: 0,
      fixedFrequency: months(12),
      fixedDayCount: "30/360",
      floatFrequency: months(term),
      floatDayCount: "ACT/360",
    },
  };
}

/** Within a currency, in order of preference as the underlying of its quoted swaptions. */
export const INDICES: readonly RateIndex[] = [
  euribor(6),
  euribor(3),
  overnight("EUR-ESTR", "TARGET", "ACT/360", 2, 1),
  euribor(1),
  euribor(12),
  overnight("USD-SOFR", "SOFR", "ACT/360", 2, 2),
  overnight("GBP-SONIA", "GBLO", "ACT/365F", 0, 0),
];

export function isOvernight(index: RateIndex): boolean {
  return index.tenor === undefined;
}
