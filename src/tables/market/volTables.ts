/** The volatility tables that calculators take. */
import { at, InputError } from "../../errors";
import type { SurfaceQuote } from "../../market/fxSurface";
import type { MatrixPoint } from "../../market/volatilities";
import { isBlankOrZero, keyword, type Range, type Reader, type Reading } from "../cells";
import { readTime } from "../quantities";
import { readTable } from "../table";
import { forTable } from "../units";
import { readSmilePoint, smileVolReader } from "./optionRows";

interface GridCell {
  readonly source: string;
  readonly row: unknown;
  readonly column: unknown;
  readonly value: unknown;
}

/** The filled cells of a table with headings down its first column and across its first row. */
function gridCells(name: string, range: Range): GridCell[] {
  const top = range.findIndex((row) => !row.slice(1).every(isBlankOrZero));
  const cells = range.flatMap((row, i) =>
    row.flatMap((value, j) =>
      i <= top || j === 0 || isBlankOrZero(value)
        ? []
        : [{ source: `${name} row ${i + 1}, column ${j + 1}`, row: row[0], column: range[top][j], value }],
    ),
  );
  if (cells.length === 0)
    throw new InputError(
      `${name} has no volatilities. Select it with its expiries down the side and its headings across the top.`,
    );
  return cells;
}

function readExpiry(cell: unknown): number {
  const years = readTime(cell);
  if (years > 0) return years;
  throw new InputError("its expiry is blank or zero. Enter a tenor or a number of years.");
}

export function readVolMatrix(range: Range, readVol: Reader<number>, reading: Reading): MatrixPoint[] {
  return gridCells("matrix", range).map(({ source, row, column, value }) =>
    at(source, () => ({
      source,
      expiry: readExpiry(row),
      tenor: readExpiry(column),
      vol: readVol(value, forTable(reading, "matrix")),
    })),
  );
}

/** Expiries down and points across; or the columns `expiry`, `strike` and `vol`, for strikes that differ by expiry. */
export function readSurface(range: Range, reading: Reading): SurfaceQuote[] {
  if (range.some((row) => row.slice(1).some((cell) => typeof cell === "string" && keyword(cell) === "vol"))) {
    return readTable(range, { name: "surface", required: ["expiry", "strike", "vol"] }, reading).map(
      ({ place, fields }) =>
        at(place, () => {
          const point = fields.required("strike", readSmilePoint);
          return {
            source: place,
            point,
            years: fields.required("expiry", readExpiry),
            vol: fields.required("vol", smileVolReader(point)),
          };
        }),
    );
  }
  return gridCells("surface", range).map(({ source, row, column, value }) =>
    at(source, () => {
      const point = readSmilePoint(column);
      return { source, point, years: readExpiry(row), vol: smileVolReader(point)(value, forTable(reading, "surface")) };
    }),
  );
}
