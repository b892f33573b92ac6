/** The options of the VaR functions. */
import { isBlankOrZero, keyword, readText, show, type CellRange, type Reading, type Unit } from "../../../cells/cells";
import { oneOf } from "../../../cells/choices";
import { parseTenor, readDate } from "../../../cells/dates";
import { argument, type Fields } from "../../../cells/fields";
import { readNumber } from "../../../cells/numbers";
import { splitOptions } from "../../../cells/options";
import { readConfidence, readDays, wholeNumber } from "../../../cells/quantities";
import { forTable } from "../../../cells/units";
import { InputError } from "../../../errors";
import type { Span } from "../../../risk/changes";
import { QUANTILE_RULES, type RiskSettings } from "../../../risk/historicalVar";
import type { Draws, Shock } from "../../../risk/shocks";
import { isoDate } from "../../../time/day";
import type { Tenor } from "../../../time/tenor";
import { BOOK_KEYS, DEFAULTS, readBookOptions } from "../../book/read/bookOptions";

const VAR_DEFAULTS = { confidence: 0.99, paths: 10_000, degrees: 5, count: 10 } as const;
export const MOST_SCENARIOS = 100_000;

export const RISK_KEYS = ["quantile", "horizon"] as const;

/** Options that have no horizon are for one day. */
export function riskSettings(confidence: unknown, given: Fields<"quantile">): RiskSettings {
  return {
    confidence: argument("confidence", confidence, readConfidence, given.reading),
    quantile: given.optional("quantile", oneOf(QUANTILE_RULES)) ?? "interpolated",
    horizon: readHorizon(given as Fields<string>),
  };
}

export function readHorizon(given: Fields<"horizon">): number {
  return given.optional("horizon", readDays(1, 10_000)) ?? 1;
}

/** An option that would change nothing is an error, since the user expects it to. */
export function refuseKeys<K extends string>(
  given: Fields<K>,
  keys: readonly K[],
  what: string,
  advice = "Remove it.",
): void {
  const key = keys.find((each) => !isBlankOrZero(given.cell(each)));
  if (key) throw new InputError(`options: ${key} does not apply to ${what}. ${advice}`);
}

export function readDecay(cell: unknown): number {
  const decay = readNumber(cell);
  if (decay >= 0.5 && decay < 1) return decay;
  throw new InputError(`${show(cell)} must be at least 0.5 and below 1. It is the weight of the past, such as 0.94.`);
}

export const LAW_KEYS = ["distribution", "degrees"] as const;

/** The degrees of freedom of Student's law. There are none for the normal law. */
export function readDegrees(given: Fields<(typeof LAW_KEYS)[number]>): number | undefined {
  const law = given.optional(
    "distribution",
    oneOf(["normal", "student"], { gaussian: "normal", t: "student", studentT: "student" }),
  );
  const degrees = given.optional("degrees", (cell) => {
    const value = readNumber(cell);
    if (value > 2 && value <= 10_000) return value;
    throw new InputError(`${show(cell)} must be above 2, for the law to have a variance, and at most 10,000.`);
  });
  if (law === "normal") refuseKeys(given, ["degrees"], "the normal law", "Remove it, or write distribution=student.");
  return degrees ?? (law === "student" ? VAR_DEFAULTS.degrees : undefined);
}

/** A number of daily changes, or a period in months or years. */
function readWindow(cell: unknown, reading: Reading): number | Tenor {
  const tenor = typeof cell === "string" ? parseTenor(cell.trim()) : undefined;
  return tenor && tenor.unit !== "D" && tenor.count > 0 ? tenor : readDays(1, MOST_SCENARIOS)(cell, reading);
}

export const SPAN_KEYS = ["start", "end", "window"] as const;

export function readSpan(given: Fields<(typeof SPAN_KEYS)[number]>): Span {
  const start = given.optional("start", readDate);
  const end = given.optional("end", readDate);
  if (start !== undefined && end !== undefined && start >= end)
    throw new InputError(`options: start, ${isoDate(start)}, is not before end, ${isoDate(end)}. Check both.`);
  return { start, end, window: given.optional("window", readWindow) };
}

