import type { CellRange, ResultTable } from "../../cells/cells";
import { splitOptions } from "../../cells/options";
import { BOOK_KEYS } from "../../functions/book/read/bookOptions";
import { HEDGE_KEYS } from "../../functions/capital/read/optionKeys";
import type { Caller } from "../../jobs/sharedJobs";
import type { Progress } from "../../jobs/simulation";
import { callNamed, type Named } from "../calls";
import { lineChart, rowsOf } from "../chart";
import { QUICK_TRIAL, SIMULATION_SETTINGS } from "./counterpartyReports";
import { columnsOf, notesIn, section, type Family, type Report, type Section, type View } from "./report";

const TITLE = "Capital and hedging";

const capitalFamily: Family = { id: "capital", title: TITLE, trial: QUICK_TRIAL, settings: SIMULATION_SETTINGS };
const tableFamily: Family = {
  id: "hedgeTable",
  title: TITLE,
  settings: [
    { key: "currency", label: "Reporting currency" },
    { key: "hedge", label: "Hedge to chart", hint: "The least-capital mix" },
    { key: "maxVolatility", label: "Limit on volatility", hint: "None" },
    { key: "maxCapital", label: "Limit on capital", hint: "None" },
  ],
};
const bookFamily: Family = {
  ...capitalFamily,
  id: "hedge",
  settings: [...tableFamily.settings, ...SIMULATION_SETTINGS],
};

/** The arguments of the trade-off, with the sensitivities worked out if a book was given in their place. */
async function tradeOffArguments(args: Named, caller: Caller<Progress>): Promise<Named> {
  const [book, options] = splitOptions(args.options as CellRange | undefined, BOOK_KEYS, HEDGE_KEYS);
  if (args.sensitivities) return { ...args, options, currency: book.cell("currency") };
  const ofBook = { ...args, options: splitOptions(args.options as CellRange | undefined, HEDGE_KEYS, BOOK_KEYS)[1] };
  const sensitivities = await callNamed("HEDGE.SENSITIVITIES", ofBook, caller);
  const [{ reportingCurrency: currency }] = rowsOf(await callNamed("BOOK.VALUE", ofBook, caller));
  return { ...args, options, sensitivities, currency };
}

function tradeOff(title: string, fn: string): Section {
  return { title, calculate: async (args, caller) => callNamed(fn, await tradeOffArguments(args, caller), caller) };
}

function tradeOffView([optimal, curve, frontier]: readonly ResultTable[]): View {
  const solutions = rowsOf(optimal);
  const sizes = rowsOf(curve);
  const marks = solutions.map((row) => ({ label: row.solution as string, rows: [row], y: "capital", points: true }));
  return {
    table: optimal.map((row) => row.filter((_, j) => optimal[0][j] !== "note")),
    warnings: notesIn(optimal),
    charts: [
      // Capital is many times the volatility, so on one scale the second would look flat.
      lineChart("Capital against hedge size", "size", [{ label: "Capital", rows: sizes, y: "capital" }]),
      lineChart("P&L volatility against hedge size", "size", [
        { label: "Volatility", rows: sizes, y: "volatility", group: 1 },
      ]),
      lineChart("Efficient frontier", "volatility", [
        { label: "Capital", rows: rowsOf(frontier), y: "capital" },
        ...marks.filter(({ label }) => label !== "unhedged"),
      ]),
    ],
  };
}

const SECTIONS = [
  tradeOff("Best hedges", "HEDGE.OPTIMAL"),
  tradeOff("By hedge size", "HEDGE.CURVE"),
  tradeOff("Efficient frontier", "HEDGE.FRONTIER"),
];

export const CAPITAL_REPORTS: readonly Report[] = [
  {
    id: "capital",
    family: capitalFamily,
    sheet: "Capital report",
    title: "CVA and capital rules side by side",
    inputs: ["asOf", "trades", "market", "parties"],
    optional: ["agreements", "history"],
    sections: [section("Netting sets", "CAPITAL.COMPARE")],
    view: ([table]) => ({
      table: columnsOf(table, "nettingSet", "saccrEad", "baCva", "saCva"),
      warnings: notesIn(table),
    }),
  },
  {
    id: "hedge",
    family: bookFamily,
    sheet: "Hedging report",
    title: "Hedge trade-off of a book",
    inputs: ["asOf", "trades", "market", "parties", "hedges", "covariance"],
    optional: ["agreements", "bounds"],
    sections: [
      ...SECTIONS,
      {
        title: "Sensitivities",
        calculate: async (args, caller) => (await tradeOffArguments(args, caller)).sensitivities as ResultTable,
      },
    ],
    view: tradeOffView,
  },
  {
    id: "hedgeTable",
    family: tableFamily,
    sheet: "Hedging report",
    title: "Hedge trade-off from sensitivities",
    inputs: ["sensitivities", "covariance"],
    optional: ["bounds"],
    sections: SECTIONS,
    view: tradeOffView,
  },
];
