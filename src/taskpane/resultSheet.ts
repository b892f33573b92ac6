import type { ALL_REPORTS, Report, ReportInputs } from "../jobs/reports";
import { readBookOptions } from "../tables/book/bookOptions";
import { isBlankOrZero, summaryOf, type ResultTable } from "../tables/cells";
import { readDate } from "../tables/dates";
import { profileTable, summaryTable } from "../tables/xva/xvaTables";
import { unusedNames } from "./addresses";
import { FORMATS, LOOKS, SheetBuilder } from "./sheetBuilder";
import type { Area, NewSheet, SheetCell } from "./workbook";

/** The reports that the pane offers: each one's sheet name, and its title. */
export const PANE_REPORTS = {
  report: ["CVA", "CVA and exposure"],
  ifrs13: ["IFRS 13", "IFRS 13 fair value"],
  allocation: ["Allocation", "CVA by trade"],
  incremental: ["Incremental", "Incremental CVA of new trades"],
  sensitivities: ["Sensitivities", "CVA sensitivities"],
  compare: ["Methods", "CVA methods side by side"],
  wrongway: ["Wrong-way", "Wrong-way risk"],
  losses: ["Losses", "Distribution of losses"],
  calibration: ["Calibration", "Model calibration"],
  martingales: ["Checks", "Martingale checks"],
  ownProfile: ["Own profile", "CVA from your own profile"],
} as const satisfies Partial<Record<keyof typeof ALL_REPORTS, readonly [string, string]>>;

export type PaneReport = keyof typeof PANE_REPORTS;

/** By the name of a column or a key. */
function formatOf(name: unknown): string | undefined {
  if (typeof name !== "string") return undefined;
  if (/^(date|asOf|expiry|maturity)$/.test(name)) return FORMATS.date;
  if (/[sS]core$|^(recovery|lgd)$/.test(name)) return FORMATS.score;
  if (/^(cvaOf|share|spread|pd$|marginalPd|ownPd|residual|sigma|meanReversion)|Vol$/.test(name)) return FORMATS.rate;
  if (/^(expected|simulated|error)$/.test(name)) return FORMATS.factor;
  if (/^(quote|move)$/.test(name)) return "General";
  const isAmount =
    /[cdfCDF]va|[eE](e|ne|pe)$|[pP]fe$|Value|[eE]xposure|^(mtm|f[cb]a|shortfall|discounted|trades|addon|options|sensitivity|montecarlo|change|convention|wrongWayEffect|effect|mean$|m..imum|median|q\d)/;
  return isAmount.test(name) ? FORMATS.amount : undefined;
}

function plain(table: ResultTable): SheetCell[][] {
  return table.map((row) => row.map((cell) => (typeof cell === "object" ? cell.error : cell)));
}

/** As the text of an `options` argument, which repeats the run in a cell. */
function optionsText({ options = [] }: ReportInputs): string {
  return options
    .filter((row) => !isBlankOrZero(row[row.length - 1]))
    .map((row) => row.map(String).join("="))
    .join("; ");
}

/** The settings of a report that has no summary of its own. */
function settingsOf({ asOf, options }: ReportInputs): ResultTable {
  const { reading, settings } = readBookOptions(options);
  const date = readDate(asOf, reading);
  const { paths, targetError, seed, engine, sampler } = settings(date);
  return summaryOf({ asOf: date, ...(targetError ? { targetError } : { paths }), seed, engine, sampler });
}

/** A report as values, not formulas: the totals and settings, and then its tables. */
export function resultSheet(
  name: PaneReport,
  { table, run }: Report,
  inputs: ReportInputs,
  sources: readonly string[],
  existing: readonly string[],
): NewSheet {
  const [sheetName, title] = PANE_REPORTS[name];
  const tables: [string, ResultTable][] = name === "report" && run ? [["Netting sets", table], ["Exposure profile", profileTable(run)]] : [[title, table]]; // prettier-ignore
  const widths = table[0].map((_, j) => {
    const longest = Math.max(
      ...tables.flatMap(([, rows]) => rows.slice(0, 30).map((row) => (typeof row[j] === "string" ? row[j].length : 0))),
    );
    return Math.min(Math.max(7.5 * longest + 16, j === 0 ? 150 : 100), 480);
  });
  const sheet = new SheetBuilder(unusedNames([`Keel ${sheetName}`], existing)[0], widths);
  sheet.put(0, 0, title, LOOKS.title);
  sheet.put(1, 0, `Values from ${sources.join(", ")}. Each error is one standard error.`, LOOKS.note);
  sheet.put(2, 0, `Options: ${optionsText(inputs) || "none"}`, LOOKS.note);

  let row = 4;
  const section = (heading: string, cells: ResultTable): Area => {
    sheet.put(row, 0, heading, LOOKS.heading);
    const area = sheet.block(row + 1, 0, plain(cells));
    row += area.rows + 2;
    return area;
  };
  const summary = run ? summaryTable(run) : settingsOf(inputs);
  const { row: top } = section(run ? "Totals and settings" : "Settings", summary);
  summary.forEach(([key], i) =>
    sheet.style(
      { row: top + i, column: 1, rows: 1, columns: 1 },
      { alignRight: true, bold: key === "cva", numberFormat: formatOf(key) },
    ),
  );
  for (const [heading, cells] of tables) sheet.tableLook(section(heading, cells), cells[0].map(formatOf));
  return sheet;
}
