/** The book calculations, off the calling thread. Cells, the pane and the command line share these workers and caches. */
import { sum } from "../math/arrays";
import type { BookInputs } from "../tables/bookOptions";
import { isEmptyRange, type Range, type ResultTable } from "../tables/cells";
import type { XvaRun } from "../tables/xvaTables";
import { inlinePlatform } from "./inlinePlatform";
import { Pool, type Platform } from "./pool";
import { SharedJobs, type Caller } from "./sharedJobs";
import { simulate, type Progress } from "./simulation";
import type { TaskInput } from "./tasks";

let pool = new Pool(inlinePlatform);

/** A host calls this once, at start-up. */
export function usePlatform(platform: Platform): void {
  pool = new Pool(platform);
}

// Two queues, so that values do not wait behind a long simulation.
const valuations = new SharedJobs<ResultTable>((table) => 100 * table.length);
const simulations = new SharedJobs<XvaRun, Progress>(
  ({ result }) => 200 * sum(result.sets.values(), (set) => set.profile.length),
);

export function runValuation<N extends "bookValues" | "calibrationReport">(
  task: N,
  inputs: TaskInput<N>,
  signal: AbortSignal,
): Promise<ResultTable> {
  return valuations.run(JSON.stringify([task, inputs]), { signal }, (shared) =>
    pool.borrow(shared, (worker) => worker.run(task, inputs)),
  );
}

export function runXva(inputs: BookInputs, caller: Caller<Progress>): Promise<XvaRun> {
  // A simulation's results name no rows, so inserting a blank one need not run it again.
  const filled = (range: Range = []): Range => range.filter((row) => !isEmptyRange([row]));
  const key = JSON.stringify([
    inputs.asOf,
    ...[inputs.trades, inputs.market, inputs.agreements, inputs.options].map(filled),
  ]);
  return simulations.run(key, caller, (signal, report) => simulate(pool, inputs, signal, report));
}
