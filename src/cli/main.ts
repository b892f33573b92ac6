/** The `keel` command. Each subcommand loads its own code, so that none starts slowly for the sake of another. */
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { Command, Option } from "commander";
import { toFailure } from "../errors";
import { usePlatform } from "../jobs/books";
import { nodePlatform } from "../jobs/nodePlatform";
import { VERSION } from "../version";
import { BOOK_COMMANDS, FORMATS, type BookCommand, type BookCommandName, type BookFlags } from "./bookCommands";
import type { ServeFlags } from "./serve";
import { printable } from "./text";

const SITE = join(__dirname, "../web");

/** Only a hint that some call will need a worker. */
const NAMES_BOOK_FUNCTION = /"(keel\.)?(book|cva|xva|var\.book)\b/i;

const platform = nodePlatform(join(__dirname, "worker.js"));
usePlatform(platform);

// A reader such as `head` may close the pipe early, which is no failure of ours.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

const program = new Command("keel")
  .description("Derivatives valuation and counterparty risk.")
  .version(VERSION)
  .showHelpAfterError();

for (const name of Object.keys(BOOK_COMMANDS) as BookCommandName[]) {
  const { description, tables, files, settings }: BookCommand = BOOK_COMMANDS[name];
  const command = program
    .command(name)
    .description(description)
    .addOption(new Option("--sample", "run the illustrative book").conflicts(["asOf", "trades", "market"]))
    .option("--as-of <date>", "the valuation date, such as 2026-03-17")
    .option("--trades <file>", "the trades table, as CSV, xlsx, or a sheet such as book.xlsx#Trades")
    .option("--market <file>", "the market table");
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
  .action(async () => {
    const input = await text(process.stdin);
    if (NAMES_BOOK_FUNCTION.test(input)) platform.startEarly();
    const { parseCalls, runCalls } = await import(/* webpackChunkName: "call" */ "./call");
    const results = await runCalls(parseCalls(input));
    process.stdout.write(`${JSON.stringify(results)}\n`);
  });

program
  .command("serve")
  .description("Serve the playground and the add-in to this machine alone.")
  .option("--https", "serve over HTTPS, as Excel needs, with the certificate of office-addin-dev-certs")
  .option("--cert <file>", "serve over HTTPS with this certificate for localhost, as PEM")
  .option("--key <file>", "the private key of --cert")
  .option("--port <number>", "the port: 8080, or 3000 over HTTPS; 0 takes any free one")
  .action(async (flags: ServeFlags) => {
    const { serveOutput } = await import(/* webpackChunkName: "serve" */ "./serve");
    process.stdout.write(await serveOutput(SITE, flags));
  });

program
  .command("release")
  .description("Write the add-in as a static folder, with its manifest, for central deployment.")
  .argument("<address>", "where the folder will be published, such as https://apps.example.com/keel")
  .option("--out <folder>", "a new or empty folder", "keel-site")
  .action(async (address: string, { out }: { out: string }) => {
    const { releaseOutput } = await import(/* webpackChunkName: "release" */ "./release");
    process.stdout.write(releaseOutput(SITE, address, out));
  });

program.parseAsync().catch((error: unknown) => {
  process.stderr.write(`keel: ${printable(toFailure(error).message)}\n`);
  process.exitCode = 1;
});
