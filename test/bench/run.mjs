// npm run bench [-- NAME...]: speed as ratios to peers timed in the same run, and peak memory.
// The peers need Debian's python3-numpy, python3-scipy, quantlib-python, libquantlib0-dev and g++. KEEL_PYTHON names another Python.
import { availableParallelism, cpus } from "node:os";
import { ensureBuilt } from "../../scripts/lib/project.mjs";
import { analysis } from "./analysis.mjs";
import { bank, tenfold } from "./bank.mjs";
import { browser } from "./browser.mjs";
import { exposure } from "./exposure.mjs";
import { kernel } from "./kernel.mjs";
import { scale } from "./scale.mjs";
import { capital } from "./capital.mjs";
import { risk } from "./risk.mjs";
import { structured } from "./structured.mjs";
import { models } from "./models.mjs";
import { limits } from "./limits.mjs";
import { loadFunctions } from "./tools.mjs";
import { valuation } from "./valuation.mjs";

const BENCHMARKS = {
  bank,
  tenfold,
  valuation,
  exposure,
  kernel,
  scale,
  analysis,
  browser,
  structured,
  risk,
  capital,
  models,
  limits,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !(name in BENCHMARKS));
if (unknown) throw new Error(`There is no benchmark ${unknown}. Choose from ${Object.keys(BENCHMARKS).join(", ")}.`);

ensureBuilt();
const keel = await loadFunctions();
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
let peerSeconds;
for (const name of names) {
  console.log();
  const result = await BENCHMARKS[name](keel, peerSeconds);
  if (name === "exposure") peerSeconds = result;
}
