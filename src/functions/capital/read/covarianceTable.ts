/** The covariance of the risk factors' moves: given as a matrix, or estimated from a history of their levels. */
import { factorLabel, movesAbsolutely } from "../../../capital/riskFactors";
import { isBlank, isBlankOrZero, keyword, readText, show, type CellRange } from "../../../cells/cells";
import { didYouMean, oneOf } from "../../../cells/choices";
import type { Fields } from "../../../cells/fields";
import { refuseAbove } from "../../../cells/limits";
import { readNumber } from "../../../cells/numbers";
import {
  readCorrelation,
  readCreditSpread,
  readDays,
  readPositive,
  readRate,
  wholeNumber,
} from "../../../cells/quantities";
import { at, InputError, UnavailableError } from "../../../errors";
import { remember } from "../../../math/arrays";
import { isSemidefinite } from "../../../math/cholesky";
import { nameKey } from "../../../names";
import { covariance } from "../../../risk/parametric";
import { isoDate, type Day } from "../../../time/day";
import { readHistory } from "../../market/read/history";
import { readSize } from "./codes";
import type { COVARIANCE_KEYS } from "./optionKeys";
import type { FactorRow } from "./sensitivitiesTable";

type Options = Fields<(typeof COVARIANCE_KEYS)[number]>;
type Matrix = number[][];

const MOST_FACTORS = 500;
const MOST_DAYS = 10_000;
const USUAL_HORIZON_DAYS = 10;

export const labelOf = (factor: FactorRow): string => factor.id ?? factorLabel(factor);

/** The headings that may stand for a factor, the closest first. One without a tenor serves all of a curve's. */
function headingsOf(factor: FactorRow): string[] {
  const isTenor = /^\d/.test(factor.factor);
  const forms = [
    factor.factor,
    ...(factor.factor === "0.5Y" ? ["6M"] : []),
    ...(isTenor || factor.factor === "CURVE" ? [""] : []),
  ];
  const labels = forms.map((form) => factorLabel({ ...factor, factor: form }));
  return [
    labelOf(factor),
    ...labels.flatMap((label) => (factor.party ? [label, label.slice("CCS ".length)] : [label])),
  ];
}

/** For each factor, its position among the headings, or -1 if it is held still. */
function locate(factors: readonly FactorRow[], headings: readonly string[], name: string, options: Options): number[] {
  const isOptional = options.optional("missing", oneOf(["error", "zero"])) === "zero";
  const keys = headings.map(nameKey);
  const positions = factors.map((factor) => {
    const position =
      headingsOf(factor)
        .map((heading) => keys.indexOf(nameKey(heading)))
        .find((j) => j >= 0) ?? -1;
    if (position >= 0 && keys.lastIndexOf(keys[position]) !== position)
      throw new InputError(`${name} has two columns ${show(headings[position])}. Keep one.`);
    const isIdle = factor.cva === factor.hedge && factor.extras.every((value) => value === 0);
    if (position >= 0 || isOptional || isIdle) return position;
    const closest = didYouMean(labelOf(factor), headings);
    throw new UnavailableError(
      `${name} has no column ${show(labelOf(factor))}.${closest} Add one, or hold such factors still with the option missing=zero.`,
    );
  });
  if (positions.some((position) => position >= 0)) return positions;
  throw new UnavailableError(
    `${name} has a column for no risk factor. Head them such as ${show(labelOf(factors[0]))}.`,
  );
}

/** The spans are in calendar days: the most that one move may span, and the most that half of them may. */
const SPAN = { longest: 14, usual: 4 } as const;

/** Each move counts as one day's, so weekly levels or a hole in the history would overstate the volatility. */
function refuseGaps(days: readonly Day[], name: string): void {
  const spans = days.slice(1).map((day, t) => day - days[t]);
  const isDaily = 2 * spans.filter((span) => span <= SPAN.usual).length >= spans.length;
  const t = spans.findIndex((span) => span > (isDaily ? SPAN.longest : SPAN.usual));
  if (t < 0) return;
  throw new InputError(
    `${name} must be daily, but has no day with every factor's level between ${isoDate(days[t])} and ${isoDate(days[t + 1])}. ` +
      "Fill the gap, leave it out with the option window, or give a covariance matrix.",
  );
}

/** The sample covariance of daily moves, on the days when every factor has a level, times the days of the horizon. */
export function estimateCovariance(
  range: CellRange,
  factors: readonly FactorRow[],
  options: Options,
  name: string,
): Matrix {
  refuseAbove(MOST_FACTORS, factors.length, "sensitivities", "risk factors", "Leave out the smallest.");
  const { dates, series } = readHistory(range, options.reading, name);
  const positions = locate(
    factors,
    series.map(({ heading }) => heading),
    name,
    options,
  );
  const known = new Map<string, ReadonlyMap<number, number>>();
  const levels = factors.map((factor, k) => {
    const readLevel = factor.riskClass === "IR" ? readRate : readCreditSpread;
    const reader = movesAbsolutely(factor) ? readLevel : readPositive;
    const read = (): ReadonlyMap<number, number> => series[positions[k]].as(reader).values;
    return positions[k] < 0
      ? undefined
      : remember(known, `${positions[k]} ${factor.riskClass} ${factor.measure}`, read);
  });
  const whole = dates.filter((date) => [...known.values()].every((values) => values.has(date)));
  const count = options.optional("window", wholeNumber(2, MOST_DAYS)) ?? Math.max(whole.length - 1, 2);
  refuseAbove(MOST_DAYS, count, name, "moves", "Take the latest with the option window.");
  if (whole.length <= count) {
    throw new UnavailableError(
      `${name} has ${whole.length} days on which every factor has a level, and ${count} moves take ${count + 1}. Add days.`,
    );
  }
  const days = whole.slice(-count - 1);
  refuseGaps(days, name);
  const moves = days.slice(1).map((date, t) =>
    Float64Array.from(levels, (values, k) => {
      const before = values?.get(days[t]) ?? 1;
      const after = values?.get(date) ?? 1;
      return movesAbsolutely(factors[k]) ? after - before : after / before - 1;
    }),
  );
  const horizon = options.optional("horizon", readDays(1, 2500)) ?? USUAL_HORIZON_DAYS;
  return covariance(moves).map((row) => row.map((daily) => horizon * daily));
}

