/** An index that the user defines, as keys and values. */
import { isBlankOrZero, keyword, readText, show, type CellRange, type Reading } from "../../../cells/cells";
import {
  CONVENTION_KEYS,
  conventionsFrom,
  formatCalendar,
  formatConventions,
  overrideThatMayBeZero,
  readCalendar,
  readDayCount,
  readIndex,
  readLag,
} from "../../../cells/conventions";
import { readPositiveTenor } from "../../../cells/dates";
import { argument, Fields } from "../../../cells/fields";
import { readOptions } from "../../../cells/options";
import { at, InputError } from "../../../errors";
import { INDICES, plainIndex, type RateIndex } from "../../../market/indices";
import { formatTenor, type Tenor } from "../../../time/tenor";

const KEYS = ["name", "tenor", "dayCount", "fixingLag", "fixingCalendar", ...CONVENTION_KEYS] as const;

function readIndexName(cell: unknown): string {
  const name = readText(cell).toUpperCase();
  if (/^[A-Z]{3}-[\p{L}\d][\p{L}\d ._-]{0,40}$/u.test(name)) return name;
  throw new InputError(
    `${show(cell)} is not a name for an index. Start with its currency and a hyphen, such as SEK-STIBOR-3M.`,
  );
}

function readTerm(cell: unknown): Tenor | "overnight" {
  return ["overnight", "on", "1d"].includes(keyword(readText(cell))) ? "overnight" : readPositiveTenor(cell);
}

/** Under a built-in index's name it changes that index. A new one must state its tenor, calendar and day count. */
export function readIndexDefinition(range: CellRange, reading: Reading = {}): RateIndex {
  const given = readOptions(range, KEYS);
  const fields = new Fields(given.cell, { ...given.reading, ...reading }, given.blanks);
  const name = fields.required("name", readIndexName);
  const known = (reading.indices ?? INDICES).find((index) => keyword(index.name) === keyword(name));
  const missing = (["tenor", "calendar", "dayCount"] as const).find((key) => !known && isBlankOrZero(fields.cell(key)));
  if (missing)
    throw new InputError(
      `${name} has no ${missing}. A new index needs its tenor (or overnight), calendar and dayCount.`,
    );

  const term = fields.optional("tenor", readTerm) ?? known?.tenor;
  const tenor = term === "overnight" ? undefined : term;
  const dayCount = fields.optional("dayCount", readDayCount) ?? known?.dayCount ?? "ACT/360";
  const plain = plainIndex(name).conventions;
  const usual = known?.conventions ?? {
    ...plain,
    fixedDayCount: dayCount,
    floatDayCount: dayCount,
    floatFrequency: tenor ?? plain.floatFrequency,
  };
  const conventions = conventionsFrom(fields, usual);
  const followsSwaps = !known || known.calendar === known.conventions.calendar;
  return {
    ...known,
    name: known?.name ?? name,
    currency: name.slice(0, 3),
    tenor,
    dayCount,
    conventions,
    calendar: fields.optional("fixingCalendar", readCalendar) ?? (followsSwaps ? conventions.calendar : known.calendar),
    fixingLag: tenor ? overrideThatMayBeZero(fields, "fixingLag", readLag, known?.fixingLag ?? conventions.spotLag) : 0,
  };
}

export function formatIndex({ name, tenor, dayCount, fixingLag, calendar, conventions }: RateIndex): string {
  const term = tenor ? formatTenor(tenor) : "overnight";
  return `name=${name}; tenor=${term}; dayCount=${dayCount}; fixingLag=${fixingLag}; fixingCalendar=${formatCalendar(calendar)}; ${formatConventions(conventions)}`;
}

/** An `index` argument: a name, or a definition. */
export function indexArgument(range: CellRange): RateIndex {
  const cells = range.flat().filter((cell) => !isBlankOrZero(cell));
  const isName = cells.length <= 1 && !String(cells[0]).includes("=");
  return isName ? argument("index", cells[0], readIndex) : at("index", () => readIndexDefinition(range));
}
