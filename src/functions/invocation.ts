import type { Caller } from "../jobs/sharedJobs";
import type { Progress } from "../jobs/simulation";
import type { Notice } from "../notices";

/** A host's side of an asynchronous call. */
export interface Invocation {
  /** The function puts a handler here, which the host calls to cancel it. */
  onCanceled?: () => void;
  /** The milliseconds for which its work goes on after that, in case the host makes the same call again. */
  readonly lingers?: number;
  /** The pane and the command line listen here. Excel does not. */
  readonly onProgress?: (progress: Progress) => void;
  /** The pane and the command line hear of notices here. This may be called several times. */
  readonly onNotices?: (notices: readonly Notice[]) => void;
}

/** A call that stops when its host cancels it. */
export function callerOf(invocation?: Invocation): Caller<Progress> {
  const controller = new AbortController();
  if (invocation) invocation.onCanceled = (): void => controller.abort();
  const { lingers, onProgress, onNotices } = invocation ?? {};
  return { signal: controller.signal, lingers, onProgress, onNotices };
}
