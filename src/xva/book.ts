/** A book as counterparty risk sees it: netting sets, a market and settings. Any bad trade fails the whole. */
import { NettingSets, type SetParties } from "../book/nettingSets";
import { fallbackCurrency, type BookedTrade } from "../book/trades";
import {
  attempt,
  InputError,
  isFailure,
  withDetails,
  type Details,
  type Failure,
  type Location,
  type Source,
} from "../errors";
import type { AdjustmentSettings } from "../exposure/adjustments";
import type { SimulationSettings } from "../exposure/settings";
import { prepareSetup, type SetTerms, type SimulationSetup } from "../exposure/setup";
import { Market } from "../market/market";
import { groupBy } from "../math/arrays";
import { nameKey } from "../names";
import { contingentValue } from "../pricers/tradeValue";
import { curvesOf } from "../products/flows";
import type { ResolvedTrade, TradeType } from "../products/trade";
import { hasExpired } from "../products/tradeParts";
import type { Method } from "./methods";
import { SetTrades } from "./setTrades";

/** The flows of this many netting sets are kept as they are read. Those of a larger book would not fit in memory. */
const MOST_SETS_KEPT = 32;

export interface BookedSet extends Omit<SetTerms, "holdings"> {
  readonly trades: SetTrades;
  /** The ids of its live trades, in the order in which its holding has them. */
  readonly ids: (string | number)[];
  expired: number;
  /** Where its counterparty is first named. */
  readonly origin?: Location;
  /** The notional is in the reporting currency. */
  notional: number;
}

export interface XvaBook {
  readonly market: Market;
  readonly method: Method;
  /** How sensitivities are taken. */
  readonly derivatives: "adjoint" | "bump";
  readonly reporting: string;
  readonly settings: SimulationSettings & AdjustmentSettings;
  readonly sets: readonly BookedSet[];
  /** Whether each set has its trades one by one, as well as netted. */
  readonly keepsTrades: boolean;
}

/** An error for each name that the market has no credit quotes for. A counterparty's is put down to its first trade. */
export function missingCredit({ market, sets, settings }: XvaBook): Failure[] {
  const failureOf = (name: string, details: Details): Failure[] => {
    const found = attempt(undefined, () => withDetails(details, () => market.creditKind(name)));
    return isFailure(found) ? [found] : [];
  };
  const firsts = [...groupBy(sets, ({ counterparty }) => nameKey(counterparty)).values()].map(([first]) => first);
  return [
    ...firsts.flatMap(({ counterparty, origin }) => failureOf(counterparty, { location: origin })),
    ...(settings.self === undefined ? [] : failureOf(settings.self, { field: "self" })),
  ];
}

/** A set with its flows, for as long as it is worked on. */
export function termsOf({ name, counterparty, agreement, trades }: BookedSet): SetTerms {
  return { name, counterparty, agreement, holdings: [trades.holding()] };
}

export function setupOf(book: XvaBook, set: BookedSet): SimulationSetup {
  return prepareSetup(termsOf(set), book);
}

/** Whether each type has an exposure model. Only rates and FX are simulated. */
// prettier-ignore
const IS_SIMULATED: Readonly<Record<TradeType, boolean>> = {
  swap: true, fra: true, basis: true, swaption: true, cap: true, floor: true, bond: true, frn: true,
  fxforward: true, fxoption: true, xccy: true,
  cds: false, convertible: false, cdsindex: false, riskycds: false, ftd: false, tranche: false, hdd: false, cdd: false,
};

/** A trade that has expired has no exposure, whatever its type. */
export function refuseUnsimulated({ resolved }: BookedTrade): void {
  const { type } = resolved;
  if (IS_SIMULATED[type] || hasExpired(resolved)) return;
  const message = `the type ${type} has no exposure model, since only rates and FX are simulated. Leave it out of the range.`;
  throw new InputError(message, { reason: "unsupportedTerm", field: "type" });
}

/** Fails if the market lacks something that the trade's value needs. */
export function checkValuable(trade: ResolvedTrade, market: Market): void {
  for (const strip of trade.strips) if (strip.flows.length > 0) curvesOf(strip, market);
  if (trade.options.length > 0) contingentValue(trade, market);
}

/** A book's terms, before its trades are gathered. Without a reporting currency, that of the first trade is taken. */
export type XvaTerms = Omit<XvaBook, "sets" | "reporting" | "keepsTrades"> & { readonly reporting?: string };

/** Gathers trades into netting sets, as yet without agreements. */
export class XvaBookBuilder {
  private readonly sets = new NettingSets<BookedSet>("CVA");
  private readonly keepsTrades: boolean;
  private reporting?: string;
  private opened = 0;

  /** Flows are netted as they come, and each trade is kept too only if `needsTrades` or the method asks for that. */
  constructor(
    private readonly terms: XvaTerms,
    needsTrades = false,
  ) {
    this.keepsTrades = needsTrades || terms.settings.engine === "direct" || terms.method !== "montecarlo";
    this.reporting = terms.reporting;
  }

  get book(): XvaBook {
    const { keepsTrades } = this;
    return {
      ...this.terms,
      keepsTrades,
      reporting: this.reporting ?? fallbackCurrency(this.terms.market),
      sets: this.sets.all,
    };
  }

  add(trade: BookedTrade): void {
    const { market } = this.terms;
    const { id, source, resolved } = trade;
    refuseUnsimulated(trade);
    const parties = this.sets.partiesOf(trade);
    checkValuable(resolved, market);
    const set = this.open(parties, source);
    this.reporting ??= resolved.currency;
    if (hasExpired(resolved)) {
      set.expired++;
      return;
    }
    set.notional += resolved.notional * market.exchangeRate(resolved.notionalCurrency, this.reporting);
    set.ids.push(id);
    set.trades.add(resolved);
  }

  /** The set of these parties, which may stay empty. */
  open(parties: SetParties, source: Source): BookedSet {
    return this.sets.setOf(parties, () => ({
      ...parties,
      trades: new SetTrades(this.terms.market, this.keepsTrades, this.opened++ >= MOST_SETS_KEPT),
      ids: [],
      expired: 0,
      origin: source.locate?.("counterparty"),
      notional: 0,
    }));
  }
}
