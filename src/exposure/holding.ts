/** The trades of a netting set, with their flows netted. */
import { baseOf, quoteOf } from "../market/pairs";
import { remember } from "../math/arrays";
import type { Strip } from "../products/flows";
import type { Coupon } from "../products/legs";
import { NettedFlows, type NettedFlow } from "../products/nettedFlows";
import type { TradeOption } from "../products/options";
import type { ResolvedTrade } from "../products/trade";
import type { Day } from "../time/day";

/** Notionals by the day on which they end. Each is that of a swap from today that receives the fixed rate. */
export type Ladder = Map<Day, number>;

function addOn(amounts: Map<Day, number>, date: Day, amount: number): void {
  amounts.set(date, (amounts.get(date) ?? 0) + amount);
}

/** A fixed coupon is a swap to its end less one to its start. A lone payment counts as a swap to its date, and a floating coupon as none. */
export function addToLadder(ladder: Ladder, flows: readonly Coupon[], share = 1): void {
  let open: Coupon | undefined;
  for (const flow of flows) {
    if (flow.leg !== "fixed") continue;
    if (open?.end !== flow.start || open.notional !== flow.notional) {
      if (open) addOn(ladder, open.end, share * open.notional);
      addOn(ladder, flow.start, -share * flow.notional);
    }
    open = flow;
  }
  if (open) addOn(ladder, open.end, share * open.notional);
  else if (flows.every(({ leg }) => leg === "principal"))
    for (const { payDate, fixed } of flows) addOn(ladder, payDate, share * fixed);
}

/** Trades that are valued together. Their flows are merged as they are added, and the trades are kept only if asked for. */
export class Holding {
  readonly netted = new NettedFlows();
  readonly options: TradeOption[] = [];
  readonly trades: ResolvedTrade[] = [];
  /** For each currency, the curves that discount its flows. */
  readonly curves = new Map<string, Set<string>>();
  /** For each currency of an FX trade, the curve that gives its forwards. */
  readonly fxCurves = new Map<string, string>();
  /** For each pair that is traded, the notionals in its base currency. */
  readonly pairs = new Map<string, number>();
  /** For each currency, the rate risk of the flows that are not options, and their principals by day. */
  readonly ladders = new Map<string, Ladder>();
  readonly principals = new Map<string, Map<Day, number>>();
  /** For each currency, the last day on which something of it is paid. */
  readonly ends = new Map<string, Day>();
  lastPayDate = 0;
  count = 0;
  private merged?: Strip<NettedFlow>[];

  constructor(private readonly keepsTrades: boolean) {}

  add(trade: ResolvedTrade): this {
    if (this.keepsTrades) this.trades.push(trade);
    this.lastPayDate = Math.max(this.lastPayDate, trade.lastPayDate);
    this.count++;
    for (const strip of trade.strips) this.addStrip(strip);
    for (const option of trade.options) this.options.push(option);
    for (const strips of [trade.strips, ...trade.options.map(({ underlying }) => underlying)]) {
      for (const { currency, discountCurve, flows } of strips) {
        this.curves.set(currency, (this.curves.get(currency) ?? new Set<string>()).add(discountCurve));
        this.ends.set(currency, Math.max(this.ends.get(currency) ?? 0, trade.lastPayDate, flows.at(-1)?.payDate ?? 0));
      }
    }
    if (trade.assetClass === "fx") {
      const pair = trade.notionalCurrency + trade.currency;
      this.pairs.set(pair, (this.pairs.get(pair) ?? 0) + trade.notional);
      [baseOf(pair), quoteOf(pair)].forEach((currency, i) => this.fxCurves.set(currency, trade.discountCurves[i]));
    }
    return this;
  }

  /** The netted strips may be read only once every trade has been added. */
  get strips(): readonly Strip<NettedFlow>[] {
    this.merged ??= this.netted.strips();
    return this.merged;
  }

  private addStrip(strip: Strip<Coupon>): void {
    const { currency, flows } = strip;
    const ladder = remember(this.ladders, currency, () => new Map());
    const principals = remember(this.principals, currency, () => new Map());
    this.netted.add(strip);
    addToLadder(ladder, flows);
    for (const { leg, payDate, fixed } of flows) if (leg === "principal") addOn(principals, payDate, fixed);
  }
}
