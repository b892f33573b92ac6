/** The counterparty risk reports by name, as the pane and the command line offer them. */
import { InputError } from "../errors";
import type { BookInputs } from "../tables/book/bookOptions";
import type { Range, ResultTable } from "../tables/cells";
import type { XvaRun } from "../tables/xva/xvaRun";
import { fairValueTable, martingaleTable, profileTable, reportTable, summaryTable } from "../tables/xva/xvaTables";
import { runSimulation, runValuation } from "./books";
import type { Caller } from "./sharedJobs";
import type { Progress } from "./simulation";

export type ReportInputs = BookInputs & { readonly proposed?: Range; readonly profile?: Range };

/** A report that is read off the main run comes with that run. */
export interface Report {
  readonly table: ResultTable;
  readonly run?: XvaRun;
}

type Maker = (inputs: ReportInputs, caller: Caller<Progress>) => Promise<Report>;

function fromRun(tableOf: (run: XvaRun) => ResultTable): Maker {
  return async ({ asOf, trades, market, agreements, options }, caller) => {
    const run = await runSimulation("runXva", { asOf, trades, market, agreements, options }, caller);
    return { run, table: tableOf(run) };
  };
}

function own(job: "allocationTable" | "sensitivityTable" | "comparisonTable" | "wrongWayTable" | "lossTable"): Maker {
  return async (inputs, caller) => ({ table: await runSimulation(job, inputs, caller) });
}

export const REPORTS = {
  report: fromRun(reportTable),
  profile: fromRun(profileTable),
  summary: fromRun(summaryTable),
  ifrs13: fromRun(fairValueTable),
  martingales: fromRun(martingaleTable),
  allocation: own("allocationTable"),
  sensitivities: own("sensitivityTable"),
  compare: own("comparisonTable"),
  wrongway: own("wrongWayTable"),
  losses: own("lossTable"),
  incremental: async ({ proposed, ...inputs }, caller): Promise<Report> => {
    if (!proposed) throw new InputError("An incremental CVA needs the proposed trades. Give their table.");
    return { table: await runSimulation("incrementalTable", { ...inputs, proposed }, caller) };
  },
  calibration: async (inputs, { signal }): Promise<Report> => ({
    table: await runValuation("calibrationReport", inputs, signal),
  }),
} satisfies Record<string, Maker>;

/** With the one report that reads a user's own exposure profile in place of trades. */
export const ALL_REPORTS = {
  ...REPORTS,
  ownProfile: async ({ asOf, market, options, profile = [] }, { signal }): Promise<Report> => ({
    table: await runValuation("ownProfileTable", { asOf, market, options, profile }, signal),
  }),
} satisfies Record<string, Maker>;

export type ReportName = keyof typeof REPORTS;