function checked(matrix: Matrix, labels: readonly string[]): Matrix {
  const deviations = matrix.map((row, k) => {
    if (row[k] < 0) throw new InputError(`covariance: the variance of ${labels[k]} is negative. Check its cell.`);
    return Math.sqrt(row[k]);
  });
  const correlations = matrix.map((row, k) =>
    row.map((value, l) => {
      const scale = deviations[k] * deviations[l];
      if (Math.abs(value - matrix[l][k]) > 1e-8 * scale)
        throw new InputError(
          `covariance is not symmetric: the two cells of ${labels[k]} and ${labels[l]} differ. Fill in both.`,
        );
      if (Math.abs(value) > scale * (1 + 1e-8))
        throw new InputError(
          `covariance gives ${labels[k]} and ${labels[l]} a correlation beyond 1. Check their cells.`,
        );
      // A little is added, so that rounding cannot refuse a singular matrix.
      if (k === l) return 1 + 1e-8;
      return value === 0 ? 0 : value / scale;
    }),
  );
  if (isSemidefinite(correlations)) return matrix;
  throw new InputError(
    "covariance is not positive semidefinite: some mix of the factors would have a negative variance. Check its correlations.",
  );
}

/** Headings across the top and down the side. With a `stdev` column, the other cells are correlations. */
function labelledMatrix(rows: CellRange, factors: readonly FactorRow[], options: Options): Matrix {
  const textOf = (cell: unknown): string => (isBlankOrZero(cell) ? "" : at("covariance", () => readText(cell)));
  const headings = rows[0].map((cell, j) => (j === 0 ? "" : textOf(cell)));
  const body = rows.slice(1);
  const deviation = headings.findIndex((heading) => /^(stdev|stddev|standarddeviation)$/.test(keyword(heading)));
  const sides = body.map(([cell]) => nameKey(textOf(cell)));
  const columns = locate(factors, headings, "covariance", options);
  const cellAt = (j: number, column: number, reader: (cell: unknown) => number): number =>
    at(`covariance, row ${headings[j]}, column ${headings[column]}`, () => {
      const i = sides.indexOf(nameKey(headings[j]));
      if (i < 0 || sides.lastIndexOf(sides[i]) !== i)
        throw new InputError("each column needs one row of the same name.");
      if (isBlank(body[i][column])) throw new InputError("it is blank. Fill in the whole matrix.");
      return reader(body[i][column]);
    });
  const scales = columns.map((j) => (j < 0 || deviation < 0 ? 1 : cellAt(j, deviation, readSize)));
  const entry = (j: number, column: number): number => {
    const value = cellAt(j, column, deviation < 0 ? readNumber : readCorrelation);
    if (deviation < 0 || j !== column || Math.abs(value - 1) < 1e-9) return value;
    throw new InputError(
      `covariance has a stdev column, so it holds correlations, but that of ${headings[j]} with itself is not 1.`,
    );
  };
  return columns.map((j, k) =>
    columns.map((column, l) => (j < 0 || column < 0 ? 0 : scales[k] * scales[l] * entry(j, column))),
  );
}

/** A matrix with headings, a bare one in the order of the factors, or a dated history. */
export function readCovariance(range: CellRange, factors: readonly FactorRow[], options: Options): Matrix {
  refuseAbove(MOST_FACTORS, factors.length, "sensitivities", "risk factors", "Leave out the smallest.");
  const filled = range.filter((row) => !row.every(isBlankOrZero));
  const headings = new Set(
    (filled.at(0) ?? []).slice(1).map((cell) => typeof cell === "string" && nameKey(cell.trim())),
  );
  const isLabelled = filled
    .slice(1)
    .some(([cell]) => typeof cell === "string" && !isBlank(cell) && headings.has(nameKey(cell.trim())));
  const isBare = filled.every((row) => row.every((cell) => typeof cell === "number" || isBlank(cell)));
  if (!isLabelled && !isBare) return estimateCovariance(range, factors, options, "covariance");

  const unused = (["horizon", "window"] as const).find((key) => !isBlankOrZero(options.cell(key)));
  if (unused)
    throw new InputError(`${unused} is for a history. A given covariance is over its own horizon, so remove it.`);
  const labels = factors.map(labelOf);
  if (!isLabelled && (range.length !== factors.length || range[0].length !== factors.length)) {
    throw new InputError(
      `covariance has no headings, so it must have a row and a column for each of the ${factors.length} risk factors, in order. Add headings such as ${show(labels[0])}.`,
    );
  }
  const matrix = isLabelled
    ? labelledMatrix(filled, factors, options)
    : range.map((row) => row.map((cell) => (isBlank(cell) ? 0 : Number(cell))));
  if (matrix.every((row, k) => row[k] === 1) && !options.reading.allowExtreme)
    throw new InputError(
      "covariance has 1 all down its diagonal, as correlations do. Give it headings and a stdev column.",
    );
  return checked(matrix, labels);
}
