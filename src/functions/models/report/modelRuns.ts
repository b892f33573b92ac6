/** The law of a model's rates and prices, exact or simulated. */
import { isBlank, show, tableOf, type CellRange, type ResultCell, type ResultTable } from "../../../cells/cells";
import { argument, type Fields } from "../../../cells/fields";
import { refuseAbove, refuseLargeResult } from "../../../cells/limits";
import { readNumber } from "../../../cells/numbers";
import { readOptions } from "../../../cells/options";
import { readTime, wholeNumber } from "../../../cells/quantities";
import { InputError, refusalAt } from "../../../errors";
import { greatest, sortedUnique } from "../../../math/arrays";
import { buildModel, MODELS, type ModelSpec } from "../../../models/rates/catalogue";
import { instrumentPrice, rightsOf } from "../../../models/rates/instruments";
import { pricePanel } from "../../../models/rates/panel";
import {
  rateSummaries,
  simulatedPrices,
  simulatedRates,
  type RateSummary,
  type Sampling,
} from "../../../models/rates/sampling";
import { readInstruments, readPeriod } from "../read/instrumentsTable";
import { listReader, readModelSpec, type ModelInputs } from "../read/modelSpec";
import { laterPrices, MOST_SLOW_PRICES } from "./modelPrices";

export const LEVELS = [0.005, 0.25, 0.5, 0.75, 0.995];
const USUAL_PATHS = 20_000;
const MOST_PATHS = 1_000_000;
const MOST_TIMES = 5000;
/** Paths times steps times the variables that a step moves. */
const MOST_WORK = 1e9;
/** Paths that are followed side by side hold their variables all at once. */
const MOST_STATES = 20_000_000;

function readLevel(cell: unknown): number {
  const level = readNumber(cell);
  if (level >= 1e-9 && level <= 1 - 1e-9) return level;
  throw new InputError(`${show(cell)} is not a probability above 0 and below 1. For 99.5%, enter 0.995.`);
}

const readLevels = (options: Fields<"quantiles">): number[] =>
  sortedUnique(options.optional("quantiles", listReader(readLevel, 20)) ?? LEVELS);

/** The columns are named such as q0.5 and q99.5. */
export function quantileColumns(
  levels: readonly number[],
): Record<string, (row: { quantiles: readonly number[] }) => number> {
  return Object.fromEntries(
    levels.map((level, i) => [`q${Number((100 * level).toPrecision(10))}`, ({ quantiles }) => quantiles[i]]),
  );
}

function readSampling(
  options: Fields<"paths" | "seed">,
  { name, values }: ModelSpec,
  times: readonly number[],
  usual = USUAL_PATHS,
): Sampling {
  const paths = options.optional("paths", wholeNumber(1, MOST_PATHS)) ?? usual;
  const variables = "horizon" in values ? Math.ceil(values.horizon / values.tenor) : 1;
  const steps = times.length + Math.ceil((MODELS[name].isSlow ? 48 : 12) * greatest(times, Number));
  refuseAbove(
    MOST_WORK,
    paths * steps * variables,
    "The simulation",
    "steps of a variable on a path",
    "Use fewer paths or times.",
  );
  refuseAbove(MOST_STATES, paths * variables, "The simulation", "variables on paths", "Use fewer paths.");
  return { paths: paths + (paths % 2), seed: options.optionalOrZero("seed", wholeNumber(0, 2 ** 32 - 1)) ?? 1 };
}

/** The times, in ascending order. */
function readTimes(range: CellRange): number[] {
  const cells = range.flat().filter((cell) => !isBlank(cell));
  if (cells.length === 0) throw new InputError("times is blank. Give one or more times in years.");
  const times = sortedUnique(cells.map((cell) => argument("times", cell, readTime)));
  refuseAbove(MOST_TIMES, times.length, "times", "different times", "Use fewer.");
  return times;
}

export const LAW_COLUMNS: Record<string, (row: RateSummary) => ResultCell> = {
  mean: (row) => row.mean,
  deviation: (row) => row.deviation,
  negativeProbability: (row) => row.negativeProbability,
};

