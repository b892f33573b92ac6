/** Capital figures of each netting set alone and unhedged. */
import { attempt, isFailure, type Failure } from "../errors";
import type { Job, PathJob } from "../exposure/job";
import { pathLossSample } from "../exposure/losses";
import type {} from "../exposure/planner";
import { groupBy } from "../math/arrays";
import { nameKey } from "../names";
import { eachSet } from "../xva/batches";
import { setupOf, type XvaBook } from "../xva/book";
import { setSensitivities } from "../xva/sensitivities";
import { creditDiscounts, onFactors, sensitivityValues } from "./bookSacva";
import { factorMarket, factorQuotes, marketFactors, type CreditName } from "./factorMarket";
import { Sacva } from "./sacva";

/** Every path's loss is kept for its quantile. */
const MOST_SAMPLES = 2 ** 22;

const distinct = (names: readonly CreditName[]): CreditName[] =>
  [...groupBy(names, ({ party }) => nameKey(party.name)).values()].map(([first]) => first);

/** The 99% quantile of each set's loss by path, with its counterparty's spreads times `scale`. */
export function* lossQuantiles(book: XvaBook, scale: number): Job<number[]> {
  const { market: base, reporting, settings, sets } = book;
  const names = sets.map(({ counterparty: name }): CreditName => ({
    bucket: "7",
    party: { name, group: name, quality: "HY" },
  }));
  const factors = marketFactors(base, reporting, distinct(names));
  const market = factorMarket({ base, reporting, factors, discountOf: creditDiscounts(book) }, scale);
  const own = { ...book, market, settings: { ...settings, paths: Math.min(settings.paths, MOST_SAMPLES) } };
  return yield* eachSet(own, function* (set) {
    const losses = yield* pathLossSample(setupOf(own, set));
    return losses.sort()[Math.round(0.99 * (losses.length - 1))];
  });
}

export function* standaloneSacva(
  plain: XvaBook,
  creditNameOf: (name: string) => CreditName,
  mCva: number,
): Job<(number | Failure)[]> {
  const names = plain.sets.map(({ counterparty }) => attempt("saCva", () => creditNameOf(counterparty)));
  const factors = marketFactors(
    plain.market,
    plain.reporting,
    distinct(names.flatMap((name) => (isFailure(name) ? [] : name))),
  );
  const book = onFactors(plain, factors);
  const quotes = factorQuotes(factors);
  return yield* eachSet(book, function* (set, i): PathJob<number | Failure> {
    const name = names[i];
    if (isFailure(name)) return name;
    const own = quotes.filter(
      ({ position }) => nameKey(factors[position].party?.name ?? set.counterparty) === nameKey(set.counterparty),
    );
    const ownFactors = own.map(({ position }) => factors[position]);
    const { values } = yield* setSensitivities(book, [set], own);
    const slopes = { values: own.map((_, k) => values.get(k) ?? 0) };
    const rowsOf = (): Sacva["factors"] =>
      sensitivityValues(slopes, ownFactors).map((cva, k) => ({ ...ownFactors[k], cva, hedge: 0 }));
    return attempt("saCva", () => new Sacva(rowsOf(), plain.reporting, mCva).charge().capital);
  });
}
