/** The trade-off between capital and the volatility of P&L: its inputs, and its three reports. */
import { Sacva } from "../../../capital/sacva";
import { TradeOff, type Aim, type Hedge, type HedgeOutcome } from "../../../capital/tradeOff";
import {
  isBlank,
  keyword,
  readText,
  show,
  type CellRange,
  type ResultCell,
  type ResultTable,
} from "../../../cells/cells";
import { readCurrency } from "../../../cells/conventions";
import { argument, type Fields } from "../../../cells/fields";
import { refuseAbove } from "../../../cells/limits";
import { readNumber } from "../../../cells/numbers";
import { readOptions } from "../../../cells/options";
import { readPositive, wholeNumber } from "../../../cells/quantities";
import { at, InputError, toFailure, UnavailableError } from "../../../errors";
import { greatest } from "../../../math/arrays";
import { listOf } from "../../../names";
import { hasNoRows, readRows } from "../read/codes";
import { estimateCovariance, labelOf, readCovariance } from "../read/covarianceTable";
import { HEDGE_KEYS } from "../read/optionKeys";
import { readSensitivities, type FactorRow } from "../read/sensitivitiesTable";
import { readMultiplier } from "./sacvaTables";

export const MOST_HEDGES = 40;
/** The three reports take the same options, so that one range serves them all. */
type Options = Fields<(typeof HEDGE_KEYS)[number]>;

export interface HedgeInputs {
  readonly sensitivities: CellRange;
  readonly currency: unknown;
  readonly covariance: CellRange;
  readonly bounds?: CellRange;
  readonly options?: CellRange;
}

const HEDGE_HEADING = /^\s*hedge\s*:\s*(?=.*[\p{L}\p{N}])/iu;
export const hedgeHeading = (name: string | number): string => `hedge: ${name}`;

function readFactors(
  { sensitivities, currency }: Pick<HedgeInputs, "sensitivities" | "currency">,
  options: Options,
): {
  reporting: string;
  names: string[];
  factors: FactorRow[];
} {
  const reporting = argument("currency", currency, readCurrency);
  const isHedge = (cell: unknown): cell is string => typeof cell === "string" && HEDGE_HEADING.test(cell);
  const headings = sensitivities.find((row) => row.some(isHedge))?.filter(isHedge) ?? [];
  refuseAbove(MOST_HEDGES, headings.length, "sensitivities", "hedges", "Choose among fewer at a time.");
  const names = headings.map((heading) => readText(heading.replace(HEDGE_HEADING, "")));
  return { reporting, names, factors: readSensitivities(sensitivities, reporting, options.reading, headings) };
}

function hedgeAt(names: readonly string[], cell: unknown): number {
  const position = names.findIndex((name) => keyword(name) === keyword(readText(cell).replace(HEDGE_HEADING, "")));
  if (position < 0) throw new InputError(`${show(cell)} is not a hedge. Use ${listOf(names)}.`);
  return position;
}

/** The bounds, by the hedge's position. */
function readBounds(
  range: CellRange,
  names: readonly string[],
  options: Options,
): Map<number, Pick<Hedge, "least" | "most">> {
  const bounds = new Map<number, Pick<Hedge, "least" | "most">>();
  if (hasNoRows(range, "min", "max")) return bounds;
  if (range.some(([first]) => typeof first === "string" && first.includes("=")))
    throw new InputError("bounds holds options. Leave that argument empty, and give the options after it.");
  const shape = { name: "bounds", required: ["hedge"], optional: ["min", "max"] } as const;
  readRows(range, shape, options.reading, ["hedge"], (fields) => {
    const position = fields.required("hedge", (cell) => hedgeAt(names, cell));
    const limit = (key: "min" | "max"): number | undefined => {
      const cell = fields.cell(key);
      if (cell === 0 && key === "max" && fields.blanks !== "kept" && !(Number(fields.cell("min")) < 0))
        throw new InputError("max is 0 or blank. Enter the most that may be bought, or none.");
      return isBlank(cell) || keyword(String(cell)) === "none" ? undefined : fields.required(key, readNumber);
    };
    const least = limit("min") ?? -Infinity;
    const most = limit("max") ?? Infinity;
    if (least > most) throw new InputError(`min, ${least}, is above max, ${most}.`);
    if (bounds.has(position)) throw new InputError("that hedge has another row too. Keep one.");
    bounds.set(position, { least, most });
  });
  return bounds;
}

function readTradeOff(inputs: HedgeInputs, options: Options): TradeOff {
  const { reporting, names, factors } = readFactors(inputs, options);
  if (names.length === 0) {
    throw new InputError(
      'sensitivities has no hedge to choose. Add a column for each, headed such as "hedge: CDS on Acme", with the sensitivities of one unit of it.',
    );
  }
  const bounds = readBounds(inputs.bounds ?? [], names, options);
  const hedges = names.map((name, j): Hedge => {
    const sensitivities = factors.map(({ extras }) => extras[j]);
    if (sensitivities.every((value) => value === 0))
      throw new InputError(
        `sensitivities: the column ${show(hedgeHeading(name))} is all 0 or blank. Fill it in, or remove it.`,
      );
    return { name, sensitivities, ...(bounds.get(j) ?? { least: -Infinity, most: Infinity }) };
  });
  const covariance = readCovariance(inputs.covariance, factors, options);
  return new TradeOff(new Sacva(factors, reporting, readMultiplier(options)), hedges, covariance);
}

