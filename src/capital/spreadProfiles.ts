/** A book's exposure and spreads by date, as the CRR's advanced charge takes them. */
import type { Profile } from "../exposure/adjustments";
import type { Job } from "../exposure/job";
import { creditOf } from "../exposure/nettingSet";
import type { SimulationSetup } from "../exposure/setup";
import { simulate } from "../exposure/simulation";
import type { CreditCurve } from "../market/creditCurve";
import { decayRate } from "../market/decayCurve";
import { interpolate } from "../math/interpolation";
import type { Estimate } from "../math/statistics";
import { yearsBetween, type Day } from "../time/day";
import type { XvaBook } from "../xva/book";
import { eachWarnedSet } from "../xva/run";
import { protectionValue, regulatoryCva, type SpreadHistory, type SpreadRisk } from "./advancedCva";

/** A netting set's discounted expected exposure. Without spreads, today's are the latest of the history. */
export interface SpreadProfile {
  readonly counterparty: string;
  readonly nettingSet: string;
  readonly times: readonly number[];
  readonly exposures: readonly number[];
  readonly stressedExposures: readonly number[];
  readonly spreads?: readonly number[];
  readonly recovery: number;
}

/** The spread with which the rule's formula gives back the curve's survival. */
export const spreadTo = (credit: CreditCurve, date: Day): number =>
  (1 - credit.recovery) * decayRate(credit, credit.asOf, date);

function spreadProfile({ set, market }: SimulationSetup, { grid, discountedEe }: Profile): SpreadProfile {
  const credit = creditOf(market, set.counterparty, set);
  const exposures = [...discountedEe];
  return {
    ...{ counterparty: set.counterparty, nettingSet: set.name, exposures, stressedExposures: exposures },
    times: grid.dates.map((date) => yearsBetween(market.asOf, date)),
    spreads: grid.dates.map((date) => spreadTo(credit, date)),
    recovery: credit.recovery,
  };
}

/** Each netting set's simulated CVA, and its profile. */
export function simulateWithSpreads(book: XvaBook): Job<{ cva: Estimate; profile: SpreadProfile }[]> {
  return eachWarnedSet(book, function* (setup) {
    const { cva, profile } = yield* simulate(setup, book.settings.stress);
    return { cva: { value: cva.value, error: cva.error }, profile: spreadProfile(setup, profile) };
  });
}

/** Protection bought. */
export interface SpreadHedge extends Record<"notional" | "maturity" | "recovery", number> {
  readonly name: string;
  readonly spread?: number;
}

/** What moves with spreads: the profiles first, and then the hedges. `rate` discounts the hedges' premiums. */
export function spreadRisks(
  profiles: readonly SpreadProfile[],
  hedges: readonly SpreadHedge[],
  historyOf: (name: string) => SpreadHistory,
  rate: number,
): SpreadRisk[] {
  const latest = (name: string, years: number): number => {
    const { tenors, levels } = historyOf(name);
    return interpolate(tenors, (j) => levels[j][levels[j].length - 1], years);
  };
  const losses = profiles.map(
    ({ counterparty: name, times, exposures, stressedExposures, spreads, recovery }): SpreadRisk => ({
      name,
      history: historyOf(name),
      times,
      spreads: spreads ?? times.map((time) => latest(name, time)),
      worth: (moved, isStressed) =>
        -regulatoryCva(times, isStressed ? stressedExposures : exposures, moved, 1 - recovery),
    }),
  );
  const protection = hedges.map(
    ({ name, notional, maturity, recovery, spread = latest(name, maturity) }): SpreadRisk => ({
      name,
      history: historyOf(name),
      times: [maturity],
      spreads: [spread],
      worth: (moved) => notional * protectionValue(moved[0], spread, maturity, 1 - recovery, rate),
    }),
  );
  return [...losses, ...protection];
}
