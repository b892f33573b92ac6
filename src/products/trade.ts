/** Every type of trade. A new one does not compile until its reader, its value, exposure and capital each answer for it. */
import { Market } from "../market/market";
import { basisParts, type BasisPosition } from "./basisSwap";
import { bondParts, type BondPosition } from "./bond";
import { capParts, type CapPosition } from "./cap";
import { cdsParts, protectionParts, type CdsPosition } from "./cds";
import { convertibleParts, type ConvertiblePosition } from "./convertible";
import { crossCurrencyParts, type CrossCurrencyPosition } from "./crossCurrencySwap";
import { degreeDayParts, type DegreeDayPosition } from "./degreeDays";
import { fraParts } from "./fra";
import { fxForwardParts, fxOptionParts, type FxForwardTerms, type FxOptionTerms } from "./fxForward";
import {
  indexParts,
  riskyCdsParts,
  type BasketPosition,
  type PoolPosition,
  type RiskyCdsPosition,
  type TranchePosition,
} from "./poolProtection";
import { swapParts, type SwapPosition } from "./swap";
import { swaptionParts, type SwaptionPosition } from "./swaption";
import type { TradeParts } from "./tradeParts";

export interface TermsByType {
  readonly swap: SwapPosition;
  readonly fra: SwapPosition;
  readonly basis: BasisPosition;
  readonly swaption: SwaptionPosition;
  readonly cap: CapPosition;
  readonly floor: CapPosition;
  readonly bond: BondPosition;
  readonly frn: BondPosition;
  readonly fxforward: FxForwardTerms;
  readonly fxoption: FxOptionTerms;
  readonly xccy: CrossCurrencyPosition;
  readonly cds: CdsPosition;
  readonly convertible: ConvertiblePosition;
  readonly cdsindex: PoolPosition;
  readonly riskycds: RiskyCdsPosition;
  readonly ftd: BasketPosition;
  readonly tranche: TranchePosition;
  readonly hdd: DegreeDayPosition;
  readonly cdd: DegreeDayPosition;
}

export type TradeType = keyof TermsByType;

/** A trade as plain data: its type, and the terms of that type. */
export type Trade<Type extends TradeType = TradeType> = {
  [Each in Type]: { readonly type: Each; readonly terms: TermsByType[Each] };
}[Type];

interface Resolved<Type extends TradeType> extends TradeParts {
  readonly type: Type;
  readonly terms: TermsByType[Type];
}

/** A trade with its dated flows and options. It is still plain data, and serves on any market of the same date. */
export type ResolvedTrade<Type extends TradeType = TradeType> = { [Each in Type]: Resolved<Each> }[Type];

const RESOLVERS: { readonly [Type in TradeType]: (terms: TermsByType[Type], market: Market) => TradeParts } = {
  swap: swapParts,
  fra: fraParts,
  basis: basisParts,
  swaption: swaptionParts,
  cap: capParts,
  floor: capParts,
  bond: bondParts,
  frn: bondParts,
  fxforward: fxForwardParts,
  fxoption: fxOptionParts,
  xccy: crossCurrencyParts,
  cds: cdsParts,
  convertible: convertibleParts,
  cdsindex: indexParts,
  riskycds: riskyCdsParts,
  ftd: protectionParts,
  tranche: protectionParts,
  hdd: degreeDayParts,
  cdd: degreeDayParts,
};

export const TRADE_TYPES = Object.keys(RESOLVERS) as readonly TradeType[];

export function resolveTrade<Type extends TradeType>(
  { type, terms }: Trade<Type>,
  market: Market,
): ResolvedTrade<Type> {
  return Object.assign(RESOLVERS[type](terms, market), { type, terms });
}
