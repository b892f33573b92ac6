/** `keel value`, `keel cva` and `keel var`: a worksheet function on files, or on the sample book. */
import { isFailure, KeelError } from "../errors";
import { runSimulation } from "../jobs/books";
import type { Progress } from "../jobs/simulation";
import { bookOutcomes } from "../jobs/valueAtRisk";
import type { ResultTable } from "../tables/cells";
import { readVarOptions } from "../tables/risk/varOptions";
import { BOOK_COMMANDS, type BookCommand, type BookCommandName, type BookFlags } from "./bookCommands";
import { inputsOf, type CommandInputs } from "./bookInputs";
import { cvaText, formatted, givesSummary, valuesText } from "./bookOutput";
import { progressBar } from "./progressBar";
import { printable } from "./text";

const MOST_MESSAGES = 5;

/** The exit status of a table in which some cells are errors. */
const INCOMPLETE = 2;

async function tableOf(
  id: string,
  inputs: CommandInputs,
  onProgress: (progress: Progress) => void,
): Promise<ResultTable> {
  const { findFunction } = await import(/* webpackChunkName: "catalogue" */ "../functions/catalogue");
  const { call, parameters } = findFunction(id);
  const args = parameters.map(({ name }) => inputs[name as keyof CommandInputs]);
  const outcome = await call(args, { onProgress });
  if (isFailure(outcome)) throw new KeelError(outcome.error, outcome.message);
  return outcome as ResultTable;
}

/** Says what is wrong with the cells that are errors, and whether there are any. */
function reportFailures(table: ResultTable): boolean {
  const messages = [...new Set(table.flatMap((row) => row.filter(isFailure).map(({ message }) => message)))];
  const more = messages.splice(MOST_MESSAGES).length;
  for (const message of [...messages, ...(more > 0 ? [`and ${more} more.`] : [])])
    process.stderr.write(`keel: ${printable(message)}\n`);
  return messages.length > 0;
}

/** What a VaR leaves out must be seen whichever table is printed. The run behind that table is in the cache. */
async function varWarning(table: ResultTable, inputs: CommandInputs, flags: BookFlags): Promise<string> {
  if (givesSummary(flags)) return table.find(([key]) => key === "warning")?.[1] as string;
  if (flags.table === "factors" || flags.table === "dropped") return "";
  const { asOf, trades, market, history = [], options } = inputs;
  const caller = { signal: new AbortController().signal };
  return (await bookOutcomes({ asOf, trades, market, history }, readVarOptions(options), caller)).warning;
}

/** What the command prints. */
export async function bookOutput(name: BookCommandName, flags: BookFlags): Promise<string> {
  const { tables }: BookCommand = BOOK_COMMANDS[name];
  const id = tables[flags.table];
  const inputs = await inputsOf(name, flags);
  const book = flags.sample ? "Illustrative book" : "Book";
  const bar = progressBar(process.stderr);
  if (id === "XVA.REPORT" && flags.format === "text") {
    // The text has the run's settings and warnings as well as its table.
    const caller = { signal: new AbortController().signal, onProgress: bar.update };
    return cvaText(book, await runSimulation("runXva", inputs, caller).finally(bar.clear));
  }
  const table = await tableOf(id, inputs, bar.update).finally(bar.clear);
  const warning = name === "var" && (await varWarning(table, inputs, flags));
  if (warning) process.stderr.write(`keel: ${printable(warning)}\n`);
  // A method that does not apply to a trade is an ordinary part of a table of `cva`.
  if (reportFailures(table) && name !== "cva") process.exitCode = INCOMPLETE;
  if (flags.format === "text" && id === "BOOK.VALUE") return valuesText(book, table);
  const heading = flags.format === "text" && flags.sample && name !== "cva" ? `${book}\n\n` : "";
  return heading + formatted(table, flags);
}
