/** What a trade is worth on a market, to us. */
import type { Market } from "../market/market";
import { sum } from "../math/arrays";
import { stripValue } from "../products/flows";
import type { ResolvedTrade, TermsByType, Trade, TradeType } from "../products/trade";
import { CDS_PRICER } from "./cds";
import { CONVERTIBLE_PRICER } from "./convertible/position";
import { BASKET_PRICER, INDEX_PRICER, RISKY_CDS_PRICER, TRANCHE_PRICER } from "./credit/poolTrades";
import { DEGREE_DAY_PRICER } from "./degreeDays";
import { optionValue } from "./optionValue";
import type { OwnPricer, ValueLine } from "./ownPricer";

/** Null is for a type whose flows and options are all of its value. */
const OWN_PRICERS: { readonly [Type in TradeType]: OwnPricer<TermsByType[Type]> | null } = {
  swap: null,
  fra: null,
  basis: null,
  swaption: null,
  cap: null,
  floor: null,
  bond: null,
  frn: null,
  fxforward: null,
  fxoption: null,
  xccy: null,
  cds: CDS_PRICER,
  convertible: CONVERTIBLE_PRICER,
  cdsindex: INDEX_PRICER,
  riskycds: RISKY_CDS_PRICER,
  ftd: BASKET_PRICER,
  tranche: TRANCHE_PRICER,
  hdd: DEGREE_DAY_PRICER,
  cdd: DEGREE_DAY_PRICER,
};

/** The lines of a trade's value that are neither flows nor options. */
export function valueLines<Type extends TradeType>(trade: ResolvedTrade<Type>, market: Market): readonly ValueLine[] {
  const { type, terms, needsOwnPricer, discountCurves } = trade;
  if (!needsOwnPricer) return [];
  const pricer: OwnPricer<TermsByType[Type]> | null = OWN_PRICERS[type];
  if (!pricer) throw new Error(`the type ${type} has no pricer`);
  return pricer.lines(terms, market, discountCurves[0]);
}

/** What the value of a live trade assumes, where the market leaves a choice. */
export function valueNote<Type extends TradeType>({ type, terms }: Trade<Type>, market: Market): string | undefined {
  const pricer: OwnPricer<TermsByType[Type]> | null = OWN_PRICERS[type];
  return pricer?.note?.(terms, market);
}

/** The value of the parts that are not flows, in the trade's currency. */
export function contingentValue(trade: ResolvedTrade, market: Market): number {
  const ofOptions = sum(trade.options, (option) => optionValue(option, market));
  return ofOptions + sum(valueLines(trade, market), ({ value }) => value);
}

/** The value is in the trade's currency. */
export function tradeValue(trade: ResolvedTrade, market: Market): number {
  const flows = sum(trade.strips, (strip) =>
    strip.flows.length === 0 ? 0 : stripValue(strip, market) * market.exchangeRate(strip.currency, trade.currency),
  );
  return flows + contingentValue(trade, market);
}
