/** The analyses of a book that each need a simulation of their own. */
import { attempt, InputError, isFailure, type Failure } from "../errors";
import { adjustmentsOf } from "../exposure/adjustments";
import { optionProfile } from "../exposure/analytic/profiles";
import { allocate } from "../exposure/derivatives";
import { Holding } from "../exposure/holding";
import { compareDefaultModels, cvaMixes, pathLossSamples } from "../exposure/losses";
import type { NettingSet } from "../exposure/nettingSet";
import type { Job } from "../exposure/planner";
import type { SimulationSetup } from "../exposure/setup";
import type { Estimate } from "../math/statistics";
import { deliversSwap } from "../products/options";
import { setupOf, type XvaBook } from "./book";
import { analyticProfiles, riskFreeValue, warnedSetupOf } from "./run";

/** Every path's loss is kept for a distribution, so there is a limit to them. */
const MOST_SAMPLES = 20_000_000;

function* eachCva(setup: SimulationSetup): Job<Estimate[]> {
  const alone = (set: NettingSet): Map<NettingSet, number> => new Map([[set, 1]]);
  return (yield* cvaMixes(setup, [new Map(setup.sets.map((set) => [set, 1])), ...setup.sets.map(alone)])).slice(1);
}

export interface TradeShare {
  readonly id: string | number;
  readonly nettingSet: string;
  readonly cva: number;
  readonly nettingSetCva: number;
}

/** Each trade's part of its netting set's CVA. The book must have kept its trades. */
export function* allocateCva(book: XvaBook): Job<TradeShare[]> {
  const setup = warnedSetupOf(book);
  const totals = (yield* eachCva(setup)).map(({ value }) => value);
  const shares = yield* allocate(setup, totals);
  return book.sets.flatMap(({ name, ids }, i) =>
    ids.map((id, k) => ({ id, nettingSet: name, cva: shares[i][k], nettingSetCva: totals[i] })),
  );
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

/** Each trade alone and without collateral, which is all that every method can do. The book must have kept its trades. */
export function* compareMethods(given: XvaBook): Job<MethodComparison[]> {
  const book = { ...given, settings: { ...given.settings, wrongWay: { model: "none" } as const } };
  const { market, reporting, settings } = book;
  const singles = book.sets.flatMap(({ counterparty, ids, holdings }) =>
    holdings[0].trades.map((trade, k) => ({
      id: ids[k],
      name: String(ids[k]),
      counterparty,
      holdings: [new Holding(true).add(trade)],
    })),
  );
  const setup = attempt("montecarlo", () => setupOf(book, singles));
  const simulated = isFailure(setup) ? singles.map(() => setup) : yield* eachCva(setup);

  return singles.map((terms, i) => {
    const byMethod = (method: "addon" | "sensitivity"): number | Failure =>
      attempt(method, () => {
        const [{ set, profile }] = analyticProfiles(book, method, [terms]);
        return adjustmentsOf(profile, set, market, settings).cva;
      });
    const byOptions = (part: "rates" | "fx"): number | Failure =>
      attempt("options", () => {
        const [{ set }] = analyticProfiles(book, "addon", [terms]);
        const profile = optionProfile(set, market, reporting, (exposure) => exposure[part]);
        return adjustmentsOf(profile, set, market, settings).cva;
      });
    const optionsRates = byOptions("rates");
    const optionsFx = byOptions("fx");
    const leavesSwap = terms.holdings[0].options.some(deliversSwap);
    return {
      id: terms.id,
      counterparty: terms.counterparty,
      addon: byMethod("addon"),
      options: sumOfParts(optionsRates, optionsFx),
      optionsRates,
      optionsFx,
      isUpperBound: (optionsRates !== 0 && optionsFx !== 0) || leavesSwap,
      sensitivity: byMethod("sensitivity"),
      montecarlo: simulated[i],
      mtm: riskFreeValue(terms, market, reporting),
    };
  });
}

/** Each netting set's CVA under each model of wrong-way risk, on the same paths. */
export function compareWrongWay(book: XvaBook): ReturnType<typeof compareDefaultModels> {
  const settings = { ...book.settings, wrongWay: { ...book.settings.wrongWay, model: "backward" } as const };
  return compareDefaultModels(setupOf({ ...book, settings }));
}

/** The loss on every path, in rising order: for each netting set, and then for their total. */
export function lossesByPath(book: XvaBook): ReturnType<typeof pathLossSamples> {
  const most = Math.floor(MOST_SAMPLES / (book.sets.length + 1));
  if (book.settings.paths > most && !book.settings.targetError)
    throw new InputError(`A distribution keeps every path, so this book can have up to ${most} of them. Lower paths.`);
  const paths = Math.min(book.settings.paths, most - (most % 256));
  return pathLossSamples(setupOf({ ...book, settings: { ...book.settings, paths } }));
}
