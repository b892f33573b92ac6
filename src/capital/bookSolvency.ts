/** The exposures of a book of derivatives, for the counterparty default SCR. */
import type { Grid } from "../exposure/defaultGrid";
import { gridFor } from "../exposure/grid";
import type { Job } from "../exposure/job";
import type {} from "../exposure/planner";
import { RoughRisk } from "../exposure/roughRisk";
import { prepareSetup } from "../exposure/setup";
import { simulate } from "../exposure/simulation";
import { greatest, sortedUnique } from "../math/arrays";
import { addMonths } from "../time/day";
import { eachSet } from "../xva/batches";
import { termsOf, type XvaBook } from "../xva/book";
import { riskFreeValue } from "../xva/run";
import { collateralHeld } from "./book";
import type { DefaultExposure, LgdWeights } from "./solvency";

const CONFIDENCE = 0.995;
/** That quantile needs at least this many paths. A target error is one of CVA, and gets the second number. */
const LEAST_PATHS = 512;
const TARGET_PATHS = 65_536;

/**
 * Each set's exposure but for its probability of default. A book says nothing of what its trades hedge, so the
 * risk-mitigating effect is a proxy: how far the set's value can rise within a year, at 99.5%.
 */
export function* defaultExposures(book: XvaBook, weights: LgdWeights): Job<Omit<DefaultExposure, "pd">[]> {
  const { market, reporting, settings } = book;
  const horizon = addMonths(market.asOf, 12);
  const gridOf = (risk: RoughRisk): Grid => {
    const { dates, jumps } = gridFor(risk, settings.grid);
    return { dates: sortedUnique(dates.map((date) => Math.min(date, horizon))), jumps };
  };
  const paths = Math.max(settings.targetError === undefined ? settings.paths : TARGET_PATHS, LEAST_PATHS);
  const own = {
    ...book,
    settings: { ...settings, paths, confidence: CONFIDENCE, wrongWay: { model: "none" } as const },
  };
  return yield* eachSet(own, function* (set) {
    const terms = { ...termsOf(set), agreement: undefined, gridOf };
    const { profile } = yield* simulate(prepareSetup(terms, own), 0);
    const value = riskFreeValue(terms, market, reporting);
    const peak = greatest(profile.pfe, Number);
    return {
      ...{ counterparty: set.counterparty, nettingSet: set.name, value, weights },
      // Exposure stops at zero, so the rise of a set that stays below it is not known. Its LGD is zero either way.
      riskMitigation: peak > 0 ? Math.max(peak - value, 0) : 0,
      collateral: Math.max(collateralHeld(set.agreement, value), 0),
    };
  });
}
