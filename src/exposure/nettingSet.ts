import { InputError } from "../errors";
import type { CreditCurve } from "../market/creditCurve";
import type { Market } from "../market/market";
import type { RateCurve } from "../market/rateCurve";
import type { ResolvedTrade } from "../products/trade";

/** Trades with one counterparty, in one currency, whose values offset on default. */
export interface NettingSet {
  readonly name: string;
  readonly counterparty: string;
  readonly currency: string;
  readonly trades: readonly ResolvedTrade[];
  /** Discounts the exposure. */
  readonly discounting: RateCurve;
  readonly credit: CreditCurve;
  /** Ours, for DVA. */
  readonly ownCredit?: CreditCurve;
  /** Units of the reporting currency for one of the set's. */
  readonly exchangeRate: number;
}

export interface Perspective {
  readonly currency: string;
  /** Our own name in the market. */
  readonly self?: string;
}

export function makeNettingSet(
  name: string,
  counterparty: string,
  trades: readonly ResolvedTrade[],
  market: Market,
  { currency: reporting, self }: Perspective,
): NettingSet {
  const live = trades.filter((trade) => trade.flows.length > 0);
  const counted = live.length > 0 ? live : trades.slice(0, 1);
  const { currency } = counted[0];
  const foreign = counted.find((trade) => trade.currency !== currency);
  if (foreign) {
    throw new InputError(
      `Netting set ${name} has trades in ${currency} and ${foreign.currency}, but Keel simulates one currency in a set. ` +
        `Giving each currency its own nettingSet gives an upper bound on CVA.`,
    );
  }
  // Without an overnight curve each trade discounts on its own index, and the set takes the most usual of them.
  const rank = (curve: RateCurve): number => market.indicesOf(currency).indexOf(curve.index);
  const [discounting] = [...new Set(counted.map((trade) => trade.discounting))].sort((a, b) => rank(a) - rank(b));

  const creditOf = (party: string): CreditCurve => {
    if (market.quotes.correlation(currency, party) !== 0) {
      throw new InputError(
        `The market correlates ${currency} with ${party}, but Keel takes default to be independent of rates. Remove that row or set it to 0.`,
      );
    }
    return market.creditCurve(party, discounting);
  };
  return {
    name,
    counterparty,
    currency,
    trades: live,
    discounting,
    credit: creditOf(counterparty),
    ownCredit: self === undefined ? undefined : creditOf(self),
    exchangeRate: market.exchangeRate(currency, reporting),
  };
}
