import { at, InputError } from "../errors";
import { isBlank, isBlankOrZero, keyword, readText, show, type DateOrder, type Range } from "./cells";
import { choice, listOf, nearest, readBoolean } from "./choices";
import { Fields, type Blanks } from "./fields";
import { readUnits } from "./units";

/** Every function that takes options takes these. */
const READING_KEYS = ["allowExtreme", "dateOrder", "units"] as const;

/** Holidays may be spread over as many rows as they need. */
const REPEATABLE = "holidays";

/** Given as an option, this asks for the function's options. */
const HELP = "?";

const readDateOrder = choice<DateOrder>(
  { dmy: "dayFirst", mdy: "monthFirst" },
  { dayFirst: "dayFirst", monthFirst: "monthFirst" },
);

/** Key and value, from rows of two cells or from text such as "paths=20000; seed=7". */
function entries(range: Range, name = "options"): [string, unknown][] {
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
    if (!rest.every(isBlankOrZero) && keyword(first) !== REPEATABLE) {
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
  if (keyword(text) === "allowextreme" || text.trim() === HELP) return [text.trim(), true];
  throw new InputError(`${name}: ${show(text.trim())} has no value. Write key=value, with semicolons between options.`);
}

/** Reads an `options` argument that may hold `keys`. Any other key is an error. `name` is the argument's, for messages. */
export function readOptions<const K extends string>(
  range: Range | undefined,
  keys: readonly K[],
  name = "options",
): Fields<K> {
  const known = [...keys, ...READING_KEYS];
  const values = new Map<string, unknown>();
  const holidays: string[] = [];
  for (const [typed, value] of entries(range ?? [], name)) {
    if (typed === HELP) throw new InputError(`${name}: this function takes ${listOf([...new Set(known)], "and")}.`);
    const key = known.find((each) => keyword(each) === keyword(typed));
    if (!key)
      throw new InputError(
        `${name}: ${show(typed)} is not an option of this function. Did you mean ${nearest(typed, known)}? The option ${HELP} lists them.`,
      );
    if (key === REPEATABLE) holidays.push(...(isBlankOrZero(value) ? [] : [at(key, () => readText(value))]));
    else if (isBlank(value)) continue;
    else if (!values.has(key)) values.set(key, value);
    else throw new InputError(`${name}: ${key} is given twice. Keep one.`);
  }
  if (holidays.length > 0) values.set(REPEATABLE, holidays.join("+"));
  const keyCells = (range ?? []).map((row) => row[0]);
  const blanks: Blanks = keyCells.includes(0) ? "zeroed" : range?.some((row) => row.some(isBlank)) ? "kept" : "unknown";
  const fields = new Fields<(typeof known)[number]>((key) => values.get(key), {}, blanks);
  const reading = {
    allowExtreme: fields.optional("allowExtreme", readBoolean),
    dateOrder: fields.optional("dateOrder", readDateOrder),
    units: fields.optional("units", readUnits),
  };
  return new Fields<K>(fields.cell, reading, blanks);
}

/**
 * Options that are a function's own, and the range without them for the reader of `otherKeys`, such as the book options.
 * A function with a history lists `units` as its own, so that a unit reaches the other tables only by their names.
 */
export function splitOptions<const K extends string>(
  range: Range | undefined,
  keys: readonly K[],
  otherKeys: readonly string[],
): [Fields<K>, Range] {
  const isOwn = (typed: string): boolean => keys.some((key) => keyword(key) === keyword(typed));
  const own = readOptions(range, [...keys, ...otherKeys]);
  const rest = entries(range ?? []).filter(([typed]) => !isOwn(typed));
  const named = [...(own.reading.units ?? [])].filter(([table]) => table !== "" && isOwn("units"));
  return [own, named.length > 0 ? [...rest, ["units", named.map((pair) => pair.join(":")).join(",")]] : rest];
}
