/** What the Run tab needs to know of a report. Saved settings hold the ids, input names and option keys. */
import type { ResultTable } from "../../cells/cells";
import type { Caller } from "../../jobs/sharedJobs";
import type { Progress } from "../../jobs/simulation";
import { groupBy } from "../../math/arrays";
import { someOf } from "../../names";
import { callNamed, type Named } from "../calls";
import type { Chart } from "../chart";

/** Each input is named as the functions' parameter that it is passed to. */
export const INPUTS = {
  asOf: { label: "Valuation date", hint: "2026-03-17, or a cell" },
  trades: { label: "Trades", hint: "Sheet1!A1:J51, or a table's name" },
  market: { label: "Market", hint: "Sheet2!A1:D44; Fixings!A:C" },
  mapping: { label: "Mapping of the trades", hint: "None" },
  options: { label: "Settings on a sheet", hint: "None" },
  agreements: { label: "Collateral agreements", hint: "None" },
  proposed: { label: "New trades", hint: "Sheet1!A60:J61" },
  profile: { label: "Exposure profile", hint: "counterparty, date, and ee or discountedEe" },
  history: { label: "History", hint: "Dates, then a column per quote" },
  parties: { label: "Counterparties", hint: "name, sector and rating" },
  hedges: { label: "Hedges to choose from", hint: "A table of trades" },
  sensitivities: { label: "Sensitivities", hint: "With a column per hedge" },
  covariance: { label: "Covariance", hint: "A matrix, or a history" },
  bounds: { label: "Bounds", hint: "hedge, min and max" },
} as const;

export type InputName = keyof typeof INPUTS;

/** An option with a control of its own. */
export interface Setting {
  readonly key: string;
  readonly label: string;
  readonly hint?: string;
  /** The usual value is passed if the user gives none, so that the record shows it. */
  readonly usual?: string;
  /** The choices, by value, with their labels. A blank value leaves the option out. */
  readonly choices?: Readonly<Record<string, string>>;
}

/** Reports that share their settings. */
export interface Family {
  readonly id: string;
  readonly title: string;
  readonly settings: readonly Setting[];
  /** Options that make a run quick, for a check of its inputs. */
  readonly trial?: Readonly<Record<string, string>>;
}

export interface Section {
  readonly title: string;
  /** `earlier` has the tables of the sections before it. */
  readonly calculate: (args: Named, caller: Caller<Progress>, earlier: readonly ResultTable[]) => Promise<ResultTable>;
}

export interface Figure {
  readonly label: string;
  readonly text: string;
}

/** What the pane shows of a finished run. */
export interface View {
  readonly figures?: readonly Figure[];
  readonly table?: ResultTable;
  readonly warnings?: readonly string[];
  readonly charts?: readonly Chart[];
}

export interface Report {
  readonly id: string;
  readonly family: Family;
  readonly title: string;
  readonly sheet: string;
  readonly inputs: readonly InputName[];
  readonly optional?: readonly InputName[];
  /** Whether it needs a credit curve for every counterparty, and trades that can be simulated. */
  readonly needsCredit?: boolean;
  readonly sections: readonly Section[];
  /** The view is made from the sections' tables. */
  readonly view: (tables: readonly ResultTable[]) => View;
}

/** A section that is the result of one worksheet function. */
export function section(title: string, fn: string): Section {
  return { title, calculate: (args, caller) => callNamed(fn, args, caller) };
}

/** The columns of a table that fit the pane. */
export function columnsOf(table: ResultTable, ...names: string[]): ResultTable {
  const positions = names.map((name) => table[0].indexOf(name)).filter((position) => position >= 0);
  return table.map((row) => positions.map((position) => row[position]));
}

/** Wherever there are trades, a mapping may say how to read them. */
export function optionalInputs({ inputs, optional = [] }: Report): InputName[] {
  return inputs.includes("trades") ? [...optional, "mapping"] : [...optional];
}

/** The texts of a table's column of notes, each after the first cell of its row. */
export function notesIn(table: ResultTable, column = "note"): string[] {
  const position = table[0].indexOf(column);
  const notes = table.slice(1).flatMap((row) => {
    const label = row[0];
    const note = row[position];
    return typeof note === "string" && note !== "" && typeof label !== "object" ? [{ label: String(label), note }] : [];
  });
  return [...groupBy(notes, ({ note }) => note)].map(
    ([note, own]) => `${someOf(own.map(({ label }) => label))}: ${note}`,
  );
}
