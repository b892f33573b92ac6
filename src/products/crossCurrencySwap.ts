import type { IndexHistory } from "../market/fixings";
import type { RateIndex } from "../market/indices";
import { Market } from "../market/market";
import { legPeriods } from "../market/periods";
import type { Day } from "../time/day";
import type { DayCount } from "../time/dayCount";
import type { Frequency } from "../time/schedule";
import { pairCurveNames, pairParts } from "./fxForward";
import {
  fixedLeg,
  floatingLeg,
  notionalSchedule,
  principal,
  repayments,
  type Coupon,
  type FloatingTerms,
} from "./legs";
import type { SwapTerms } from "./swap";
import type { TradeParts } from "./tradeParts";

export interface CurrencyLeg extends FloatingTerms {
  /** A fixed rate, or the index that it floats on. */
  readonly rate: number | RateIndex;
  readonly frequency: Frequency;
  readonly dayCount: DayCount;
}

/** `side` is +1 if we receive the base currency's leg, and `notional` is in that currency. Notionals never reset. */
export interface CrossCurrencyTerms extends Pick<
  SwapTerms,
  "side" | "notional" | "start" | "end" | "conventions" | "amortisation"
> {
  /** The quote currency's notional, for one unit of the base currency's. */
  readonly strike: number;
  readonly legs: readonly [base: CurrencyLeg, quote: CurrencyLeg];
  readonly exchange: "both" | "final" | "none";
}

/** The flows of each leg, in its own currency. `historyOf` gives the fixings of a leg that floats. */
export function resolveCrossCurrency(
  terms: CrossCurrencyTerms,
  asOf: Day,
  historyOf: (index: RateIndex, leg: number) => IndexHistory,
): { legs: Coupon[][]; lastPayDate: Day } {
  const { side, notional, strike, exchange } = terms;
  const schedules = terms.legs.map(({ frequency, dayCount }) =>
    legPeriods("float", terms.start, terms.end, {
      ...terms.conventions,
      floatFrequency: frequency,
      floatDayCount: dayCount,
    }),
  );
  const steps = schedules[0].length <= schedules[1].length ? schedules[0] : schedules[1];
  const baseNotional = notionalSchedule(side * notional, steps, terms.amortisation);
  const legs = terms.legs.map((leg, i) => {
    const notionalAt = (date: Day): number => (i === 0 ? 1 : -strike) * baseNotional(date);
    const { start } = steps[0];
    return [
      ...(exchange === "both" ? principal(start, -notionalAt(start), asOf) : []),
      ...(typeof leg.rate === "number"
        ? fixedLeg(schedules[i], notionalAt, leg.rate + (leg.spread ?? 0), asOf)
        : floatingLeg(schedules[i], notionalAt, historyOf(leg.rate, i), leg)),
      ...(exchange === "none" ? [] : repayments(steps, notionalAt, asOf)),
    ];
  });
  return { legs, lastPayDate: steps[steps.length - 1].payDate };
}

export interface CrossCurrencyPosition extends CrossCurrencyTerms {
  readonly pair: string;
}

export function crossCurrencyParts(terms: CrossCurrencyPosition, market: Market): TradeParts {
  const { pair } = terms;
  const curveNames = pairCurveNames(pair, market);
  const { legs, lastPayDate } = resolveCrossCurrency(terms, market.asOf, (index) => market.history(index));
  const strips = legs.map((flows, i) => {
    const { rate } = terms.legs[i];
    return { ...curveNames[i], projectionCurve: typeof rate === "number" ? undefined : rate.name, flows };
  });
  const notional = Math.abs(legs[0].find(({ leg }) => leg !== "principal")?.notional ?? 0);
  return pairParts({ pair, notional }, market, lastPayDate, { strips });
}
