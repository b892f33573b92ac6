import type { Swept } from "../risk/sweep";
import type { Pool, PoolWorker } from "./pool";
import { together, type Progress } from "./simulation";
import type { TaskInput } from "./tasks";

/** A worker's batches grow until they take this long: short enough for progress, and for a host without workers to breathe. */
const BATCH_MILLISECONDS = 30;

/** Each worker reads the book for itself, and then takes batches of scenarios until there are none left. */
export async function runSweep(
  pool: Pool,
  job: TaskInput<"open">,
  workers: number,
  signal: AbortSignal,
  report: (progress: Progress) => void,
): Promise<Swept<unknown>> {
  let whole: Swept<unknown> | undefined;
  let refusal: unknown;
  let [started, finished] = [0, 0];
  const failures: Swept<unknown>["failures"][] = [];
  const tell = (totalPaths: number): void => report({ run: 1, paths: finished, totalPaths, unit: "scenarios" });

  const work = async (worker: PoolWorker): Promise<void> => {
    // Bad input is no reason to stop the workers, as a failure of `work` does.
    const opened = await worker.run("open", job).catch((error: unknown) => void (refusal ??= error));
    if (!opened) return;
    const { count, width } = opened;
    if (!whole) tell(count);
    const { pnl } = (whole ??= { ...opened, pnl: new Float64Array(count * width), failures: [] });
    for (let size = 1; started < count;) {
      const [from, time] = [started, performance.now()];
      const to = (started += Math.min(size, Math.ceil((count - from) / workers)));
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
