import type { HostTask } from "../exposure/hostTasks";
import { blockLayout, emptySummary, expectedPaths, mergeSummary } from "../exposure/machine/blocks";
import type { Plan, Summary } from "../exposure/machine/plan";
import { estimate, type Estimate } from "../math/statistics";
import type { Noticed } from "../notices";
import type { Pool, PoolWorker } from "./pool";
import type { TaskInput } from "./tasks";

export interface Progress {
  /** A report that needs several simulations counts them from 1. */
  readonly run: number;
  readonly paths: number;
  readonly totalPaths: number;
  /** What the two counts are of, if not of paths. */
  readonly unit?: "scenarios";
  /** The CVA from the paths so far, where the simulation has one figure to show. */
  readonly cva?: Estimate & { readonly currency: string };
}

interface Team {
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

/** Shares a plan's blocks among the workers. The calling thread only merges their summaries, in order. */
async function runPlan(
  plan: Plan<HostTask>,
  team: Team,
  report: (progress: Omit<Progress, "run">) => void,
): Promise<Summary> {
  const { lead, workers } = team;
  const { headline } = plan;
  const early = new Map<number, Summary>();
  let whole = emptySummary(plan);
  let started = 0;
  let merged = 0;
  let blocks = blockLayout(plan).count;
  report({ paths: 0, totalPaths: plan.paths });
  const finish = (block: number, summary: Summary): void => {
    early.set(block, summary);
    for (let next = early.get(merged); next && merged < blocks; next = early.get(merged)) {
      whole = mergeSummary(whole, next);
      early.delete(merged++);
      const totalPaths = expectedPaths(plan, whole);
      if (whole.paths >= totalPaths) blocks = merged;
      const cva =
        headline && whole.moments.count > 1
          ? { ...estimate(whole.moments, headline.statistic), currency: headline.currency }
          : undefined;
      report({ paths: whole.paths, totalPaths, cva });
    }
  };
  const work = async (worker: PoolWorker): Promise<void> => {
    await worker.run("load", worker === lead ? "own" : plan);
    // Two blocks are kept on order, so that the worker never waits for this thread.
    const lane = async (): Promise<void> => {
      while (started < blocks) {
        const block = started++;
        finish(block, await worker.run("simulate", block));
      }
    };
    await Promise.all(blocks >= 4 * workers ? [lane(), lane()] : [lane()]);
    if (worker !== lead) await worker.run("load", "none");
  };
  await together(team, blocks, work);
  return whole;
}

/** One worker sets the job up and holds it, and has the others' help with each simulation that it asks for. */
export function runJob(
  pool: Pool,
  job: TaskInput<"start">,
  workers: number,
  signal: AbortSignal,
  report: (progress: Progress) => void,
): Promise<Noticed<unknown>> {
  return pool.borrow(signal, async (lead) => {
    const first = lead.run("start", job);
    pool.warm(workers - 1);
    let step = await first;
    for (let run = 1; "plan" in step; run++) {
      step = await lead.run(
        "resume",
        await runPlan(step.plan, { pool, lead, workers, signal }, (progress) => report({ ...progress, run })),
      );
    }
    return step;
  });
}
