import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { fromRoot } from "../../scripts/lib/project.mjs";

/** Runs the built `keel`. */
export function run(args, input = "") {
  return spawnSync(process.execPath, [fromRoot("dist/cli/keel.js"), ...args], {
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
}

export const call = (...calls) => JSON.parse(run(["call"], JSON.stringify(calls)).stdout);
export const csv = (rows, separator = ",") => rows.map((row) => row.join(separator)).join("\n");

/** Returns a function that writes a scratch file and gives its path. */
export function useScratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), "keel-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name, content) => (writeFileSync(join(folder, name), content), join(folder, name));
}
