/** What the calculators of structured products read alike: synonyms, a rate or a curve, and times. */
import { isBlank, isBlankOrZero, readText, show, type CellRange, type Reading } from "../../../cells/cells";
import { readFrequency } from "../../../cells/conventions";
import { argument, Fields } from "../../../cells/fields";
import { parseNumber } from "../../../cells/numbers";
import { readOptions } from "../../../cells/options";
import { readRate } from "../../../cells/quantities";
import { InputError } from "../../../errors";
import type { RateCurve } from "../../../market/rateCurve";
import { flatCurve, inYears, type LogCurve } from "../../../pricers/timeCurves";
import { isoDate, type Day } from "../../../time/day";
import { paymentsPerYear } from "../../../time/schedule";
import { readCurveTable } from "../../market/read/curveTable";

/** Keys, each with the other names that it may go by. */
export type Synonyms<K extends string> = Readonly<Record<K, readonly string[]>>;

/** Keys and values, as `readOptions` takes them, from the argument called `name`. */
export function readKeyed<K extends string>(
  name: string,
  range: CellRange | undefined,
  synonyms: Synonyms<K>,
): Fields<K> {
  const keys = Object.keys(synonyms) as K[];
  const given = readOptions(range, [...keys, ...keys.flatMap((key) => synonyms[key])], name);
  const cells = new Map(
    keys.map((key) => {
      const used = [key, ...synonyms[key]].filter((each) => !isBlank(given.cell(each)));
      if (used.length > 1) throw new InputError(`${name}: ${used[0]} and ${used[1]} are the same thing. Keep one.`);
      return [key, given.cell(used.at(0) ?? key)];
    }),
  );
  return new Fields((key) => cells.get(key), given.reading, given.blanks);
}

/** Whether an argument that may be a number or a table is a number. */
export function isOneCell(range: CellRange): boolean {
  return range.length <= 1 && (range.at(0)?.length ?? 0) <= 1;
}

export interface Discounting {
  readonly logs: LogCurve;
  readonly curve?: RateCurve;
}

/** A continuous rate, or a curve table. */
export function readRateOrCurve(range: CellRange, reading: Reading): Discounting {
  if (isOneCell(range)) return { logs: flatCurve(argument("rate", range.at(0)?.at(0), readRate, reading)) };
  const curve = readCurveTable("rate", range);
  return { logs: inYears(curve), curve };
}

/** The valuation date, if any of the inputs that may carry one does. They must agree. */
export function commonDate(dates: Readonly<Record<string, Day | undefined>>): Day | undefined {
  const given = Object.entries(dates).filter((entry): entry is [string, Day] => entry[1] !== undefined);
  const other = given.find(([, date]) => date !== given[0][1]);
  if (other)
    throw new InputError(
      `${given[0][0]} is of ${isoDate(given[0][1])}, but ${other[0]} of ${isoDate(other[1])}. Use one valuation date.`,
    );
  return given.at(0)?.[1];
}

/** The number in a cell, unless it is too large to be years and so may be a date. */
export function plainYears(cell: unknown): number | undefined {
  const text = readText(cell);
  const typed = /^-?\d*[.,]?\d+$/.test(text) ? parseNumber(text)?.value : undefined;
  const value = typeof cell === "number" ? cell : typed;
  return value !== undefined && value <= 100 ? value : undefined;
}

/** A number of payments a year, or a frequency such as quarterly or 6M. */
export function readPaymentsPerYear(cell: unknown, reading: Reading): number {
  const frequency = plainYears(cell) ?? readFrequency(cell, reading);
  let count = 0;
  if (typeof frequency === "number") count = frequency;
  else if (frequency !== "once") count = paymentsPerYear(frequency);
  const known = [1, 2, 3, 4, 6, 12].find((each) => Math.abs(each - count) < 1e-9);
  if (known) return known;
  throw new InputError(
    `${show(cell)} is not 1, 2, 3, 4, 6 or 12 payments a year. Enter one of those, or a word such as quarterly.`,
  );
}

/** The one of some alternatives that is filled in, if any is. */
export function oneFilled<K extends string>(fields: Fields<NoInfer<K>>, keys: readonly K[]): K | undefined {
  const filled = keys.filter((key) => !isBlankOrZero(fields.cell(key)));
  if (filled.length > 1) throw new InputError(`${filled[0]} and ${filled[1]} are both given. Keep one.`);
  return filled.at(0);
}
