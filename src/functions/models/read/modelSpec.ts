/** A model's name, parameters and curve, from cells and back. */
import {
  isBlank,
  keyword,
  readText,
  show,
  type CellRange,
  type Reader,
  type Reading,
  type ResultTable,
} from "../../../cells/cells";
import { didYouMean } from "../../../cells/choices";
import { argument } from "../../../cells/fields";
import { readNumber } from "../../../cells/numbers";
import { readOptions } from "../../../cells/options";
import {
  readCorrelation,
  readLognormalVol,
  readMarketVol,
  readMeanReversion,
  readRate,
  readTime,
} from "../../../cells/quantities";
import { InputError } from "../../../errors";
import type { DecayCurve } from "../../../market/decayCurve";
import { MODEL_NAMES, MODELS, usualValues, type ModelName, type ModelSpec } from "../../../models/rates/catalogue";
import { flatCurve, type ModelParameter, type Steps } from "../../../models/rates/model";
import { listOf } from "../../../names";
import { readCurveTable } from "../../market/read/curveTable";

/** A calibration's summary has these beside its parameters, and may be passed on as it is. */
const REPORT_KEYS = ["model", "quotes", "rmse", "maxResidual", "fellerMargin", "warnings"];
/** A model without these takes them from its curve. They may stay in a range that serves several models. */
const SET_BY_CURVE = ["r0", "longRun"];
const MOST_STEPS = 240;

const READERS: Record<ModelParameter["kind"], Reader<number>> = {
  rate: readRate,
  speed: readMeanReversion,
  normalVol: readMarketVol,
  lognormalVol: readLognormalVol,
  correlation: readCorrelation,
  years: readTime,
  rootVol: readNumber,
  number: readNumber,
  count: readNumber,
};

/** The plus signs tell CIR++ from CIR. */
const nameKey = (text: string): string => keyword(text.replace(/\+|plus/gi, "p"));
const NAMES = new Map(
  MODEL_NAMES.flatMap((name) =>
    [name, MODELS[name].title, ...(MODELS[name].synonyms ?? [])].map((text) => [nameKey(text), name] as const),
  ),
);

export function readModelName(cell: unknown): ModelName {
  const name = NAMES.get(nameKey(readText(cell)));
  if (name) return name;
  throw new InputError(
    `${show(cell)} is not known.${didYouMean(readText(cell), MODEL_NAMES)} Use ${listOf(MODEL_NAMES)}.`,
  );
}

/** Items set apart by spaces, or by commas that are not decimal ones. */
export function listReader<T>(reader: Reader<T>, most: number): Reader<T[]> {
  return (cell, reading) => {
    const items = readText(cell)
      .split(/,?\s+(?!%|bp)|,(?=[a-z]|\d*\.)|(?<=[a-z%+]\d?),/i)
      .filter(Boolean);
    if (items.length > most) throw new InputError(`it has ${items.length} items, and the limit is ${most}.`);
    if (items.length === 0) throw new InputError(`${show(cell)} lists nothing.`);
    return items.map((item) => reader(item, reading));
  };
}

function parameterReader({ kind, limits: [least, most] }: ModelParameter): Reader<number> {
  return (cell, reading) => {
    const value = READERS[kind](cell, reading);
    if (value >= least && value <= most && (kind !== "count" || Number.isInteger(value))) return value;
    throw new InputError(
      `${show(cell)} must be ${kind === "count" ? "a whole number " : ""}from ${least} to ${most} in this model.`,
    );
  };
}

export interface GivenParameters {
  readonly values: Readonly<Record<string, number>>;
  readonly steps?: Steps;
}

