import { blockCount } from "../exposure/blockLayout";
import { bookAdjustments, emptySummary, mergeSummary, simulationResult, type Summary } from "../exposure/summary";
import type { Estimate } from "../math/statistics";
import { readBookOptions, type BookInputs } from "../tables/bookOptions";
import type { XvaRun } from "../tables/xvaTables";
import type { Pool } from "./pool";

export interface Progress {
  readonly paths: number;
  readonly totalPaths: number;
  /** From the paths so far. There is none until the first block is in. */
  readonly cva?: Estimate;
  readonly currency: string;
}

/** Sets a run up in one worker, then shares its blocks among several. The calling thread only merges summaries. */
export async function simulate(
  pool: Pool,
  inputs: BookInputs,
  signal: AbortSignal,
  report: (progress: Progress) => void,
): Promise<XvaRun> {
  const { workers = pool.platform.workers } = readBookOptions(inputs.options);
  const { plan, description } = await pool.borrow(signal, (worker) => worker.run("setUpXva", inputs));
  const scope = { totalPaths: plan.settings.paths, currency: description.currency };
  report({ ...scope, paths: 0 });

  const blocks = blockCount(plan.settings.paths);
  const whole = emptySummary(plan);
  const early = new Map<number, Summary>();
  let [started, merged] = [0, 0];
  const finish = (block: number, summary: Summary): void => {
    early.set(block, summary);
    for (let next = early.get(merged); next; next = early.get(merged)) {
      mergeSummary(whole, next);
      early.delete(merged++);
      report({ ...scope, paths: 2 * whole.totals.count, cva: bookAdjustments(whole).cva });
    }
  };

  // One worker's failure ends the run, so it stops the others too.
  const lanes = new AbortController();
  const stop = (): void => lanes.abort();
  signal.addEventListener("abort", stop);
  if (signal.aborted) stop();
  const lane = (): Promise<void> =>
    pool.borrow(lanes.signal, async (worker) => {
      await worker.run("load", plan);
      while (started < blocks) {
        const block = started++;
        finish(block, await worker.run("simulate", block));
      }
      await worker.run("load", undefined);
    });
  try {
    await Promise.all(Array.from({ length: Math.min(workers, blocks) }, lane));
  } finally {
    signal.removeEventListener("abort", stop);
    stop();
  }
  return { description, result: simulationResult(plan, whole) };
}
