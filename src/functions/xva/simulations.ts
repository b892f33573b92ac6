/** The queue and the cache of the calculations that may simulate a book. */
import { isBlankOrZero, type CellRange, type ResultTable } from "../../cells/cells";
import type { Job } from "../../exposure/job";
import type {} from "../../exposure/planner";
import { delivered, sharedPool, tableSize, type InputsOf, type NamesGiving } from "../../jobs/calculations";
import { SharedJobs, type Caller } from "../../jobs/sharedJobs";
import { runJob, type Progress } from "../../jobs/simulation";
import { sum } from "../../math/arrays";
import type { Noticed } from "../../notices";
import type { XvaRun } from "../../xva/run";
import { readBookOptions, type BookInputs } from "../book/read/bookOptions";

type Simulated = Noticed<ResultTable | XvaRun>;
type ResultOf<Calculation> = Calculation extends (inputs: never) => Job<infer Result> ? Result : never;

/** Runs one of the simulations of an area, by the name under which its worker module exports it. */
export type SimulationRunner<Area> = <Name extends NamesGiving<Area, Job<unknown>>>(
  name: Name,
  inputs: Omit<InputsOf<Area[Name]>, "key"> & BookInputs,
  caller: Caller<Progress>,
) => Promise<ResultOf<Area[Name]>>;

function sizeOf({ result }: Simulated): number {
  return "sets" in result ? 150 * sum(result.sets, ({ pd }) => pd.length) : tableSize(result);
}

const simulations = new SharedJobs<Simulated, Progress>(sizeOf);

/** An area gives this its own types, as a `SimulationRunner`. */
export async function runNamedSimulation<Result>(
  name: string,
  inputs: BookInputs,
  caller: Caller<Progress>,
): Promise<Result> {
  // A simulation's results name no rows, so inserting a blank one need not run it again.
  const filled = (range: CellRange = []): CellRange => range.filter((row) => !row.every(isBlankOrZero));
  const { asOf, trades, market, agreements, options, ...more } = inputs;
  const key = JSON.stringify([asOf, ...[trades, market, agreements, options].map(filled)]);
  const outcome = await simulations.run(name + JSON.stringify(more) + key, caller, (signal, report) => {
    const pool = sharedPool();
    const { workers = pool.platform.workers } = readBookOptions(inputs.options);
    const context = JSON.stringify([name, asOf, filled(market), filled(options)]);
    return runJob(
      pool,
      { name, inputs: { ...inputs, key } },
      { workers, context },
      signal,
      report,
    ) as Promise<Simulated>;
  });
  return delivered(outcome, caller) as Result;
}
