/** The table of positions that SA-CCR, the current exposure method and the margin schedule all read. */
import { ASSET_CLASSES, type AssetClass } from "../../../capital/rules/exposure";
import { GRADES, isGrade, qualityOf } from "../../../capital/rules/rule";
import type { Position, PositionOption } from "../../../capital/saccr";
import type { Category, ScheduledTrade } from "../../../capital/schedules";
import {
  isBlankOrZero,
  keyword,
  readText,
  show,
  tableOf,
  type CellRange,
  type ResultTable,
} from "../../../cells/cells";
import { choice, oneOf } from "../../../cells/choices";
import { isPair, readCurrency, readPair } from "../../../cells/conventions";
import type { Fields } from "../../../cells/fields";
import { parseNumber, readNumber } from "../../../cells/numbers";
import { readRate, readShift, readTime } from "../../../cells/quantities";
import { InputError, type Source } from "../../../errors";
import { inverse } from "../../../market/pairs";
import { listOf, nameKey } from "../../../names";
import { GRADE_SYNONYMS, idIn, readFraction, readMaturity, readRows, required, sameThroughout } from "./codes";

const SHAPE = {
  name: "positions",
  required: ["class", "notional", "value"],
  // prettier-ignore
  optional: [
    "id", "nettingSet", "hedgingSet", "entity", "subclass", "kind", "direction", "start", "end", "maturity",
    "optionType", "underlyingPrice", "strike", "expiry", "shift", "attachment", "detachment",
  ],
} as const;

type Row = Fields<(typeof SHAPE.required)[number] | (typeof SHAPE.optional)[number]>;

// prettier-ignore
const CLASS_WORDS = {
  rates: "IR", rate: "IR", interestRate: "IR", interestRates: "IR", IRD: "IR", currency: "FX", foreignExchange: "FX",
  CR: "CREDIT", EQ: "EQUITY", equities: "EQUITY", CO: "COMMODITY", COM: "COMMODITY", commodities: "COMMODITY",
} as const;
const readClass = oneOf(ASSET_CLASSES, CLASS_WORDS);
const readScheduleClass = oneOf([...ASSET_CLASSES, "OTHER"], CLASS_WORDS);
const readKind = oneOf(["plain", "basis", "volatility"], { vol: "volatility", variance: "volatility" });
const readType = choice<1 | -1>({ call: 1, put: -1 }, { c: 1, p: -1, payer: 1, receiver: -1, cap: 1, floor: -1 });
const readSide = choice<1 | -1>(
  { long: 1, short: -1 },
  { buy: 1, bought: 1, buyer: 1, payer: 1, pay: 1, sell: -1, sold: -1, seller: -1, receiver: -1, receive: -1 },
);
const readCommoditySet = oneOf(["ENERGY", "METALS", "AGRICULTURAL", "OTHER"], {
  metal: "METALS",
  agriculture: "AGRICULTURAL",
});

const SUBCLASS_READERS = {
  CREDIT: oneOf([...GRADES, "IG", "SG"], {
    ...GRADE_SYNONYMS,
    ...{
      investmentGrade: "IG",
      indexIG: "IG",
      HY: "SG",
      NIG: "SG",
      speculative: "SG",
      speculativeGrade: "SG",
      indexSG: "SG",
    },
  }),
  EQUITY: oneOf(["SINGLE", "INDEX"], { singleName: "SINGLE", name: "SINGLE" }),
  COMMODITY: oneOf(["ELECTRICITY", "OIL_GAS", "METALS", "AGRICULTURAL", "OTHER"], {
    ...{ power: "ELECTRICITY", oil: "OIL_GAS", gas: "OIL_GAS", agriculture: "AGRICULTURAL" },
    ...{ metal: "METALS", gold: "METALS", precious: "METALS", preciousMetals: "METALS" },
  }),
};

function readDirection(cell: unknown): 1 | -1 {
  const number = parseNumber(readText(cell))?.value;
  if (number === undefined) return readSide(cell, {});
  if (number === 1 || number === -1) return number;
  throw new InputError(`${show(cell)} is not a direction. Use 1 or long, or -1 or short.`);
}

function readPositionNotional(cell: unknown): number {
  const notional = readNumber(cell);
  if (notional < 0) throw new InputError(`${show(cell)} is negative. Enter its size, and give the sign as direction.`);
  return notional;
}

/** Inflation is a hedging set of its own. */
function readRateSet(cell: unknown): string {
  const match = /^([a-z]{3})([\W_]*(?:inflation|infl|cpi|rpi|hicp))?$/i.exec(readText(cell));
  if (match) return match[1].toUpperCase() + (match[2] ? " inflation" : "");
  throw new InputError(
    `${show(cell)} is not a currency. Write one such as EUR, or EUR inflation. A pair of indices needs kind=basis.`,
  );
}

