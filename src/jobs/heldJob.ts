/** The job that a worker is in the middle of. */
import type { HostTask } from "../exposure/hostTasks";
import type { Batch, BatchOutcome, BatchOutline, Job, PathJob } from "../exposure/job";
import { LocalRuns } from "../exposure/localRuns";
import type { Plan, Summary } from "../exposure/machine/plan";
import { collectNotices, type Notice, type Noticed } from "../notices";

/** A job either has its result, or needs a batch to be run first. */
export type Step = Noticed<unknown> | { readonly batch: BatchOutline };
/** A piece of a batch either has its result, or needs a plan to be simulated first. */
export type PieceStep = Noticed<unknown> | { readonly plan: Plan<HostTask> };

export class HeldJob {
  /** The plan that the piece in hand is waiting for. */
  plan?: Plan<HostTask>;
  private job?: Job<unknown>;
  private batch?: Batch;
  private piece?: PathJob<unknown>;
  private notices: readonly Notice[] = [];
  private pieceNotices: readonly Notice[] = [];
  private runs = new LocalRuns();

  start(open: () => Job<unknown>): Step {
    this.leave();
    return this.advance(() => {
      this.job = open();
      return this.job.next();
    });
  }

  resume(outcome: BatchOutcome): Step {
    return this.advance(() => this.job?.next(outcome));
  }

  runPiece(position: number): Promise<Noticed<unknown>> {
    return this.runs.finish(this.pieceAt(position));
  }

  startPiece(position: number): PieceStep {
    this.piece = this.pieceAt(position);
    this.pieceNotices = [];
    return this.advancePiece(() => this.piece?.next());
  }

  resumePiece(summary: Summary): PieceStep {
    return this.advancePiece(() => this.piece?.next(summary));
  }

  leave(): void {
    this.job = undefined;
    this.batch = undefined;
    this.piece = undefined;
    this.plan = undefined;
    this.notices = [];
    this.runs = new LocalRuns();
  }

  private pieceAt(position: number): PathJob<unknown> {
    if (!this.batch) throw new Error("a worker was asked for a piece before it had a batch");
    return this.batch.piece(position);
  }

  private advance(step: () => IteratorResult<Batch, unknown> | undefined): Step {
    const { result: next, notices } = collectNotices(step, this.notices);
    if (next && !next.done) {
      this.notices = notices;
      this.batch = next.value;
      return { batch: next.value.outline };
    }
    this.leave();
    return { result: next?.value, notices };
  }

  private advancePiece(step: () => IteratorResult<Plan<HostTask>, unknown> | undefined): PieceStep {
    const { result: next, notices } = collectNotices(step, this.pieceNotices);
    this.pieceNotices = notices;
    this.plan = next && !next.done ? next.value : undefined;
    return this.plan ? { plan: this.plan } : { result: next?.value, notices };
  }
}
