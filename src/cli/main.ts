/** The `keel` command. Each subcommand loads its own code, so that none starts slowly for the sake of another. */
import { Command, Option } from "commander";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setFlagsFromString } from "node:v8";
import { toFailure } from "../errors";
import { usePlatform } from "../jobs/calculations";
import { nodePlatform } from "../jobs/nodePlatform";
import { VERSION } from "../version";
import { BOOK_COMMANDS, FORMATS, type BookCommand, type BookCommandName, type BookFlags } from "./bookCommands";
import { formatJson } from "./json";
import { printLines, SeveralProblems } from "./messages";
import type { ServeFlags } from "./serve";

const SITE = join(__dirname, "../web");

/** This is only a hint that some call will need a worker. */
const NAMES_BOOK_FUNCTION = /"(keel\.)?(book|cva|xva|var\.book|import|input\.check)\b/i;

// Netting sets come and go by the thousand. Left alone, the engine lets the heap grow to four times what is in use.
setFlagsFromString("--heap-growing-percent=40");

const platform = nodePlatform(join(__dirname, "worker.js"));
usePlatform(platform);

// A reader such as `head` may close the pipe early, which is no failure of ours.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

const NO_AUTOCOMPLETE = "leave out the lists of words that Excel suggests for an argument";

const added = (file: string, files: readonly string[] = []): string[] => [...files, file];

const program = new Command("keel")
  .description("Derivatives valuation and counterparty risk.")
  .version(VERSION)
  .showHelpAfterError();

for (const name of Object.keys(BOOK_COMMANDS) as BookCommandName[]) {
  const { description, tables, files, settings }: BookCommand = BOOK_COMMANDS[name];
  const command = program
    .command(name)
    .description(description)
    .addOption(new Option("--sample", "run the illustrative book").conflicts(["asOf", "trades", "market", "mapping"]))
    .option("--as-of <date>", "the valuation date, such as 2026-03-17")
    .option("--trades <file>", "the trades table, as CSV, xlsx, or a sheet such as book.xlsx#Trades")
    .option("--market <file>", "the market, in any layout; give it again for each further file", added)
    .option("--mapping <file>", "what the trades' own headings and words mean");
  for (const [file, meaning] of Object.entries(files)) command.option(`--${file} <file>`, meaning);
  for (const [key, value, meaning] of settings)
    command.option(`--${key.replace(/[A-Z]/g, "-$&").toLowerCase()} <${value}>`, meaning);
  const tableNames = Object.keys(tables);
  command
    .option("--options <text>", 'any other options, such as "dateOrder=dmy; interpolation=logCubic"')
    .option("--encoding <name>", "of text files that do not show their own, such as windows-1250")
    .addOption(new Option("--decimal-mark <mark>", "of text files that do not show their own").choices([".", ","]))
    .addOption(new Option("--table <name>", "what to print").choices(tableNames).default(tableNames[0]))
    .addOption(new Option("--format <name>", "how to print it").choices(FORMATS).default("text"))
    .action(async (flags: BookFlags) => {
      platform.startEarly();
      const { bookOutput } = await import(/* webpackChunkName: "book" */ "./book");
      process.stdout.write(await bookOutput(name, flags));
    });
}

program
  .command("call")
  .description(
    "Run worksheet functions: a JSON array of calls on standard input, a JSON array of results on standard output.",
  )
  .addHelpText("after", `\nExample:\n  echo '[{"fn": "CDS.MATURITY", "args": ["2026-03-17", "5Y"]}]' | keel call`)
  .option("--details", "give each error its reason, its location, and the errors found with it")
  .action(async ({ details }: { details?: boolean }) => {
    const input = await text(process.stdin);
    if (NAMES_BOOK_FUNCTION.test(input)) platform.startEarly();
    const { parseCalls, runCalls } = await import(/* webpackChunkName: "call" */ "./call");
    const results = await runCalls(parseCalls(input));
    process.stdout.write(`${formatJson(results, { details })}\n`);
  });

program
  .command("serve")
  .description("Serve the playground and the add-in to this machine alone.")
  .option("--https", "serve over HTTPS, as Excel needs, with the certificate of office-addin-dev-certs")
  .option("--cert <file>", "serve over HTTPS with this certificate for localhost, as PEM")
  .option("--key <file>", "the private key of --cert")
  .option("--port <number>", "the port: 8080, or 3000 over HTTPS; 0 takes any free one")
  .option("--no-autocomplete", NO_AUTOCOMPLETE)
  .action(async (flags: ServeFlags) => {
    const { serveOutput } = await import(/* webpackChunkName: "serve" */ "./serve");
    process.stdout.write(await serveOutput(SITE, flags));
  });

program
  .command("release")
  .description("Write the add-in as a static folder, with its manifest, for central deployment.")
  .argument("<address>", "where the folder will be published, such as https://apps.example.com/keel")
  .option("--out <folder>", "a new or empty folder", "keel-site")
  .option("--no-autocomplete", NO_AUTOCOMPLETE)
  .action(async (address: string, { out, autocomplete }: { out: string; autocomplete: boolean }) => {
    const { releaseOutput } = await import(/* webpackChunkName: "release" */ "./release");
    process.stdout.write(releaseOutput(SITE, address, out, autocomplete));
  });

program.parseAsync().catch((error: unknown) => {
  printLines(error instanceof SeveralProblems ? error.lines : [toFailure(error).message]);
  process.exitCode = 1;
});