export function modelRatesTable(inputs: ModelInputs & { readonly times: CellRange }): ResultTable {
  const options = readOptions(inputs.options, ["quantiles", "paths", "seed"]);
  const spec = readModelSpec(inputs, options.reading);
  const times = readTimes(inputs.times);
  const levels = readLevels(options);
  const model = buildModel(spec);
  const isSimulated = options.optional("paths", readNumber) !== undefined;
  if (MODELS[spec.name].isSlow && MODELS[spec.name].fitsCurve && !isSimulated)
    refuseAbove(4 * MOST_SLOW_PRICES, times.length, "times", "different times", "Use fewer on a lattice.");
  const sampling = readSampling(options, spec, times, model.law ? 1 : USUAL_PATHS / 2);
  const rows = rateSummaries(model, times, levels, sampling, isSimulated).map((row, i) => ({ ...row, time: times[i] }));
  return tableOf(rows, {
    time: (row) => row.time,
    ...LAW_COLUMNS,
    floor: (row) => row.floor ?? "",
    ...quantileColumns(levels),
  });
}

export function modelPathsTable(inputs: ModelInputs & { readonly times: CellRange }): ResultTable {
  const options = readOptions(inputs.options, ["paths", "seed"]);
  const spec = readModelSpec(inputs, options.reading);
  const times = readTimes(inputs.times);
  const count = options.optional("paths", wholeNumber(1, 10_000)) ?? 10;
  refuseLargeResult(times.length + 1, count + 1);
  // Every path shown is independent of the others, so their mirror images are left out.
  const sampling = { ...readSampling(options, spec, times, count), paths: 2 * count };
  const rows = Array.from(simulatedRates(buildModel(spec), times, sampling), (rates, i) => [
    times[i],
    ...rates.subarray(0, count),
  ]);
  return [["time", ...Array.from({ length: count }, (_, i) => `path${i + 1}`)], ...rows];
}

export function modelRepriceTable(inputs: ModelInputs & { readonly instruments: CellRange }): ResultTable {
  const options = readOptions(inputs.options, ["paths", "seed", "frequency"]);
  const spec = readModelSpec(inputs, options.reading);
  const model = buildModel(spec);
  const shape = { name: "instruments", most: 200, period: options.optional("frequency", readPeriod) };
  const rows = readInstruments(inputs.instruments, shape, options.reading);
  const instruments = rows.map(({ instrument }) => instrument);
  const flows = instruments.flatMap((each) =>
    each.kind === "bond"
      ? [each.maturity]
      : rightsOf(each, () => 1).flatMap(({ bonds }) => bonds.map(({ maturity }) => maturity)),
  );
  if (MODELS[spec.name].isSlow)
    refuseAbove(2 * MOST_SLOW_PRICES, flows.length, "instruments", "flows", "Use fewer on a lattice.");
  const sampling = readSampling(options, spec, flows);
  if (sampling.paths < 100)
    throw new InputError(`paths: ${sampling.paths} are too few for a standard error. Use 100 or more.`);
  const simulated = simulatedPrices(model, instruments, sampling);
  return tableOf(
    rows.map(({ label, instrument }, i) => ({ label, price: instrumentPrice(instrument, model), ...simulated[i] })),
    {
      instrument: (row) => row.label,
      price: (row) => row.price,
      simulated: (row) => row.value,
      error: (row) => row.error,
      score: ({ value, price, error }) => (error > 0 ? (value - price) / error : ""),
    },
  );
}

export function modelPanelTable(inputs: ModelInputs & { readonly instruments: CellRange }): ResultTable {
  const options = readOptions(inputs.options, ["paths", "seed", "quantiles", "steps", "horizon"]);
  const spec = readModelSpec(inputs, options.reading);
  const levels = readLevels(options);
  const model = buildModel(spec);
  const rows = readInstruments(inputs.instruments, { name: "instruments", most: 100 }, options.reading);
  const other = rows.find(({ instrument }) => instrument.kind === "cap" || instrument.kind === "swaption");
  if (other) throw refusalAt(other.source, "a panel takes bonds, calls and puts. A caplet is a put on a bond.");
  const instruments = rows.map(({ instrument }) => instrument);
  const horizon = options.optional("horizon", readTime) ?? greatest(instruments, ({ maturity }) => maturity);
  const steps = options.optional("steps", wholeNumber(1, MOST_TIMES)) ?? 50;
  const times = Array.from({ length: steps + 1 }, (_, i) => (horizon * i) / steps);
  refuseAbove(50_000, rows.length * steps, "The panel", "dates times instruments", "Use fewer steps.");
  const panel = pricePanel(
    model,
    laterPrices(spec, model),
    instruments,
    times,
    levels,
    readSampling(options, spec, times),
  );
  return tableOf(
    panel.sort((a, b) => (a.instrument ?? -1) - (b.instrument ?? -1)),
    {
      instrument: ({ instrument }) => (instrument === undefined ? "rate" : rows[instrument].label),
      time: (row) => row.time,
      mean: (row) => row.mean,
      ...quantileColumns(levels),
      negativeProbability: (row) => row.negativeProbability ?? "",
    },
  );
}
