import type { CreditCurve } from "../market/creditCurve";
import { isOvernight } from "../market/indices";
import type { Market } from "../market/market";
import { sortedUnique } from "../math/arrays";
import type { Day } from "../time/day";
import type { Agreement } from "./collateral";
import type { Grid } from "./defaultGrid";
import { Holding } from "./holding";

/** Trades with one counterparty, whose values offset on default. */
export interface NettingSet {
  readonly name: string;
  readonly counterparty: string;
  readonly holdings: readonly Holding[];
  /** The currency in whose risk-neutral measure it is simulated. */
  readonly measure: string;
  /** For that currency and each of its trades', the curve that discounts the exposure. */
  readonly curves: ReadonlyMap<string, string>;
  /** Discounts the counterparty's CDS quotes. */
  readonly creditDiscount: string;
  readonly grid: Grid;
  readonly agreement?: Agreement;
  /** The margin calls that are simulated. */
  readonly calls: readonly Day[];
}

export function currenciesOf(holdings: readonly Holding[]): string[] {
  return [...new Set(holdings.flatMap(({ curves }) => [...curves.keys()]))];
}

/** That of the set's FX trades; or the overnight curve; or, without one, the most usual of its trades' own. */
export function referenceCurve(currency: string, holdings: readonly Holding[], market: Market): string {
  const fromFx = holdings.map(({ fxCurves }) => fxCurves.get(currency)).find((name) => name !== undefined);
  const indices = market.indicesOf(currency);
  const used = indices.some(isOvernight)
    ? undefined
    : indices.find(({ name }) => holdings.some(({ curves }) => curves.get(currency)?.has(name)));
  return fromFx ?? market.discountName(currency, used);
}

export function curveOf({ curves }: Pick<NettingSet, "curves">, currency: string): string {
  const name = curves.get(currency);
  if (name === undefined) throw new Error(`the netting set has no ${currency} curve`);
  return name;
}

export function creditOf(market: Market, party: string, set: Pick<NettingSet, "creditDiscount">): CreditCurve {
  return market.creditCurve(party, () => set.creditDiscount || market.discountName(market.quotes.currencies()[0]));
}

/** The curve that discounts a set's first currency also discounts its counterparty's CDS quotes. */
export function creditDiscountOf(holdings: readonly Holding[], market: Market): string {
  const currency = currenciesOf(holdings).at(0);
  return currency === undefined ? "" : referenceCurve(currency, holdings, market);
}

/** The dates on which a set is valued: those of its grid and of its margin calls. */
export function valuationDates({ grid, calls }: NettingSet): Day[] {
  return sortedUnique([...grid.dates, ...calls]);
}
