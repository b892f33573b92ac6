import { InputError } from "../errors";
import type { SimulationSettings } from "../exposure/plan";
import { readText, show, type Range, type Reading } from "./cells";
import { oneOf } from "./choices";
import { readPositiveTenor } from "./dates";
import { readOptions } from "./options";
import { readConfidence, wholeNumber } from "./quantities";

export const DEFAULT_SETTINGS: SimulationSettings = {
  engine: "fast",
  paths: 16_384,
  seed: 1,
  confidence: 0.95,
  integration: "average",
};

/** A block of paths has no outcomes further out than this to read a quantile from. */
const HIGHEST_CONFIDENCE = 0.999;

/** The arguments of a book function, as the host gave them. */
export interface BookInputs {
  readonly asOf: unknown;
  readonly trades: Range;
  readonly market: Range;
  readonly agreements?: Range;
  readonly options?: Range;
}

export interface BookOptions {
  readonly reading: Reading;
  readonly settings: SimulationSettings;
  readonly currency?: string;
  readonly self?: string;
  readonly workers?: number;
}

function readCurrency(cell: unknown): string {
  const code = readText(cell).toUpperCase();
  if (!/^[A-Z]{3}$/.test(code))
    throw new InputError(`${show(cell)} is not a currency. Write its three letters, such as EUR.`);
  return code;
}

function readPfeConfidence(cell: unknown, reading: Reading): number {
  const confidence = readConfidence(cell, reading);
  if (confidence > HIGHEST_CONFIDENCE)
    throw new InputError(`${show(cell)} is too high. PFE is estimated up to ${HIGHEST_CONFIDENCE}.`);
  return confidence;
}

/** All book functions take the same options, so that one range can serve them all. */
export function readBookOptions(range: Range | undefined): BookOptions {
  const options = readOptions(range, [
    "currency",
    "self",
    "method",
    "engine",
    "paths",
    "seed",
    "workers",
    "grid",
    "integration",
    "confidence",
  ]);
  options.optional("method", oneOf(["montecarlo"]));
  const paths = options.optional("paths", wholeNumber(4, 10_000_000)) ?? DEFAULT_SETTINGS.paths;
  return {
    reading: options.reading,
    currency: options.optional("currency", readCurrency),
    self: options.optional("self", readText),
    workers: options.optional("workers", wholeNumber(1, 32)),
    settings: {
      engine: options.optional("engine", oneOf(["fast", "direct"])) ?? DEFAULT_SETTINGS.engine,
      paths: paths + (paths % 2),
      seed: options.optionalOrZero("seed", wholeNumber(0, 2 ** 32 - 1)) ?? DEFAULT_SETTINGS.seed,
      confidence: options.optional("confidence", readPfeConfidence) ?? DEFAULT_SETTINGS.confidence,
      grid: options.optional("grid", readPositiveTenor),
      integration: options.optional("integration", oneOf(["average", "end"])) ?? DEFAULT_SETTINGS.integration,
    },
  };
}
