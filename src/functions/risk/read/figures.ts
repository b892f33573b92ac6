/** Daily figures, such as P&L and VaR: one column of numbers, or a table with or without dates. */
import { isBlankOrZero, keyword, show, type CellRange, type Reading } from "../../../cells/cells";
import { refuseAbove } from "../../../cells/limits";
import { InputError, UnavailableError } from "../../../errors";
import type { Day } from "../../../time/day";
import { readColumn, readHistory, readPnl, type Series } from "../../market/read/history";

const MOST_DAYS = 50_000;

type Heading = "pnl" | "var" | "stressedVar" | "exception" | "counter";

const PLAIN: Readonly<Record<Heading, readonly string[]>> = {
  pnl: ["pnl", "pl", "pandl", "profit", "profitandloss"],
  var: ["var", "valueatrisk"],
  stressedVar: ["svar", "stressedvar"],
  exception: ["exception"],
  /** What Keel's own tables have in place of dates. */
  counter: ["path", "number"],
};

/** A VaR's heading often says more, as "Reported VaR 99%" does. */
const SOME_VAR = /(?<![a-z])(?:(?:\d+d)?s?var|value.?at.?risk)(?![a-z])/i;
const STRESSED = /stress|(?<![a-z])svar/i;

function isPlain(cell: string, heading: Heading): boolean {
  return PLAIN[heading].includes(keyword(cell));
}

function isHeading(cell: unknown, ...headings: Heading[]): boolean {
  if (typeof cell !== "string") return false;
  const isVar = SOME_VAR.test(cell) && !/exce|breach/i.test(cell);
  const kind = isVar && (STRESSED.test(cell) ? "stressedVar" : "var");
  return headings.some((each) => each === kind || isPlain(cell, each));
}

/** The column with the first of `headings` that any has. A plain heading comes before one that says more. */
function findSeries(series: readonly Series[], name: string, ...headings: Heading[]): Series | undefined {
  for (const heading of headings) {
    const plain = series.filter((each) => isPlain(each.heading, heading));
    const found = plain.length > 0 ? plain : series.filter((each) => isHeading(each.heading, heading));
    if (found.length > 1)
      throw new InputError(
        `${name} has the columns ${show(found[0].heading)} and ${show(found[1].heading)}. Head only the one to use ${heading}.`,
      );
    if (found.length === 1) return found[0];
  }
  return undefined;
}

/** Stressed figures may well be headed VaR, as those of VAR.ROLLING are. */
const ACCEPTED = { pnl: ["pnl"], var: ["var"], stressedVar: ["stressedVar", "var"] } as const;

export interface VarFigures {
  /** The values, oldest first. Without dates, they are taken to be in that order. */
  readonly values: readonly number[];
  readonly dates?: readonly Day[];
  /** Beside P&L, each day's forecast, if the table has a column of them. */
  readonly vars?: readonly (number | undefined)[];
  /** Whether it has VAR.ROLLING's columns, and so is of one day's VaR. */
  readonly isRolling?: boolean;
  /** Rows of a table that have no figure. */
  readonly skipped: number;
}

/** A table without dates gets a day for each row, so that the reader of histories serves it too. */
function numbered(range: CellRange, top: number): CellRange {
  const firstDay = 3000;
  return range.map((row, i) => {
    if (i === top) return ["date", ...row];
    const isData = i > top && !row.every(isBlankOrZero);
    return [isData ? firstDay + i : null, ...row];
  });
}

function figuresOf(own: Series, zeroIsValue: boolean, name: string): { days: Day[]; values: number[] } {
  const days = [...own.values.keys(), ...(zeroIsValue ? own.zeros : [])].sort((a, b) => a - b);
  if (days.length === 0) throw new UnavailableError(`${name} has no figures. Select them with their dates.`);
  return { days, values: days.map((date) => own.values.get(date) ?? 0) };
}

/** `name` is the argument's, and `wanted` the heading to look for if there are several columns. A VaR of 0 is a blank. */
export function readFigures(
  range: CellRange,
  name: string,
  wanted: keyof typeof ACCEPTED,
  reading: Reading,
): VarFigures {
  const filled = [...range[0].keys()].filter((j) => range.some((row) => !isBlankOrZero(row[j])));
  if (filled.length < 2 || range.length === 1) {
    const all = readPnl(range.length === 1 ? range : range.map((row) => [row[filled.at(0) ?? 0]]), name);
    const values = wanted === "pnl" ? all : all.filter((value) => value !== 0);
    refuseAbove(MOST_DAYS, values.length, name, "days", "Use fewer.");
    return { values, skipped: 0 };
  }
  refuseAbove(MOST_DAYS, range.length - 1, name, "rows", "Use fewer.");
  // A title may have the word VaR too, but does not fill its row.
  const isHeader = (row: CellRange[number]): boolean =>
    filled.every((j) => typeof row[j] === "string" && row[j] !== "") &&
    row.some((cell) => isHeading(cell, ...ACCEPTED[wanted]));
  const top = range.slice(0, 50).findIndex(isHeader);
  if (top < 0 && filled.length === 2) {
    const { days, values } = figuresOf(readColumn(range, filled[1] + 1, reading, name), wanted === "pnl", name);
    return { values, dates: days, skipped: 0 };
  }

  const header = filled.map((j) => range[top]?.[j]);
  const isUndated =
    header.some((cell) => isHeading(cell, "counter")) ||
    header.every((cell) => isHeading(cell, "pnl", "var", "stressedVar", "exception"));
  const { dates, series } = readHistory(isUndated ? numbered(range, top) : range, reading, name);
  const own = findSeries(series, name, ...ACCEPTED[wanted]);
  if (!own) throw new InputError(`${name} has no ${wanted} column. Head one so, or select it with its dates alone.`);
  const { days, values } = figuresOf(own, wanted === "pnl", name);
  // After the note of VAR.PNL come its groups, which may have any name.
  const hasGroups = header.includes("note") && (header.includes("from") || header.includes("path"));
  const vars = wanted === "pnl" && !hasGroups ? findSeries(series, name, "var", "stressedVar") : undefined;
  return {
    values,
    dates: isUndated ? undefined : days,
    vars: vars && days.map((date) => vars.values.get(date)),
    isRolling: series.some(({ heading }) => isHeading(heading, "exception")),
    skipped: dates.length - days.length,
  };
}
