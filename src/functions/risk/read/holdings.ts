/** The exposures and the matrix of a variance-covariance VaR. */
import {
  cellSource,
  isBlank,
  isBlankOrZero,
  keyword,
  readText,
  show,
  type CellRange,
  type Reading,
} from "../../../cells/cells";
import { didYouMean } from "../../../cells/choices";
import { refuseAbove } from "../../../cells/limits";
import { readNumber } from "../../../cells/numbers";
import { readCorrelation, readLognormalVol, readRate } from "../../../cells/quantities";
import { labelled, readTable } from "../../../cells/table";
import { at, InputError, UnavailableError, type Source } from "../../../errors";
import { isSemidefinite } from "../../../math/cholesky";
import { nameKey } from "../../../names";
import type { Holdings } from "../../../risk/parametric";
import { readPnl } from "../../market/read/history";
import { isFigure } from "../../market/read/historyLayout";

export const MOST_HOLDINGS = 500;

interface Holding {
  readonly name?: string;
  readonly exposure: number;
  readonly vol?: number;
  readonly mean?: number;
}

const isLabel = (cell: unknown): cell is string => typeof cell === "string" && !isBlank(cell) && !isFigure(cell);

function readExposures(range: CellRange, reading: Reading): Holding[] {
  const isList = range.length === 1 || range[0].length === 1;
  if (isList) return readPnl(range, "exposures").map((exposure) => ({ exposure }));
  const hasHeader = range.some((row) => row.some((cell) => isLabel(cell) && keyword(cell) === "exposure"));
  const isPairs = !hasHeader && range[0].length === 2 && isLabel(range[0][0]) && !isLabel(range[0][1]);
  const shape = {
    name: "exposures",
    required: ["exposure"],
    optional: ["name", "vol", "mean"],
    hasTitles: false,
  } as const;
  return readTable(isPairs ? [["name", "exposure"], ...range] : range, shape, { ...reading, units: undefined }).map(
    (row) =>
      at(labelled(row, "name"), () => ({
        name: row.fields.optional("name", readText),
        exposure: row.fields.required("exposure", readNumber),
        vol: row.fields.optionalOrZero("vol", readLognormalVol),
        mean: row.fields.optional("mean", readRate),
      })),
  );
}

/** A square of numbers, which may have names above it, beside it or both. One triangle may be blank. */
function readSquare(range: CellRange, read: (cell: unknown) => number): { names?: string[]; matrix: number[][] } {
  const top = range[0].slice(1).some(isLabel) || (range[0].length === 1 && isLabel(range[0][0])) ? 1 : 0;
  const left = range.slice(top).some((row) => isLabel(row[0])) ? 1 : 0;
  const cells = range.slice(top).map((row) => row.slice(left));
  refuseAbove(MOST_HOLDINGS, cells.length, "matrix", "rows", "Combine some exposures.");
  if (cells.length !== (cells.at(0)?.length ?? -1))
    throw new InputError(
      `matrix has ${cells.length} rows and ${range[0].length - left} columns of numbers. Select a square.`,
    );
  const above = top ? range[0].slice(left) : undefined;
  const beside = left ? range.slice(top).map(([name]) => name) : undefined;
  const [names, others] = [above ?? beside, beside].map((labels) =>
    labels?.map((cell) => at("matrix", () => readText(cell ?? ""))),
  );
  const stray = others?.findIndex((name, i) => nameKey(name) !== nameKey(names?.[i] ?? "")) ?? -1;
  if (stray >= 0)
    throw new InputError(
      `matrix has ${show(others?.[stray])} down the side where it has ${show(names?.[stray])} across. Use one order.`,
    );

  const place = (i: number, j: number): Source => cellSource("matrix", i + top, j + left);
  const given = cells.map((row, i) =>
    row.map((cell, j) => (isBlankOrZero(cell) ? 0 : at(place(i, j), () => read(cell)))),
  );
  const isEmpty = (side: number): boolean =>
    given.every((row, i) => row.every((entry, j) => Math.sign(j - i) !== side || entry === 0));
  const isTriangle = isEmpty(1) || isEmpty(-1);
  const matrix = given.map((row, i) =>
    row.map((entry, j) => {
      const mirror = given[j][i];
      if (isTriangle) return entry || mirror;
      if (Math.abs(entry - mirror) <= 1e-9 * Math.sqrt(Math.abs(given[i][i] * given[j][j]))) return entry;
      throw new InputError(
        `${place(i, j).label} is ${show(entry)}, but ${place(j, i).label} is ${show(mirror)}. Make them equal.`,
        { reason: "contradiction", location: place(i, j).locate?.() },
      );
    }),
  );
  return { names, matrix };
}

