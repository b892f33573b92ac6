import type { Caller } from "../jobs/sharedJobs";
import type { Progress } from "../jobs/simulation";

/** A host's side of an asynchronous call. */
export interface Invocation {
  /** The function puts a handler here, which the host calls to cancel it. */
  onCanceled?: () => void;
  /** The pane and the command line listen here. Excel does not. */
  readonly onProgress?: (progress: Progress) => void;
}

/** A call that stops when its host cancels it. */
export function callerOf(invocation?: Invocation): Caller<Progress> {
  const controller = new AbortController();
  if (invocation) invocation.onCanceled = (): void => controller.abort();
  return { signal: controller.signal, onProgress: invocation?.onProgress };
}
