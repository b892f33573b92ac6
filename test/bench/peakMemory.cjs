// Loaded before a program, this prints the process's peak resident memory, in MB, when it ends.
const { existsSync, readFileSync } = require("node:fs");

const STATUS = "/proc/self/status";

/** On Linux, maxRSS starts from that of the parent process, so it would report the benchmark's own memory. */
function peakKilobytes() {
  return existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1] : process.resourceUsage().maxRSS;
}

if (require("node:worker_threads").isMainThread) {
  process.on("exit", () => process.stderr.write(String(peakKilobytes() / 1024)));
}
