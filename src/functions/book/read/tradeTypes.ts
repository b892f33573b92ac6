/** From the word in a cell to a type of trade. */
import { plainKey } from "../../../cells/cells";
import { choice, oneOf, spellings } from "../../../cells/choices";
import type { Fields } from "../../../cells/fields";
import { InputError, unlessRefused } from "../../../errors";
import { TRADE_TYPES, type TradeType } from "../../../products/trade";
import { TRADE_DEFINITIONS } from "./tradeDefinitions";

const SYNONYMS = TRADE_TYPES.flatMap((type) => {
  const { synonyms } = TRADE_DEFINITIONS[type];
  return synonyms === "" ? [] : Object.entries(spellings(type, synonyms));
});

export const readType = oneOf(TRADE_TYPES, Object.fromEntries(SYNONYMS));

const readCapOrFloor = choice(
  { cap: "cap", floor: "floor" },
  { call: "cap", c: "cap", put: "floor", p: "floor", f: "floor" },
);

/** Which of the two an `optionType` makes a cap or a floor, if the row has one. */
export function capOrFloor(fields: Fields<"optionType">): "cap" | "floor" | undefined {
  return fields.optional("optionType", readCapOrFloor);
}

/** Many systems have one type for caps and floors, and say which in another column. */
export function typeOf(fields: Fields<"type" | "optionType">): TradeType {
  return fields.required("type", (cell, reading) => {
    if (typeof cell !== "string" || cell.length < 8 || !plainKey(cell).endsWith("capfloor"))
      return readType(cell, reading);
    const type = capOrFloor(fields);
    if (type) return type;
    throw new InputError("it does not say which of the two. Write cap or floor, here or under optionType.");
  });
}

export function typeIn(cell: unknown): TradeType | undefined {
  return unlessRefused(() => readType(cell, {}));
}

export function isFx(type: TradeType | undefined): boolean {
  return type === "fxforward" || type === "fxoption" || type === "xccy";
}

export function isCredit(type: TradeType): boolean {
  return type === "cds" || type === "cdsindex" || type === "riskycds" || type === "ftd" || type === "tranche";
}
