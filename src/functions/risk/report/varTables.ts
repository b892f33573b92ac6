/** The reports of a book's VaR, read off its run. */
import { summaryOf, tableOf, type ResultCell, type ResultTable } from "../../../cells/cells";
import { InputError, UnavailableError } from "../../../errors";
import { sum } from "../../../math/arrays";
import { noticesText } from "../../../notices";
import type { Span } from "../../../risk/changes";
import { aggregation, type Aggregation } from "../../../risk/charges";
import {
  contributionsTo,
  measures,
  samplingErrors,
  varScenario,
  worstFirst,
  type Measures,
} from "../../../risk/historicalVar";
import { windowsOfCount, windowsOfTenor, worstWindow } from "../../../risk/windows";
import { isoDate } from "../../../time/day";
import { formatTenor, months } from "../../../time/tenor";
import type { FactorNote } from "../read/bookFactors";
import { heldStill, shortfallNote, type Outcomes } from "./outcomes";
import type { VarRun } from "./varRun";

/** The aggregation of VaR, and of ES. */
function aggregations(alone: readonly Measures[], whole: Measures): Aggregation[] {
  return (["var", "es"] as const).map((key) =>
    aggregation(
      alone.map((own) => own[key]),
      whole[key],
    ),
  );
}

const sentences = (...all: string[]): string => all.filter(Boolean).join(" ");

function benefits({ parts, options }: Outcomes, whole: Measures): object {
  if (parts.length === 0) return {};
  const alone = parts.map(({ pnl }) => measures(pnl, options.settings));
  const [ofVar, ofEs] = aggregations(alone, whole);
  return {
    standaloneVar: ofVar.sum,
    aggregationBenefit: ofVar.benefit,
    standaloneEs: ofEs.sum,
    diversificationBenefit: ofEs.benefit,
  };
}

/** The VAR.BOOK summary. `start` and `end` are the first and last dates of the history used. */
export function varSummary(outcomes: Outcomes, more: object = {}): ResultTable {
  const { run, options, scenarios, total, warning } = outcomes;
  const { currency, values, starts, ends, notes, dropped } = run.about;
  const { settings } = options;
  const { draws } = options.scenarios;
  const whole = measures(total, settings);
  const worst = worstFirst(total)[0];
  const errors = draws && samplingErrors(total, settings);
  const [first, last] = draws ? [0, ends.length - 1] : [scenarios[0], scenarios[scenarios.length - 1]];
  return summaryOf({
    ...whole,
    ...(errors && { varError: errors.var, esError: errors.es }),
    currency,
    mtm: sum(values, Number),
    confidence: settings.confidence,
    horizon: settings.horizon,
    method: draws ? "montecarlo" : "historical",
    ...(draws && (draws.degrees ? { distribution: "student", degrees: draws.degrees } : { distribution: "normal" })),
    scenarios: scenarios.length,
    start: starts[first],
    end: ends[last],
    ...more,
    worstLoss: -total[worst],
    ...(!draws && { worstDate: ends[scenarios[worst]], varDate: ends[scenarios[varScenario(total, settings)]] }),
    ...benefits(outcomes, whole),
    factors: notes.filter(({ status }) => status === "shocked").length,
    noHistory: heldStill(run).length,
    droppedDates: dropped.length,
    warning: sentences(warning, shortfallNote(whole)),
    ...(run.about.notices.length > 0 && { notices: noticesText(run.about.notices) }),
  });
}

/** The summary of the worst window of a length, which is twelve months unless it is given. */
export function stressedSummary(outcomes: Outcomes, length: Span["window"] = months(12)): ResultTable {
  const { run, options, scenarios, total, parts } = outcomes;
  const [starts, ends] = [run.about.starts, run.about.ends].map((dates) => scenarios.map((i) => dates[i]));
  const windows =
    typeof length === "number" ? windowsOfCount(total.length, length) : windowsOfTenor(starts, ends, length);
  if (windows.length === 0) {
    throw new UnavailableError(
      `The history gives ${total.length} changes from ${isoDate(starts[0])} to ${isoDate(ends[ends.length - 1])}, which is less than a window of ${typeof length === "number" ? length : formatTenor(length)}. Add history, or set a shorter window.`,
    );
  }
  const { from, to } = worstWindow(total, windows, options.settings);
  const within = {
    scenarios: scenarios.slice(from, to),
    total: total.slice(from, to),
    parts: parts.map(({ name, pnl }) => ({ name, pnl: pnl.slice(from, to) })),
  };
  return varSummary({ ...outcomes, ...within }, { windows: windows.length });
}

