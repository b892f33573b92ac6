/** Number formats for any result, chosen from the names and sizes of its figures. A sheet and the pane share them. */
import type { CellRange } from "../../cells/cells";
import { isFailure } from "../../errors";
import { greatest } from "../../math/arrays";
import { isoDate, makeDay } from "../../time/day";

export const FORMATS = {
  date: "yyyy-mm-dd",
  amount: "#,##0",
  decimal: "#,##0.00",
  rate: "0.000%",
  factor: "0.000000",
  tiny: "0.0E+00",
  general: "General",
} as const;

export type Format = (typeof FORMATS)[keyof typeof FORMATS];

const DATES = /date|asOf|expiry|maturity|start|end$|^from|^to$|^first|^last|^tenor|settlement/i;
const RATES =
  /(rate|vol|volatility|spread|coupon|zero|hazard|pd|share|confidence|recovery|lgd|probability|yield|par)$|^cvaOf/i;
const AS_TYPED = /^(id|seed|quote|move|strike|bucket|year|check)$/;

function looksLikeDate(value: number): boolean {
  return Number.isInteger(value) && value > makeDay(1950, 1, 1) && value < makeDay(2150, 1, 1);
}

/** The format for cells under one name. Inputs are not rounded, so that they show what was typed. */
export function formatFor(name: unknown, cells: readonly unknown[], isInput = false): Format | undefined {
  const values = cells.filter((cell) => typeof cell === "number");
  const largest = greatest(values, Math.abs);
  const label = String(name);
  if (values.length === 0) return undefined;
  if (DATES.test(label) && values.every(looksLikeDate)) return FORMATS.date;
  if (AS_TYPED.test(label)) return FORMATS.general;
  if (largest >= 1000 && (!isInput || values.every(Number.isInteger))) return FORMATS.amount;
  // A live result that is 0 today may be 0.4 tomorrow.
  if (values.every(Number.isInteger)) return FORMATS.general;
  if (RATES.test(label) && largest < 5) return FORMATS.rate;
  if (isInput) return FORMATS.general;
  if (largest >= (label.endsWith("Error") ? 1 : 10) || /score$|^seconds$/i.test(label)) return FORMATS.decimal;
  return largest < 1e-5 ? FORMATS.tiny : FORMATS.factor;
}

/** Rows of a result that are laid out alike. */
export interface Band {
  readonly row: number;
  readonly rows: number;
  /** Whether its first row names the columns. */
  readonly hasHeader: boolean;
  readonly formats: readonly (Format | undefined)[];
}

const isWord = (cell: unknown): boolean => typeof cell === "string" && cell !== "" && !/^[-+]?\d[\d.]*$/.test(cell);

/**
 * A table is one band. A summary has one for each key, and a stored curve has some of both.
 * `name` stands for the heading of cells that have none, such as a column of dates.
 */
export function bandsOf(cells: CellRange, name: string, isInput = false): Band[] {
  const isCurve = /^Keel .*curve$/.test(String(cells[0][0]));
  const isSummary = cells[0].length === 2 && cells.every(([key]) => typeof key === "string" && /^[a-z]\w*$/.test(key));
  const band = (row: number, end: number, names: readonly unknown[], hasHeader: boolean): Band => {
    const body = cells.slice(hasHeader ? row + 1 : row, end);
    const formats = names.map((each, j) =>
      formatFor(
        each,
        body.map((line) => line[j]),
        isInput,
      ),
    );
    return { row, rows: end - row, hasHeader, formats };
  };
  if (!isCurve && !isSummary) {
    const hasHeader = cells.length > 1 && cells[0].some(isWord) && (cells[0].length > 2 || cells[0].every(isWord));
    return [band(0, cells.length, hasHeader ? cells[0] : cells[0].map(() => name), hasHeader)];
  }
  const bands: Band[] = [];
  for (let row = 0; row < cells.length; row += bands[bands.length - 1].rows) {
    const [key] = cells[row];
    const end = cells.findIndex(([label], i) => i > row && (label === "check" || label === "discounted on"));
    bands.push(
      isCurve && key === "instrument" ? band(row, end, cells[row], true) : band(row, row + 1, [key, key], false),
    );
  }
  return bands;
}

const grouped = (value: number, digits: number): string =>
  (Number(value.toFixed(digits)) + 0).toLocaleString("en-US", {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });

const DISPLAY: Record<Format, (value: number) => string> = {
  [FORMATS.date]: isoDate,
  [FORMATS.amount]: (value) => grouped(value, 0),
  [FORMATS.decimal]: (value) => grouped(value, 2),
  [FORMATS.rate]: (value) => `${grouped(100 * value, 3)}%`,
  [FORMATS.factor]: (value) => grouped(value, 6),
  [FORMATS.tiny]: (value) => value.toExponential(1),
  [FORMATS.general]: (value) => String(Number(value.toPrecision(12))),
};

/** A cell as a sheet would show it. */
export function display(cell: unknown, format: Format = FORMATS.general): string {
  if (typeof cell === "number") return DISPLAY[format](cell);
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  if (typeof cell === "string") return cell;
  return isFailure(cell) ? cell.error : "";
}

/** A breakdown has one row of ratios among its amounts. */
export function isRatioRow([label]: readonly unknown[]): boolean {
  return label === "coefficient";
}

/** Every cell of a result as text. */
export function displayed(cells: CellRange, name: string, isInput = false): string[][] {
  return bandsOf(cells, name, isInput).flatMap(({ row, rows, formats }) =>
    cells
      .slice(row, row + rows)
      .map((line) => line.map((cell, j) => display(cell, isRatioRow(line) ? FORMATS.rate : formats[j]))),
  );
}