const headerOf = ({ hedges }: TradeOff): string[] => [
  "capital",
  "volatility",
  ...hedges.map(({ name }) => hedgeHeading(name)),
];
const cellsOf = ({ capital, volatility, amounts }: HedgeOutcome): ResultCell[] => [capital, volatility, ...amounts];

/** A limit that no hedge meets fails its own row. */
export function optimalHedgeTable(inputs: HedgeInputs): ResultTable {
  const options = readOptions(inputs.options, HEDGE_KEYS);
  const tradeOff = readTradeOff(inputs, options);
  const { leastCapital, leastVariance, hedges } = tradeOff;
  const limited = (key: "maxVolatility" | "maxCapital", aim: Aim, lowest: HedgeOutcome): ResultTable => {
    const limit = options.optional(key, readPositive);
    if (limit === undefined) return [];
    const best = tradeOff.within(aim, limit);
    if (best) return [[key, ...cellsOf(best), best[aim] < limit * (1 - 1e-6) ? "The limit does not bind." : ""]];
    const message = `No hedge brings the ${aim} down to ${show(limit)}: the least is ${show(lowest[aim])}. Raise ${key}.`;
    return [[key, ...cellsOf(lowest).map(() => toFailure(new UnavailableError(message))), message]];
  };
  return [
    ["solution", ...headerOf(tradeOff), "note"],
    ["unhedged", ...cellsOf(tradeOff.outcome(hedges.map(() => 0))), ""],
    ["minCapital", ...cellsOf(leastCapital), ""],
    ["minVariance", ...cellsOf(leastVariance), ""],
    ...limited("maxVolatility", "volatility", leastVariance),
    ...limited("maxCapital", "capital", leastCapital),
  ];
}

export function frontierTable(inputs: HedgeInputs): ResultTable {
  const options = readOptions(inputs.options, HEDGE_KEYS);
  const tradeOff = readTradeOff(inputs, options);
  const count = options.optional("points", wholeNumber(2, 201)) ?? 21;
  if (tradeOff.hedges.length > 1)
    at("points", () =>
      refuseAbove(2000, count * tradeOff.hedges.length, "the frontier", "amounts to find", "Lower points."),
    );
  return [headerOf(tradeOff), ...tradeOff.frontier(count).map(cellsOf)];
}

/**
 * The size is the amount of the only hedge, or of the one that the option names, with the others at their least-capital
 * amounts. Otherwise it is a multiple of all those amounts.
 */
export function hedgeCurveTable(inputs: HedgeInputs): ResultTable {
  const options = readOptions(inputs.options, HEDGE_KEYS);
  const tradeOff = readTradeOff(inputs, options);
  const { hedges, leastCapital, leastVariance, scales } = tradeOff;
  const names = hedges.map(({ name }) => name);
  const j = options.optional("hedge", (cell) => hedgeAt(names, cell)) ?? (hedges.length === 1 ? 0 : undefined);
  const mix = leastCapital.amounts.some((amount) => amount !== 0) ? leastCapital.amounts : leastVariance.amounts;
  const amountsAt = (size: number): number[] =>
    j === undefined
      ? mix.map((amount) => size * amount)
      : leastCapital.amounts.map((amount, i) => (i === j ? size : amount));
  // From nothing to half as much again as the further of the two optima.
  const optima = j === undefined ? [4 / 3] : [leastCapital.amounts[j], leastVariance.amounts[j]];
  const ends = [0, ...(optima.some((size) => size !== 0) ? optima : [scales[j ?? 0]])].map((size) => 1.5 * size);
  const from = options.optionalOrZero("from", readNumber) ?? Math.min(...ends);
  const to = options.optionalOrZero("to", readNumber) ?? greatest(ends, Number);
  if (from >= to) throw new InputError(`options: from, ${show(from)}, must be below to, ${show(to)}. Give both.`);
  const count = options.optional("points", wholeNumber(2, 201)) ?? 41;
  const sizes = Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
  return [
    ["size", ...headerOf(tradeOff)],
    ...sizes.map((size) => [size, ...cellsOf(tradeOff.outcome(amountsAt(size)))]),
  ];
}

export function factorCovarianceTable(
  inputs: Pick<HedgeInputs, "sensitivities" | "currency" | "options"> & { history: CellRange },
): ResultTable {
  const options = readOptions(inputs.options, HEDGE_KEYS);
  const { factors } = readFactors(inputs, options);
  const labels = factors.map(labelOf);
  const matrix = estimateCovariance(inputs.history, factors, options, "history");
  return [["factor", ...labels], ...matrix.map((row, k) => [labels[k], ...row])];
}
