import { InputError, UnavailableError } from "../../errors";
import type { Market } from "../../market/market";
import type { ResolvedTrade } from "../../products/trade";
import { headingKey, isBlank, isBlankOrZero, readText, show, type Range, type Reading } from "../cells";
import { oneOf, readPosition } from "../choices";
import { readCurrency } from "../conventions";
import type { Fields } from "../fields";
import { bondTradeReader } from "../products/bondTerms";
import { capTradeReader } from "../products/capTerms";
import { readCdsTrade } from "../products/cdsTerms";
import { readCrossCurrencyTrade, readFxForwardTrade, readFxOptionTrade, XCCY_KEYS } from "../products/fxTradeTerms";
import {
  namesStructuredType,
  refuseMisplaced,
  STRUCTURED_COLUMNS,
  STRUCTURED_READERS,
  STRUCTURED_SYNONYMS,
  type StructuredColumn,
} from "../products/structured/tradeTypes";
import { BASIS_KEYS, readBasisTrade, readFraTrade, readSwapTrade, SWAP_KEYS } from "../products/swapTerms";
import { readSwaptionTrade } from "../products/swaptionTerms";
import { VOL_KEYS } from "../products/volatilityTerms";
import type { TableShape } from "../headers";
import { cellsUnder, labelled, readTable, type Row } from "../table";

const SHAPE = {
  name: "trades",
  required: ["id", "type", "underlying", "side", "notional", "end"],
  // prettier-ignore
  optional: [
    "counterparty", "nettingSet", "strike", "start", "currency", "zSpread", "baseRate", "quoteRate",
    "expiry", "optionType", "position", "settlement", "vol", ...VOL_KEYS, ...SWAP_KEYS, ...BASIS_KEYS, ...XCCY_KEYS,
  ],
  rates: { column: "strike", by: "type", kinds: /^(?!fx|xccy|ccs|hdd|cdd)./ },
  // An export reports this, and it must not replace the market's volatility.
  notSynonyms: ["impliedvol"],
} as const;

type Column = (typeof SHAPE.required)[number] | (typeof SHAPE.optional)[number] | StructuredColumn;

const READERS = {
  swap: readSwapTrade,
  fra: readFraTrade,
  basis: readBasisTrade,
  swaption: readSwaptionTrade,
  cap: capTradeReader(1),
  floor: capTradeReader(-1),
  bond: bondTradeReader(false),
  frn: bondTradeReader(true),
  fxforward: readFxForwardTrade,
  fxoption: readFxOptionTrade,
  xccy: readCrossCurrencyTrade,
  cds: readCdsTrade,
  ...STRUCTURED_READERS,
} satisfies Record<string, (fields: Fields<Column>, market: Market) => ResolvedTrade>;

export type TradeType = keyof typeof READERS;

export const TRADE_TYPES = Object.keys(READERS) as readonly TradeType[];

const readType = oneOf(TRADE_TYPES, {
  irs: "swap",
  ois: "swap",
  basisSwap: "basis",
  ccs: "xccy",
  fxfwd: "fxforward",
  ...STRUCTURED_SYNONYMS,
});

/** Columns that change a value, and the types that read them. On any other type they would be passed over unseen. */
const READ_BY: readonly (readonly [Column, readonly TradeType[]])[] = [
  ["spread", ["swap", "fra", "basis", "swaption", "cap", "floor", "bond", "frn", "xccy"]],
  ["amortisation", ["swap", "basis", "swaption", "cap", "floor", "bond", "frn", "xccy"]],
  ["zSpread", ["bond", "frn", "convertible"]],
  ["otherIndex", ["basis"]],
  ["baseSpread", ["xccy"]],
  ["quoteSpread", ["xccy"]],
];

function refuseUnread(fields: Fields<Column>, type: TradeType, { assetClass, currency }: ResolvedTrade): void {
  const unread = READ_BY.find(([column, types]) => !isBlankOrZero(fields.cell(column)) && !types.includes(type));
  if (unread) throw new InputError(`${unread[0]} does not apply to the type ${type}. Clear it, or check the type.`);
  const isSold = type !== "swaption" && fields.optional("position", readPosition) === -1;
  if (isSold && !/^(sell|sold|short)/i.test(readText(fields.cell("side"))))
    throw new InputError(`position does not reverse the type ${type}. Clear it, and give the direction as side.`);
  const stated = assetClass === "rates" ? fields.optional("currency", readCurrency) : undefined;
  if (stated !== undefined && stated !== currency)
    throw new InputError(`currency is ${stated}, but the underlying is in ${currency}. Check both.`);
}

export interface BookedTrade {
  readonly type: TradeType;
  readonly counterparty?: string;
  readonly nettingSet?: string;
  readonly resolved: ResolvedTrade;
}

/** A row is read on demand, so that a bad trade can fail alone. */
export class TradeRow {
  /** As it was given. */
  readonly id: string | number;
  /** Another row with the same id. */
  twin?: TradeRow;

  constructor(
    private readonly row: Row<Column>,
    private readonly hasStructured: boolean,
  ) {
    const id = row.fields.cell("id");
    this.id = typeof id === "number" ? id : typeof id === "string" ? id.trim() : "";
  }

  get place(): string {
    return labelled(this.row, "id");
  }

  read(market: Market): BookedTrade {
    const { fields } = this.row;
    if (isBlank(this.id)) throw new InputError("id is blank. Give every trade an id of its own.");
    fields.required("id", readText);
    if (this.twin)
      throw new InputError(
        `id ${show(this.id)} is also on ${this.twin.place}. Remove the copy, or give it an id of its own.`,
      );
    const type = fields.required("type", readType);
    const counterparty = fields.optional("counterparty", readText);
    const nettingSet = fields.optional("nettingSet", readText) ?? counterparty;
    if (this.hasStructured) refuseMisplaced(fields, type, SHAPE.optional);
    const resolved = READERS[type](fields, market);
    refuseUnread(fields, type, resolved);
    return { type, counterparty, nettingSet, resolved };
  }
}

/**
 * A book is free to have columns of its own under names that none of its trades needs: an issuer or a limit if it has
 * no structured trades, and a current coupon if all of them float.
 */
export function shapeOfTrades(range: Range): TableShape<Column> & { readonly hasStructured: boolean } {
  const types = [...new Set(cellsUnder(range, SHAPE, "type"))].map(headingKey).filter((type) => type !== "");
  const hasStructured = namesStructuredType([types]);
  const takesStrike = (type: string): boolean =>
    /^(basis|bond)/.test(type) ? cellsUnder(range, SHAPE, "spread").every(isBlankOrZero) : type !== "frn";
  const needs = { currency: hasStructured || types.includes("cds"), strike: types.some(takesStrike) };
  return {
    ...SHAPE,
    hasStructured,
    optional: [...SHAPE.optional, ...(hasStructured ? STRUCTURED_COLUMNS : [])],
    withoutSynonyms: (["currency", "strike"] as const).filter((column) => !needs[column]),
  };
}

export function readTrades(range: Range, reading: Reading, name = "trades"): TradeRow[] {
  const shape = shapeOfTrades(range);
  const rows = readTable(range, { ...shape, name }, reading).map((row) => new TradeRow(row, shape.hasStructured));
  if (rows.length === 0)
    throw new UnavailableError(`${name} has a header but no rows. Extend the range over the trades.`);
  const byId = new Map<string, TradeRow>();
  for (const row of rows) {
    const first = byId.get(String(row.id));
    if (first) [row.twin, first.twin] = [first, row];
    else byId.set(String(row.id), row);
  }
  return rows;
}