/** Reads only the parameters that are given. The keys in `unread` are let through. */
export function readParameters(
  name: ModelName,
  range: CellRange | undefined,
  outer: Reading,
  place = "parameters",
  unread: readonly string[] = [],
): GivenParameters {
  const { parameters, hasSteps, title } = MODELS[name];
  const spellings = Object.entries(parameters).map(([key, { synonyms = [] }]) => [key, ...synonyms]);
  const fields = readOptions(
    range,
    [...spellings.flat(), ...(hasSteps ? ["times", "sigmas"] : []), ...REPORT_KEYS, ...unread],
    place,
  );
  const reading = { allowExtreme: fields.reading.allowExtreme ?? outer.allowExtreme };
  const read = <T>(key: string, reader: Reader<T>): T =>
    argument(`${place}: ${key}`, fields.cell(key), reader, reading);
  const isGiven = (key: string): boolean => !isBlank(fields.cell(key));
  if (isGiven("model") && MODELS[read("model", readModelName)].title !== title)
    throw new InputError(
      `${place} are of the model ${show(fields.cell("model"))}, not ${name}. Use that name, or other parameters.`,
    );

  const values: Record<string, number> = {};
  for (const keys of spellings) {
    const given = keys.filter(isGiven);
    if (given.length > 1) throw new InputError(`${place}: ${listOf(given, "and")} are the same parameter. Keep one.`);
    if (given.length === 1) values[keys[0]] = read(given[0], parameterReader(parameters[keys[0]]));
  }
  if (!isGiven("times") && !isGiven("sigmas")) return { values };
  if ("sigma" in values) throw new InputError(`${place}: give sigma, or sigmas and times, but not both.`);
  const times = read("times", listReader(readTime, MOST_STEPS));
  const sigmas = read("sigmas", listReader(parameterReader(parameters.sigma), MOST_STEPS));
  if (times.length !== sigmas.length || times.some((time, i) => time <= (times[i - 1] ?? 0)))
    throw new InputError(
      `${place}: times must ascend from above 0, with one for each of sigmas: the time up to which it holds.`,
    );
  return { values: { ...values, sigma: sigmas[0] }, steps: { times, sigmas } };
}

/** A model with a curve of its own has no use for one. */
export function readModelCurve(
  name: ModelName,
  range: CellRange | undefined,
  reading: Reading,
): DecayCurve | undefined {
  const { fitsCurve, title } = MODELS[name];
  if (!fitsCurve) return undefined;
  if (!range || range.every((row) => row.every(isBlank)))
    throw new InputError(
      `curve is blank, and ${title} is fitted to one. Give a curve table, or a continuous rate such as 0.03.`,
    );
  if (range.length === 1 && range[0].length === 1) return flatCurve(argument("curve", range[0][0], readRate, reading));
  return readCurveTable("curve", range);
}

/** The arguments that every function of a model has. */
export interface ModelInputs {
  readonly model: unknown;
  readonly parameters?: CellRange;
  readonly curve?: CellRange;
  readonly options?: CellRange;
}

export function readModelSpec({ model, parameters, curve }: ModelInputs, reading: Reading): ModelSpec {
  const name = argument("model", model, readModelName);
  const given = readParameters(name, parameters, reading, "parameters", MODELS[name].fitsCurve ? SET_BY_CURVE : []);
  const values = { ...usualValues(name), ...given.values };
  const missing = Object.keys(MODELS[name].parameters).filter((key) => !(key in values));
  if (missing.length > 0)
    throw new InputError(
      `parameters: ${MODELS[name].title} needs ${listOf(missing, "and")}. Give keys and values, such as "${missing[0]}=0.02".`,
    );
  return { name, values, steps: given.steps, curve: readModelCurve(name, curve, reading) };
}

/** The rows of parameters, as `readParameters` takes them. */
export function parameterRows({ name, values, steps }: ModelSpec): ResultTable {
  const keys = Object.keys(MODELS[name].parameters).filter((key) => !steps || key !== "sigma");
  const rows: ResultTable = keys.map((key) => [key, values[key]]);
  if (steps) rows.push(["times", steps.times.join(" ")], ["sigmas", steps.sigmas.join(" ")]);
  try {
    readParameters(name, rows, {});
    return rows;
  } catch {
    return [...rows, ["allowExtreme", true]];
  }
}
