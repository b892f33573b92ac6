import { InputError } from "../errors";
import { sum } from "../math/arrays";
import { addBusinessDays, adjust, advance } from "../time/calendar";
import { isoDate, type Day } from "../time/day";
import { yearFraction } from "../time/dayCount";
import { dayFrom, months, type DayOrTenor } from "../time/tenor";
import type { Pillar } from "./bootstrap";
import { decayRate, factor, growth, type DecayCurve } from "./decayCurve";
import { isOvernight, type RateIndex, type SwapConventions } from "./indices";
import { legPeriods, spotDate } from "./periods";

/** Overnight, tomorrow-next and spot-next: one business day each. */
export type OneDayDeposit = "ON" | "TN" | "SN";

export type QuotedInstrument =
  | { readonly instrument: "deposit"; readonly tenor: DayOrTenor | OneDayDeposit }
  | { readonly instrument: "fra"; readonly tenor: { readonly startMonths: number; readonly endMonths: number } }
  | { readonly instrument: "swap" | "ois" | "discount" | "zero"; readonly tenor: DayOrTenor };

export type RateQuote = QuotedInstrument & {
  readonly quote: number;
  /** Names the quote in messages. */
  readonly source: string;
};

export interface QuoteSetting {
  readonly asOf: Day;
  readonly index: RateIndex;
  readonly conventions: SwapConventions;
  /** Discounts the quoted swaps. Without it the curve discounts them itself. */
  readonly discountCurve?: DecayCurve;
}

type Instrument = Pick<Pillar, "date" | "implied">;

/** The simple rate that a curve projects for a period, in the index's day count. */
export function forwardRate(curve: DecayCurve, index: RateIndex, start: Day, end: Day): number {
  return (growth(curve, start, end) - 1) / yearFraction(start, end, index.dayCount);
}

export function quotedInstrument(quoted: QuotedInstrument, setting: QuoteSetting): Instrument {
  const { asOf, index, conventions } = setting;
  const spot = spotDate(asOf, conventions);
  const loan = (start: Day, end: Day): Instrument => {
    if (end <= start)
      throw new InputError(`It ends on ${isoDate(end)}, which is not after its start, ${isoDate(start)}.`);
    return { date: end, implied: (curve) => forwardRate(curve, index, start, end) };
  };

  switch (quoted.instrument) {
    case "deposit": {
      if (typeof quoted.tenor !== "string") return loan(spot, advance(spot, quoted.tenor, conventions));
      const next = (date: Day): Day => addBusinessDays(date, 1, conventions.calendar);
      const today = adjust(asOf, conventions.calendar, "following");
      const start = { ON: today, TN: next(today), SN: spot }[quoted.tenor];
      return loan(start, next(start));
    }
    case "fra": {
      // The quote is a forecast of the index, whose term runs from the FRA's start.
      const { startMonths, endMonths } = quoted.tenor;
      if (index.tenor && index.tenor.count !== endMonths - startMonths) {
        throw new InputError(
          `It covers ${endMonths - startMonths} months, but ${index.name} covers ${index.tenor.count}. Move it to its own index.`,
        );
      }
      const start = advance(spot, months(startMonths), conventions);
      return loan(start, advance(start, months(endMonths - startMonths), conventions));
    }
    case "ois":
      if (!isOvernight(index)) {
        throw new InputError(
          `${index.name} is not an overnight index. Write swap, or move the quote to its own index.`,
        );
      }
      return parSwap(spot, quoted.tenor, setting);
    case "swap":
      return parSwap(spot, quoted.tenor, setting);
    case "discount": {
      const date = dayFrom(asOf, quoted.tenor);
      return { date, implied: (curve) => factor(curve, date) };
    }
    case "zero": {
      const date = dayFrom(asOf, quoted.tenor);
      return { date, implied: (curve) => decayRate(curve, asOf, date) };
    }
  }
}

/** Daily compounding at the curve's forwards telescopes, so one formula serves term and overnight indices. */
function parSwap(start: Day, end: DayOrTenor, { index, conventions, discountCurve }: QuoteSetting): Instrument {
  const fixed = legPeriods("fixed", start, end, conventions);
  const floating = legPeriods("float", start, end, conventions);
  return {
    date: floating[floating.length - 1].payDate,
    implied: (curve) => {
      const discounting = discountCurve ?? curve;
      const floatingLeg = sum(
        floating,
        (period) =>
          period.accrual * forwardRate(curve, index, period.start, period.end) * factor(discounting, period.payDate),
      );
      return floatingLeg / sum(fixed, (period) => period.accrual * factor(discounting, period.payDate));
    },
  };
}
