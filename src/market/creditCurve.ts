import { at, InputError } from "../errors";
import { lastAtOrBefore } from "../math/arrays";
import { adjust, makeCalendar, type Calendar } from "../time/calendar";
import { cdsMaturity } from "../time/cdsDates";
import type { Day } from "../time/day";
import { dayFrom, months, type DayOrTenor } from "../time/tenor";
import { bootstrap, type Pillar, type RateSearch } from "./bootstrap";
import { decayRate, logFactor, type DecayCurve } from "./decayCurve";
import { parSpread } from "./isdaModel";

export const DEFAULT_RECOVERY = 0.4;
/** The ISDA model's own calendar, outside yen. */
export const CDS_CALENDAR: Calendar = makeCalendar(["WEEKENDS"]);

/** A par spread, a hazard rate up to the tenor, or the probability of default by it. */
export type CreditInstrument = "cds" | "hazard" | "pd";

export interface CreditQuote {
  /** None means flat: the quote of a 5Y CDS, or a one-year hazard rate or probability, extended both ways. */
  readonly tenor?: DayOrTenor;
  readonly quote: number;
  /** Names the quote in messages. */
  readonly source: string;
}

export interface CreditInputs {
  readonly asOf: Day;
  readonly instrument: CreditInstrument;
  readonly quotes: readonly CreditQuote[];
  readonly recovery: number;
  readonly calendar: Calendar;
}

/** Survival probabilities, with a constant hazard rate between nodes. */
export interface CreditCurve extends CreditInputs, DecayCurve {}

const HAZARD_SEARCH: RateSearch = {
  // Just below zero, so that rounding cannot refuse a hazard rate of exactly zero.
  limits: [-1e-13, 100],
  advice: "It would need a negative or unbounded hazard rate. Check it, the quote before it and the recovery.",
};

export function creditQuoteDate({ asOf, instrument }: CreditInputs, { tenor }: CreditQuote): Day {
  return instrument === "cds" ? cdsMaturity(asOf, tenor ?? months(60)) : dayFrom(asOf, tenor ?? months(12));
}

export function buildCreditCurve(inputs: CreditInputs, discounting: DecayCurve): CreditCurve {
  const { asOf, quotes, recovery, calendar } = inputs;
  const flat = quotes.find((quoted) => quoted.tenor === undefined);
  if (flat && quotes.length > 1) {
    throw new InputError(
      `${flat.source}: a blank tenor means a flat curve, but there are other quotes. Give it a tenor.`,
    );
  }
  const instrumentAt = (date: Day): Pick<Pillar, "date" | "implied"> => {
    switch (inputs.instrument) {
      case "cds":
        return {
          // As in QuantLib, the node is the day after the last premium, so that later quotes cannot move this one.
          date: date > asOf ? adjust(date, calendar, "following") + 1 : date,
          implied: (survival) => parSpread({ survival, discounting, recovery, calendar }, date),
        };
      case "hazard":
        return { date, implied: (curve) => decayRate(curve, curve.dates[lastAtOrBefore(curve.dates, date - 1)], date) };
      case "pd":
        return { date, implied: (curve) => -Math.expm1(logFactor(curve, date)) };
    }
  };
  const pillars = quotes.map((quoted) => ({
    ...quoted,
    ...instrumentAt(at(quoted.source, () => creditQuoteDate(inputs, quoted))),
  }));
  return { ...inputs, ...bootstrap(asOf, pillars, HAZARD_SEARCH) };
}
