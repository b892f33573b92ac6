import type { ResultTable } from "../../cells/cells";
import { formatAmount } from "../../jobs/progressText";
import { callNamed } from "../calls";
import { histogram, keysOf, lineChart, rowsOf, type Chart } from "../chart";
import { SIMULATION_SETTINGS } from "./counterpartyReports";
import { columnsOf, section, type Family, type Figure, type Report, type Section, type View } from "./report";

/** Each day of a backtest has the VaR of this many days before it. */
const BACKTEST_WINDOW = 250;

// prettier-ignore
const family: Family = {
  id: "var",
  title: "Market risk",
  settings: [
    { key: "confidence", label: "Confidence", hint: "99%" },
    { key: "horizon", label: "Horizon in days", hint: "1" },
    { key: "window", label: "Latest days to use", hint: "All" },
    { key: "by", label: "Break down by", hint: "class, or a column" },
    { key: "method", label: "Scenarios", choices: { "": "Historical", montecarlo: "Monte Carlo" } },
    ...SIMULATION_SETTINGS.map(({ key, label }) => ({ key, label: `${label}, for Monte Carlo` })),
  ],
};

/** The backtest reads the summary and the P&L table from the sections before it. */
function backtest(title: string, fn: string): Section {
  return {
    title,
    calculate: async (_, caller, [summary, , , pnl]) => {
      const { confidence, method } = keysOf(summary);
      if (method !== "historical" || pnl.length - 1 <= BACKTEST_WINDOW)
        return [[`A backtest needs more than ${BACKTEST_WINDOW} historical scenarios.`]];
      return callNamed(
        fn,
        { pnl: columnsOf(pnl, "date", "pnl"), confidence, options: `window=${BACKTEST_WINDOW}` },
        caller,
      );
    },
  };
}

export function pnlChart(pnl: ResultTable): Chart {
  const gains = rowsOf(pnl).map((row) => Number(row.pnl));
  return histogram("One-day P&L of the scenarios", "P&L", gains);
}

function backtestChart(rolling: ResultTable): Chart {
  const days = rowsOf(rolling);
  const limits = days.map(({ date, var: limit }) => ({ date, pnl: -Number(limit) }));
  return lineChart("Backtest of today's book", "date", [
    { label: "P&L", rows: days, y: "pnl" },
    { label: "VaR", rows: limits, y: "pnl" },
    { label: "Exception", rows: days.filter(({ exception }) => exception === 1), y: "pnl", points: true, group: 4 },
  ]);
}

function headline(summary: ResultTable, label: string): { figures: Figure[] } {
  const { var: loss, es, currency, confidence, horizon } = keysOf(summary) as Record<string, string | number>;
  const terms = `${Number((100 * Number(confidence)).toFixed(4))}%, ${horizon === 1 ? "one day" : `${horizon} days`}`;
  return {
    figures: [
      { label: `${label}, ${terms}`, text: `${currency} ${formatAmount(Number(loss))}` },
      { label: "Expected shortfall", text: `${currency} ${formatAmount(Number(es))}` },
    ],
  };
}

function varView([summary, breakdown, , pnl, test, rolling]: readonly ResultTable[]): View {
  const { figures } = headline(summary, "Value-at-risk");
  const { zone, exceptions, days } = keysOf(test) as Partial<Record<string, string | number>>;
  return {
    figures: zone
      ? [...figures, { label: `Backtest, in the ${zone} zone`, text: `${exceptions} of ${days} days` }]
      : figures,
    table: columnsOf(breakdown, "group", "var", "es"),
    charts: [pnlChart(pnl), backtestChart(rolling)],
  };
}

const BOOK = { family, inputs: ["asOf", "trades", "market", "history"] } as const;
const COVERAGE = [section("Risk factors and their histories", "VAR.FACTORS"), section("Days left out", "VAR.DROPPED")];

export const MARKET_RISK_REPORTS: readonly Report[] = [
  {
    ...BOOK,
    id: "var",
    sheet: "VaR report",
    title: "VaR with backtest",
    sections: [
      section("Totals and settings", "VAR.BOOK"),
      section("Breakdown", "VAR.BREAKDOWN"),
      section("Worst scenarios", "VAR.WORST"),
      section("P&L by scenario", "VAR.PNL"),
      backtest("Backtest", "VAR.BACKTEST"),
      backtest("Rolling VaR", "VAR.ROLLING"),
      ...COVERAGE,
    ],
    view: varView,
  },
  {
    ...BOOK,
    id: "stressedVar",
    sheet: "Stressed VaR",
    title: "Stressed VaR",
    sections: [section("The worst window", "VAR.STRESSED")],
    view: ([summary]) => headline(summary, "Stressed VaR"),
  },
];
