/** The codes and amounts that the capital tables share. */
import { SECTORS, type Sector } from "../../../capital/rules/cva";
import { GRADES, isGrade, qualityOf, type Grade, type Quality } from "../../../capital/rules/rule";
import {
  isBlank,
  isBlankOrZero,
  keyword,
  readText,
  show,
  type CellRange,
  type Reader,
  type Reading,
  type ResultCell,
  type ResultTable,
} from "../../../cells/cells";
import { choice, oneOf } from "../../../cells/choices";
import type { Fields } from "../../../cells/fields";
import { readNumber } from "../../../cells/numbers";
import { readTime } from "../../../cells/quantities";
import { labelled, readTable, type TableShape } from "../../../cells/table";
import { InputError, readAll, UnavailableError, type Source } from "../../../errors";
import { listOf } from "../../../names";

/** Reads every row of a table that must have some. A failure names its row by the `labels` columns. */
export function readRows<const K extends string, T>(
  range: CellRange,
  shape: TableShape<K>,
  reading: Reading,
  labels: readonly NoInfer<K>[],
  read: (fields: Fields<K>, source: Source) => T,
): T[] {
  const rows = readTable(range, shape, reading);
  if (rows.length === 0) {
    const details = { location: { argument: shape.name } };
    throw new UnavailableError(`${shape.name} has a header but no rows. Extend the range over them.`, details);
  }
  return readAll(
    rows,
    "rows",
    (row) => labelled(row, ...labels),
    (row) => read(row.fields, row.source),
  );
}

/** A check that all the rows about one thing say the same of it. */
export function sameThroughout(): (key: string, subject: string, said: string, source: Source) => void {
  const first = new Map<string, { said: string; source: Source }>();
  return (key, subject, said, source) => {
    const earlier = first.get(key);
    if (!earlier) first.set(key, { said, source });
    else if (earlier.said.toUpperCase() !== said.toUpperCase())
      throw new InputError(
        `${subject} has ${said} here, but ${earlier.said} on ${earlier.source.label}. Make them agree.`,
        { reason: "contradiction" },
      );
  };
}

/** The option `show`: which part of the working to give. The first is the default. */
export function readView<const V extends string>(options: Fields<"show">, views: readonly V[]): V {
  return options.optional("show", oneOf(views)) ?? views[0];
}

export function readSize(cell: unknown): number {
  const size = readNumber(cell);
  if (size < 0) throw new InputError(`${show(cell)} cannot be negative.`);
  return size;
}

export function readFraction(cell: unknown): number {
  const value = readNumber(cell);
  if (value >= 0 && value <= 1) return value;
  const offer = value > 1 && value <= 100 ? ` For ${value}%, enter ${show(value / 100)}.` : "";
  throw new InputError(`${show(cell)} must be from 0 to 1.${offer}`);
}

/** Years to run. A bare 0 is taken as meant only where blanks are known to arrive as blanks. */
export function readMaturity<K extends string>(fields: Fields<K>, key: K): number {
  if (fields.cell(key) === 0 && fields.blanks !== "kept")
    throw new InputError(`${key} is 0 or blank. Enter the years that are left to run.`);
  return fields.required(key, readTime);
}

/** Keywords ignore punctuation, which would make 1.2 into 12 and -1 into 1. */
export function numbered<T>(reader: Reader<T>, valid: readonly string[]): Reader<T> {
  return (cell, reading) => {
    if (/^-\s*\d|\d[.,]\d/.test(readText(cell)))
      throw new InputError(`${show(cell)} is not known. Use ${listOf(valid)}.`);
    return reader(cell, reading);
  };
}

const notched = (stem: string, grade: Grade): [string, Grade][] => ["", 1, 2, 3].map((notch) => [stem + notch, grade]);

/** Moody's names. A plus or a minus is punctuation, and so needs no entry. */
export const GRADE_SYNONYMS: Readonly<Record<string, Grade>> = Object.fromEntries([
  ...Object.entries({ Aa: "AA", A: "A", Baa: "BBB", Ba: "BB", B: "B", Caa: "CCC" } as const).flatMap(([stem, grade]) =>
    notched(stem, grade),
  ),
  ...["CC", "Ca", "C"].map((name): [string, Grade] => [name, "CCC"]),
]);

