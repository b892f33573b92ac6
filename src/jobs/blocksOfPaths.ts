import type { HostTask } from "../exposure/hostTasks";
import { blockLayout, mergeSummary } from "../exposure/machine/blocks";
import type { Plan, Summary } from "../exposure/machine/plan";
import type { PoolWorker } from "./pool";
import { together, type Team } from "./team";

/** Shares a plan's blocks among the workers. The calling thread only merges their summaries, in order. */
export async function runPlan(plan: Plan<HostTask>, team: Team, report: (soFar: Summary) => void): Promise<Summary> {
  const { lead, workers } = team;
  const { count } = blockLayout(plan);
  const early = new Map<number, Summary>();
  let whole: Summary | undefined;
  let started = 0;
  let merged = 0;
  let refusal: Error | undefined;
  const finish = (block: number, summary: Summary): void => {
    early.set(block, summary);
    for (let next = early.get(merged); next; next = early.get(merged)) {
      whole = mergeSummary(plan, whole, next);
      early.delete(merged++);
      report(whole);
    }
  };
  const work = async (worker: PoolWorker): Promise<void> => {
    const lane = async (): Promise<void> => {
      while (started < count && !refusal) {
        const block = started++;
        finish(block, await worker.run("simulate", block));
      }
    };
    try {
      await worker.run("load", worker === lead ? "own" : plan);
      // Two blocks are kept on order, so that the worker never waits for this thread.
      await Promise.all(count >= 4 * workers ? [lane(), lane()] : [lane()]);
    } catch (error) {
      // A refusal is no reason to stop the workers, as the failure of one of them is.
      if (!worker.alive) throw error;
      refusal ??= error as Error;
    }
    if (worker !== lead) await worker.run("load", "none");
  };
  await together(team, count, work);
  if (refusal || !whole) throw refusal ?? new Error("a plan had no blocks");
  return whole;
}
