import type { RateIndex } from "../market/indices";
import type { Market } from "../market/market";
import type { RateCurve } from "../market/rateCurve";
import type { Day } from "../time/day";
import type { FlowStrip } from "./flows";
import { resolveFra } from "./fra";
import { resolveSwap, type SwapTerms } from "./swap";

const PRODUCTS = { swap: resolveSwap, fra: resolveFra } as const;

export type TradeType = keyof typeof PRODUCTS;
export const TRADE_TYPES = Object.keys(PRODUCTS) as readonly TradeType[];

export interface Trade {
  readonly type: TradeType;
  readonly index: RateIndex;
  readonly terms: SwapTerms;
}

/** A trade as dated flows. One that has expired has none. */
export interface ResolvedTrade extends FlowStrip {
  readonly discounting: RateCurve;
  readonly currency: string;
  readonly lastPayDate: Day;
}

export function resolveTrade({ type, index, terms }: Trade, market: Market): ResolvedTrade {
  const curves = market.curvesFor(index);
  const { flows, lastPayDate } = PRODUCTS[type](terms, curves);
  return { flows, lastPayDate, discounting: curves.discounting, currency: index.currency };
}
