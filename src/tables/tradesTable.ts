import { InputError, UnavailableError } from "../errors";
import { groupBy } from "../math/arrays";
import { TRADE_TYPES, type Trade } from "../products/trade";
import type { Day } from "../time/day";
import { isBlank, readText, show, type Range, type Reading } from "./cells";
import { oneOf, readFraSide, readSwapSide } from "./choices";
import { readIndex, startReader } from "./conventions";
import { readDateOrTenor } from "./dates";
import type { Fields } from "./fields";
import { readNotional, readRate } from "./quantities";
import { SWAP_KEYS, swapOverrides } from "./swapTerms";
import { labelled, readTable } from "./table";

const SHAPE = {
  name: "trades",
  required: ["id", "type", "underlying", "side", "notional", "strike", "start", "end"],
  optional: ["counterparty", "nettingSet", ...SWAP_KEYS],
} as const;

type Column = (typeof SHAPE.required)[number] | (typeof SHAPE.optional)[number];

const readType = oneOf(TRADE_TYPES, { irs: "swap", ois: "swap" });

export interface BookedTrade extends Trade {
  readonly counterparty?: string;
  readonly nettingSet?: string;
}

/** A row is read on demand, so that a bad trade can fail alone. */
export interface TradeRow {
  /** As it was given. */
  readonly id: string | number;
  readonly place: string;
  readonly read: () => BookedTrade;
}

export function readTrades(range: Range, asOf: Day, reading: Reading): TradeRow[] {
  const rows = readTable(range, SHAPE, reading);
  if (rows.length === 0)
    throw new UnavailableError("trades has a header but no rows. Extend the range over the trades.");
  const idOf = ({ fields }: (typeof rows)[number]): string | number => {
    const id = fields.cell("id");
    return typeof id === "number" ? id : typeof id === "string" ? id.trim() : "";
  };
  const byId = groupBy(rows, (row) => String(idOf(row)));
  return rows.map((row) => ({
    id: idOf(row),
    place: labelled(row, "id"),
    read: () => {
      const id = idOf(row);
      if (isBlank(id)) throw new InputError("id is blank. Give every trade an id of its own.");
      const twin = byId.get(String(id))?.find((other) => other !== row);
      if (twin)
        throw new InputError(`id ${show(id)} is also on ${twin.place}. Remove the copy, or give it an id of its own.`);
      return readTrade(row.fields, asOf);
    },
  }));
}

function readTrade(fields: Fields<Column>, asOf: Day): BookedTrade {
  const type = fields.required("type", readType);
  const index = fields.required("underlying", readIndex);
  const overrides = swapOverrides(fields, index);
  const counterparty = fields.optional("counterparty", readText);
  return {
    type,
    index,
    counterparty,
    nettingSet: fields.optional("nettingSet", readText) ?? counterparty,
    terms: {
      ...overrides,
      side: fields.required("side", type === "fra" ? readFraSide : readSwapSide),
      notional: fields.required("notional", readNotional),
      fixedRate: fields.required("strike", readRate),
      start: fields.required("start", startReader(asOf, overrides.conventions)),
      end: fields.required("end", readDateOrTenor),
    },
  };
}
