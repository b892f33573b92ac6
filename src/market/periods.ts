import { addBusinessDays, adjust } from "../time/calendar";
import type { Day } from "../time/day";
import { yearFraction } from "../time/dayCount";
import { scheduleDates } from "../time/schedule";
import type { DayOrTenor } from "../time/tenor";
import type { SwapConventions } from "./indices";

export interface Period {
  readonly start: Day;
  readonly end: Day;
  readonly payDate: Day;
  /** The accrual is in years, by the leg's day count. */
  readonly accrual: number;
}

/** A trade made on a holiday counts as made on the next business day. */
export function spotDate(tradeDate: Day, { calendar, spotLag }: SwapConventions): Day {
  return addBusinessDays(adjust(tradeDate, calendar, "following"), spotLag, calendar);
}

export function legPeriods(
  leg: "fixed" | "float",
  start: Day,
  end: DayOrTenor,
  conventions: SwapConventions,
): Period[] {
  const dates = scheduleDates(start, end, conventions[`${leg}Frequency`], conventions);
  const dayCount = conventions[`${leg}DayCount`];
  return dates.slice(1).map((periodEnd, i) => ({
    start: dates[i],
    end: periodEnd,
    payDate: addBusinessDays(periodEnd, conventions.paymentLag, conventions.calendar),
    accrual: yearFraction(dates[i], periodEnd, dayCount),
  }));
}