/** Each holding's row of the matrix: by name if both have names, and otherwise in order. */
function positionsOf(holdings: readonly Holding[], size: number, names?: readonly string[]): number[] {
  if (!names || holdings.every(({ name }) => name === undefined)) {
    if (holdings.length === size) return [...holdings.keys()];
    throw new InputError(`There are ${holdings.length} exposures, but matrix has ${size} rows. Give a row for each.`);
  }
  const keys = names.map(nameKey);
  return holdings.map(({ name = "" }) => {
    const position = keys.indexOf(nameKey(name));
    if (position < 0) throw new UnavailableError(`matrix has no ${show(name)}.${didYouMean(name, names)}`);
    if (keys.lastIndexOf(nameKey(name)) > position) throw new InputError(`matrix has ${show(name)} twice. Keep one.`);
    return position;
  });
}

function refuseImpossible(matrix: readonly (readonly number[])[]): void {
  const scales = matrix.map((row, i) => Math.sqrt(row[i]) || 1);
  const scaled = matrix.map((row, i) => row.map((entry, j) => entry / scales[i] / scales[j]));
  if (matrix.some((row, i) => row[i] < 0) || !isSemidefinite(scaled))
    throw new InputError(
      "matrix is not possible: some portfolio would have a negative variance. Check its signs, and give it unrounded.",
    );
}

/** With a `vol` column the matrix is of correlations, and otherwise of covariances. */
export function readHoldings(
  exposures: CellRange,
  range: CellRange,
  reading: Reading,
): Holdings & { readonly names: readonly string[] } {
  const holdings = readExposures(exposures, reading);
  if (holdings.length === 0)
    throw new UnavailableError("exposures has a header but no rows. Extend the range over them.");
  refuseAbove(MOST_HOLDINGS, holdings.length, "exposures", "rows", "Combine some of them.");
  const hasVols = holdings.some(({ vol }) => vol !== undefined);
  const without = holdings.findIndex(({ vol }) => vol === undefined);
  if (hasVols && without >= 0)
    throw new InputError(`exposures: number ${without + 1} has no vol. Give each one, or none.`);
  const { names, matrix } = readSquare(range, hasVols ? readCorrelation : readNumber);
  const isCorrelation = matrix.every((row, i) => Math.abs(row[i] - 1) < 1e-9);
  if (hasVols && !isCorrelation)
    throw new InputError(
      "exposures has a vol column, so matrix holds correlations, with 1 on its diagonal. For covariances, leave vol out.",
    );
  if (!hasVols && isCorrelation && !reading.allowExtreme)
    throw new InputError(
      "matrix looks like correlations. Add a vol column to exposures; if they are in deviations already, add the option allowExtreme=true.",
    );
  refuseImpossible(matrix);

  const positions = positionsOf(holdings, matrix.length, names);
  const vols = holdings.map(({ vol = 1 }) => vol);
  return {
    names: holdings.map(({ name }, i) => name ?? names?.[i] ?? String(i + 1)),
    exposures: holdings.map(({ exposure }) => exposure),
    means: holdings.map(({ mean = 0 }) => mean),
    covariance: positions.map((row, i) => positions.map((column, j) => vols[i] * vols[j] * matrix[row][column])),
  };
}
