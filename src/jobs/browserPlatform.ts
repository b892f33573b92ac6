import { inlinePlatform } from "./inlinePlatform";
import type { Platform } from "./pool";
import type { Reply } from "./tasks";

const MOST_WORKERS = 8;

/** Web workers that load `script`. One core is left for Excel, unless there are only two. */
export function browserPlatform(script: string): Platform {
  if (typeof Worker === "undefined") return inlinePlatform;
  const cores = navigator.hardwareConcurrency || 2;
  return {
    workers: Math.min(cores > 2 ? cores - 1 : cores, MOST_WORKERS),
    spawn: ({ reply, died }) => {
      const worker = new Worker(script);
      worker.onmessage = (event: MessageEvent<Reply>): void => reply(event.data);
      worker.onerror = (event): void => died(event.message || "its script did not load");
      worker.onmessageerror = (): void => died("its answer could not be read");
      return { post: (request) => worker.postMessage(request), stop: () => worker.terminate() };
    },
  };
}
