/** The structured types of the trades table, and the columns that only they have. */
import { InputError } from "../../../errors";
import { isBlankOrZero, keyword, type Range } from "../../cells";
import type { Fields } from "../../fields";
import { CONVERTIBLE_COLUMNS, readConvertibleTrade } from "./convertibleTerms";
import { readBasketTrade, readIndexTrade, readRiskyCdsTrade, readTrancheTrade, TRANCHE_COLUMNS } from "./creditTrades";
import { degreeDayTradeReader } from "./weatherTerms";

export const STRUCTURED_READERS = {
  convertible: readConvertibleTrade,
  cdsindex: readIndexTrade,
  riskycds: readRiskyCdsTrade,
  ftd: readBasketTrade,
  tranche: readTrancheTrade,
  hdd: degreeDayTradeReader("hdd"),
  cdd: degreeDayTradeReader("cdd"),
};
type StructuredType = keyof typeof STRUCTURED_READERS;

export const STRUCTURED_SYNONYMS = {
  convertibleBond: "convertible",
  creditIndex: "cdsindex",
  indexCds: "cdsindex",
  firstToDefault: "ftd",
  cdo: "tranche",
  indexTranche: "tranche",
  hddOption: "hdd",
  cddOption: "cdd",
} as const satisfies Record<string, StructuredType>;

export const STRUCTURED_COLUMNS = [
  ...CONVERTIBLE_COLUMNS,
  ...TRANCHE_COLUMNS,
  "correlation",
  "seller",
  "limit",
] as const;
export type StructuredColumn = (typeof STRUCTURED_COLUMNS)[number];

/** The optional columns that each type reads, beyond those that any trade may have. */
const READS = new Map<string, readonly string[]>(
  Object.entries({
    convertible: [...CONVERTIBLE_COLUMNS, "fixedFrequency", "vol", "zSpread"],
    cdsindex: [],
    riskycds: ["seller", "correlation"],
    ftd: ["seller", "correlation"],
    tranche: [...TRANCHE_COLUMNS, "correlation"],
    hdd: ["optionType", "limit"],
    cdd: ["optionType", "limit"],
  } satisfies Record<StructuredType, readonly string[]>),
);
const ON_ANY_TRADE = ["counterparty", "nettingSet", "strike", "start", "currency", "position", "issuer", "face"];

const NAMES = new Set([...READS.keys(), ...Object.keys(STRUCTURED_SYNONYMS)].map(keyword));
/** Spares nearly every cell of a large book the cost of being made a keyword. */
const MAY_BE_NAME = /^\W*(con|cd|cre|ri|ft|fir|tr|hd|in)/i;

export function namesStructuredType(range: Range): boolean {
  return range.some((row) =>
    row.some((cell) => typeof cell === "string" && MAY_BE_NAME.test(cell) && NAMES.has(keyword(cell))),
  );
}

/** A term on a type that does not read it would be passed over unseen. `others` are the columns of the plain types. */
export function refuseMisplaced<K extends string>(
  fields: Fields<K | StructuredColumn>,
  type: string,
  others: readonly K[],
): void {
  const reads = READS.get(type);
  const unread = [...STRUCTURED_COLUMNS, ...(reads ? others : [])].find(
    (column) => !isBlankOrZero(fields.cell(column)) && !ON_ANY_TRADE.includes(column) && !reads?.includes(column),
  );
  if (unread) throw new InputError(`${unread} does not apply to the type ${type}. Clear it, or check the type.`);
}
