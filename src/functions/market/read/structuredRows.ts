/** The market rows of shares, pools of credits and weather stations. */
import { isBlankOrZero, readText, show, type Reading } from "../../../cells/cells";
import { readDate, readDateOrTenor } from "../../../cells/dates";
import { readNumber } from "../../../cells/numbers";
import { readLognormalVol, readPositive, readRate, readRecovery, wholeNumber } from "../../../cells/quantities";
import { at, clashOf, InputError, refusalAt, type Source } from "../../../errors";
import type { PoolQuotes, ShareQuotes, WeatherQuote } from "../../../market/quotes";
import { nameKey } from "../../../names";
import type { Day } from "../../../time/day";
import type { Instrument } from "./instruments";
import { single } from "./marketRows";
import type { MarketRow } from "./marketShape";

export const MOST_NAMES = 1000;

function fractionReader(noun: string): (cell: unknown) => number {
  return (cell) => {
    const value = readNumber(cell);
    if (value >= 0 && value <= 1) return value;
    const offer = value > 1 && value <= 100 ? ` For ${show(value)}%, enter ${show(value / 100)}.` : "";
    throw new InputError(`${show(cell)} is not ${noun}, which is from 0 to 1.${offer}`);
  };
}

export const readCopulaCorrelation = fractionReader("a correlation of defaults");
export const readTranchePoint = fractionReader("a fraction of the pool");

export function readDegreeDays(cell: unknown): number {
  const value = readNumber(cell);
  if (value < 0) throw new InputError(`${show(cell)} is negative, which degree days cannot be.`);
  return value;
}

/** Reads the rows of one instrument, no two of which may have the same key. */
function distinct<T>(
  rows: readonly MarketRow[],
  instrument: Instrument,
  read: (fields: MarketRow["fields"]) => T,
  keyOf: (quote: T) => string,
): (T & { source: Source })[] {
  const sources = new Map<string, Source>();
  return rows
    .filter((row) => row.instrument === instrument)
    .map(({ source, fields }) => {
      const quote = at(source, () => read(fields));
      const twin = sources.get(keyOf(quote));
      if (twin) throw clashOf(twin, source, "give the same thing. Keep one.");
      sources.set(keyOf(quote), source);
      return { ...quote, source };
    });
}

/** A figure that has no term structure must not seem to have one. */
function refuseTenor(rows: readonly MarketRow[], instrument: Instrument, advice: string): void {
  const dated = rows.find((row) => row.instrument === instrument && !isBlankOrZero(row.fields.cell("tenor")));
  if (dated) throw refusalAt(dated.source, `a ${instrument} row has no tenor. ${advice}`);
}

export function readShareQuotes(rows: readonly MarketRow[]): ShareQuotes {
  refuseTenor(rows, "dividend", "Clear it, and give the yearly yield as the quote.");
  const vols = distinct(
    rows,
    "shareVol",
    (fields) => ({
      expiry: fields.optional("tenor", readDateOrTenor),
      vol: fields.required("quote", readLognormalVol),
    }),
    ({ expiry }) => JSON.stringify(expiry ?? null),
  );
  const flat = vols.find(({ expiry }) => expiry === undefined);
  if (flat && vols.length > 1)
    throw refusalAt(flat.source, "a blank tenor means a flat volatility, but there are other quotes. Give it a tenor.");
  const blank = vols.find(({ vol }) => vol === 0);
  if (blank) throw refusalAt(blank.source, "quote is 0 or blank. Enter the volatility.");
  return { price: single(rows, "share", readPositive), dividendYield: single(rows, "dividend", readRate), vols };
}

/** The tenor cell holds a member's name, or a detachment point. */
export function readPoolQuotes(rows: readonly MarketRow[]): PoolQuotes {
  refuseTenor(rows, "correlation", "For a detachment point, write baseCorrelation.");
  const nameIn = (fields: MarketRow["fields"]): string => {
    const name = fields.optional("tenor", readText);
    if (name === undefined) throw new InputError("tenor is blank. Enter the member's name there.");
    return name;
  };
  const byName = ({ name }: { name: string }): string => nameKey(name);
  return {
    members: distinct(
      rows,
      "member",
      (fields) => ({ name: nameIn(fields), weight: fields.required("quote", readPositive) }),
      byName,
    ),
    names: single(rows, "names", wholeNumber(1, MOST_NAMES)),
    defaults: distinct(
      rows,
      "defaulted",
      (fields) => ({ name: nameIn(fields), recovery: fields.required("quote", readRecovery) }),
      byName,
    ),
    correlation: single(rows, "correlation", readCopulaCorrelation),
    baseCorrelations: distinct(
      rows,
      "baseCorrelation",
      (fields) => {
        const detachment = fields.optional("tenor", readTranchePoint);
        if (!detachment) throw new InputError("tenor is blank. Enter the detachment point there, such as 3%.");
        return { detachment, correlation: fields.required("quote", readCopulaCorrelation) };
      },
      ({ detachment }) => show(detachment),
    ),
  };
}

/** A season is written as its last day, or its first and last, as in 2026-11-01x2027-03-31. */
function readSeason(cell: unknown, reading: Reading): { start?: Day; end: Day } {
  const parts = readText(cell).split(/[x×]/i);
  if (parts.length > 2) throw new InputError(`${show(cell)} is not a season. Write it as 2026-11-01x2027-03-31.`);
  const [end, start] = parts.map((part) => readDate(part, reading)).reverse();
  return { start, end };
}

export function readWeatherQuotes(rows: readonly MarketRow[]): WeatherQuote[] {
  return (["hddMean", "hddDeviation", "cddMean", "cddDeviation"] as const).flatMap((instrument) =>
    distinct(
      rows,
      instrument,
      (fields) => ({
        instrument,
        ...fields.optional("tenor", readSeason),
        value: fields.required("quote", readDegreeDays),
      }),
      ({ start, end }) => `${start} ${end}`,
    ),
  );
}
