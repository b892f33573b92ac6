/** The arguments of a book's functions, from a command's flags. */
import { isEmptyRange, type CellRange } from "../cells/cells";
import { readingOf } from "../cells/options";
import { InputError } from "../errors";
import { SCENARIOS } from "../functions/book/examples";
import { readBookOptions, type BookInputs } from "../functions/book/read/bookOptions";
import { stacked, type MarketPart } from "../functions/market/read/layout/parts";
import { collectNotices } from "../notices";
import { SAMPLE_AGREEMENTS, SAMPLE_DATE, SAMPLE_PROPOSED, SAMPLE_SELF, SAMPLE_TRADES } from "../sample/sampleBook";
import { sampleHistory } from "../sample/sampleHistory";
import { SAMPLE_MARKET } from "../sample/sampleMarket";
import { BOOK_COMMANDS, type BookCommand, type BookCommandName, type BookFlags, type FileName } from "./bookCommands";
import { readTableFile } from "./files";
import { printNotices } from "./messages";

export type CommandInputs = BookInputs & Partial<Record<FileName, CellRange>>;

const SAMPLE_FILES: Record<FileName, () => CellRange> = {
  agreements: () => SAMPLE_AGREEMENTS,
  proposed: () => SAMPLE_PROPOSED,
  scenarios: () => SCENARIOS.rows,
  history: sampleHistory,
};

/** The files that only one table reads. */
const ONLY_FOR: Partial<Record<FileName, string>> = { proposed: "incremental", scenarios: "scenarios" };

/** An empty file is a failed export, and must not pass for a book without collateral. */
async function readFilledTable(file: string, { encoding, decimalMark }: BookFlags): Promise<CellRange> {
  // A workbook may name its sheet: book.xlsx#Trades.
  const [, path = file, sheet] = /^(.*\.xls[xm])#(.+)$/i.exec(file) ?? [];
  const table = await readTableFile(path, { sheet, encoding, decimalMark }, printNotices);
  if (isEmptyRange(table)) throw new InputError(`${file} is empty. It needs at least a header row.`);
  return table;
}

function optionsOf(name: BookCommandName, flags: BookFlags): CellRange {
  const namesSelf = flags.self !== undefined || /(^|;)\s*self\s*=/i.test(String(flags.options));
  return [
    ...BOOK_COMMANDS[name].settings.flatMap(([key]) => (flags[key] === undefined ? [] : [[key, flags[key]]])),
    ...(name === "cva" && flags.sample && !namesSelf ? [["self", SAMPLE_SELF]] : []),
    [flags.options],
  ];
}

async function readFile(file: FileName, flags: BookFlags, options: CellRange): Promise<CellRange | undefined> {
  const path = flags[file];
  const reader = ONLY_FOR[file] ?? flags.table;
  if (typeof path === "string") {
    if (reader === flags.table) return readFilledTable(path, flags);
    throw new InputError(`--table ${flags.table} would leave --${file} out. Add --table ${reader}.`);
  }
  if (!flags.sample) {
    if (file === "agreements" || reader !== flags.table) return undefined;
    throw new InputError(`--table ${flags.table} needs --${file}. Give its file.`);
  }
  const method = file === "agreements" ? readBookOptions(options).method : "montecarlo";
  if (method === "montecarlo") return reader === flags.table ? SAMPLE_FILES[file]() : undefined;
  process.stderr.write(`The ${method} method takes no collateral, so the sample's is left out.\n`);
  return undefined;
}

async function readBook(flags: BookFlags, options: CellRange): Promise<BookInputs> {
  const { sample, asOf, trades, market, mapping } = flags;
  if (sample) return { asOf: SAMPLE_DATE, trades: SAMPLE_TRADES, market: SAMPLE_MARKET };
  if (asOf === undefined || typeof trades !== "string" || market === undefined)
    throw new InputError("Give --as-of, --trades and --market, or --sample to run the illustrative book.");
  const given = await readFilledTable(trades, flags);
  const parts: Required<MarketPart>[] = [];
  for (const name of market) parts.push({ name, cells: await readFilledTable(name, flags) });
  if (typeof mapping !== "string") return { asOf, trades: given, market: stacked(parts) };
  const { applyMapping } = await import(/* webpackChunkName: "mapping" */ "../functions/book/import/applyMapping");
  const rules = await readFilledTable(mapping, flags);
  const mapped = collectNotices(() => applyMapping(given, rules, readingOf(options)));
  printNotices(mapped.notices);
  return { asOf, trades: mapped.result, market: stacked(parts) };
}

export async function inputsOf(name: BookCommandName, flags: BookFlags): Promise<CommandInputs> {
  const { files }: BookCommand = BOOK_COMMANDS[name];
  const options = optionsOf(name, flags);
  const inputs: CommandInputs = { ...(await readBook(flags, options)), options };
  for (const file of Object.keys(files) as FileName[])
    Object.assign(inputs, { [file]: await readFile(file, flags, options) });
  return inputs;
}
