/** The live trades of a netting set. */
import { Holding } from "../exposure/holding";
import type { Market } from "../market/market";
import { Fingerprint } from "../math/fingerprint";
import type { Strip } from "../products/flows";
import type { Coupon } from "../products/legs";
import type { TradeOption } from "../products/options";
import { resolveTrade, type ResolvedTrade, type Trade } from "../products/trade";

export class SetTrades {
  private readonly kept?: Holding;
  private readonly terms: Trade[] = [];
  private readonly print = new Fingerprint();

  /** Flows take a hundred times the room of terms. So with `isDeferred` only the terms are kept, and resolved again when needed. */
  constructor(
    private readonly market: Market,
    private readonly keepsTrades: boolean,
    isDeferred: boolean,
  ) {
    this.kept = isDeferred ? undefined : new Holding(keepsTrades);
  }

  /** Sets with the same fingerprint have the same flows and options. */
  get fingerprint(): string {
    return this.print.text;
  }

  add(trade: ResolvedTrade): void {
    if (this.kept) this.kept.add(trade);
    else this.terms.push({ type: trade.type, terms: trade.terms } as Trade);
    this.print.addText(`${trade.type} ${trade.notionalCurrency} ${trade.discountCurves.join()}`);
    this.print.addNumber(trade.notional);
    this.print.addWhole(trade.lastPayDate);
    for (const strip of trade.strips) this.printStrip(strip);
    for (const option of trade.options) this.printOption(option);
  }

  holding(): Holding {
    if (this.kept) return this.kept;
    const holding = new Holding(this.keepsTrades);
    for (const trade of this.terms) holding.add(resolveTrade(trade, this.market));
    return holding;
  }

  private printStrip({ flows, discountCurve, projectionCurve = "", zSpread = 0 }: Strip<Coupon>): void {
    const { print } = this;
    print.addText(`${discountCurve} ${projectionCurve} ${zSpread}`);
    for (const { payDate, start, end, notional, fixed, floating } of flows) {
      print.addWhole(payDate);
      print.addWhole(start);
      print.addWhole(end);
      print.addNumber(notional);
      print.addNumber(fixed);
      if (!floating) continue;
      print.addNumber(floating.amount);
      print.addWhole(floating.start);
      print.addWhole(floating.power * floating.end);
      print.addWhole(floating.fixingDate ?? 0);
    }
  }

  /** A calendar has done its work in the dates of the flows. */
  private printOption(option: TradeOption): void {
    const conventions = "conventions" in option ? { ...option.conventions, calendar: undefined } : undefined;
    const accruals = option.underlying.map(({ flows }) => flows.map(({ accrual }) => accrual));
    this.print.addText(JSON.stringify({ ...option, underlying: accruals, conventions }));
    for (const strip of option.underlying) this.printStrip(strip);
  }
}
