/** The P&L vectors of a run, and what the user must know about them. */
import { KeelError, UnavailableError } from "../../../errors";
import { someOf } from "../../../names";
import { pnlOf, totalPnl } from "../../../risk/bookVar";
import type { Measures } from "../../../risk/historicalVar";
import { isoDate } from "../../../time/day";
import type { FactorNote } from "../read/bookFactors";
import type { VarOptions } from "../read/varOptions";
import type { VarRun } from "./varRun";

/** No run of holidays is longer, in calendar days. */
const LONGEST_HOLIDAY = 10;

export interface Outcomes {
  readonly run: VarRun;
  readonly options: VarOptions;
  /** The numbers of the scenarios that count, in order. The vectors have an entry for each. */
  readonly scenarios: readonly number[];
  readonly total: Float64Array;
  /** The P&L of the groups or classes asked for. Without either there are none. */
  readonly parts: readonly { readonly name: string; readonly pnl: Float64Array }[];
  /** The warning is empty if there is nothing to say. */
  readonly warning: string;
}

export function heldStill({ about }: VarRun): FactorNote[] {
  return about.notes.filter(({ status }) => status === "no history" || status === "flat");
}

/** The note is empty unless ES is below VaR, as only that rule allows. */
export function shortfallNote(own: Measures): string {
  return own.es < own.var
    ? "es is below var because quantile=conservative rounds the rank of var towards the worst loss, while es is the mean of the whole tail."
    : "";
}

function warnings(run: VarRun, failed: number): string {
  const { asOf, notes, dropped, starts, ends } = run.about;
  const labels = (some: readonly FactorNote[]): string =>
    someOf(
      some.map(({ label }) => label),
      20,
    );
  const held = heldStill(run);
  const unmatched = notes.filter(({ status }) => status === "unmatched");
  const gaps = ends.filter((end, i) => end - starts[i] > LONGEST_HOLIDAY);
  const later = ends.filter((end) => end > asOf).length;
  return [
    held.length > 0 && `Held still, with no history of changes: ${labels(held)} (see VAR.FACTORS).`,
    unmatched.length > 0 && `Columns of the history that fit no quote: ${labels(unmatched)}.`,
    dropped.length > 0 && `Dates dropped: ${dropped.length} (see VAR.DROPPED).`,
    failed > 0 && `Scenarios dropped because they make no market: ${failed}, so the risk may be understated.`,
    gaps.length > 0 &&
      `Changes over more than ${LONGEST_HOLIDAY} days that count as one day's: ${gaps.length}, the first to ${isoDate(gaps[0])} (maxGap drops them).`,
    later > 0 && `Changes from after the valuation date: ${later} (end leaves them out).`,
  ]
    .filter(Boolean)
    .join(" ");
}

function refuseGaps(run: VarRun, failures: VarRun["failures"], options: VarOptions): void {
  const held = heldStill(run).map(({ label }) => label);
  if (options.missing === "refuse" && held.length > 0)
    throw new UnavailableError(`history has no changes for ${someOf(held, 5)}. Add them, or remove missing=refuse.`);
  if (options.failed === "drop" || failures.length === 0) return;
  const [{ error, message, scenario }] = failures;
  const place = options.scenarios.draws
    ? `Path ${scenario + 1}`
    : `The scenario of ${isoDate(run.about.ends[scenario])}`;
  throw new KeelError(
    error,
    `${place} makes no market (${failures.length} in all do not; failed=drop leaves them out). ${message}`,
  );
}

/** `partial` is the same book's run by class. A book of one class needs none. */
export function outcomesOf(run: VarRun, options: VarOptions, partial?: VarRun): Outcomes {
  const failures = [...run.failures, ...(partial?.failures ?? [])];
  refuseGaps(run, failures, options);
  const failed = new Set(failures.map(({ scenario }) => scenario));
  const scenarios = Array.from({ length: run.count }, (_, i) => i).filter((i) => !failed.has(i));
  if (scenarios.length === 0) throw new UnavailableError(`No scenario makes a market. ${failures[0].message}`);
  const { groups, classes } = run.about;
  const total = totalPnl(run, groups.length, scenarios);
  const byGroup = options.columns.length > 0;
  const parts = options.byClass
    ? groups.flatMap((group, j) =>
        classes.map((riskClass, k) => ({
          name: byGroup ? `${group} / ${riskClass}` : riskClass,
          pnl: pnlOf(partial ?? run, k * groups.length + j, scenarios),
        })),
      )
    : (byGroup ? groups : []).map((name, j) => ({ name, pnl: pnlOf(run, j, scenarios) }));
  return { run, options, scenarios, total, parts, warning: warnings(run, failed.size) };
}
