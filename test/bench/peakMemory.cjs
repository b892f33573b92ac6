// Loaded before a program, this prints the process's peak resident memory, in MB, when it ends.
if (require("node:worker_threads").isMainThread) {
  process.on("exit", () => process.stderr.write(String(process.resourceUsage().maxRSS / 1024)));
}
