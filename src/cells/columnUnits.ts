/** The unit of each column of a table, from its heading, its figures and the option `units`. */
import { InputError } from "../errors";
import { notify } from "../notices";
import { isBlank, keyword, type CellRange, type Reading, type Unit } from "./cells";
import type { Header } from "./headings/header";
import type { Column, TableShape } from "./headings/shape";
import { currencyOfIndex } from "./indexNames";
import { parseNumber } from "./numbers";
import { judgeMargins, judgeQuotes, judgeStrikes, wasLow, type BareRate, type Verdict } from "./percent";
import { unitsOption } from "./units";

/** Rates and margins, which one table writes alike. */
const RATE_COLUMNS = /^(quote|strike|rate|coupon|cap|floor|spread|fixing)$|(base|quote)Rate$|(Spread|Fixing)$/;
const MARGIN_COLUMNS = /^(spread|baseSpread|quoteSpread)$/;
/** A quote of this or more is a price, and shows nothing. */
const LEAST_PRICE = 50;
/** Rates that are all below this are more likely decimals than percent. */
const MOST_DECIMAL = 0.1;

export function bareNumber(cell: unknown): number | undefined {
  if (typeof cell !== "string") return typeof cell === "number" ? cell : undefined;
  const typed = parseNumber(cell, ".");
  return typed && !typed.scaled ? typed.value : undefined;
}

export interface TableCells<K extends string> {
  readonly shape: TableShape<K>;
  readonly header: Header<K>;
  /** The header's row, counted from 1. */
  readonly headerRow: number;
  readonly body: CellRange;
  readonly reading: Reading;
}

/** A test of whether a row has a rate in a column, where other rows may have prices. */
export function rateTest<K extends string>(
  key: K,
  { shape, header }: TableCells<K>,
): (cells: CellRange[number]) => boolean {
  const { rates } = shape;
  const by = rates?.columns.includes(key) ? header.columns.get(rates.by) : undefined;
  return (cells) => !by || !rates || rates.kinds(cells[by.position]);
}

function bareRates<K extends string>(key: K, { position }: Column, table: TableCells<K>): BareRate[] {
  const { shape, header, body, reading } = table;
  const index = shape.rates && header.columns.get(shape.rates.index);
  return body.filter(rateTest(key, table)).flatMap((cells): BareRate[] => {
    const value = bareNumber(cells[position]) ?? 0;
    if (value === 0 || (key === "quote" && Math.abs(value) >= LEAST_PRICE)) return [];
    const name = index && cells[index.position];
    return [{ value, currency: isBlank(name) ? reading.currency : currencyOfIndex(name), date: reading.asOf }];
  });
}

function verdictOn<K extends string>(key: K, column: Column, table: TableCells<K>): Verdict | undefined {
  const { shape } = table;
  const rates = bareRates(key, column, table);
  if (rates.length === 0) return undefined;
  if (key === "quote") return judgeQuotes(rates);
  if (shape.rates && MARGIN_COLUMNS.test(key)) return judgeMargins(rates);
  if (shape.rates && RATE_COLUMNS.test(key)) return judgeStrikes(rates);
  return rates.some(({ value }) => Math.abs(value) > 1) ? "percent" : "decimal";
}

/** The option is obeyed, but it may have been left over from a table that has since been turned into decimals. */
function noticeDecimalsInPercent<K extends string>(table: TableCells<K>): void {
  const { shape, header, headerRow } = table;
  for (const [key, column] of header.columns) {
    if (!shape.rates || (key !== "quote" && key !== "strike" && key !== "rate")) continue;
    const rates = bareRates(key, column, table);
    if (rates.length === 0 || rates.some((rate) => Math.abs(rate.value) >= MOST_DECIMAL || wasLow(rate))) continue;
    const { text } = column.heading;
    notify({
      reason: "assumption",
      message: `The rates under "${text}" in ${shape.name} are read in percent, as the option units says, but all are below ${MOST_DECIMAL}% and look like decimals.`,
      location: { argument: shape.name, row: headerRow, column: column.position + 1, heading: text },
    });
  }
}

export function percentDoubt(table: string, what: string): { problem: string; fix: string } {
  const fix = unitsOption(keyword(table));
  const either = `${fix}, or ${fix.replace("percent", "decimal")}`;
  return {
    problem: `${what} that could be decimals or percent, under a heading with %. Add the option ${either}.`,
    fix,
  };
}

/** The unit of each column whose heading states one that is to be believed. */
export function headingUnits<K extends string>(table: TableCells<K>): Map<Column, Unit> {
  const { shape, header, headerRow, reading } = table;
  const all = [...header.columns].flatMap(([key, column]) =>
    [column, ...(header.rivals.get(key) ?? [])].map((each) => ({ key, column: each })),
  );
  const units = new Map<Column, Unit>();
  for (const { column } of all) if (column.heading.sign === "bp") units.set(column, "bp");

  // Beside the option, a % in the heading only tells percent from basis points.
  const marked = all.filter(({ column }) => column.heading.sign === "%");
  if (reading.unit !== undefined) {
    if (reading.unit === "percent" && reading.isUnitCertain) noticeDecimalsInPercent(table);
    for (const { key, column } of marked)
      if (reading.unit !== "decimal" && key !== "quote") units.set(column, "percent");
    return units;
  }
  const judged = marked.map(({ key, column }) => ({ key, column, verdict: verdictOn(key, column, table) }));
  const ratesAre = (wanted: Verdict): boolean =>
    judged.some(({ key, verdict }) => RATE_COLUMNS.test(key) && verdict === wanted);
  for (const { key, column, verdict } of judged) {
    const { text } = column.heading;
    const location = { argument: shape.name, row: headerRow, column: column.position + 1, heading: text };
    if (verdict === "percent" || (RATE_COLUMNS.test(key) && ratesAre("percent"))) {
      units.set(column, "percent");
    } else if (verdict === "either" && !(MARGIN_COLUMNS.test(key) && ratesAre("decimal"))) {
      const { problem, fix } = percentDoubt(shape.name, `${key}s`);
      throw new InputError(`${shape.name} has ${problem}`, { reason: "ambiguous", location, fix });
    } else if (verdict !== undefined) {
      const message = `The figures under "${text}" in ${shape.name} are read as decimals, so 0.02 is 2%.`;
      notify({ reason: "assumption", message, location });
    }
  }
  return units;
}