export function refuseDraws({ scenarios }: Outcomes["options"]): void {
  if (scenarios.draws) throw new InputError("options: a stressed VaR is historical. Remove method=montecarlo.");
}

/** One-day P&L, whatever the horizon. The first row carries the warning. */
function scenarioRows(
  { run, options, scenarios, total, parts, warning }: Outcomes,
  positions: readonly number[],
): ResultTable {
  const { starts, ends } = run.about;
  const dated = !options.scenarios.draws;
  const rows = positions.map((i, row) => [
    ...(dated ? [ends[scenarios[i]], total[i], starts[scenarios[i]]] : [scenarios[i] + 1, total[i]]),
    row === 0 ? warning : "",
    ...parts.map(({ pnl }) => pnl[i]),
  ]);
  return [[...(dated ? ["date", "pnl", "from"] : ["path", "pnl"]), "note", ...parts.map(({ name }) => name)], ...rows];
}

export function pnlTable(outcomes: Outcomes): ResultTable {
  return scenarioRows(outcomes, [...outcomes.total.keys()]);
}

export function worstTable(outcomes: Outcomes): ResultTable {
  const rows = scenarioRows(outcomes, worstFirst(outcomes.total).slice(0, outcomes.options.count));
  return rows.map((row, rank) => [rank === 0 ? "rank" : rank, ...row]);
}

/** The VAR.BREAKDOWN table. */
export function breakdownTable({ options, total, parts, warning }: Outcomes): ResultTable {
  const { settings } = options;
  const whole = measures(total, settings);
  const contribution = contributionsTo(total, settings);
  const alone = parts.map(({ pnl }) => measures(pnl, settings));
  const rows = parts.map(({ name, pnl }, j): ResultCell[] => {
    const share = contribution(pnl);
    const without = measures(
      total.map((gain, i) => gain - pnl[i]),
      settings,
    );
    return [name, alone[j].var, alone[j].es, share.var, share.es, whole.var - without.var, shortfallNote(alone[j])];
  });
  if (options.byClass) {
    const cross = contribution(total.map((gain, i) => gain - sum(parts, ({ pnl }) => pnl[i])));
    rows.push([
      "cross effects",
      "",
      "",
      cross.var,
      cross.es,
      "",
      "What the classes do together, and not one at a time.",
    ]);
  }
  const [ofVar, ofEs] = aggregations(alone, whole);
  return [
    ["group", "var", "es", "varContribution", "esContribution", "incrementalVar", "note"],
    ...rows,
    ["sum", ofVar.sum, ofEs.sum, "", "", "", "Of the groups, each on its own."],
    ["benefit", ofVar.benefit, ofEs.benefit, "", "", "", "The sum less the total."],
    ["coefficient", ofVar.coefficient, ofEs.coefficient, "", "", "", "The benefit over the sum."],
    ["total", whole.var, whole.es, whole.var, whole.es, "", sentences(warning, shortfallNote(whole))],
  ];
}

const FACTOR_COLUMNS = [
  "name",
  "instrument",
  "tenor",
  "class",
  "status",
  "shock",
  "column",
  "missingDays",
  "note",
] as const;

/** The VAR.FACTORS table: first what is held still, then what moves, then the columns that are not used. */
export function factorsTable({ about }: VarRun): ResultTable {
  const cellsOf = (note: FactorNote): ResultCell[] => FACTOR_COLUMNS.map((column) => note[column] ?? "");
  return [[...FACTOR_COLUMNS], ...about.notes.map(cellsOf)];
}

/** The VAR.DROPPED table, with the scenarios that make no market. A path has no date. */
export function droppedTable({ about, failures }: VarRun, areDrawn: boolean): ResultTable {
  const failed = failures.map(({ scenario, message }) => ({
    date: areDrawn ? Infinity : about.ends[scenario],
    reason: `${areDrawn ? `Path ${scenario + 1}` : "Its scenario"} makes no market. ${message}`,
  }));
  return tableOf(
    [...about.dropped, ...failed].sort((a, b) => a.date - b.date || 0),
    { date: ({ date }) => (date < Infinity ? date : ""), reason: ({ reason }) => reason },
  );
}
