/** A book's work, one netting set at a time. */
import { inPieces, type BatchOutline, type Job, type PathJob } from "../exposure/job";
import { setCva } from "../exposure/losses";
import { usablePaths } from "../exposure/machine/blocks";
import { combined } from "../exposure/machine/groups";
import { engineOf } from "../exposure/setup";
import type { Estimate } from "../math/statistics";
import { setupOf, type BookedSet, type XvaBook } from "./book";

/** With more paths than this, one netting set is work enough to share out. */
const MOST_QUICK_PATHS = 32_768;
/** A run to a target error starts with this many paths. */
const FIRST_PATHS = 4096;

/** Whether each netting set is best left to one worker. */
export function areQuick({ settings, sets }: XvaBook): boolean {
  const isFast = engineOf(settings) === "fast" && settings.paths <= MOST_QUICK_PATHS;
  return isFast || sets.length >= 64;
}

export function costOf({ ids, agreement }: BookedSet): number {
  return ids.length * (agreement ? 3 : 1);
}

export function eachSet<T>(
  book: XvaBook,
  work: (set: BookedSet, position: number) => PathJob<T>,
  more: Pick<BatchOutline, "keys" | "currency"> = {},
): Job<T[]> {
  const outline = { ...more, costs: book.sets.map(costOf), isQuick: areQuick(book) };
  return inPieces(outline, (position) => work(book.sets[position], position));
}

export function withPaths(book: XvaBook, paths: number): XvaBook {
  return { ...book, settings: { ...book.settings, paths, targetError: undefined } };
}

/** Runs a calculation again with more paths until its figure meets the book's target error, if it has one. */
export function* toTarget<T>(
  book: XvaBook,
  calculate: (fixed: XvaBook) => Job<T>,
  figureOf: (result: T) => Estimate,
): Job<T> {
  const { targetError, sampler, paths: most } = book.settings;
  if (targetError === undefined) return yield* calculate(book);
  for (let paths = Math.min(FIRST_PATHS, most); ;) {
    const result = yield* calculate(withPaths(book, paths));
    const { value, error } = figureOf(result);
    const excess = error === 0 ? 0 : error / (targetError < 1 ? targetError * Math.abs(value) : targetError);
    if (excess <= 1 || paths === most) return result;
    // The error of Sobol points falls faster than the root of their number, and most at powers of two.
    const growth = sampler === "sobol" ? 2 ** Math.ceil(1.4 * Math.log2(excess)) : 1.15 * excess ** 2;
    paths = Math.min(usablePaths(paths * growth, sampler), most);
  }
}

/** The book with the paths that its CVA needs to meet any target error. */
export function* withEnoughPaths(book: XvaBook): Job<XvaBook> {
  if (book.settings.targetError === undefined) return book;
  const run = function* (fixed: XvaBook): Job<{ fixed: XvaBook; cva: Estimate }> {
    return { fixed, cva: combined(yield* eachSet(fixed, (set) => setCva(setupOf(fixed, set)))) };
  };
  const { fixed } = yield* toTarget(book, run, ({ cva }) => cva);
  return fixed;
}
