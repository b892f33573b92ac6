import { join } from "node:path";
import { text } from "node:stream/consumers";
import { Command, Option } from "commander";
import { toFailure } from "../errors";
import { usePlatform } from "../jobs/books";
import { nodePlatform } from "../jobs/nodePlatform";
import { REPORTS } from "../jobs/reports";
import { parseCalls, runCalls } from "./call";
import { cvaOutput, type CvaFlags } from "./cva";
import { printable } from "./text";

usePlatform(nodePlatform(join(__dirname, "worker.js")));

// A reader such as `head` may close the pipe early, which is no failure of ours.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

const program = new Command("keel").description("Derivatives valuation and counterparty risk.").showHelpAfterError();

program
  .command("call")
  .description(
    "Run worksheet functions: a JSON array of calls on standard input, a JSON array of results on standard output.",
  )
  .addHelpText("after", `\nExample:\n  echo '[{"fn": "CDS.MATURITY", "args": ["2026-03-17", "5Y"]}]' | keel call`)
  .action(async () => {
    const results = await runCalls(parseCalls(await text(process.stdin)));
    process.stdout.write(`${JSON.stringify(results)}\n`);
  });

program
  .command("cva")
  .description("Work out the counterparty risk of a book of rates and FX trades.")
  .addOption(new Option("--sample", "run the illustrative book").conflicts(["asOf", "trades", "market"]))
  .option("--as-of <date>", "the valuation date, such as 2026-03-17")
  .option("--trades <file>", "the trades table, as CSV or xlsx")
  .option("--market <file>", "the market table, as CSV or xlsx")
  .option("--agreements <file>", "the collateral agreements")
  .option("--proposed <file>", "new trades, for --table incremental")
  .option("--method <name>", "montecarlo, options, sensitivity or addon")
  .option("--sampler <name>", "pseudo or sobol")
  .option("--target-error <size>", "stop at this standard error, such as 0.1%")
  .option("--paths <count>", "how many paths to simulate")
  .option("--seed <number>", "the seed of the random numbers")
  .option("--grid <tenor>", "a fixed step between exposure dates, such as 3M")
  .option("--engine <name>", "fast or direct")
  .option("--workers <count>", "how many threads to use")
  .option("--currency <code>", "the reporting currency")
  .option("--self <name>", "our own name in the market, for DVA")
  .option("--options <text>", 'any other options, such as "confidence=0.99; integration=end"')
  .addOption(new Option("--table <name>", "what to print").choices(Object.keys(REPORTS)).default("report"))
  .addOption(new Option("--format <name>", "how to print it").choices(["text", "csv", "json"]).default("text"))
  .action(async (flags: CvaFlags) => {
    process.stdout.write(await cvaOutput(flags));
  });

program.parseAsync().catch((error: unknown) => {
  process.stderr.write(`keel: ${printable(toFailure(error).message)}\n`);
  process.exitCode = 1;
});
