// npm run bench [-- NAME...]: speed as ratios to peers timed in the same run, and peak memory.
// The peers need Debian's python3-numpy, or another Python named by KEEL_PYTHON.
import { availableParallelism, cpus } from "node:os";
import { ensureBuilt } from "../../scripts/lib/project.mjs";
import { exposure } from "./exposure.mjs";
import { loadFunctions } from "./tools.mjs";

const BENCHMARKS = { exposure };

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !(name in BENCHMARKS));
if (unknown) throw new Error(`There is no benchmark ${unknown}. Choose from ${Object.keys(BENCHMARKS).join(", ")}.`);

ensureBuilt();
const keel = await loadFunctions();
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of names) {
  console.log();
  await BENCHMARKS[name](keel);
}
