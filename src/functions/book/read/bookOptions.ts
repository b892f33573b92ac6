import { keyword, readText, type CellRange, type Reading } from "../../../cells/cells";
import { oneOf } from "../../../cells/choices";
import { readCurrency, readPair } from "../../../cells/conventions";
import { readDateOrTenor, readPositiveTenor } from "../../../cells/dates";
import type { Fields } from "../../../cells/fields";
import { readNumber } from "../../../cells/numbers";
import { optionEntries, READING_KEYS, readOptions, splitOptions } from "../../../cells/options";
import {
  readConfidence,
  readPositive,
  readProbability,
  readSpread,
  readStress,
  wholeNumber,
} from "../../../cells/quantities";
import { InputError } from "../../../errors";
import type { AdjustmentSettings } from "../../../exposure/adjustments";
import type { GridChoice } from "../../../exposure/grid";
import { usablePaths } from "../../../exposure/machine/blocks";
import type { SimulationSettings, WrongWaySettings } from "../../../exposure/settings";
import type {} from "../../../exposure/setup";
import type { MarketSettings } from "../../../market/quotes";
import type { Day } from "../../../time/day";
import { dayFrom, type DayOrTenor } from "../../../time/tenor";
import { METHODS, type Method } from "../../../xva/methods";
import { CURVE_KEYS, readCurveOptions, type CurveOptions } from "../../market/read/quoteRows";
import { readOtherModel } from "../../models/read/bookModel";

export const DEFAULTS = { paths: 16_384, seed: 1, confidence: 0.95 } as const;
/** The most paths with a target error, unless `paths` says otherwise. */
const MOST_PATHS_TO_TARGET = 2 ** 21;

/** The arguments of a book function, as the host gave them. */
export interface BookInputs {
  readonly asOf: unknown;
  readonly trades: CellRange;
  readonly market: CellRange;
  readonly agreements?: CellRange;
  readonly options?: CellRange;
}

export interface BookOptions {
  readonly reading: Reading;
  readonly curves: CurveOptions & MarketSettings;
  /** The settings depend on the valuation date. */
  readonly settings: (asOf: Day) => SimulationSettings & AdjustmentSettings;
  readonly method: Method;
  readonly currency?: string;
  readonly workers?: number;
  readonly by?: "id" | "type" | "counterparty" | "nettingSet" | "currency";
  /** How XVA.SENSITIVITIES differentiates. */
  readonly derivatives: "adjoint" | "bump";
}

// prettier-ignore
export const BOOK_KEYS = [
  "currency", "self", "method", "by", "collateral", "pdFloor", "missingFixing", ...CURVE_KEYS,
  "engine", "kernel", "sampler", "mode", "paths", "targetError", "seed", "workers", "grid", "integration", "confidence", "derivatives",
  "model", "modelParameters", "calibration", "terminal", "fundingSpread", "lendingSpread", "stress", "wrongWay", "valueSlope", "driver", "driverSlope", "barrier",
] as const;

function readGrid(cell: unknown): GridChoice {
  return keyword(readText(cell)) === "payments" ? "payments" : readPositiveTenor(cell);
}

function wrongWaySettings(options: Fields<(typeof BOOK_KEYS)[number]>): WrongWaySettings {
  const given = {
    model: options.optional("wrongWay", oneOf(["none", "intensity", "value", "underlying", "backward"])),
    valueSlope: options.optionalOrZero("valueSlope", readNumber),
    driver: options.optional("driver", (cell) => (readText(cell).length === 3 ? readCurrency(cell) : readPair(cell))),
    driverSlope: options.optional("driverSlope", readNumber),
    barrier: options.optional("barrier", readNumber),
  };
  if (given.driver === undefined && (given.driverSlope ?? given.barrier) !== undefined)
    throw new InputError("options: driverSlope and barrier need a driver, such as driver=EURUSD.");
  // A dependence that is given is never left out unless the user says so.
  if (given.model !== undefined) return given;
  if (given.valueSlope) return { ...given, model: "value" };
  return given.driver === undefined ? given : { ...given, model: "underlying" };
}

/** All book functions take the same options, so that one range can serve them all. */
export function readBookOptions(range: CellRange | undefined): BookOptions {
  const options = readOptions(range, BOOK_KEYS);
  const sampler = options.optional("sampler", oneOf(["pseudo", "sobol"])) ?? "pseudo";
  const targetError = options.optional("targetError", readPositive);
  const fundingSpread = options.optional("fundingSpread", readSpread) ?? 0;
  const terminal: DayOrTenor | undefined = options.optional("terminal", readDateOrTenor);
  const basket = options.optional("calibration", oneOf(["coterminal", "swaptions", "caps"]));
  const method = options.optional("method", oneOf(METHODS)) ?? "montecarlo";
  const otherModel = readOtherModel(options, method);
  const settings = {
    sampler,
    targetError,
    fundingSpread,
    paths: usablePaths(
      options.optional("paths", wholeNumber(4, 10_000_000)) ?? (targetError ? MOST_PATHS_TO_TARGET : DEFAULTS.paths),
      sampler,
    ),
    engine: options.optional("engine", oneOf(["fast", "direct"])) ?? "fast",
    kernel: options.optional("kernel", oneOf(["simd", "scalar", "javascript"])),
    mode: options.optional("mode", oneOf(["pathwise", "directJump"])) ?? "pathwise",
    seed: options.optionalOrZero("seed", wholeNumber(0, 2 ** 32 - 1)) ?? DEFAULTS.seed,
    confidence: options.optional("confidence", readConfidence) ?? DEFAULTS.confidence,
    grid: options.optional("grid", readGrid),
    integration: options.optional("integration", oneOf(["average", "end"])) ?? "average",
    self: options.optional("self", readText),
    lendingSpread: options.optionalOrZero("lendingSpread", readSpread) ?? fundingSpread,
    stress: options.optional("stress", readStress) ?? 0.3,
    wrongWay: wrongWaySettings(options),
  } as const;
  return {
    reading: options.reading,
    curves: {
      ...readCurveOptions(options),
      collateral: options.optional("collateral", readCurrency),
      pdFloor: options.optional("pdFloor", readProbability),
      missingFixing: options.optional("missingFixing", oneOf(["refuse", "project"])),
    },
    settings: (asOf) => ({
      ...settings,
      calibration: { basket, terminal: terminal && dayFrom(asOf, terminal), otherModel },
    }),
    method,
    currency: options.optional("currency", readCurrency),
    workers: options.optional("workers", wholeNumber(1, 32)),
    by: options.optional("by", oneOf(["id", "type", "counterparty", "nettingSet", "currency"])),
    derivatives: options.optional("derivatives", oneOf(["adjoint", "bump"])) ?? "adjoint",
  };
}

/** The options that bear on how a book's tables are read. Beside a history, a unit without a name is the history's. */
export function tableOptions(range: CellRange | undefined, hasHistory: boolean): CellRange {
  const wanted = [...READING_KEYS, ...CURVE_KEYS, "currency", "collateral", "missingFixing"].map(keyword);
  const entries = optionEntries(range ?? []).filter(([key]) => wanted.includes(keyword(key)));
  return hasHistory ? splitOptions(entries, ["units"], BOOK_KEYS)[1] : entries;
}
