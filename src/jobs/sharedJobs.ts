import { LRUCache } from "lru-cache";
import { CancelledError } from "../errors";
import type { Notice } from "../notices";

export interface Caller<P> {
  readonly signal: AbortSignal;
  /** The milliseconds for which a job outlives this caller's cancelling. */
  readonly lingers?: number;
  readonly onProgress?: (progress: P) => void;
  readonly onNotices?: (notices: readonly Notice[]) => void;
}

interface Job<T, P> {
  readonly outcome: Promise<T>;
  readonly callers: Set<Caller<P>>;
  readonly controller: AbortController;
}

/** The size is in characters of key, or the like of result: some tens of megabytes. */
const CACHE_SIZE = 16_000_000;

/**
 * Runs jobs one after another, keyed by their inputs. Callers with the same key share one run, which stops only
 * when the last of them cancels, and a finished run answers later callers from a bounded cache. Failures are not kept.
 */
export class SharedJobs<T extends object, P = never> {
  private readonly finished: LRUCache<string, T>;
  private readonly running = new Map<string, Job<T, P>>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(sizeOf: (result: T) => number) {
    this.finished = new LRUCache({
      max: 1000,
      maxSize: CACHE_SIZE,
      sizeCalculation: (result, key) => key.length + sizeOf(result),
    });
  }

  async run(
    key: string,
    caller: Caller<P>,
    work: (signal: AbortSignal, report: (progress: P) => void) => Promise<T>,
  ): Promise<T> {
    if (caller.signal.aborted) throw new CancelledError();
    const known = this.finished.get(key);
    if (known) return known;
    const job = this.running.get(key) ?? this.start(key, work);
    job.callers.add(caller);
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        const forget = (): void => this.forget(key, job, caller);
        if (caller.lingers) setTimeout(forget, caller.lingers);
        else forget();
        reject(new CancelledError());
      };
      caller.signal.addEventListener("abort", leave);
      void job.outcome.finally(() => caller.signal.removeEventListener("abort", leave)).then(resolve, reject);
    });
  }

  private forget(key: string, job: Job<T, P>, caller: Caller<P>): void {
    job.callers.delete(caller);
    if (job.callers.size > 0 || this.running.get(key) !== job) return;
    this.running.delete(key);
    job.controller.abort();
  }

  private start(key: string, work: (signal: AbortSignal, report: (progress: P) => void) => Promise<T>): Job<T, P> {
    const controller = new AbortController();
    const callers = new Set<Caller<P>>();
    const outcome = this.queue.then(async () => {
      try {
        const result = await work(controller.signal, (progress) =>
          callers.forEach((caller) => caller.onProgress?.(progress)),
        );
        this.finished.set(key, result);
        return result;
      } finally {
        if (this.running.get(key)?.controller === controller) this.running.delete(key);
      }
    });
    this.queue = outcome.catch(() => undefined).then(() => undefined);
    const job = { outcome, callers, controller };
    this.running.set(key, job);
    return job;
  }
}