/** A pair, or the foreign currency of one. */
function readFxSet(cell: unknown): string {
  const text = readText(cell);
  return text.length === 3 ? readCurrency(text) : readPair(text.replace(/[_:.]/, "/"));
}

function classify(fields: Row, assetClass: AssetClass): Pick<Position, "kind" | "hedgingSet" | "entity" | "subclass"> {
  const kind = fields.optional("kind", readKind) ?? "plain";
  const isOneSet = assetClass === "CREDIT" || assetClass === "EQUITY";
  const basis = kind === "basis" ? fields[isOneSet ? "optional" : "required"]("hedgingSet", readText) : undefined;
  if (assetClass === "IR" || assetClass === "FX") {
    const readSet = assetClass === "IR" ? readRateSet : readFxSet;
    return { kind, hedgingSet: basis ?? fields.required("hedgingSet", readSet), entity: "", subclass: "ALL" };
  }
  if (isOneSet) {
    const subclass = fields.required<string>("subclass", SUBCLASS_READERS[assetClass]);
    return { kind, hedgingSet: basis ?? "ALL", entity: fields.required("entity", readText), subclass };
  }
  const set = basis === undefined ? fields.optional("hedgingSet", readCommoditySet) : undefined;
  const subclass =
    set === undefined || set === "ENERGY"
      ? fields.required("subclass", SUBCLASS_READERS.COMMODITY)
      : (fields.optional("subclass", SUBCLASS_READERS.COMMODITY) ?? set);
  const hedgingSet = basis ?? set ?? (subclass === "ELECTRICITY" || subclass === "OIL_GAS" ? "ENERGY" : subclass);
  return { kind, hedgingSet, entity: fields.required("entity", readText), subclass };
}

function readOption(fields: Row, isOnRate: boolean): PositionOption | undefined {
  const type = fields.optional("optionType", readType);
  if (type === undefined) {
    if (isBlankOrZero(fields.cell("expiry")) || isBlankOrZero(fields.cell("strike"))) return undefined;
    throw new InputError("it has a strike and an expiry, but no optionType. Enter call or put, or clear them.");
  }
  const [underlyingPrice, strike] = (["underlyingPrice", "strike"] as const).map((key) =>
    fields.required(key, isOnRate ? readRate : readNumber),
  );
  const shift = fields.optional("shift", isOnRate ? readShift : readNumber) ?? 0;
  const lowest = Math.min(underlyingPrice, strike);
  if (lowest + shift <= 0) {
    throw new InputError(
      `${strike === lowest ? "strike" : "underlyingPrice"} is ${show(lowest)}, which has no logarithm. Give a shift above ${show(-lowest)}.`,
    );
  }
  const expiry = required(
    fields.optional("expiry", readTime) || undefined,
    "expiry is 0 or blank. Enter the years to it.",
  );
  return { type, underlyingPrice, strike, expiry, shift };
}

function readTranche(fields: Row, assetClass: AssetClass): Position["tranche"] {
  const [attachment = 0, detachment = 0] = (["attachment", "detachment"] as const).map((key) =>
    fields.optional(key, readFraction),
  );
  if (attachment === 0 && detachment === 0) return undefined;
  if (assetClass !== "CREDIT" || !isBlankOrZero(fields.cell("optionType")))
    throw new InputError("attachment and detachment are for a credit tranche that is no option. Clear them.");
  if (detachment <= attachment)
    throw new InputError(`detachment, ${detachment}, must be above attachment, ${attachment}.`);
  return { attachment, detachment };
}

/** The first of `keys` that is filled. */
function yearsIn(fields: Row, ...keys: ("maturity" | "end" | "expiry")[]): number {
  return readMaturity(fields, keys.find((key) => !isBlankOrZero(fields.cell(key))) ?? keys[0]);
}

function readPeriod(fields: Row, assetClass: AssetClass): Pick<Position, "start" | "end"> {
  if (assetClass !== "IR" && assetClass !== "CREDIT") return { start: 0, end: 0 };
  // A period that has begun starts today.
  const start = fields.optional("start", (cell) => readTime(typeof cell === "number" ? Math.max(cell, 0) : cell)) ?? 0;
  const isOption = !isBlankOrZero(fields.cell("optionType"));
  const end = isOption ? yearsIn(fields, "end") : yearsIn(fields, "end", "maturity");
  if (end < start) throw new InputError(`end, ${end}, is before start, ${start}. Both count in years from today.`);
  return { start, end };
}

