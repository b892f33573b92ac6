import type { Pool, PoolWorker } from "./pool";

export interface Team {
  readonly pool: Pool;
  /** The worker that holds the job. */
  readonly lead: PoolWorker;
  readonly workers: number;
  readonly signal: AbortSignal;
}

/** Has the lead and its helpers each do `work`, with no more of them than there are `pieces` to share. */
export async function together(
  { pool, lead, workers, signal }: Team,
  pieces: number,
  work: (worker: PoolWorker) => Promise<void>,
): Promise<void> {
  // One worker's failure ends the run, so it stops the others too.
  const helpers = new AbortController();
  const stop = (): void => helpers.abort();
  signal.addEventListener("abort", stop);
  if (signal.aborted) stop();
  try {
    await Promise.all([
      work(lead),
      ...Array.from({ length: Math.min(workers, pieces) - 1 }, () => pool.borrow(helpers.signal, work)),
    ]);
  } catch (error) {
    lead.end(error as Error);
    throw error;
  } finally {
    signal.removeEventListener("abort", stop);
    stop();
  }
}
