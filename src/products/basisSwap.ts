import { InputError } from "../errors";
import type { IndexHistory } from "../market/fixings";
import { legPeriods } from "../market/periods";
import { floatingLeg, notionalSchedule } from "./legs";
import type { ResolvedSwap, SwapTerms } from "./swap";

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
