/** The book calculations, off the calling thread. Cells, the pane and the command line share these workers and caches. */
import type { Job } from "../exposure/planner";
import { sum } from "../math/arrays";
import type { Swept } from "../risk/sweep";
import { readBookOptions, type BookInputs } from "../tables/book/bookOptions";
import { isBlankOrZero, type Range, type ResultTable } from "../tables/cells";
import type { VarInputs, VarRun } from "../tables/risk/varRun";
import type { XvaRun } from "../tables/xva/xvaRun";
import { inlinePlatform } from "./inlinePlatform";
import { Pool, type Platform } from "./pool";
import type { Simulations, Valuations } from "./registry";
import { SharedJobs, type Caller } from "./sharedJobs";
import { runJob, type Progress } from "./simulation";
import { runSweep } from "./sweep";

let pool = new Pool(inlinePlatform);

/** A host calls this once, at start-up. */
export function usePlatform(platform: Platform): void {
  pool = new Pool(platform);
}

const sizeOf = (result: ResultTable | XvaRun): number =>
  "sets" in result ? 150 * sum(result.sets, ({ pd }) => pd.length) : 12 * result.length * result[0].length;

// Separate queues, so that values do not wait behind a long simulation.
const valuations = new SharedJobs<ResultTable>(sizeOf);
const simulations = new SharedJobs<ResultTable | XvaRun, Progress>(sizeOf);
const sweeps = new SharedJobs<Swept<unknown>, Progress>(({ count, width }) => 2 * count * (width + 10));

type Inputs<F extends (inputs: never) => unknown> = Omit<Parameters<F>[0], "key">;

export function runValuation<N extends keyof Valuations>(
  name: N,
  inputs: Parameters<Valuations[N]>[0],
  signal: AbortSignal,
): Promise<ResultTable> {
  const key = JSON.stringify([name, inputs]);
  return valuations.run(key, { signal }, (shared) =>
    pool.borrow(shared, (worker) => worker.run("value", { name, inputs }) as Promise<ResultTable>),
  );
}

type Result<N extends keyof Simulations> = ReturnType<Simulations[N]> extends Job<infer T> ? T : never;

export function runSimulation<N extends keyof Simulations>(
  name: N,
  inputs: Inputs<Simulations[N]> & BookInputs,
  caller: Caller<Progress>,
): Promise<Result<N>> {
  // A simulation's results name no rows, so inserting a blank one need not run it again.
  const filled = (range: Range = []): Range => range.filter((row) => !row.every(isBlankOrZero));
  const { asOf, trades, market, agreements, options, ...more } = inputs;
  const key = JSON.stringify([asOf, ...[trades, market, agreements, options].map(filled)]);
  const outcome = simulations.run(name + JSON.stringify(more) + key, caller, (signal, report) => {
    const { workers = pool.platform.workers } = readBookOptions(inputs.options);
    return runJob(pool, { name, inputs: { ...inputs, key } }, workers, signal, report) as Promise<ResultTable | XvaRun>;
  });
  return outcome as Promise<Result<N>>;
}

/** The book's P&L in each scenario of a history. `workers` share the scenarios. */
export function runScenarios(inputs: VarInputs, caller: Caller<Progress>, workers?: number): Promise<VarRun> {
  const job = { name: "varSweep", inputs } as const;
  return sweeps.run(JSON.stringify(inputs), caller, (signal, report) =>
    runSweep(pool, job, workers ?? pool.platform.workers, signal, report),
  ) as Promise<VarRun>;
}
