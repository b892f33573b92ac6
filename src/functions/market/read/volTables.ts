/** The volatility tables that calculators take. */
import { cellSource, isBlankOrZero, keyword, type CellRange, type Reader, type Reading } from "../../../cells/cells";
import { bareNumber } from "../../../cells/columnUnits";
import { headingOf } from "../../../cells/headings/words";
import { readTime } from "../../../cells/quantities";
import { readTable } from "../../../cells/table";
import { figureIn } from "../../../cells/terms";
import { forTable } from "../../../cells/units";
import { at, InputError, refusalAt, type Source } from "../../../errors";
import type { SurfaceQuote } from "../../../market/fxSurface";
import type { MatrixPoint } from "../../../market/volatilities";
import { readSmilePoint, smileVolReader } from "./optionRows";

interface GridCell {
  readonly source: Source;
  readonly row: unknown;
  readonly column: unknown;
  readonly value: unknown;
}

/** The filled cells of a table with headings down its first column and across its first row. */
function gridCells(name: string, range: CellRange): GridCell[] {
  const top = range.findIndex((row) => !row.slice(1).every(isBlankOrZero));
  const { period } = headingOf(range[top]?.[0]);
  const inPeriod = (cell: unknown): unknown =>
    period && period !== "Y" && bareNumber(cell) ? `${bareNumber(cell)}${period}` : cell;
  const cells = range.flatMap((row, i) =>
    row.flatMap((value, j) =>
      i <= top || j === 0 || isBlankOrZero(value)
        ? []
        : [{ source: cellSource(name, i, j), row: inPeriod(row[0]), column: range[top][j], value }],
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

export function readVolMatrix(range: CellRange, readVol: Reader<number>, reading: Reading): MatrixPoint[] {
  return gridCells("matrix", range).map(({ source, row, column, value }) =>
    at(source, () => ({
      source,
      expiry: readExpiry(row),
      tenor: readExpiry(column),
      vol: readVol(value, forTable(reading, "matrix")),
    })),
  );
}

/** No FX option runs for more years. */
const LONGEST_FX_EXPIRY = 30;
/** Whole weeks, which no list of years has. */
const WEEKS = [7, 14, 21];

function refuseDaysAsYears(expiries: readonly { source: Source; expiry: unknown }[], { allowExtreme }: Reading): void {
  const counts = expiries.map(({ expiry }) =>
    typeof expiry === "string" && /\p{L}/u.test(expiry) ? 0 : (figureIn(expiry) ?? 0),
  );
  const hasWeeks = WEEKS.filter((days) => counts.includes(days)).length > 1;
  const odd = counts.findIndex((count) => count > LONGEST_FX_EXPIRY || (hasWeeks && WEEKS.includes(count)));
  if (odd < 0 || allowExtreme) return;
  const problem = `its expiry, ${counts[odd]}, looks like days and not years. Write it as ${counts[odd]}D, and so the others.`;
  throw refusalAt(expiries[odd].source, problem, { reason: "implausible", field: "expiry" });
}

/** Expiries down and points across; or the columns `expiry`, `strike` and `vol`, for strikes that differ by expiry. */
export function readSurface(range: CellRange, reading: Reading): SurfaceQuote[] {
  if (range.some((row) => row.slice(1).some((cell) => typeof cell === "string" && keyword(cell) === "vol"))) {
    const rows = readTable(range, { name: "surface", required: ["expiry", "strike", "vol"] }, reading);
    refuseDaysAsYears(
      rows.map(({ source, fields }) => ({ source, expiry: fields.cell("expiry") })),
      reading,
    );
    return rows.map(({ source, fields }) =>
      at(source, () => {
        const point = fields.required("strike", readSmilePoint);
        return {
          source,
          point,
          years: fields.required("expiry", readExpiry),
          vol: fields.required("vol", smileVolReader(point)),
        };
      }),
    );
  }
  const cells = gridCells("surface", range);
  refuseDaysAsYears(
    cells.map(({ source, row }) => ({ source, expiry: row })),
    reading,
  );
  return cells.map(({ source, row, column, value }) =>
    at(source, () => {
      const point = readSmilePoint(column);
      return { source, point, years: readExpiry(row), vol: smileVolReader(point)(value, forTable(reading, "surface")) };
    }),
  );
}
