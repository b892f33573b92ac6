import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Platform } from "./pool";

const MOST_WORKERS = 16;

/** Worker threads that load `script`. An idle one does not keep the process alive. */
export function nodePlatform(script: string): Platform {
  return {
    workers: Math.min(availableParallelism(), MOST_WORKERS),
    spawn: ({ reply, died }) => {
      const worker = new Worker(script);
      worker.on("message", reply);
      worker.on("error", (error) => died(error.message));
      worker.on("exit", (code) => died(`exit code ${code}`));
      return {
        post: (request) => worker.postMessage(request),
        stop: () => void worker.terminate(),
        hold: (held) => (held ? worker.ref() : worker.unref()),
      };
    },
  };
}
