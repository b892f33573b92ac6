import { at, refusalAt, type Source } from "../errors";
import { lastAtOrBefore } from "../math/arrays";
import { adjust, makeCalendar, type Calendar } from "../time/calendar";
import { cdsMaturity } from "../time/cdsDates";
import type { Day } from "../time/day";
import { dayFrom, months, type DayOrTenor } from "../time/tenor";
import { bootstrap, type Pillar, type RateSearch } from "./bootstrap";
import { decayRate, logFactor, type DecayCurve } from "./decayCurve";
import { CdsPricer } from "./isdaModel";

export const DEFAULT_RECOVERY = 0.4;
/** The ISDA model's own calendar, outside yen. */
export const CDS_CALENDAR: Calendar = makeCalendar(["WEEKENDS"]);

/** A par CDS spread; a spread read by the credit triangle; a hazard rate up to the tenor; or the probability of default by it. */
export const CREDIT_INSTRUMENTS = ["cds", "spread", "hazard", "pd"] as const;
export type CreditInstrument = (typeof CREDIT_INSTRUMENTS)[number];

export interface CreditQuote {
  /** No tenor means flat: the quote of a 5Y CDS, or a one-year hazard rate or probability, extended both ways. */
  readonly tenor?: DayOrTenor;
  readonly quote: number;
  /** The source names the quote in messages. */
  readonly source: Source;
}

export interface CreditInputs {
  readonly asOf: Day;
  readonly instrument: CreditInstrument;
  readonly quotes: readonly CreditQuote[];
  readonly recovery: number;
  readonly calendar: Calendar;
  /** The grade whose quotes stand in for the name's own. */
  readonly rating?: string;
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

function noCurve(): DecayCurve {
  throw new Error("CDS quotes were given no discount curve");
}

/** Only CDS quotes ask for the discount curve. */
export function buildCreditCurve(inputs: CreditInputs, discountCurve = noCurve): CreditCurve {
  const { asOf, quotes } = inputs;
  const flat = quotes.find((quoted) => quoted.tenor === undefined);
  if (flat && quotes.length > 1) {
    throw refusalAt(flat.source, "a blank tenor means a flat curve, but there are other quotes. Give it a tenor.");
  }
  const { dates, logs, interpolation } = bootstrap(asOf, creditPillars(inputs, discountCurve), HAZARD_SEARCH);
  // Field by field, so that every curve has one shape, which a spread does not give.
  const { instrument, recovery, calendar, rating } = inputs;
  return { asOf, dates, logs, interpolation, instrument, quotes, recovery, calendar, rating };
}

/** One pillar for each quote, in the same order. */
export function creditPillars(inputs: CreditInputs, discountCurve: () => DecayCurve): Pillar[] {
  const { asOf, quotes, recovery, calendar } = inputs;
  let pricer: CdsPricer | undefined;
  const instrumentAt = (date: Day): Pick<Pillar, "date" | "implied"> => {
    switch (inputs.instrument) {
      case "cds":
        return {
          // As in QuantLib, the node is the day after the last premium, so that later quotes cannot move this one.
          date: date > asOf ? adjust(date, calendar, "following") + 1 : date,
          implied: (survival) => {
            pricer ??= new CdsPricer(discountCurve(), calendar);
            const { protection, riskyAnnuity } = pricer.legs(survival, recovery, date);
            return protection / riskyAnnuity;
          },
        };
      case "spread":
        return { date, implied: (curve) => (1 - recovery) * decayRate(curve, asOf, date) };
      case "hazard":
        return { date, implied: (curve) => decayRate(curve, curve.dates[lastAtOrBefore(curve.dates, date - 1)], date) };
      case "pd":
        return { date, implied: (curve) => defaultProbability(curve, date) };
    }
  };
  return quotes.map((quoted) => {
    const { date, implied } = instrumentAt(at(quoted.source, () => creditQuoteDate(inputs, quoted)));
    return { source: quoted.source, quote: quoted.quote, date, implied };
  });
}

/** Where the default probabilities come from, as reports name it. */
export function creditSource({ instrument, rating }: CreditInputs): string {
  return rating === undefined ? instrument : `rating ${rating} (${instrument})`;
}

/** The probability of default by `date`. */
export function defaultProbability(curve: DecayCurve, date: Day): number {
  return -Math.expm1(logFactor(curve, date));
}

/** The curve with its hazard rate raised wherever it is below that of a one-year probability of `floor`. */
export function flooredCurve(curve: CreditCurve, floor: number): CreditCurve {
  if (floor === 0) return curve;
  const logs = [0];
  for (let i = 1; i < curve.dates.length; i++) {
    const least = (Math.log1p(-floor) * (curve.dates[i] - curve.dates[i - 1])) / 365;
    logs.push(logs[i - 1] + Math.min(curve.logs[i] - curve.logs[i - 1], least));
  }
  return { ...curve, logs };
}
