/** A book and its scenarios, as a worker opens them. */
import { isBlankOrZero, type CellRange } from "../../../cells/cells";
import { Fields } from "../../../cells/fields";
import { LIMITS, refuseAbove } from "../../../cells/limits";
import { Market } from "../../../market/market";
import type { RiskClass } from "../../../market/riskClasses";
import { noticesSoFar, type Notice } from "../../../notices";
import { varScenarios } from "../../../risk/bookVar";
import type { Changes } from "../../../risk/changes";
import type { FinishedScenarioRun, ScenarioRun } from "../../../risk/scenarioRun";
import type { Day } from "../../../time/day";
import { readBook, type Book } from "../../book/read/book";
import type { BookInputs } from "../../book/read/bookOptions";
import { groupTrades } from "../../book/read/groups";
import type { MarketRow } from "../../market/read/marketShape";
import { marketTableOf } from "../../market/read/marketTable";
import { bookFactors, type FactorNote } from "../read/bookFactors";
import { groupNamer, tradeColumns, type TradeColumns } from "../read/tradeColumns";
import type { ScenarioOptions } from "../read/varOptions";

export interface VarInputs extends BookInputs {
  readonly history: CellRange;
  readonly scenarios: ScenarioOptions;
  /** The columns of the trades table, to group by. */
  readonly columns: readonly string[];
  /** Whether each risk class is shocked on its own, in place of all together. */
  readonly byClass: boolean;
}

export interface VarAbout extends Omit<Changes, "missing"> {
  readonly asOf: Day;
  readonly currency: string;
  /** Today's value of each group. */
  readonly values: readonly number[];
  readonly groups: readonly string[];
  /** The classes that have a factor with history. */
  readonly classes: readonly RiskClass[];
  readonly notes: readonly FactorNote[];
  /** The notices from reading the inputs. */
  readonly notices: readonly Notice[];
}

/** A scenario's figures are those of each group; by class, they are so for each class in turn. */
export type VarRun = FinishedScenarioRun<VarAbout>;

/** The book on a market that notes in `read` the position of each row whose quote is looked at. */
function watched({ table, options, rows }: Book, read: Set<number>): Book {
  const watch = ({ fields, ...row }: MarketRow): MarketRow => ({
    ...row,
    fields: new Fields(
      (key) => {
        if (key === "quote") read.add(row.position);
        return fields.cell(key);
      },
      fields.reading,
      fields.blanks,
    ),
  });
  const own = marketTableOf({ rows: table.rows.map(watch), reading: table.reading }, table.asOf, options.curves);
  return { options, rows, table: own, market: new Market(own, options.curves) };
}

/** The columns in which a trade can carry a quote of its own, which no history moves. */
const OWN_QUOTES = { vol: "volatility", zSpread: "credit", correlation: "correlation" } as const;

function ownQuoteNotes(columns: TradeColumns, { rows }: Book): FactorNote[] {
  return Object.entries(OWN_QUOTES).flatMap(([column, riskClass]) => {
    const cellOf = columns.find(column);
    return (cellOf ? rows.filter((row) => !row.death && !isBlankOrZero(cellOf(row))) : []).map(({ id }) => ({
      label: `the ${column} of trade ${id}`,
      name: id,
      instrument: column,
      class: riskClass,
      status: "no history",
      note: "It is a column of the trade, so it is held still. Only quotes of the market move.",
    }));
  });
}

export function varScenarioRun(inputs: VarInputs): ScenarioRun<VarAbout> {
  const read = new Set<number>();
  const book = watched(readBook(inputs, inputs.columns), read);
  const { market, table, options } = book;
  const columns = tradeColumns(book.rows, inputs.trades);
  const groups = groupTrades(book, groupNamer(columns, inputs.columns));
  const today = groups.values(market);
  const used = new Set(read);
  const isRead = ({ position }: MarketRow): boolean => used.has(position);
  const history = bookFactors(table.rows, isRead, inputs.history, inputs.scenarios, options.reading);
  const settings = { draws: inputs.scenarios.draws, byClass: inputs.byClass };
  const { count, width, revalue, classes } = varScenarios(groups, market, history, settings);
  const advice = "Group by a column with fewer values, or use fewer scenarios.";
  refuseAbove(LIMITS.resultCells, count * width, "The P&L", "figures, scenarios times groups", advice);

  const { starts, ends, dropped } = history.changes;
  return {
    count,
    width,
    revalue,
    about: {
      asOf: market.asOf,
      currency: groups.currency,
      values: today,
      groups: groups.names,
      classes,
      notes: [...ownQuoteNotes(columns, book), ...history.notes],
      notices: noticesSoFar(),
      starts,
      ends,
      dropped,
    },
  };
}
