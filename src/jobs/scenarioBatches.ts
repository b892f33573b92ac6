import type { FinishedScenarioRun } from "../risk/scenarioRun";
import type { Pool, PoolWorker } from "./pool";
import type { Progress } from "./simulation";
import type { TaskInput } from "./tasks";
import { together } from "./team";

/** A worker's batches grow until they take this long: short enough for progress, and for a host without workers to breathe. */
const BATCH_MILLISECONDS = 30;

/** Each worker reads the book for itself, and then takes batches of scenarios until there are none left. */
export async function runScenarioBatches(
  pool: Pool,
  job: TaskInput<"open">,
  workers: number,
  signal: AbortSignal,
  report: (progress: Progress) => void,
): Promise<FinishedScenarioRun<unknown>> {
  let whole: FinishedScenarioRun<unknown> | undefined;
  let refusal: unknown;
  let started = 0;
  let finished = 0;
  const failures: FinishedScenarioRun<unknown>["failures"][] = [];
  const tell = (totalPaths: number): void => report({ run: 1, paths: finished, totalPaths, unit: "scenarios" });

  const work = async (worker: PoolWorker): Promise<void> => {
    // Bad input is no reason to stop the workers, as a failure of `work` does.
    const opened = await worker.run("open", job).catch((error: unknown) => {
      refusal ??= error;
    });
    if (!opened) return;
    const { count, width } = opened;
    if (!whole) tell(count);
    whole ??= { ...opened, pnl: new Float64Array(count * width), failures: [] };
    const { pnl } = whole;
    for (let size = 1; started < count;) {
      const from = started;
      const time = performance.now();
      started += Math.min(size, Math.ceil((count - from) / workers));
      const to = started;
      const batch = await worker.run("revalue", { from, to });
      pnl.set(batch.pnl, from * width);
      failures.push(batch.failures);
      finished += to - from;
      tell(count);
      if (performance.now() - time < BATCH_MILLISECONDS) size *= 2;
    }
    await worker.run("close", null);
  };

  await pool.borrow(signal, (lead) => together({ pool, lead, workers, signal }, workers, work));
  if (!whole) throw refusal;
  return { ...whole, failures: failures.flat().sort((a, b) => a.scenario - b.scenario) };
}
