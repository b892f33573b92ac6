/** A book's results as text, CSV or JSON. */
import type { ResultCell, ResultTable } from "../cells/cells";
import { isFailure } from "../errors";
import { reportTable } from "../functions/xva/report/xvaTables";
import { formatAmount, formatEstimate } from "../jobs/progressText";
import { sum } from "../math/arrays";
import { noticeLines } from "../notices";
import { isoDate } from "../time/day";
import type { XvaRun } from "../xva/run";
import type { BookFlags } from "./bookCommands";
import { formatCsv } from "./csv";
import { formatJson } from "./json";
import { aligned, printable } from "./text";

const DATE_NAME = /^(asOf|date|start|end|from|expiry|maturity|\w+Date)$/;

function withIsoDates(table: ResultTable, isSummary: boolean): ResultTable {
  return table.map((row) =>
    row.map((cell, j) =>
      typeof cell === "number" && DATE_NAME.test((isSummary ? row[0] : table[0][j]) as string) ? isoDate(cell) : cell,
    ),
  );
}

export const givesSummary = ({ table }: BookFlags): boolean => table === "summary" || table === "stressed";

export function formatted(result: ResultTable, flags: BookFlags): string {
  const isSummary = givesSummary(flags);
  const table = withIsoDates(result, isSummary);
  // A warning would stretch its column, and goes to standard error.
  if (flags.format === "text")
    return aligned(table.filter(([key]) => !isSummary || (key !== "warning" && key !== "notices")));
  if (flags.format === "csv")
    return formatCsv(table.map((row) => row.map((cell) => (isFailure(cell) ? cell.error : cell))));
  const [header, ...rows] = table;
  const record = (row: readonly ResultCell[]): unknown => Object.fromEntries(header.map((key, j) => [key, row[j]]));
  return `${formatJson(isSummary ? Object.fromEntries(table) : rows.map(record), { indent: 2 })}\n`;
}

function onlyColumns(table: ResultTable, columns: readonly string[]): ResultTable {
  const places = columns.map((column) => table[0].indexOf(column));
  return table.map((row) => places.map((j) => row[j]));
}

export function valuesText(book: string, table: ResultTable): string {
  const values = onlyColumns(table, ["reportingMtm", "reportingCurrency"]).slice(1);
  const failed = values.filter(([value]) => typeof value !== "number").length;
  const total =
    failed > 0
      ? `No total: ${failed} of ${values.length} trades could not be valued`
      : `Total value ${values[0][1] as string} ${formatAmount(sum(values, ([value]) => value as number))}`;
  const notes = onlyColumns(table, ["id", "mtm", "note"])
    .slice(1)
    .filter(([, mtm, note]) => note !== "" && !isFailure(mtm));
  return [
    `${book} of ${values.length} trade${values.length === 1 ? "" : "s"}\n`,
    aligned(onlyColumns(table, ["id", "type", "counterparty", "mtm", "currency", "reportingMtm"])),
    ...notes.map(([id, , note]) => printable(`${id as string}: ${note as string}`)),
    `${total}\n`,
  ].join("\n");
}

export function cvaText(book: string, run: XvaRun): string {
  const { asOf, currency, settings, method } = run;
  const how =
    method === "montecarlo"
      ? `${settings.paths} paths, seed ${settings.seed}, ${run.engine} engine`
      : `method ${method}`;
  const own = settings.self === undefined ? [] : ["dva", "dvaError"];
  return [
    `${book} as of ${isoDate(asOf)}, in ${currency}: ${how}\n`,
    aligned(onlyColumns(reportTable(run), ["nettingSet", "trades", "mtm", "cva", "cvaError", ...own, "peakPfe"])),
    ...noticeLines(run.notices.filter(({ reason }) => reason === "result")).map(printable),
    `Total CVA ${formatEstimate(run.cva, currency)}${run.cva.error > 0 ? " (one standard error)" : ""}\n`,
  ].join("\n");
}
