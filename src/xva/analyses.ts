/** The analyses of a book that each need a simulation of their own. */
import { attempt, InputError, isFailure, type Failure } from "../errors";
import { adjustmentsOf } from "../exposure/adjustments";
import { optionProfile } from "../exposure/analytic/profiles";
import { allocate } from "../exposure/derivatives";
import { Holding } from "../exposure/holding";
import type { Job, PathJob } from "../exposure/job";
import { compareDefaultModels, pathLossSample, setCva, type ModelComparison } from "../exposure/losses";
import type {} from "../exposure/planner";
import { nettingSetOf, prepareSetup, type SetTerms } from "../exposure/setup";
import type { Estimate } from "../math/statistics";
import { notify } from "../notices";
import { deliversSwap } from "../products/options";
import { eachSet, withEnoughPaths } from "./batches";
import type { XvaBook } from "./book";
import { analyticProfile, eachWarnedSet, riskFreeValue } from "./run";

/** Every path's loss is kept for a distribution, so there is a limit to them. */
const MOST_SAMPLES = 20_000_000;

export interface TradeShare {
  readonly id: string | number;
  readonly nettingSet: string;
  readonly cva: number;
  readonly nettingSetCva: number;
}

/** Each trade's part of its netting set's CVA. The book must have kept its trades. */
export function* allocateCva(book: XvaBook): Job<TradeShare[]> {
  const fixed = yield* withEnoughPaths(book);
  const shares = yield* eachWarnedSet(fixed, function* (setup, { name, ids }): PathJob<TradeShare[]> {
    const { value } = yield* setCva(setup);
    const own = yield* allocate(setup, value);
    return ids.map((id, k) => ({ id, nettingSet: name, cva: own[k], nettingSetCva: value }));
  });
  return shares.flat();
}

/** One trade's CVA by each method. A method that lacks data has its failure in place of a figure. */
export interface MethodComparison {
  readonly id: string | number;
  readonly counterparty: string;
  readonly mtm: number;
  readonly addon: number | Failure;
  /** The sum of the two parts that follow. */
  readonly options: number | Failure;
  readonly optionsRates: number | Failure;
  readonly optionsFx: number | Failure;
  /** Whether option replication gives only an upper bound for this trade. */
  readonly isUpperBound: boolean;
  readonly sensitivity: number | Failure;
  readonly montecarlo: Estimate | Failure;
}

function sumOfParts(first: number | Failure, second: number | Failure): number | Failure {
  if (isFailure(first)) return first;
  return isFailure(second) ? second : first + second;
}

function* compareOnTrade(book: XvaBook, id: string | number, terms: SetTerms): PathJob<MethodComparison> {
  const { market, reporting, settings } = book;
  const byMethod = (method: "addon" | "sensitivity"): number | Failure =>
    attempt(method, () => {
      const { set, profile } = analyticProfile(book, method, terms);
      return adjustmentsOf(profile, set, market, settings).cva;
    });
  const byOptions = (part: "rates" | "fx"): number | Failure =>
    attempt("options", () => {
      const set = nettingSetOf(terms, book);
      const profile = optionProfile(set, market, reporting, (exposure) => exposure[part]);
      return adjustmentsOf(profile, set, market, settings).cva;
    });
  const setup = attempt("montecarlo", () => prepareSetup(terms, book));
  const simulated = isFailure(setup) ? setup : yield* setCva(setup);
  const optionsRates = byOptions("rates");
  const optionsFx = byOptions("fx");
  const leavesSwap = terms.holdings[0].options.some(deliversSwap);
  return {
    id,
    counterparty: terms.counterparty,
    addon: byMethod("addon"),
    options: sumOfParts(optionsRates, optionsFx),
    optionsRates,
    optionsFx,
    isUpperBound: (optionsRates !== 0 && optionsFx !== 0) || leavesSwap,
    sensitivity: byMethod("sensitivity"),
    montecarlo: isFailure(simulated) ? simulated : { value: simulated.value, error: simulated.error },
    mtm: riskFreeValue(terms, market, reporting),
  };
}

/** Each trade alone and without collateral, which is all that every method can do. The book must have kept its trades. */
export function* compareMethods(given: XvaBook): Job<MethodComparison[]> {
  const independent = { ...given, settings: { ...given.settings, wrongWay: { model: "none" } as const } };
  const book = yield* withEnoughPaths(independent);
  const rows = yield* eachSet(book, function* ({ counterparty, ids, trades }): PathJob<MethodComparison[]> {
    const own: MethodComparison[] = [];
    for (const [k, trade] of trades.holding().trades.entries()) {
      const terms = { name: String(ids[k]), counterparty, holdings: [new Holding(true).add(trade)] };
      own.push(yield* compareOnTrade(book, ids[k], terms));
    }
    return own;
  });
  return rows.flat();
}

/** Each netting set's CVA under each model of wrong-way risk, on the same paths. */
export function* compareWrongWay(given: XvaBook): Job<ModelComparison[]> {
  const fixed = yield* withEnoughPaths(given);
  const settings = { ...fixed.settings, wrongWay: { ...fixed.settings.wrongWay, model: "backward" } as const };
  const book = { ...fixed, settings };
  const rows = yield* eachWarnedSet(book, compareDefaultModels);
  return rows.flat();
}

/** The loss on every path, in rising order: for each netting set, and then for their total. */
export function* lossesByPath(given: XvaBook): Job<Float64Array[]> {
  const { settings, sets } = given;
  const most = Math.floor(MOST_SAMPLES / (sets.length + 1));
  if (settings.paths > most && !settings.targetError)
    throw new InputError(`A distribution keeps every path, so this book can have up to ${most} of them. Lower paths.`);
  // Each set lays Sobol points out over its own life, so its paths would not be the others'.
  const sampler = sets.length > 1 ? "pseudo" : settings.sampler;
  if (sampler !== settings.sampler)
    notify({
      reason: "result",
      message: "The losses of several netting sets are on pseudo-random paths, which they share.",
    });
  const paths = settings.paths > most ? most - (most % 256) : settings.paths;
  const book = yield* withEnoughPaths({ ...given, settings: { ...settings, sampler, paths } });
  const samples = yield* eachWarnedSet(book, pathLossSample);
  const total = new Float64Array(book.settings.paths);
  for (const losses of samples) for (let i = 0; i < total.length; i++) total[i] += losses[i];
  return [...samples, total].map((losses) => losses.sort());
}
