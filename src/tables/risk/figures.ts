/** Daily figures, such as P&L and VaR: one column of numbers, or a table with or without dates. */
import { InputError, UnavailableError } from "../../errors";
import type { Day } from "../../time/day";
import { isBlankOrZero, keyword, type Range, type Reading } from "../cells";
import { refuseAbove } from "../limits";
import { readColumn, readHistory, readPnl, type Series } from "../market/history";

const MOST_DAYS = 50_000;

const HEADINGS = {
  pnl: ["pnl", "pl", "pandl", "profit", "profitandloss"],
  var: ["var", "valueatrisk", "svar", "stressedvar"],
  exception: ["exception"],
  /** What Keel's own tables have in place of dates. */
  counter: ["path", "number"],
} as const;

function isHeading(cell: unknown, ...headings: (keyof typeof HEADINGS)[]): boolean {
  return typeof cell === "string" && headings.some((each) => HEADINGS[each].some((word) => word === keyword(cell)));
}

export interface Figures {
  /** Oldest first. Without dates, they are taken to be in that order. */
  readonly values: readonly number[];
  readonly dates?: readonly Day[];
  /** Beside P&L, each day's forecast, if the table has a column of them. */
  readonly vars?: readonly (number | undefined)[];
  /** Whether it has VAR.ROLLING's columns, and so is of one day's VaR. */
  readonly isRolling?: boolean;
  /** Rows of a table that have no figure. */
  readonly skipped: number;
}

/** Every number of a range, under the argument's own name. */
export function readNumbers(range: Range, name: string): number[] {
  try {
    return readPnl(range);
  } catch (error) {
    if (error instanceof Error)
      error.message = error.message.replace(/^pnl/, name).replace(/the (P&L|range of gains and losses)/, "the figures");
    throw error;
  }
}

/** A table without dates gets a day for each row, so that the reader of histories serves it too. */
function numbered(range: Range, top: number): Range {
  const firstDay = 3000;
  return range.map((row, i) => [
    i === top ? "date" : i < top || row.every(isBlankOrZero) ? null : firstDay + i,
    ...row,
  ]);
}

function figuresOf(own: Series, zeroIsValue: boolean, name: string): { days: Day[]; values: number[] } {
  const days = [...own.values.keys(), ...(zeroIsValue ? own.zeros : [])].sort((a, b) => a - b);
  if (days.length === 0) throw new UnavailableError(`${name} has no figures. Select them with their dates.`);
  return { days, values: days.map((date) => own.values.get(date) ?? 0) };
}

/** `name` is the argument's, and `wanted` the heading to look for if there are several columns. A VaR of 0 is a blank. */
export function readFigures(range: Range, name: string, wanted: "pnl" | "var", reading: Reading): Figures {
  const filled = [...range[0].keys()].filter((j) => range.some((row) => !isBlankOrZero(row[j])));
  if (filled.length < 2 || range.length === 1) {
    const all = readNumbers(range.length === 1 ? range : range.map((row) => [row[filled.at(0) ?? 0]]), name);
    const values = wanted === "pnl" ? all : all.filter((value) => value !== 0);
    refuseAbove(MOST_DAYS, values.length, name, "days", "Use fewer.");
    return { values, skipped: 0 };
  }
  refuseAbove(MOST_DAYS, range.length - 1, name, "rows", "Use fewer.");
  const top = range
    .slice(0, 50)
    .findIndex((row) => row.some((cell) => isHeading(cell, wanted)) && filled.every((j) => typeof row[j] === "string"));
  if (top < 0 && filled.length === 2) {
    const { days, values } = figuresOf(readColumn(range, filled[1] + 1, reading, name), wanted === "pnl", name);
    return { values, dates: days, skipped: 0 };
  }

  const header = filled.map((j) => range[top]?.[j]);
  const isUndated =
    header.some((cell) => isHeading(cell, "counter")) ||
    header.every((cell) => isHeading(cell, "pnl", "var", "exception"));
  const { dates, series } = readHistory(isUndated ? numbered(range, top) : range, reading, name);
  const find = (heading: keyof typeof HEADINGS): Series | undefined =>
    series.find((each) => isHeading(each.heading, heading));
  const own = find(wanted);
  if (!own) throw new InputError(`${name} has no ${wanted} column. Head one so, or select it with its dates alone.`);
  const { days, values } = figuresOf(own, wanted === "pnl", name);
  const vars = wanted === "pnl" ? find("var") : undefined;
  return {
    values,
    dates: isUndated ? undefined : days,
    vars: vars && days.map((date) => vars.values.get(date)),
    isRolling: find("exception") !== undefined,
    skipped: dates.length - days.length,
  };
}
