/** Runs a job on a book: one worker holds it, and has the others' help with each batch that it asks for. */
import { toFailure, type Failure } from "../errors";
import type { BatchOutcome, BatchOutline } from "../exposure/job";
import { estimate, type Estimate } from "../math/statistics";
import type { Noticed } from "../notices";
import { runPlan } from "./blocksOfPaths";
import { pieceCache, type PieceCache } from "./pieceCache";
import type { Pool, PoolWorker } from "./pool";
import type { TaskInput } from "./tasks";
import { together, type Team } from "./team";

export interface Progress {
  /** A report that needs several simulations counts them from 1. */
  readonly run: number;
  readonly paths: number;
  readonly totalPaths: number;
  /** What the two counts are of, if not of paths. */
  readonly unit?: "scenarios" | "netting sets" | "parts";
  /** The CVA so far, where there is one figure to show. It is partial while it lacks some of the netting sets. */
  readonly cva?: Estimate & { readonly currency: string; readonly isPartial?: boolean };
}

/** A helper must first read the book, which takes about as long as simulating this share of it. */
const WORTH_HELP = 0.05;

interface BatchSetting {
  readonly team: Team;
  readonly cache: PieceCache;
  /** Brings a helper to the point in the job at which the lead is. */
  readonly join: (helper: PoolWorker) => Promise<void>;
  readonly report: (progress: Progress) => void;
  /** Numbers the next simulation of the job. */
  readonly nextRun: () => number;
}

class BatchRun {
  private readonly results: (Noticed<unknown> | undefined)[];
  /** The pieces that are still to be started, with the largest last. */
  private readonly waiting: number[];
  private failed?: { position: number; failure: Failure };
  private finished = 0;
  private cva = 0;
  private run: number;

  constructor(
    private readonly outline: BatchOutline,
    private readonly setting: BatchSetting,
  ) {
    const { costs, keys } = outline;
    this.results = costs.map((_, i) => keys && setting.cache.get(keys[i]));
    this.waiting = [...costs.keys()].filter((i) => !this.results[i]).sort((a, b) => costs[a] - costs[b] || b - a);
    for (const known of this.results) if (known) this.count(known);
    this.run = setting.nextRun();
  }

  async outcome(): Promise<BatchOutcome> {
    const { outline, waiting } = this;
    const { team } = this.setting;
    if (outline.costs.length > 1) this.tell();
    if (outline.isQuick && waiting.length > 1) {
      const isWorthHelp = waiting.length >= WORTH_HELP * outline.costs.length;
      await together(team, isWorthHelp ? waiting.length : 1, (worker) => this.takePieces(worker));
    } else {
      await this.drain(team.lead, (position) => this.shareOut(position));
    }
    return this.failed ?? { results: this.results as Noticed<unknown>[] };
  }

  private async takePieces(worker: PoolWorker): Promise<void> {
    const { team, join } = this.setting;
    if (worker !== team.lead) await join(worker);
    const lane = (): Promise<void> => this.drain(worker, (position) => worker.run("piece", position));
    // Among many pieces, two are kept on order, so that the worker never waits for this thread.
    await Promise.all(this.waiting.length > 16 * team.workers ? [lane(), lane()] : [lane()]);
    if (worker !== team.lead) await worker.run("leave", null);
  }

  /** After a failure only earlier pieces are run, so that the one reported does not depend on the workers. */
  private async drain(worker: PoolWorker, calculate: (position: number) => Promise<Noticed<unknown>>): Promise<void> {
    const { keys, costs } = this.outline;
    const isNeeded = (position: number): boolean => position < (this.failed?.position ?? Infinity);
    for (let position = this.waiting.pop(); position !== undefined; position = this.waiting.pop()) {
      if (!isNeeded(position)) continue;
      try {
        const result = await calculate(position);
        this.results[position] = result;
        if (keys) this.setting.cache.set(keys[position], result);
        this.count(result);
        if (costs.length > 1) this.tell();
      } catch (error) {
        if (!worker.alive) throw error;
        if (isNeeded(position)) this.failed = { position, failure: toFailure(error) };
      }
    }
  }

  /** The lead sets a piece up, and every worker takes blocks of its paths. */
  private async shareOut(position: number): Promise<Noticed<unknown>> {
    const { team, report, nextRun } = this.setting;
    const { costs, currency } = this.outline;
    let step = await team.lead.run("startPiece", position);
    for (let plans = 0; "plan" in step; plans++) {
      const { headline, paths: totalPaths } = step.plan;
      if (plans > 0 && costs.length === 1) this.run = nextRun();
      if (costs.length === 1) report({ run: this.run, paths: 0, totalPaths });
      const isFirst = plans === 0;
      const summary = await runPlan(step.plan, team, ({ paths, moments }) => {
        const figure = headline !== undefined && moments.count > 1 ? estimate(moments, headline) : undefined;
        if (costs.length === 1) {
          const cva = figure && currency !== undefined ? { ...figure, currency } : undefined;
          report({ run: this.run, paths, totalPaths, cva });
        } else if (isFirst) this.tell(paths / totalPaths, figure?.value);
      });
      step = await team.lead.run("resumePiece", summary);
    }
    return step;
  }

  private count({ result }: Noticed<unknown>): void {
    this.finished++;
    if (this.outline.currency !== undefined) this.cva += (result as { cva: Estimate }).cva.value;
  }

  /** `share` and `cva` are those of a piece that is under way. */
  private tell(share = 0, cva = 0): void {
    const { costs, currency } = this.outline;
    const paths = this.finished + share;
    const isShown = currency !== undefined && paths > 0;
    this.setting.report({
      run: this.run,
      paths,
      totalPaths: costs.length,
      unit: currency === undefined ? "parts" : "netting sets",
      cva: isShown ? { value: this.cva + cva, error: 0, currency, isPartial: true } : undefined,
    });
  }
}

/** `context` stands for the job's market and options in the cache of netting sets. */
export function runJob(
  pool: Pool,
  job: TaskInput<"start">,
  { workers, context }: { readonly workers: number; readonly context: string },
  signal: AbortSignal,
  report: (progress: Progress) => void,
): Promise<Noticed<unknown>> {
  return pool.borrow(signal, async (lead) => {
    const outcomes: BatchOutcome[] = [];
    let runs = 0;
    const setting: BatchSetting = {
      team: { pool, lead, workers, signal },
      cache: pieceCache(context),
      report,
      nextRun: () => ++runs,
      join: async (helper) => {
        await helper.run("start", job);
        for (const outcome of outcomes) await helper.run("resume", outcome);
      },
    };
    const first = lead.run("start", job);
    pool.warm(workers - 1);
    let step = await first;
    while ("batch" in step) {
      const outcome = await new BatchRun(step.batch, setting).outcome();
      outcomes.push(outcome);
      step = await lead.run("resume", outcome);
    }
    return step;
  });
}
