/** How a calculation asks for simulations, without knowing where they run. */
import { KeelError, toError, toFailure, type Failure } from "../errors";
import { replay, type Noticed } from "../notices";
import type { HostTask } from "./hostTasks";
import type { Plan, Summary } from "./machine/plan";

/** The work on one netting set, or a few: it yields each plan, and is resumed with the summary of its paths. */
export type PathJob<T> = Generator<Plan<HostTask>, T, Summary>;

/** What the thread that shares a batch out needs to know of it. */
export interface BatchOutline {
  /** For each piece, a rough measure of its work. */
  readonly costs: readonly number[];
  /** Whether a piece is short enough to run in one go. If not, its blocks of paths are shared out instead. */
  readonly isQuick: boolean;
  /** On one market and under the same options, pieces with the same key have the same result. */
  readonly keys?: readonly string[];
  /** This is set if each result has a `cva` in that currency, to show as progress. */
  readonly currency?: string;
}

/** Pieces of work that do not depend on each other. Each result is plain data. */
export interface Batch {
  readonly outline: BatchOutline;
  readonly piece: (position: number) => PathJob<unknown>;
}

/** The outcome of every piece, or the failure of the first that has one. */
export type BatchOutcome = { readonly results: readonly Noticed<unknown>[] } | { readonly failure: Failure };

/** A calculation on a book. It must take the same steps wherever it runs, since each worker that helps repeats them. */
export type Job<T> = Generator<Batch, T, BatchOutcome>;

export function* inPieces<T>(outline: BatchOutline, piece: (position: number) => PathJob<T>): Job<T[]> {
  const outcome = yield { outline, piece };
  if ("failure" in outcome) throw toError(outcome.failure);
  return outcome.results.map(replay) as T[];
}

/** The outcome of a job, or what the user must put right. */
export function* orFailure<T, Asked, Given>(job: Generator<Asked, T, Given>): Generator<Asked, T | Failure, Given> {
  try {
    return yield* job;
  } catch (error) {
    if (error instanceof KeelError) return toFailure(error);
    throw error;
  }
}