const RATINGS = [...GRADES, "NR", "highRisk", "unratedBank", "exempt"] as const;
/** The last three are kinds of unrated counterparty that one rule or another sets apart. */
export type Rating = (typeof RATINGS)[number];

/** A rating, or a credit quality step. */
export const readRating: Reader<Rating> = numbered(
  oneOf(RATINGS, {
    ...GRADE_SYNONYMS,
    ...Object.fromEntries(GRADES.flatMap((grade, i) => ["", "CQS", "step"].map((word) => [word + i, grade]))),
    unrated: "NR",
    notRated: "NR",
  }),
  RATINGS,
);

export const readQuality: Reader<Quality> = choice<Quality>(
  { IG: "IG", HY: "HY", NR: "HY" },
  {
    ...Object.fromEntries(GRADES.map((grade) => [grade, qualityOf(grade)])),
    ...Object.fromEntries(Object.entries(GRADE_SYNONYMS).map(([name, grade]) => [name, qualityOf(grade)])),
    ...Object.fromEntries(["highYield", "HY/NR", "SG", "NIG", "unrated", "notRated"].map((name) => [name, "HY"])),
    investmentGrade: "IG",
  },
);

/** The quality, from the column `quality`, or else from `rating`. */
export function qualityIn(fields: Fields<"quality" | "rating">): Quality | undefined {
  const rating = fields.optional("rating", readRating);
  return fields.optional("quality", readQuality) ?? (rating && (isGrade(rating) ? qualityOf(rating) : "HY"));
}

const SECTOR_WORDS: Readonly<Record<Sector, readonly string[]>> = {
  "1a": ["sovereign", "sovereigns", "centralBank"],
  "1b": ["localGovernment", "localAuthority", "education"],
  2: ["financial", "financials", "bank", "insurer"],
  3: ["basicMaterials", "energy", "industrial", "industrials", "agriculture", "manufacturing", "mining"],
  4: ["consumer", "transport", "transportation"],
  5: ["technology", "telecommunications", "telecom"],
  6: ["healthCare", "utility", "utilities"],
  7: ["other"],
  8: ["index", "indices"],
};

function sectorReader(sectors: readonly Sector[]): Reader<Sector> {
  const words = sectors.flatMap((sector) => SECTOR_WORDS[sector].map((word): [string, Sector] => [word, sector]));
  const reader = oneOf(sectors, Object.fromEntries(words));
  // The list is spelt out here, since a record would put its whole numbers first.
  return numbered((cell, reading) => {
    try {
      return reader(cell, reading);
    } catch {
      throw new InputError(`${show(cell)} is not known. Use ${listOf(sectors)}.`);
    }
  }, sectors);
}

export const readSectorOrIndex = sectorReader(SECTORS);
export const readSector = sectorReader(SECTORS.slice(0, -1));

/** A row's own `id`, or else its number. */
export function idIn(fields: Fields<"id">, source: Source): string | number {
  const id = fields.cell("id");
  if (id === 0 || isBlank(id)) return `row ${source.locate?.().row}`;
  return typeof id === "number" ? id : readText(id);
}

export function required<T>(value: T | undefined, message: string): T {
  if (value === undefined) throw new InputError(message);
  return value;
}

/** Whether an optional table is left out, blank, or only a header that has one of `columns`. */
export function hasNoRows(range: CellRange, ...columns: string[]): boolean {
  const [header, ...rows] = range.filter((row) => !row.every(isBlankOrZero));
  const isColumn = (cell: unknown): boolean => typeof cell === "string" && columns.includes(keyword(cell));
  return !header || (rows.length === 0 && header.some(isColumn));
}

/** A table of the items' own properties. */
export function columnsOf<K extends string>(items: readonly Record<K, ResultCell>[], ...keys: K[]): ResultTable {
  return [keys, ...items.map((item) => keys.map((key) => item[key]))];
}
