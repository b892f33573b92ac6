import type { Market } from "../market/market";
import { remember, sum } from "../math/arrays";
import { contingentValue } from "../pricers/tradeValue";
import { curvesOf } from "../products/flows";
import { NettedFlows } from "../products/nettedFlows";
import type { ResolvedTrade } from "../products/trade";
import { stripPricer } from "./stripPricer";

interface Part {
  /** The key under which a market keeps its value. */
  readonly key: string;
  readonly currency: string;
  /** That of its trades. A value is converted through it, as a single trade's is, since cross rates need not agree. */
  readonly via: string;
  readonly value: (market: Market) => number;
}

let parts = 0;

function part(currency: string, via: string, value: Part["value"]): Part {
  return { key: `part ${++parts} of a portfolio`, currency, via, value };
}

/** Trades held for revaluing many times. Their flows are merged, and a part is valued again only if its quotes have moved. */
export class Portfolio {
  /** The netted flows, by the currency of the trades. */
  private readonly nettedByCurrency = new Map<string, NettedFlows>();
  private readonly contingent: Part[] = [];
  /** The trades on each name, which rest on much the same quotes and so make one part. */
  private readonly byReference = new Map<string, ResolvedTrade[]>();
  private parts?: Part[];

  constructor(readonly currency: string) {}

  /** Throws if `market` cannot value the trade, so that the error can name it. */
  add(trade: ResolvedTrade, market: Market): void {
    const { currency } = trade;
    for (const strip of trade.strips.filter(({ flows }) => flows.length > 0)) {
      curvesOf(strip, market);
      this.conversion(strip.currency, currency, market);
      remember(this.nettedByCurrency, currency, () => new NettedFlows()).add(strip);
    }
    if (trade.options.length === 0 && !trade.needsOwnPricer) return;
    if (trade.reference !== undefined) {
      contingentValue(trade, market);
      this.conversion(currency, currency, market);
      return void remember(this.byReference, `${currency} ${trade.reference}`, () => []).push(trade);
    }
    const own = part(currency, currency, (on) => contingentValue(trade, on));
    this.contingent.push(own);
    this.partValue(own, market);
  }

  value(market: Market): number {
    this.parts ??= [
      ...this.contingent,
      ...[...this.byReference.values()].map((trades) =>
        part(trades[0].currency, trades[0].currency, (on) => sum(trades, (trade) => contingentValue(trade, on))),
      ),
      ...[...this.nettedByCurrency].flatMap(([via, netted]) =>
        netted.strips().map((strip) => part(strip.currency, via, stripPricer(strip, market.asOf))),
      ),
    ];
    return sum(this.parts, (each) => this.partValue(each, market));
  }

  private partValue({ key, currency, via, value }: Part, market: Market): number {
    return market.once(key, () => value(market)) * this.conversion(currency, via, market);
  }

  private conversion(currency: string, via: string, market: Market): number {
    return market.exchangeRate(currency, via) * market.exchangeRate(via, this.currency);
  }
}
