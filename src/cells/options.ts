import { at, InputError, withDetails } from "../errors";
import { remember } from "../math/arrays";
import { listOf } from "../names";
import { isBlank, isBlankOrZero, keyword, readText, show, type CellRange, type DateOrder, type Reading } from "./cells";
import { choice, didYouMean, readBoolean } from "./choices";
import { argument, Fields, type Blanks } from "./fields";
import { readUnits } from "./units";

/** Every function that takes options takes these. */
export const READING_KEYS = ["allowExtreme", "dateOrder", "units", "ignore", "strict"] as const;

/** These lists may be spread over as many rows and cells as they need. */
const LISTS = ["holidays", "ignore"];
/** These may stand alone, for TRUE. */
const SWITCHES = ["allowextreme", "strict"];

/** Given as an option, this asks for the function's options. */
const HELP = "?";

const readDateOrder = choice<DateOrder>(
  { dmy: "dayFirst", mdy: "monthFirst" },
  { dayFirst: "dayFirst", monthFirst: "monthFirst" },
);

/** Key and value, from rows of two cells or from text such as "paths=20000; seed=7". */
export function optionEntries(range: CellRange, name = "options"): [string, unknown][] {
  return range.flatMap((row): [string, unknown][] => {
    if (row.every(isBlankOrZero)) return [];
    const [first, value, ...rest] = row;
    if (typeof first !== "string" || isBlank(first)) {
      throw new InputError(
        `${name}: found ${show(row.find((cell) => !isBlankOrZero(cell)))} without a key. Give keys and values in two columns, or text such as "key=value; key=value".`,
      );
    }
    if (first.includes("=") || row.length === 1 || first === HELP) {
      const parts = row.filter((cell) => !isBlankOrZero(cell)).flatMap((cell) => at(name, () => splitText(cell)));
      return parts.filter((part) => !isBlank(part)).map((part) => splitEntry(part, name));
    }
    if (!rest.every(isBlankOrZero) && !LISTS.includes(keyword(first))) {
      throw new InputError(`${name}: the row of ${show(first)} has more than a key and a value. Select two columns.`);
    }
    const isHeader =
      typeof value === "string" &&
      /^(key|option|setting|name|parameter|term)s? values?$/.test(`${keyword(first)} ${keyword(value)}`);
    return isHeader ? [] : [value, ...rest.filter((cell) => !isBlankOrZero(cell))].map((cell) => [first, cell]);
  });
}

/** Semicolons separate options, and so does a line break or a comma that has another key and its equals sign after it. */
function splitText(cell: unknown): string[] {
  return readText(typeof cell === "string" ? cell.replace(/[\n,](?=\s{0,9}[a-z]\w{0,40} ?=)/gi, ";") : cell).split(";");
}

function splitEntry(text: string, name: string): [string, unknown] {
  const equals = text.indexOf("=");
  if (equals >= 0) return [text.slice(0, equals).trim(), text.slice(equals + 1).trim()];
  if (SWITCHES.includes(keyword(text)) || text.trim() === HELP) return [text.trim(), true];
  throw new InputError(`${name}: ${show(text.trim())} has no value. Write key=value, with semicolons between options.`);
}

/** Headings have commas or plus signs between them, and may have some of their own. */
function headingKeys(lists: readonly string[]): Set<string> {
  return new Set(lists.flatMap((list) => [list, ...list.split(/[,+|]/)]).map(keyword));
}

/** Reads an `options` argument that may hold `keys`. Any other key is an error. `name` is the argument's, for messages. */
export function readOptions<const K extends string>(
  range: CellRange | undefined,
  keys: readonly K[],
  name = "options",
): Fields<K> {
  const known = [...keys, ...READING_KEYS];
  const values = new Map<string, unknown>();
  const lists = new Map<string, string[]>();
  for (const [typed, value] of withDetails({ field: name }, () => optionEntries(range ?? [], name))) {
    if (typed === HELP) throw new InputError(`${name}: this function takes ${listOf([...new Set(known)], "and")}.`);
    const key = known.find((each) => keyword(each) === keyword(typed));
    if (!key) {
      const advice = `${didYouMean(typed, known)} The option ${HELP} lists them.`;
      const details = { reason: "unknownWord", field: typed } as const;
      throw new InputError(`${name}: ${show(typed)} is not an option of this function.${advice}`, details);
    }
    if (LISTS.includes(key)) {
      if (!isBlankOrZero(value)) remember(lists, key, () => []).push(argument(key, value, readText));
    } else if (!isBlank(value)) {
      if (values.has(key))
        throw new InputError(`${name}: ${key} is given twice. Keep one.`, { reason: "duplicate", field: key });
      values.set(key, value);
    }
  }
  for (const [key, items] of lists) values.set(key, items.join("+"));
  const keyCells = (range ?? []).map((row) => row[0]);
  const otherwise = range?.some((row) => row.some(isBlank)) ? "kept" : "unknown";
  const blanks: Blanks = keyCells.includes(0) ? "zeroed" : otherwise;
  const fields = new Fields<(typeof known)[number]>((key) => values.get(key), {}, blanks);
  const reading = {
    allowExtreme: fields.optional("allowExtreme", readBoolean),
    dateOrder: fields.optional("dateOrder", readDateOrder),
    units: fields.optional("units", readUnits),
    ignore: lists.has("ignore") ? headingKeys(lists.get("ignore") ?? []) : undefined,
    strict: fields.optional("strict", readBoolean),
  };
  return new Fields<K>(fields.cell, reading, blanks);
}

/**
 * Options that are a function's own, and the range without them for the reader of `otherKeys`, such as the book options.
 * A function with a history lists `units` as its own, so that a unit reaches the other tables only by their names.
 */
export function splitOptions<const K extends string>(
  range: CellRange | undefined,
  keys: readonly K[],
  otherKeys: readonly string[],
): [Fields<K>, CellRange] {
  const isOwn = (typed: string): boolean => keys.some((key) => keyword(key) === keyword(typed));
  const own = readOptions(range, [...keys, ...otherKeys]);
  const rest = optionEntries(range ?? []).filter(([typed]) => !isOwn(typed));
  const named = [...(own.reading.units ?? [])].filter(([table]) => table !== "" && isOwn("units"));
  return [own, named.length > 0 ? [...rest, ["units", named.map((pair) => pair.join(":")).join(",")]] : rest];
}

/** The options with a fix added. Units, and columns to ignore, join those that are there. */
export function withFix(entries: readonly (readonly [string, unknown])[], fix: string): [string, unknown][] {
  const key = fix.slice(0, fix.indexOf("="));
  const value = fix.slice(key.length + 1);
  const isSame = ([other]: readonly [string, unknown]): boolean => keyword(other) === keyword(key);
  const table = (part: string): string => (part.includes(":") ? keyword(part.split(":")[0]) : "");
  const earlier =
    key === "units" || key === "ignore" ? entries.filter(isSame).flatMap(([, cell]) => String(cell).split(",")) : [];
  const kept = earlier
    .map((part) => part.trim())
    .filter((part) => (key === "units" ? table(part) !== table(value) : part !== value));
  return [
    ...entries.filter((entry) => !isSame(entry)).map(([name, cell]): [string, unknown] => [name, cell]),
    [key, [...kept, value].join(", ")],
  ];
}

/** How some options say that tables are to be read, whichever function the rest of them are for. */
export function readingOf(range: CellRange | undefined): Reading {
  const isReading = ([key]: readonly [string, unknown]): boolean =>
    READING_KEYS.some((each) => keyword(each) === keyword(key));
  return readOptions(optionEntries(range ?? []).filter(isReading), []).reading;
}
