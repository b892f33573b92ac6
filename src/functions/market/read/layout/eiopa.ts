/** EIOPA's risk-free term structures: a column for each country, of annually compounded zero rates by whole years. */
import { cellSource, isBlankOrZero, plainKey, type CellRange, type Reading } from "../../../../cells/cells";
import { Fields } from "../../../../cells/fields";
import { readRate } from "../../../../cells/quantities";
import type { Row } from "../../../../cells/table";
import { figureIn } from "../../../../cells/terms";
import { reportUnused } from "../../../../cells/unusedColumns";
import { INDICES, isOvernight } from "../../../../market/indices";
import { notify } from "../../../../notices";
import { addMonths, isoDate, makeDay, type Day } from "../../../../time/day";
import type { MarketColumn } from "../marketShape";
import type { Defaults } from "./subjects";

/** The code under each country's name, such as EUR_30_06_2026_SWP_LLP_20_EXT_40_UFR_3.30. */
const CURVE_CODE = /^([A-Z]{2,3})_(\d\d?)_(\d\d?)_(\d{4})_[A-Z]+_LLP_/;
/** The euro's countries repeat its curve, and so are not read. */
const CURRENCY_OF = new Map([["EUR", "EUR"], ["US", "USD"], ["UK", "GBP"], ["GB", "GBP"], ["CH", "CHF"], ["JP", "JPY"]]); // prettier-ignore
const ROWS_SEARCHED = 20;
const LONGEST_TENOR = 100;

const codeIn = (cell: unknown): RegExpExecArray | null => (typeof cell === "string" ? CURVE_CODE.exec(cell) : null);

function curveName(country: string, { name }: Defaults): string | undefined {
  const currency = CURRENCY_OF.get(country) ?? "";
  if (name !== undefined) return name.startsWith(`${currency}-`) ? name : undefined;
  return INDICES.find((index) => index.currency === currency && isOvernight(index))?.name;
}

/** The sheet's rates as discount factors, or undefined if the sheet is not EIOPA's. */
export function eiopaRows(
  cells: CellRange,
  argument: string,
  defaults: Defaults,
  given: Reading,
): Row<MarketColumn>[] | undefined {
  const top = cells.slice(0, ROWS_SEARCHED).findIndex((row) => row.some(codeIn));
  if (top < 0) return undefined;
  const years =
    cells
      .map((row) => row.findIndex((cell) => typeof cell === "string" && plainKey(cell) === "llp"))
      .find((j) => j >= 0) ?? 0;
  // The option units is for the user's own quotes. These are always decimals.
  const reading = { ...given, unit: undefined };
  const rows: Row<MarketColumn>[] = [];
  const unused: number[] = [];
  cells[top].forEach((code, j) => {
    const [, country, day, month, year] = codeIn(code) ?? [];
    const name = country ? curveName(country, defaults) : undefined;
    if (name === undefined) return void (country && unused.push(j));
    const date: Day = makeDay(Number(year), Number(month), Number(day));
    const other =
      given.asOf !== undefined && given.asOf !== date ? `, although the valuation date is ${isoDate(given.asOf)}` : "";
    notify({
      reason: "assumption",
      message: `EIOPA's ${name.slice(0, 3)} curve of ${isoDate(date)} is read as ${name}${other}.`,
    });
    cells.forEach((row, i) => {
      const count = i > top ? figureIn(row[years]) : undefined;
      if (!count || (isBlankOrZero(row[j]) && row[j] !== 0)) return;
      const tenor = count > LONGEST_TENOR ? addMonths(given.asOf ?? date, 12 * count) : `${count}Y`;
      const labels: Partial<Record<MarketColumn, unknown>> = { name, instrument: "discount", tenor };
      const cell = (key: MarketColumn): unknown =>
        key === "quote" ? (1 + readRate(row[j], reading)) ** -count : labels[key];
      rows.push({ source: cellSource(argument, i, j), fields: new Fields(cell, reading, "kept") });
    });
  });
  const headingAt = (j: number): string => String(cells[top - 1]?.[j] ?? cells[top][j]);
  reportUnused(
    unused.map((j) => ({ argument, row: top, column: j + 1, heading: headingAt(j) })),
    { ...given, strict: false },
  );
  return rows;
}
