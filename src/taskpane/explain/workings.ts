/** What stands behind a result: the cash flows of a price, the shape of a curve, the exposure of a CVA. */
import type { CellRange, ResultTable } from "../../cells/cells";
import { readCreditCurveTable } from "../../functions/market/read/creditCurveTable";
import { readCurveTable } from "../../functions/market/read/curveTable";
import { decayRate, factor, type DecayCurve } from "../../market/decayCurve";
import { callNamed, type Named } from "../calls";
import { lineChart, rowsOf, type Chart } from "../chart";
import { exposureCharts } from "../runs/counterpartyReports";
import { pnlChart } from "../runs/marketRiskReports";
import { isCreditCurve, isRateCurve } from "./conventions";

export interface Workings {
  readonly tables: readonly { readonly title: string; readonly cells: ResultTable }[];
  readonly charts: readonly Chart[];
}

/** The function that shows the working of others, from the same arguments. */
const TABLES: readonly (readonly [RegExp, title: string, fn: string])[] = [
  [/^SWAP\.(MTM|DV01)/, "Cash flows", "SWAP.CASHFLOWS"],
  [/^SWAP\.PAR$/, "Cash flows of a payer swap of 1,000,000 at that rate", "SWAP.CASHFLOWS"],
  [/^SWAPTION\.PRICE$/, "Greeks", "SWAPTION.GREEKS"],
  [/^CAP\.PRICE$/, "Periods", "CAP.CAPLETS"],
  [/^BOND\.VALUE$/, "Cash flows", "BOND.CASHFLOWS"],
  [/^XCCY\.MTM$/, "Cash flows", "XCCY.CASHFLOWS"],
  [/^FX\.GK$/, "Greeks", "FX.GREEKS"],
  [/^CDS\.MTM$/, "Upfront and accrued", "CDS.UPFRONT"],
  [/^BOOK\.VALUE$/, "Cash flows", "BOOK.CASHFLOWS"],
  [/^(CVA|XVA\.(REPORT|PROFILE|IFRS13))$/, "Totals and settings", "XVA.SUMMARY"],
  [/^VAR\.BOOK$/, "Worst scenarios", "VAR.WORST"],
  [/^CONVERTIBLE\.PRICE$/, "Greeks", "CONVERTIBLE.GREEKS"],
];

const STEPS = 120;

/** Steps from today to the last pillar, and at least a year. */
function stepsOf({ dates }: DecayCurve): { from: number; date: number }[] {
  const step = Math.ceil(Math.max(dates[dates.length - 1] - dates[0], 365) / STEPS);
  return Array.from({ length: STEPS }, (_, i) => ({ from: dates[0] + i * step, date: dates[0] + (i + 1) * step }));
}

function curveChart(cells: unknown): Chart[] {
  if (!isRateCurve(cells) && !isCreditCurve(cells)) return [];
  const rates = isRateCurve(cells) ? readCurveTable("curve", cells as CellRange) : undefined;
  const curve = rates ?? readCreditCurveTable(cells as CellRange);
  const rows = stepsOf(curve).map(({ from, date }) => ({
    date,
    level: rates ? decayRate(curve, curve.asOf, date) : 1 - factor(curve, date),
    slope: decayRate(curve, from, date),
  }));
  const [title, level, slope] = rates
    ? [`${rates.index.name}, continuous rates`, "Zero", "Forward"]
    : ["Credit curve", "Default probability", "Hazard rate"];
  const lines = [
    { label: level, rows, y: "level" },
    { label: slope, rows, y: "slope" },
  ];
  return [lineChart(title, "date", lines, { inPercent: true })];
}

export async function workingsOf(fn: string, args: Named, result: CellRange, signal: AbortSignal): Promise<Workings> {
  const atPar = fn === "SWAP.PAR" && { side: "payer", notional: 1e6, fixedRate: result[0][0] };
  const call = (other: string): Promise<ResultTable> => callNamed(other, { ...args, ...atPar }, { signal });
  const found = TABLES.filter(([pattern]) => pattern.test(fn));
  // A result stands even if its working cannot be shown, as for an option without Greeks.
  const outcomes = await Promise.allSettled(
    found.map(async ([, title, other]) => ({ title, cells: await call(other) })),
  );
  const tables = outcomes.flatMap((outcome) => (outcome.status === "fulfilled" ? [outcome.value] : []));
  if (/^(CVA|XVA\.(SUMMARY|REPORT|PROFILE|IFRS13))$/.test(fn)) {
    const names = rowsOf(await call("XVA.REPORT")).map(({ nettingSet }) => nettingSet);
    return { tables, charts: exposureCharts(await call("XVA.PROFILE"), names) };
  }
  if (/^VAR\.(BOOK|PNL)$/.test(fn)) return { tables, charts: [pnlChart(await call("VAR.PNL"))] };
  const own = curveChart(result);
  return { tables, charts: own.length > 0 ? own : Object.values(args).flatMap(curveChart) };
}
