/** The trades of a netting set, with their flows netted. */
import { baseOf, quoteOf } from "../market/pairs";
import type { Strip } from "../products/flows";
import { NettedFlows, type NettedFlow } from "../products/nettedFlows";
import type { TradeOption } from "../products/options";
import type { ResolvedTrade } from "../products/trade";
import type { Day } from "../time/day";

/** Trades that are valued together. Their flows are merged as they are added, and the trades are kept only if asked for. */
export class Holding {
  readonly netted = new NettedFlows();
  readonly options: TradeOption[] = [];
  readonly trades: ResolvedTrade[] = [];
  /** For each currency, the curves that discount its flows. */
  readonly curves = new Map<string, Set<string>>();
  /** For each currency of an FX trade, the curve that gives its forwards. */
  readonly fxCurves = new Map<string, string>();
  readonly pairs = new Set<string>();
  /** For each currency, the last day on which something of it is paid. */
  readonly ends = new Map<string, Day>();
  lastPayDate = 0;
  private merged?: Strip<NettedFlow>[];

  constructor(private readonly keepsTrades: boolean) {}

  add(trade: ResolvedTrade): this {
    if (this.keepsTrades) this.trades.push(trade);
    this.lastPayDate = Math.max(this.lastPayDate, trade.lastPayDate);
    for (const strip of trade.strips) this.netted.add(strip);
    for (const option of trade.options) this.options.push(option);
    for (const strips of [trade.strips, ...trade.options.map(({ underlying }) => underlying)]) {
      for (const { currency, discountCurve, flows } of strips) {
        this.curves.set(currency, (this.curves.get(currency) ?? new Set<string>()).add(discountCurve));
        this.ends.set(currency, Math.max(this.ends.get(currency) ?? 0, trade.lastPayDate, flows.at(-1)?.payDate ?? 0));
      }
    }
    if (trade.assetClass === "fx") {
      const pair = trade.notionalCurrency + trade.currency;
      this.pairs.add(pair);
      [baseOf(pair), quoteOf(pair)].forEach((currency, i) => this.fxCurves.set(currency, trade.discountCurves[i]));
    }
    return this;
  }

  /** The netted strips may be read only once every trade has been added. */
  get strips(): readonly Strip<NettedFlow>[] {
    this.merged ??= this.netted.strips();
    return this.merged;
  }
}
