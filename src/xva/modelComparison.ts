/** One book under several models, each calibrated to the same options. */
import { isFailure, toError, type Failure } from "../errors";
import { orFailure, type Job } from "../exposure/job";
import { bookFit, type BookFit } from "../exposure/otherModels/bookFit";
import { greatest, sortedUnique, sum } from "../math/arrays";
import { buildModel, type ModelName } from "../models/rates/catalogue";
import { rateSummaries, type RateSummary } from "../models/rates/sampling";
import { yearsBetween, type Day } from "../time/day";
import { setupOf, type BookedSet, type XvaBook } from "./book";
import { calculateXva, type XvaRun } from "./run";

const FAN_STEPS = 40;
/** A model that has no closed form for its rate's law is simulated on so many paths. */
const FAN_PATHS = 16_384;

export interface ModelOutcome {
  readonly run: XvaRun;
  /** Each netting set has a fit of its own, and this is that of the largest. */
  readonly fit: BookFit;
  /** The time that the simulation took. */
  readonly seconds: number;
  readonly epe: number;
  readonly peakPfe: number;
  /** The law of the short rate, on dates up to the book's last. */
  readonly fan: readonly (RateSummary & { readonly date: Day })[];
}

function fanDates(asOf: Day, horizon: Day): Day[] {
  const days = Array.from({ length: FAN_STEPS + 1 }, (_, i) => Math.round(((horizon - asOf) * i) / FAN_STEPS));
  return sortedUnique(days).map((count) => asOf + count);
}

function largestSet({ sets }: XvaBook): BookedSet {
  return sets.reduce((largest, set) => (set.notional > largest.notional ? set : largest));
}

function* outcomeUnder(
  name: ModelName,
  given: XvaBook,
  dates: readonly Day[],
  levels: readonly number[],
): Job<ModelOutcome> {
  const { market, settings } = given;
  const otherModel = { name, values: {} };
  const calibration = { ...settings.calibration, otherModel };
  const book = name === "hullwhite" ? given : { ...given, settings: { ...settings, calibration } };
  const fit = bookFit(setupOf(book, largestSet(book)), otherModel);
  const started = performance.now();
  const run = yield* calculateXva(book);
  const seconds = (performance.now() - started) / 1000;
  const times = dates.map((date) => yearsBetween(market.asOf, date));
  const laws = rateSummaries(buildModel(fit.spec), times, levels, { paths: FAN_PATHS, seed: settings.seed }, false);
  return {
    run,
    fit,
    seconds,
    epe: sum(run.sets, ({ adjustments }) => adjustments.epe),
    peakPfe: greatest(run.sets, ({ profile }) => greatest(profile.pfe ?? [0], (pfe) => pfe)),
    fan: laws.map((law, i) => ({ ...law, date: dates[i] })),
  };
}

/** A model that cannot be fitted has its failure in place of an outcome, unless all fail. `levels` are the fan's quantiles. */
export function* compareModels(
  book: XvaBook,
  models: readonly ModelName[],
  levels: readonly number[],
): Job<(ModelOutcome | Failure)[]> {
  // Whatever is wrong with the book itself fails the whole.
  const largest = largestSet(book);
  const setups = book.sets.filter((set) => set === largest || set.ids.length > 0).map((set) => setupOf(book, set));
  for (const setup of setups) bookFit(setup, { name: "hullwhite", values: {} });
  const dates = fanDates(
    book.market.asOf,
    greatest(setups, ({ shape }) => shape.horizon),
  );
  const outcomes: (ModelOutcome | Failure)[] = [];
  for (const name of models) outcomes.push(yield* orFailure(outcomeUnder(name, book, dates, levels)));
  const failures = outcomes.filter(isFailure);
  if (failures.length > 0 && failures.length === outcomes.length) throw toError(failures[0]);
  return outcomes;
}
