import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { promisify } from "node:util";
import { fromRoot } from "../../scripts/lib/project.mjs";

const require = createRequire(import.meta.url);

/** Debian's Python, which has Debian's NumPy and QuantLib. */
const PYTHON = process.env.KEEL_PYTHON ?? "/usr/bin/python3";

function output(command, args, input) {
  const done = spawnSync(command, args, { input: JSON.stringify(input), encoding: "utf8", maxBuffer: 2 ** 30 });
  if (done.status !== 0) throw new Error(`${command} failed: ${done.error?.message ?? done.stderr}`);
  return done;
}

/** Runs a peer, which reads JSON and prints JSON. */
export function python(script, input) {
  return JSON.parse(output(PYTHON, [fromRoot(`test/bench/${script}`)], input).stdout);
}

/** Compiles and runs a peer that links QuantLib, and reads numbers and prints JSON. */
export function quantLibProgram(source, numbers) {
  const program = fromRoot("dist/bench/peer");
  output("g++", ["-O2", "-o", program, fromRoot(`test/bench/${source}`), "-lQuantLib"]);
  return JSON.parse(output(program, [], numbers).stdout);
}

/** One whole `keel call` process: its results, its time and its peak memory, workers included. */
export function keelProcess(...calls) {
  return processAt(fromRoot("dist/cli/keel.js"), calls);
}

export function processAt(script, calls) {
  const start = performance.now();
  const { stdout, stderr } = output(
    process.execPath,
    ["-r", fromRoot("test/bench/peakMemory.cjs"), script, "call"],
    calls,
  );
  return {
    seconds: (performance.now() - start) / 1000,
    // The run's notices come before it.
    megabytes: Number(stderr.trim().split("\n").at(-1)),
    values: JSON.parse(stdout).map(valueOf),
  };
}

function valueOf(result) {
  if (result.error) throw new Error(result.message);
  return result.value;
}

/** Bundles an entry of the benchmark's as one of the product's bundles is. */
export async function bundle(like, entry, output) {
  const config = (await require("../../webpack.config.js")()).find(({ name }) => name === like);
  await promisify(require("webpack"))({ ...config, plugins: [], optimization: { minimize: false }, entry, output });
}

/** The worksheet functions in this process, running on the command line's workers. Its `parts` are those of the engine. */
export async function loadFunctions() {
  const library = { type: "commonjs2" };
  await bundle("cli", { functions: "./test/bench/functions.cjs" }, { path: fromRoot("dist/bench"), library });
  const parts = require(fromRoot("dist/bench/functions.js"))(fromRoot("dist/cli/worker.js"));
  const keel = async (id, ...args) => {
    const outcome = await parts.findFunction(id).call(args);
    return valueOf(outcome.error ? outcome : { value: outcome });
  };
  return Object.assign(keel, { parts });
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median times of several actions, which take turns so that a change in the machine's speed touches them alike. Each gets the round, so that it can miss the caches. */
export async function secondsInTurn(actions, rounds = 5) {
  const times = actions.map(() => []);
  for (let round = -2; round < rounds; round++) {
    for (const [i, action] of actions.entries()) {
      const start = performance.now();
      await action(round + 2);
      if (round >= 0) times[i].push((performance.now() - start) / 1000);
    }
  }
  return times.map(median);
}

export const records = ([header, ...rows]) =>
  rows.map((row) => Object.fromEntries(header.map((name, j) => [name, row[j]])));
export const figure = (value) => Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 6 });

/** Prints a measure. One that misses its target fails the run. */
export function report(measure, value, unit, { atLeast, atMost } = {}) {
  const missed = value < atLeast || value > atMost;
  const target = atLeast ? `at least ${atLeast}` : atMost ? `at most ${atMost}` : undefined;
  console.log(
    `  ${measure.padEnd(76)} ${figure(value).padStart(9)} ${unit}${target ? `  (${target}${missed ? ": MISSED" : ""})` : ""}`,
  );
  if (missed) process.exitCode = 1;
}
