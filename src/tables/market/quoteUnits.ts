/** Which quotes of a market the option `units` applies to. Prices, points, recoveries and correlations are as written. */
import { at, InputError } from "../../errors";
import { isBlank, type Reader } from "../cells";
import { Fields } from "../fields";
import { readNumber, readTypedNumber } from "../numbers";
import {
  readCreditSpread,
  readHazard,
  readLognormalVol,
  readMarketVol,
  readProbability,
  readRate,
  readRecovery,
  readSpread,
  readVolSpread,
} from "../quantities";
import type { QuoteRow } from "./quoteRows";
import { isVolSpread } from "./riskFactors";

type InstrumentRow = QuoteRow & { readonly instrument: string };

const RATES = ["deposit", "fra", "swap", "ois", "zero", "bill", "par", "yield"];

const READERS = new Map<string, Reader<number>>([
  ...[...RATES, "fixing", "shift", "dividend"].map((name) => [name, readRate] as const),
  ...["swaption", "cap", "convexity"].map((name) => [name, readMarketVol] as const),
  ...["blackSwaption", "blackCap", "vol", "shareVol"].map((name) => [name, readLognormalVol] as const),
  ["basis", readSpread],
  ["cds", readCreditSpread],
  ["spread", readCreditSpread],
  ["hazard", readHazard],
  ["pd", readProbability],
  ["recovery", readRecovery],
]);

/** Reads the quotes of a market row as decimals, from a table in any unit, such as a column of a history. */
export function quoteReader(row: InstrumentRow): Reader<number> {
  return isVolSpread(row) ? readVolSpread : (READERS.get(row.instrument) ?? readNumber);
}

/** The rows with their quotes as decimals, so that whatever moves or reports a quote need not know of units. */
export function inDecimals<R extends InstrumentRow>(rows: R[]): R[] {
  const { unit, allowExtreme } = rows.at(0)?.fields.reading ?? {};
  if (unit === undefined || unit === "decimal") return rows;
  const rates = rows
    .filter(({ instrument, fields }) => RATES.includes(instrument) && !isBlank(fields.cell("quote")))
    .map(({ source, fields }) => at(source, () => readTypedNumber(fields.cell("quote"))))
    .filter(({ scaled, value }) => !scaled && value !== 0);
  if (!allowExtreme && rates.length > 0 && rates.every(({ value }) => Math.abs(value) < 0.1)) {
    throw new InputError(
      `market: its rates, such as ${rates[0].value}, look like decimals and not ${unit === "bp" ? "basis points" : "percent"}. If units is for another table, name it, as in units=history:percent. If they are right, add the option allowExtreme=true.`,
    );
  }
  return rows.map((row) => {
    const { cell, reading, blanks } = row.fields;
    const given = cell("quote");
    const quote = (): unknown =>
      !READERS.has(row.instrument) || isBlank(given) || at("quote", () => readTypedNumber(given)).scaled
        ? given
        : at("quote", () => quoteReader(row)(given, reading));
    const fields = new Fields<Parameters<typeof cell>[0]>(
      (key) => (key === "quote" ? quote() : cell(key)),
      { ...reading, unit: undefined },
      blanks,
    );
    return { ...row, fields };
  });
}
