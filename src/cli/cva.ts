/** `keel cva`: a simulation on files, or on the sample book. */
import { InputError } from "../errors";
import { runXva } from "../jobs/books";
import { formatAmount, formatEstimate } from "../jobs/progressText";
import { greatest } from "../math/arrays";
import type { BookInputs } from "../tables/bookOptions";
import type { ResultCell, ResultTable } from "../tables/cells";
import { SAMPLE_DATE, SAMPLE_MARKET, SAMPLE_SELF, SAMPLE_TRADES } from "../tables/sampleBook";
import { profileTable, reportTable, setOutcomes, summaryTable, warningsOf, type XvaRun } from "../tables/xvaTables";
import { isoDate } from "../time/day";
import { formatCsv } from "./csv";
import { readTableFile } from "./files";
import { progressBar } from "./progressBar";

export const TABLES = { report: reportTable, profile: profileTable, summary: summaryTable } as const;

/** The flags that are options of the cell functions under the same name. */
const SETTINGS = ["paths", "seed", "grid", "engine", "workers", "currency", "self"] as const;

export interface CvaFlags extends Partial<
  Record<(typeof SETTINGS)[number] | "asOf" | "trades" | "market" | "options", string>
> {
  readonly sample?: boolean;
  readonly table: keyof typeof TABLES;
  readonly format: "text" | "csv" | "json";
}

async function inputsOf(flags: CvaFlags): Promise<BookInputs> {
  const { sample, asOf, trades, market } = flags;
  const namesSelf = /(^|;)\s*self\s*=/i.test(flags.options ?? "");
  const settings = { ...flags, self: flags.self ?? (sample && !namesSelf ? SAMPLE_SELF : undefined) };
  const options = [
    ...SETTINGS.flatMap((key) => (settings[key] === undefined ? [] : [[key, settings[key]]])),
    [flags.options],
  ];
  if (sample) return { asOf: SAMPLE_DATE, trades: SAMPLE_TRADES, market: SAMPLE_MARKET, options };
  if (asOf === undefined || trades === undefined || market === undefined) {
    throw new InputError("Give --as-of, --trades and --market, or --sample to run the illustrative book.");
  }
  return { asOf, trades: await readTableFile(trades), market: await readTableFile(market), options };
}

/** What the command prints. */
export async function cvaOutput(flags: CvaFlags): Promise<string> {
  const inputs = await inputsOf(flags);
  const bar = progressBar(process.stderr);
  const run = await runXva(inputs, { signal: new AbortController().signal, onProgress: bar.update }).finally(bar.clear);

  const isSummary = flags.table === "summary";
  const table = withIsoDates(TABLES[flags.table](run), isSummary);
  if (flags.format === "csv") return formatCsv(table);
  if (flags.format === "text") return flags.table === "report" ? textReport(run, flags.sample) : aligned(table);
  const [header, ...rows] = table;
  const record = (row: readonly ResultCell[]): unknown => Object.fromEntries(header.map((key, j) => [key, row[j]]));
  return `${JSON.stringify(isSummary ? Object.fromEntries(table) : rows.map(record), null, 2)}\n`;
}

function withIsoDates(table: ResultTable, isSummary: boolean): ResultTable {
  return table.map((row) =>
    row.map((cell, j) =>
      typeof cell === "number" && (isSummary ? row[0] === "asOf" : table[0][j] === "date") ? isoDate(cell) : cell,
    ),
  );
}

function textReport(run: XvaRun, sample = false): string {
  const { asOf, currency, self, settings } = run.description;
  const columns = [
    "nettingSet",
    "trades",
    "mtm",
    "cva",
    "cvaError",
    ...(self === undefined ? [] : ["dva", "dvaError"]),
    "peakPfe",
  ];
  const report = reportTable(run);
  return [
    `${sample ? "Illustrative book" : "Book"} as of ${isoDate(asOf)}, in ${currency}: ${settings.paths} paths, seed ${settings.seed}, ${settings.engine} engine\n`,
    aligned(report.map((row) => columns.map((column) => row[report[0].indexOf(column)]))),
    ...setOutcomes(run).flatMap((set) => warningsOf(set).map((warning) => `${set.name}: ${warning}`)),
    `Total CVA ${formatEstimate(run.result.cva, currency)} (one standard error)\n`,
  ].join("\n");
}

/** The first column to the left, and the rest to the right. */
function aligned(table: ResultTable): string {
  const text = (cell: ResultCell): string => {
    if (typeof cell === "object") return cell.error;
    if (typeof cell !== "number" || Number.isInteger(cell)) return String(cell);
    return Math.abs(cell) < 1 ? String(Number(cell.toPrecision(4))) : formatAmount(cell);
  };
  const rows = table.map((row) => row.map(text));
  const widths = rows[0].map((_, j) => greatest(rows, (row) => row[j].length));
  return rows
    .map((row) => `${row.map((cell, j) => (j === 0 ? cell.padEnd(widths[j]) : cell.padStart(widths[j]))).join("  ")}\n`)
    .join("");
}
