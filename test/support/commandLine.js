import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, onTestFinished } from "vitest";
import { fromRoot } from "../../scripts/lib/project.mjs";

/** Runs the built `keel`. */
export function run(args, input = "") {
  return spawnSync(process.execPath, [fromRoot("dist/cli/keel.js"), ...args], {
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
}

/** Runs `keel serve` on a free port until the test ends, and gives its address and what it printed. */
export async function served(flags = [], program = fromRoot("dist/cli/keel.js")) {
  const server = spawn(process.execPath, [program, "serve", "--port", "0", ...flags]);
  onTestFinished(() => void server.kill());
  const [chunk] = await Promise.race([once(server.stdout, "data"), once(server.stderr, "data")]);
  const output = String(chunk);
  const address = /^Keel's playground is at (\S+)/.exec(output)?.[1];
  if (!address) throw new Error(output);
  return { address, output };
}

export const call = (...calls) => JSON.parse(run(["call"], JSON.stringify(calls)).stdout);
export const csv = (rows, separator = ",") => rows.map((row) => row.join(separator)).join("\n");

/** A folder outside the checkout, which goes when the tests are over. */
export function useScratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "keel-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Returns a function that writes a scratch file and gives its path. */
export function useScratchFiles() {
  const folder = useScratchFolder();
  return (name, content) => (writeFileSync(join(folder, name), content), join(folder, name));
}
