import { InputError } from "../errors";
import type { IndexHistory } from "../market/fixings";
import type { RateIndex } from "../market/indices";
import { Market } from "../market/market";
import { legPeriods } from "../market/periods";
import { floatingLeg, notionalSchedule } from "./legs";
import type { ResolvedSwap, SwapTerms } from "./swap";
import { curveNamesOn, singleCurrencyParts, type TradeParts } from "./tradeParts";

/** One index against another of the same currency. `side` is +1 if we pay the first, which carries `spread`. */
export interface BasisTerms extends Omit<SwapTerms, "fixedRate"> {
  /** The running rate of the second index. */
  readonly otherFixing?: number;
}

/** Both legs follow the first index's dates. An overnight leg pays when the other does. */
export function resolveBasisSwap(
  terms: BasisTerms,
  first: IndexHistory,
  second: IndexHistory,
): [ResolvedSwap, ResolvedSwap] {
  if (first.index.currency !== second.index.currency) {
    throw new InputError(
      `${first.index.name} and ${second.index.name} are in different currencies. Enter a cross-currency swap.`,
    );
  }
  const { start, end, conventions } = terms;
  const periods = legPeriods("float", start, end, conventions);
  const otherPeriods = legPeriods("float", start, end, {
    ...conventions,
    floatFrequency: second.index.tenor ?? conventions.floatFrequency,
    floatDayCount: second.index.dayCount,
  });
  const steps = periods.length <= otherPeriods.length ? periods : otherPeriods;
  const received = notionalSchedule(terms.side * terms.notional, steps, terms.amortisation);
  const lastPayDate = periods[periods.length - 1].payDate;
  return [
    { flows: floatingLeg(periods, (date) => -received(date), first, terms), lastPayDate },
    {
      flows: floatingLeg(otherPeriods, received, second, { fixing: terms.otherFixing, fixingName: "otherFixing" }),
      lastPayDate,
    },
  ];
}

export interface BasisPosition extends BasisTerms {
  readonly index: RateIndex;
  readonly otherIndex: RateIndex;
}

/** Both legs are discounted as the first index's trades are. */
export function basisParts(terms: BasisPosition, market: Market): TradeParts {
  const { index, otherIndex } = terms;
  const [first, second] = resolveBasisSwap(terms, market.history(index), market.history(otherIndex));
  const strips = [
    { ...curveNamesOn(index, market), flows: first.flows },
    { ...curveNamesOn(otherIndex, market, index), flows: second.flows },
  ];
  return singleCurrencyParts(strips[0], Math.abs(first.flows.at(0)?.notional ?? 0), first.lastPayDate, { strips });
}
