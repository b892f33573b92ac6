import type { Platform } from "./pool";

/** Runs tasks on the calling thread, pausing between them. It is for hosts without workers, and gives the same results. */
export const inlinePlatform: Platform = {
  workers: 1,
  spawn: ({ reply, died }) => {
    const handler = import(/* webpackChunkName: "tasks" */ "./tasks").then(({ taskHandler }) => taskHandler());
    let stopped = false;
    return {
      post: (request) => {
        handler.then(
          (handle) => setTimeout(() => stopped || void handle(request).then(reply)),
          (error: unknown) => died(String(error)),
        );
      },
      stop: () => {
        stopped = true;
      },
    };
  },
};
