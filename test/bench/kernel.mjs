import { AS_OF, MARKET, swaps } from "./books.mjs";
import { report, secondsInTurn } from "./tools.mjs";

const OPTIONS = "grid=3M; paths=65536";

/** The program with all but its normal draws taken out. */
function drawsOnly({ ProgramWriter, operations }, { code }) {
  const writer = new ProgramWriter();
  for (let at = 0; at < code.length; at += operations.HEADER + code[at + 2] + 1)
    if (code[at] === operations.NORMAL) writer.normal([code[at + 5], code[at + 6]]);
  return writer.finish();
}

export async function kernel(keel) {
  console.log("The kernel on 1,000 swaps x 120 dates");
  const { parts } = keel;
  const trades = swaps(1000);
  const batch = parts.runXva({ asOf: AS_OF, trades, market: MARKET, options: [[OPTIONS]], key: "" }).next().value;
  const plan = batch.piece(0).next().value;
  const machines = await Promise.all(
    [{}, { kernel: "scalar" }, { kernel: "javascript" }, { program: drawsOnly(parts, plan.program) }].map(
      async (change) =>
        parts.loadPlan({ ...plan, ...change }, new parts.Workspace(await parts.kernelBuild(change.kernel))),
    ),
  );
  const [simd, scalar, plain, draws] = await secondsInTurn(
    machines.map((machine) => () => [0, 1, 2, 3].forEach((block) => machine.simulate(block))),
    15,
  );
  report("A path and date, on one thread", (1e9 * simd) / (65_536 / 4) / 120, "ns");
  report("That over only drawing its normals", simd / draws, "x", { atMost: 2.5 });
  report("The scalar build over SIMD", scalar / simd, "x", { atLeast: 1.5 });
  report("The JavaScript build over SIMD", plain / simd, "x");

  const on = (workers) => (seed) =>
    keel("CVA", AS_OF, trades, MARKET, null, `grid=3M; paths=1048576; seed=${seed}; workers=${workers}`);
  const [one, two] = await secondsInTurn([on(1), on(2)], 3);
  report("One worker over two, at 1,048,576 paths", one / two, "x", { atLeast: 1.7 });
}
