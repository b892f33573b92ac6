/** `keel cva`: a simulation on files, or on the sample book. */
import { InputError } from "../errors";
import { formatEstimate } from "../jobs/progressText";
import { REPORTS, type ReportInputs, type ReportName } from "../jobs/reports";
import { readBookOptions } from "../tables/book/bookOptions";
import { SAMPLE_AGREEMENTS, SAMPLE_DATE, SAMPLE_PROPOSED, SAMPLE_SELF, SAMPLE_TRADES } from "../tables/book/sampleBook";
import { SAMPLE_MARKET } from "../tables/book/sampleMarket";
import { isEmptyRange, type Range, type ResultCell, type ResultTable } from "../tables/cells";
import type { XvaRun } from "../tables/xva/xvaRun";
import { isoDate } from "../time/day";
import { formatCsv } from "./csv";
import { readTableFile } from "./files";
import { progressBar } from "./progressBar";
import { aligned, printable } from "./text";

/** The flags that are options of the cell functions under the same name. */
const SETTINGS = [
  "paths",
  "seed",
  "grid",
  "engine",
  "workers",
  "currency",
  "self",
  "method",
  "sampler",
  "targetError",
] as const;

export interface CvaFlags extends Partial<
  Record<(typeof SETTINGS)[number] | "asOf" | "trades" | "market" | "agreements" | "proposed" | "options", string>
> {
  readonly sample?: boolean;
  readonly table: ReportName;
  readonly format: "text" | "csv" | "json";
}

/** An empty file is a failed export, and must not pass for a book without collateral. */
async function readFilledTable(path: string): Promise<Range> {
  const table = await readTableFile(path);
  if (isEmptyRange(table)) throw new InputError(`${path} is empty. It needs at least a header row.`);
  return table;
}

async function inputsOf(flags: CvaFlags): Promise<ReportInputs> {
  const { sample, asOf, trades, market } = flags;
  if (flags.proposed !== undefined && flags.table !== "incremental")
    throw new InputError(`--table ${flags.table} would leave the proposed trades out. Add --table incremental.`);
  const namesSelf = /(^|;)\s*self\s*=/i.test(flags.options ?? "");
  const settings = { ...flags, self: flags.self ?? (sample && !namesSelf ? SAMPLE_SELF : undefined) };
  const options = [
    ...SETTINGS.flatMap((key) => (settings[key] === undefined ? [] : [[key, settings[key]]])),
    [flags.options],
  ];
  const optional = async (path: string | undefined, usual: Range): Promise<Range | undefined> =>
    path !== undefined ? readFilledTable(path) : sample ? usual : undefined;
  const { method } = readBookOptions(options);
  const dropsCollateral = sample && flags.agreements === undefined && method !== "montecarlo";
  if (dropsCollateral) process.stderr.write(`The ${method} method takes no collateral, so the sample's is left out.\n`);
  const rest = {
    options,
    agreements: dropsCollateral ? undefined : await optional(flags.agreements, SAMPLE_AGREEMENTS),
    proposed: await optional(flags.proposed, SAMPLE_PROPOSED),
  };
  if (sample) return { asOf: SAMPLE_DATE, trades: SAMPLE_TRADES, market: SAMPLE_MARKET, ...rest };
  if (asOf === undefined || trades === undefined || market === undefined) {
    throw new InputError("Give --as-of, --trades and --market, or --sample to run the illustrative book.");
  }
  return { asOf, trades: await readFilledTable(trades), market: await readFilledTable(market), ...rest };
}

/** What the command prints. */
export async function cvaOutput(flags: CvaFlags): Promise<string> {
  const inputs = await inputsOf(flags);
  const bar = progressBar(process.stderr);
  const report = await REPORTS[flags.table](inputs, {
    signal: new AbortController().signal,
    onProgress: bar.update,
  }).finally(bar.clear);

  const isSummary = flags.table === "summary";
  const table = withIsoDates(report.table, isSummary);
  if (flags.format === "csv")
    return formatCsv(table.map((row) => row.map((cell) => (typeof cell === "object" ? cell.error : cell))));
  if (flags.format === "text")
    return flags.table === "report" && report.run ? textReport(report.run, table, flags.sample) : aligned(table);
  const [header, ...rows] = table;
  const record = (row: readonly ResultCell[]): unknown => Object.fromEntries(header.map((key, j) => [key, row[j]]));
  return `${JSON.stringify(isSummary ? Object.fromEntries(table) : rows.map(record), null, 2)}\n`;
}

function withIsoDates(table: ResultTable, isSummary: boolean): ResultTable {
  return table.map((row) =>
    row.map((cell, j) =>
      typeof cell === "number" &&
      (isSummary ? row[0] === "asOf" : /^(date|expiry|maturity)$/.test(table[0][j] as string))
        ? isoDate(cell)
        : cell,
    ),
  );
}

function textReport(run: XvaRun, report: ResultTable, sample = false): string {
  const { asOf, currency, settings, method } = run;
  const { self } = settings;
  const how =
    method === "montecarlo"
      ? `${settings.paths} paths, seed ${settings.seed}, ${settings.engine} engine`
      : `method ${method}`;
  const columns = [
    "nettingSet",
    "trades",
    "mtm",
    "cva",
    "cvaError",
    ...(self === undefined ? [] : ["dva", "dvaError"]),
    "peakPfe",
  ];
  return [
    `${sample ? "Illustrative book" : "Book"} as of ${isoDate(asOf)}, in ${currency}: ${how}\n`,
    aligned(report.map((row) => columns.map((column) => row[report[0].indexOf(column)]))),
    ...run.sets.flatMap((set) => set.warnings.map((warning) => printable(`${set.name}: ${warning}`))),
    `Total CVA ${formatEstimate(run.cva, currency)}${run.cva.error > 0 ? " (one standard error)" : ""}\n`,
  ].join("\n");
}
