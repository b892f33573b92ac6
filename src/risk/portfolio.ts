import type { Market } from "../market/market";
import { sum } from "../math/arrays";
import { contingentValue } from "../models/tradeValue";
import { curvesOf, stripValue } from "../products/flows";
import { Ledger } from "../products/ledger";
import type { ResolvedTrade } from "../products/trade";

interface Part {
  readonly currency: string;
  readonly value: (market: Market) => number;
}

let portfolios = 0;

/** Trades held for revaluing many times. Their flows are merged, and a part is valued again only if its quotes have moved. */
export class Portfolio {
  private readonly number = ++portfolios;
  private readonly ledger = new Ledger();
  private readonly contingent: Part[] = [];
  private parts?: Part[];

  constructor(readonly currency: string) {}

  /** Throws if `market` cannot value the trade, so that the error can name it. */
  add(trade: ResolvedTrade, market: Market): void {
    for (const strip of trade.strips.filter(({ flows }) => flows.length > 0)) {
      curvesOf(strip, market);
      market.exchangeRate(strip.currency, this.currency);
      this.ledger.add(strip);
    }
    if (trade.options.length === 0 && !trade.lines) return;
    const part = { currency: trade.currency, value: (on: Market) => contingentValue(trade, on) };
    this.partValue(part, this.contingent.push(part) - 1, market);
  }

  value(market: Market): number {
    this.parts ??= [
      ...this.contingent,
      ...this.ledger
        .strips()
        .map((strip) => ({ currency: strip.currency, value: (on: Market) => stripValue(strip, on) })),
    ];
    return sum(this.parts.entries(), ([i, part]) => this.partValue(part, i, market));
  }

  private partValue({ currency, value }: Part, position: number, market: Market): number {
    return (
      market.once(`part ${position} of portfolio ${this.number}`, () => value(market)) *
      market.exchangeRate(currency, this.currency)
    );
  }
}
