import { CancelledError, KeelError, UnavailableError } from "../errors";
import type { Reply, Request, TaskInput, TaskName, TaskOutput } from "./tasks";

/** A thread as its platform provides it. */
export interface Thread {
  post(request: Request): void;
  stop(): void;
  /** Whether the thread keeps the process alive, where that is a question. */
  hold?(held: boolean): void;
}

export interface ThreadEvents {
  readonly reply: (reply: Reply) => void;
  readonly died: (reason: string) => void;
}

export interface Platform {
  readonly spawn: (events: ThreadEvents) => Thread;
  /** How many workers a simulation uses unless the user says. */
  readonly workers: number;
}

/** A thread that runs one task at a time. */
export class PoolWorker {
  private readonly thread: Thread;
  private waiting?: { resolve(output: unknown): void; reject(error: Error): void };
  private ended?: Error;

  constructor(platform: Platform) {
    this.thread = platform.spawn({
      reply: (reply) => {
        if ("output" in reply) this.waiting?.resolve(reply.output);
        else this.waiting?.reject(new KeelError(reply.failure.error, reply.failure.message));
      },
      died: (reason) => this.end(new UnavailableError(`A worker stopped (${reason}). Recalculate to try again.`)),
    });
  }

  get alive(): boolean {
    return this.ended === undefined;
  }

  async run<N extends TaskName>(task: N, input: TaskInput<N>): Promise<TaskOutput<N>> {
    if (this.ended) throw this.ended;
    this.thread.hold?.(true);
    try {
      return await new Promise<TaskOutput<N>>((resolve, reject) => {
        this.waiting = { resolve, reject };
        this.thread.post({ task, input });
      });
    } finally {
      this.thread.hold?.(false);
    }
  }

  end(reason: Error): void {
    if (this.ended) return;
    this.ended = reason;
    this.thread.stop();
    this.waiting?.reject(reason);
  }
}

/** Lends workers out, starting them on demand and keeping them warm between jobs. */
export class Pool {
  private idle: PoolWorker[] = [];

  constructor(readonly platform: Platform) {}

  /** Cancelling stops the worker at once, in the middle of a task if need be; a new one takes its place when needed. */
  async borrow<T>(signal: AbortSignal, job: (worker: PoolWorker) => Promise<T>): Promise<T> {
    if (signal.aborted) throw new CancelledError();
    this.idle = this.idle.filter((worker) => worker.alive);
    const worker = this.idle.pop() ?? new PoolWorker(this.platform);
    const cancel = (): void => worker.end(new CancelledError());
    signal.addEventListener("abort", cancel);
    try {
      return await job(worker);
    } finally {
      signal.removeEventListener("abort", cancel);
      if (this.idle.length <= this.platform.workers) this.idle.push(worker);
      else cancel();
    }
  }
}
