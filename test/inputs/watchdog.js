import { Worker } from "node:worker_threads";

const WATCH = `
const { parentPort, workerData: seconds } = require("node:worker_threads");
let timer;
parentPort.on("message", (label) => {
  clearTimeout(timer);
  if (label) timer = setTimeout(() => {
    require("node:fs").writeSync(2, "This call hangs: " + label + "\\n");
    process.kill(process.pid, "SIGKILL");
  }, 1000 * seconds);
});`;

/** A test's timeout cannot interrupt a loop, so another thread names the call that hangs, and ends the test's process. */
export function watchdog(seconds) {
  const worker = new Worker(WATCH, { eval: true, workerData: seconds });
  worker.unref();
  return async (label, action) => {
    worker.postMessage(label);
    try {
      return await action();
    } finally {
      worker.postMessage(undefined);
    }
  };
}
