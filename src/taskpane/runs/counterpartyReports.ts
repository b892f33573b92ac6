import type { CellRange, ResultTable } from "../../cells/cells";
import { DEFAULTS, type BookInputs } from "../../functions/book/read/bookOptions";
import { runValuation } from "../../functions/xva/calls";
import { formatEstimate } from "../../jobs/progressText";
import { keysOf, lineChart, rowsOf, type Chart } from "../chart";
import { columnsOf, notesIn, section, type Family, type Report, type Setting, type View } from "./report";

export const SIMULATION_SETTINGS: readonly Setting[] = [
  { key: "paths", label: "Paths", hint: "Automatic" },
  { key: "seed", label: "Seed", usual: String(DEFAULTS.seed) },
];

export const QUICK_TRIAL = { paths: "64", targetError: "", sampler: "" } as const;

// prettier-ignore
const family: Family = {
  id: "xva",
  title: "Counterparty risk",
  trial: QUICK_TRIAL,
  settings: [
    ...SIMULATION_SETTINGS,
    { key: "confidence", label: "PFE confidence", hint: `${100 * DEFAULTS.confidence}%` },
    { key: "grid", label: "Grid", hint: "Automatic, or 3M" },
    { key: "self", label: "Our name, for DVA" },
    { key: "currency", label: "Reporting currency", hint: "The first trade's" },
    { key: "targetError", label: "Stop at an error of", hint: "Such as 0.5%" },
    { key: "method", label: "Method", choices: { "": "Monte Carlo", options: "Option strips", sensitivity: "Sensitivities", addon: "Add-on" } },
    { key: "engine", label: "Engine", choices: { "": "Fast", direct: "Direct (slow check)" } },
    { key: "sampler", label: "Random numbers", choices: { "": "Pseudo-random", sobol: "Sobol" } },
    { key: "wrongWay", label: "Wrong-way risk", choices: { "": "As given", none: "None", intensity: "Intensity", value: "Value", underlying: "Underlying", backward: "Backward" } },
  ],
};

/** There is one chart for each of the netting sets, from the table of XVA.PROFILE. */
export function exposureCharts(profile: ResultTable, names: readonly unknown[]): Chart[] {
  const all = rowsOf(profile);
  return names.map((name) => {
    const rows = all.filter(({ nettingSet }) => nettingSet === name);
    return lineChart(`Exposure to ${String(name)}`, "date", [
      { label: "EE", rows, y: "ee" },
      { label: "PFE", rows, y: "pfe" },
    ]);
  });
}

function exposureView([summary, report, profile]: readonly ResultTable[]): View {
  const { cva, cvaError, currency } = keysOf(summary);
  const sets = rowsOf(report).sort((a, b) => Number(b.cva) - Number(a.cva));
  const total = formatEstimate({ value: Number(cva), error: Number(cvaError) }, currency as string);
  return {
    figures: [{ label: Number(cvaError) > 0 ? "Total CVA, ± one standard error" : "Total CVA", text: total }],
    table: columnsOf(report, "nettingSet", "mtm", "cva", "cvaError"),
    charts: exposureCharts(
      profile,
      sets.map(({ nettingSet }) => nettingSet),
    ),
  };
}

const BOOK = { family, inputs: ["asOf", "trades", "market"], optional: ["agreements"], needsCredit: true } as const;

/** A report of one function's table, of which the pane shows a few columns. */
function oneTable(id: string, sheet: string, title: string, fn: string, ...columns: string[]): Report {
  const view = ([table]: readonly ResultTable[]): View => ({
    table: columnsOf(table, ...columns),
    warnings: notesIn(table),
  });
  return { ...BOOK, id, sheet, title, sections: [section(title, fn)], view };
}

// prettier-ignore
export const COUNTERPARTY_REPORTS: readonly Report[] = [
  {
    ...BOOK, id: "cva", sheet: "CVA report", title: "CVA and exposure", view: exposureView,
    sections: [section("Totals and settings", "XVA.SUMMARY"), section("Netting sets", "XVA.REPORT"), section("Exposure profile", "XVA.PROFILE")],
  },
  {
    ...oneTable("ifrs13", "IFRS 13 report", "IFRS 13 fair value", "XVA.IFRS13"),
    view: ([table]) => ({ table: columnsOf(table.filter(([, date]) => typeof date === "string"), "nettingSet", "cva", "dva", "fairValue") }),
  },
  oneTable("allocation", "Allocation", "CVA by trade", "XVA.ALLOCATION", "id", "cva", "share"),
  {
    ...oneTable("incremental", "Incremental", "Incremental CVA of new trades", "XVA.INCREMENTAL", "id", "incrementalCva", "spread"),
    inputs: [...BOOK.inputs, "proposed"],
  },
  oneTable("sensitivities", "Sensitivities", "CVA sensitivities", "XVA.SENSITIVITIES", "name", "tenor", "change"),
  { ...oneTable("compare", "Methods", "CVA methods side by side", "XVA.COMPARE", "id", "addon", "options", "montecarlo"), optional: [], needsCredit: false },
  oneTable("wrongway", "Wrong-way", "Wrong-way risk", "XVA.WRONGWAY", "nettingSet", "model", "cva"),
  oneTable("losses", "Losses", "Distribution of losses", "XVA.LOSSES", "nettingSet", "mean", "q99"),
  { ...oneTable("calibration", "Calibration", "Model calibration", "XVA.CALIBRATION", "name", "tenor", "marketVol", "modelVol"), optional: [], needsCredit: false },
  oneTable("martingales", "Checks", "Martingale checks", "XVA.MARTINGALES", "currency", "instrument", "date", "score"),
  {
    family, id: "ownProfile", sheet: "Own profile", title: "CVA from your own profile", inputs: ["asOf", "profile", "market"],
    sections: [{ title: "Netting sets", calculate: (args, caller) => runValuation("ownProfileTable", args as unknown as BookInputs & { profile: CellRange }, caller) }],
    view: ([table]) => ({ table: columnsOf(table, "nettingSet", "cva", "currency") }),
  },
];
