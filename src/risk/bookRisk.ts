/** A book's trades in groups, revalued on moved markets. Every figure is in the reporting currency. */
import { fallbackCurrency } from "../book/trades";
import { at, type Source } from "../errors";
import { Market } from "../market/market";
import { remember } from "../math/arrays";
import type { ResolvedTrade } from "../products/trade";
import { Portfolio } from "./portfolio";
import { slopes, type MovableQuote } from "./quoteRisk";

export interface Groups<Name> {
  /** The names are in the order of their first trades. */
  readonly names: readonly Name[];
  /** Each group's value on a market. */
  readonly values: (market: Market) => number[];
  readonly currency: string;
}

/** Gathers trades into groups. Without a reporting currency, that of the first trade is taken. */
export class GroupBuilder<Name> {
  private readonly portfolios = new Map<Name, Portfolio>();

  constructor(
    private readonly market: Market,
    private reporting?: string,
  ) {}

  get groups(): Groups<Name> {
    const all = [...this.portfolios.values()];
    return {
      names: [...this.portfolios.keys()],
      values: (market) => all.map((portfolio) => portfolio.value(market)),
      currency: this.reporting ?? fallbackCurrency(this.market),
    };
  }

  add(name: Name, trade: ResolvedTrade): void {
    this.reporting ??= trade.currency;
    const { reporting } = this;
    remember(this.portfolios, name, () => new Portfolio(reporting)).add(trade, this.market);
  }
}

/** For each quote, the derivative of each group's value. */
export function groupSensitivities(
  { values }: Groups<unknown>,
  market: Market,
  quotes: readonly (MovableQuote & { readonly source: Source })[],
): number[][] {
  const base = values(market);
  return quotes.map((quote) => at(quote.source, () => slopes(values, base, market, quote)));
}

export interface MarketScenario {
  readonly name: string;
  /** The new quotes, by the positions of their rows. */
  readonly changes: ReadonlyMap<number, number>;
}

export interface ScenarioValue<Name> {
  readonly scenario: string;
  readonly group: Name;
  readonly mtm: number;
  readonly change: number;
}

/** Each group's value on today's market, as the scenario `base`, and then in each scenario. */
export function scenarioValues<Name>(
  { names, values }: Groups<Name>,
  market: Market,
  scenarios: readonly MarketScenario[],
): ScenarioValue<Name>[] {
  const base = values(market);
  return [{ name: "base", changes: new Map<number, number>() }, ...scenarios].flatMap(({ name, changes }) => {
    const moved = at(`scenario ${name}`, () => values(market.with(changes)));
    return moved.map((mtm, i) => ({ scenario: name, group: names[i], mtm, change: mtm - base[i] }));
  });
}