/** The rows of one netting set: the only one, or that which the option names. */
function rowsOfSet<T>(range: CellRange, options: Fields<"nettingSet">, read: (fields: Row, source: Source) => T): T[] {
  const wanted = options.optional("nettingSet", readText);
  const names = new Map<string, string>();
  const rows = readRows(range, SHAPE, options.reading, ["id"], (fields, source) => {
    const name = fields.optional("nettingSet", readText) ?? "(blank)";
    names.set(nameKey(name), name);
    return wanted === undefined || nameKey(name) === nameKey(wanted) ? read(fields, source) : undefined;
  }).filter((row) => row !== undefined);
  if (wanted === undefined ? names.size === 1 : rows.length > 0) return rows;
  const found = listOf([...names.values()].slice(0, 5), "and") + (names.size > 5 ? ", among others" : "");
  throw new InputError(
    `positions has the nettingSet ${found}${wanted === undefined ? ", and sets do not net" : `, but no ${show(wanted)}`}. Choose one with the term nettingSet.`,
  );
}

export function readPositions(range: CellRange, options: Fields<"nettingSet">): Position[] {
  const check = sameThroughout();
  const pairs = new Set<string>();
  return rowsOfSet(range, options, (fields, source) => {
    const assetClass = fields.required("class", readClass);
    const { kind, hedgingSet, entity, subclass } = classify(fields, assetClass);
    if (entity) check(`${assetClass} ${hedgingSet} ${nameKey(entity)}`, entity, `the subclass ${subclass}`, source);
    // A pair keeps the order in which it first comes. To be long its inverse is to be short it, unless on volatility.
    const isInverse = assetClass === "FX" && isPair(hedgingSet) && pairs.has(inverse(hedgingSet));
    if (assetClass === "FX" && !isInverse) pairs.add(hedgingSet);
    const direction = fields.required("direction", readDirection);
    const { start, end } = readPeriod(fields, assetClass);
    return {
      id: idIn(fields, source),
      assetClass,
      kind,
      hedgingSet: isInverse ? inverse(hedgingSet) : hedgingSet,
      entity,
      subclass,
      notional: fields.required("notional", readPositionNotional),
      value: fields.required("value", readNumber),
      direction: isInverse && kind !== "volatility" ? (-direction as 1 | -1) : direction,
      start,
      end,
      maturity: yearsIn(fields, "maturity", "end", "expiry"),
      option: readOption(fields, assetClass === "IR" && kind !== "volatility"),
      tranche: readTranche(fields, assetClass),
    };
  });
}

function categoryOf(fields: Row): Category {
  const assetClass = fields.required("class", readScheduleClass);
  if (assetClass === "IR") return fields.optional("kind", readKind) === "basis" ? "rateBasis" : "rates";
  if (assetClass === "CREDIT") {
    const grade = fields.optional("subclass", SUBCLASS_READERS.CREDIT) ?? "SG";
    return (isGrade(grade) ? qualityOf(grade) : grade) === "IG" ? "qualifyingCredit" : "credit";
  }
  if (assetClass !== "COMMODITY") return ({ FX: "fx", EQUITY: "equity", OTHER: "commodity" } as const)[assetClass];
  fields.optional("subclass", SUBCLASS_READERS.COMMODITY);
  const words = (["subclass", "entity"] as const).map((key) => keyword(fields.optional(key, readText) ?? ""));
  if (words.some((word) => /^(gold|xau)$/.test(word))) return "gold";
  const isPrecious = words.some((word) => /^(precious(metals)?|silver|platinum|palladium|xag|xpt|xpd)$/.test(word));
  return isPrecious ? "preciousMetals" : "commodity";
}

export function readScheduledTrades(range: CellRange, options: Fields<"nettingSet">): ScheduledTrade[] {
  return rowsOfSet(range, options, (fields, source) => ({
    id: idIn(fields, source),
    category: categoryOf(fields),
    notional: fields.required("notional", readPositionNotional),
    value: fields.required("value", readNumber),
    maturity: yearsIn(fields, "maturity", "end", "expiry"),
  }));
}

/** The positions, as the calculator reads them. */
export function positionsTable(positions: readonly Position[]): ResultTable {
  const hasPeriod = ({ assetClass }: Position): boolean => assetClass === "IR" || assetClass === "CREDIT";
  return tableOf(positions, {
    id: (p) => p.id,
    class: (p) => p.assetClass,
    hedgingSet: (p) => p.hedgingSet,
    entity: (p) => p.entity,
    subclass: (p) => (p.subclass === "ALL" ? "" : p.subclass),
    kind: (p) => p.kind,
    notional: (p) => p.notional,
    value: (p) => p.value,
    direction: (p) => p.direction,
    start: (p) => (hasPeriod(p) ? p.start : ""),
    end: (p) => (hasPeriod(p) ? p.end : ""),
    maturity: (p) => p.maturity,
    optionType: ({ option }) => {
      if (option) return option.type === 1 ? "call" : "put";
      return "";
    },
    underlyingPrice: ({ option }) => option?.underlyingPrice ?? "",
    strike: ({ option }) => option?.strike ?? "",
    expiry: ({ option }) => option?.expiry ?? "",
    shift: ({ option }) => option?.shift ?? "",
    attachment: ({ tranche }) => tranche?.attachment ?? "",
    detachment: ({ tranche }) => tranche?.detachment ?? "",
  });
}
