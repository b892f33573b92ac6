/** A mapping: what the columns and the words of another system's trades mean. docs/import.md describes the table. */
import {
  isBlank,
  isBlankOrZero,
  isEmptyRange,
  keyword,
  plainKey,
  readText,
  show,
  type CellRange,
  type DateOrder,
} from "../../../cells/cells";
import { didYouMean } from "../../../cells/choices";
import { Fields } from "../../../cells/fields";
import { statedUnit, type StatedUnit } from "../../../cells/headings/statedUnits";
import { headingOf } from "../../../cells/headings/words";
import { powerIn } from "../../../cells/terms";
import { InputError, readAll, type Source } from "../../../errors";
import { STRUCTURED_COLUMNS } from "../../structured/read/tradeColumns";
import { TRADES_SHAPE } from "../read/tradeShape";
import { UNSUPPORTED_TERMS } from "../read/unsupportedTerms";

export const MAPPING_COLUMNS = ["heading", "column", "value", "becomes", "unit", "leg"] as const;
type MappingColumn = (typeof MAPPING_COLUMNS)[number];

/** As a column, these leave a heading unread, and mark the one that tells the two rows of a swap apart. */
export const IGNORE = "ignore";
export const LEG = "leg";

export const TRADE_COLUMNS: readonly string[] = [
  ...new Set([...TRADES_SHAPE.required, ...(TRADES_SHAPE.optional ?? []), ...STRUCTURED_COLUMNS]),
];

export type MappedUnit = StatedUnit & { readonly dateOrder?: DateOrder };

export interface MappingRule {
  readonly source: Source;
  readonly heading?: string;
  readonly column?: string;
  /** With `value` blank, it fills the blanks of a column, or the whole of one that the table lacks. */
  readonly change?: { readonly value: unknown; readonly becomes: unknown };
  readonly unit?: MappedUnit;
  readonly leg?: string;
}

// prettier-ignore
const OTHER_NAMES = new Map<string, MappingColumn>([
  ["source", "heading"], ["header", "heading"], ["entete", "heading"], ["sourcecolumn", "heading"], ["yourcolumn", "heading"],
  ["target", "column"], ["field", "column"], ["keel", "column"], ["keelcolumn", "column"], ["colonne", "column"],
  ["valeur", "value"], ["devient", "becomes"], ["constant", "becomes"], ["units", "unit"], ["unite", "unit"], ["jambe", "leg"],
]);

/** The columns that a row names, if it is a header. From and to are headings, or values beside a column. */
function namesIn(cells: CellRange[number]): (MappingColumn | undefined)[] | undefined {
  const keys = cells.map((cell) => (typeof cell === "string" ? plainKey(cell) : ""));
  const own = keys.map((key) => MAPPING_COLUMNS.find((name) => name === key) ?? OTHER_NAMES.get(key));
  const [from, to] = own.includes("column") ? (["value", "becomes"] as const) : (["heading", "column"] as const);
  const names = own.map((name, j) => name ?? { from, to }[keys[j]]);
  const isWhole = names.every(
    (name, j) => name !== undefined || keys[j] === "" || /^(notes?|comments?)$/.test(keys[j]),
  );
  return isWhole && names.includes("column") && names.filter(Boolean).length > 1 ? names : undefined;
}

function readColumn(cell: unknown): string {
  const text = readText(cell);
  const known = [...TRADE_COLUMNS, IGNORE, LEG].find((name) => keyword(name) === keyword(text));
  if (known !== undefined) return known;
  // A term that Keel cannot honour may be named, so that the rows which have it are refused.
  if (UNSUPPORTED_TERMS.some(({ isNamedBy }) => isNamedBy(headingOf(text)))) return text;
  throw new InputError(`${show(cell)} is not a column of trades.${didYouMean(text, TRADE_COLUMNS)}`, {
    reason: "unknownWord",
  });
}

function readUnit(cell: unknown): MappedUnit {
  const word = keyword(readText(cell));
  if (word === "dmy" || word === "mdy") return { dateOrder: word === "dmy" ? "dayFirst" : "monthFirst" };
  const power = powerIn(cell);
  const unit =
    word === "decimal" ? { power: 0 } : (statedUnit(readText(cell)) ?? (power === undefined ? undefined : { power }));
  if (unit && unit.currency === undefined) return unit;
  const advice = "Use %, bp, decimal, thousands, millions, years, months, dmy or mdy.";
  throw new InputError(`${show(cell)} is not a unit. ${advice}`, { reason: "unknownWord" });
}

function ruleOf(source: Source, fields: Fields<MappingColumn>): MappingRule {
  const heading = fields.optional("heading", readText);
  const column = fields.optional("column", readColumn);
  if (heading === undefined && column === undefined)
    throw new InputError("it has neither a heading nor a column. Give one.", { reason: "blank", field: "heading" });
  const [value, becomes] = (["value", "becomes"] as const).map((key) =>
    fields.cell(key) === 0 && fields.blanks !== "kept" ? null : fields.cell(key),
  );
  const change = isBlank(value) && isBlank(becomes) ? undefined : { value, becomes };
  return {
    source,
    heading,
    column,
    change,
    unit: fields.optional("unit", readUnit),
    leg: fields.optional("leg", readText),
  };
}

/** Without a header, its columns are taken to be in the usual order. */
export function readMapping(range: CellRange | undefined): MappingRule[] {
  if (!range || isEmptyRange(range)) return [];
  const top = range.findIndex((cells) => namesIn(cells) !== undefined);
  const names = top < 0 ? MAPPING_COLUMNS : (namesIn(range[top]) ?? []);
  const blanks = range.some((cells) => cells.some(isBlank)) ? "kept" : "zeroed";
  const rows = range.flatMap((cells, i) => {
    if (i <= top || cells.every(isBlankOrZero)) return [];
    const locate: Source["locate"] = (field) => {
      const column = names.findIndex((name) => name === field) + 1;
      return { argument: "mapping", row: i + 1, ...(column > 0 && { column, heading: field }) };
    };
    const fields = new Fields<MappingColumn>((key) => cells[names.indexOf(key)], {}, blanks);
    return [{ source: { label: `mapping row ${i + 1}`, locate }, fields }];
  });
  return readAll(
    rows,
    "rows",
    ({ source }) => source,
    ({ source, fields }) => ruleOf(source, fields),
  );
}
