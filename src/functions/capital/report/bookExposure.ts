/** Exposure at default and initial margin of a book, by netting set. */
import { collateralOf, saccrTerms, scheduledTrades, type CapitalBook, type CapitalSet } from "../../../capital/book";
import { SA_CCR } from "../../../capital/rules/exposure";
import { ruleLabel } from "../../../capital/rules/rule";
import { saccr } from "../../../capital/saccr";
import type { Category, ScheduledTrade } from "../../../capital/schedules";
import { tableOf, type ResultTable } from "../../../cells/cells";
import { readShift } from "../../../cells/quantities";
import { readCapitalBook } from "../read/capitalBook";
import { readView } from "../read/codes";
import { ownOptions, type CapitalInputs } from "../read/optionKeys";
import { positionsTable } from "../read/positionsTable";
import {
  readMethodTerms,
  SACCR_VIEWS,
  saccrFigures,
  saccrWorking,
  SCHEDULES,
  scheduleWorking,
  type Figures,
} from "./exposureTables";

/** The sets' tables, one under another, with each row's netting set before it. */
function stacked({ sets }: CapitalBook, tableFor: (set: CapitalSet) => ResultTable): ResultTable {
  const tables = sets.map(tableFor);
  return [
    ["nettingSet", ...tables[0][0]],
    ...tables.flatMap((table, i) => table.slice(1).map((row) => [sets[i].name, ...row])),
  ];
}

function oneRow({ counterparty }: CapitalSet, figures: Figures, currency: string, rule: string): ResultTable {
  const all = { counterparty, ...figures, currency, rule };
  return [Object.keys(all), Object.values(all)];
}

export function bookSaccrTable(inputs: CapitalInputs): ResultTable {
  const options = ownOptions("saccr", inputs);
  const view = readView(options, [...SACCR_VIEWS, "positions"]);
  const method = readMethodTerms(options);
  const book = readCapitalBook(inputs, { shift: options.optional("shift", readShift) });
  return stacked(book, (set) => {
    if (view === "positions") return positionsTable(set.positions);
    const terms = saccrTerms(set, method);
    const result = saccr(set.positions, terms);
    if (view !== "summary") return saccrWorking(result, view);
    const { threshold = "", mta = "", nica = "", remarginDays = "" } = terms.margin ?? {};
    return oneRow(
      set,
      { ...saccrFigures(result, terms), threshold, mta, nica, remarginDays },
      book.reporting,
      ruleLabel(SA_CCR),
    );
  });
}

const CLASSES: Partial<Record<Category, string>> = { fx: "FX", credit: "CREDIT", qualifyingCredit: "CREDIT" };

/** The trades, as the calculators read them. */
function scheduledTable(trades: readonly ScheduledTrade[]): ResultTable {
  return tableOf(trades, {
    id: (trade) => trade.id,
    class: ({ category }) => CLASSES[category] ?? "IR",
    subclass: ({ category }) => (category === "qualifyingCredit" ? "IG" : ""),
    kind: ({ category }) => (category === "rateBasis" ? "basis" : "plain"),
    notional: (trade) => trade.notional,
    value: (trade) => trade.value,
    maturity: (trade) => trade.maturity,
  });
}

export function bookScheduleTable(inputs: CapitalInputs & { readonly method: keyof typeof SCHEDULES }): ResultTable {
  const options = ownOptions("schedule", inputs);
  const view = readView(options, ["summary", "trades", "positions"]);
  const { rule, apply } = SCHEDULES[inputs.method];
  const book = readCapitalBook(inputs);
  return stacked(book, (set) => {
    const trades = scheduledTrades(set, book, inputs.method);
    if (view === "positions") return scheduledTable(trades);
    const result = apply(trades, collateralOf(set));
    return view === "trades" ? scheduleWorking(result) : oneRow(set, result.figures, book.reporting, rule);
  });
}