function readList(cell: unknown): string[] {
  return readText(cell)
    .split(/[,+]/)
    .map((item) => item.trim())
    .filter((item) => item !== "");
}

/** These decide the scenarios. */
// prettier-ignore
const SCENARIO_KEYS = [
  ...SPAN_KEYS, ...LAW_KEYS, "shock", "absolute", "relative", "units", "zeros", "maxGap", "method", "paths", "seed", "decay",
] as const;

export interface ScenarioOptions extends Span {
  /** The shock for all factors but those that `absolute` and `relative` list, by class, name or heading. */
  readonly shock?: Shock;
  readonly absolute: readonly string[];
  readonly relative: readonly string[];
  /** The unit of the history's rates, spreads and volatilities. */
  readonly unit?: Unit;
  readonly zeros?: "blank" | "value";
  /** The most calendar days that a change may span. */
  readonly maxGap?: number;
  /** There are no draws for historical simulation. */
  readonly draws?: Draws;
}

function readDraws(given: Fields<(typeof SCENARIO_KEYS)[number]>, mustDraw: boolean): Draws | undefined {
  const method = given.optional("method", oneOf(["historical", "montecarlo"], { mc: "montecarlo" }));
  if (method === "historical" && mustDraw)
    throw new InputError("options: method=historical does not apply to VAR.MONTECARLO. Remove it, or use VAR.BOOK.");
  if (!mustDraw && method !== "montecarlo") {
    refuseKeys(given, [...LAW_KEYS, "decay"], "historical simulation", "Add method=montecarlo.");
    return undefined;
  }
  return {
    paths: given.optional("paths", wholeNumber(10, MOST_SCENARIOS)) ?? VAR_DEFAULTS.paths,
    seed: given.optionalOrZero("seed", wholeNumber(0, 2 ** 32 - 1)) ?? DEFAULTS.seed,
    degrees: readDegrees(given),
    decay: given.optional("decay", readDecay),
  };
}

/** These only decide what is read off the scenarios' P&L, so that changing them revalues nothing. */
const REPORT_KEYS = [...RISK_KEYS, "confidence", "count", "failed", "missing"] as const;

export interface VarOptions {
  readonly settings: RiskSettings;
  readonly scenarios: ScenarioOptions;
  /** Columns of the trades table. */
  readonly columns: readonly string[];
  readonly byClass: boolean;
  /** The number of worst scenarios. */
  readonly count: number;
  /** What to do about a scenario that makes no market, and about a factor without history. */
  readonly failed: "refuse" | "drop";
  readonly missing: "report" | "refuse";
  readonly workers?: number;
  /** The options that every function of a book takes. */
  readonly book: CellRange;
}

export function readVarOptions(range: CellRange | undefined, mustDraw = false): VarOptions {
  const [given, book] = splitOptions(range, [...SCENARIO_KEYS, ...REPORT_KEYS, "by"], BOOK_KEYS);
  const confidence = given.cell("confidence");
  const by = given.optional("by", readList) ?? [];
  const columns = by.filter((column) => !["class", "riskclass"].includes(keyword(column)));
  return {
    settings: riskSettings(isBlankOrZero(confidence) ? VAR_DEFAULTS.confidence : confidence, given),
    scenarios: {
      ...readSpan(given),
      shock: given.optional("shock", oneOf(["absolute", "relative"], { abs: "absolute", rel: "relative" })),
      absolute: given.optional("absolute", readList) ?? [],
      relative: given.optional("relative", readList) ?? [],
      unit: forTable(given.reading, "history").unit,
      zeros: given.optional("zeros", oneOf(["blank", "value"])),
      maxGap: given.optional("maxGap", readDays(1, 100_000)),
      draws: readDraws(given, mustDraw),
    },
    columns,
    byClass: columns.length < by.length,
    count: given.optional("count", wholeNumber(1, 10_000)) ?? VAR_DEFAULTS.count,
    failed: given.optional("failed", oneOf(["refuse", "drop"])) ?? "refuse",
    missing: given.optional("missing", oneOf(["report", "refuse"])) ?? "report",
    workers: readBookOptions(book).workers,
    book,
  };
}
