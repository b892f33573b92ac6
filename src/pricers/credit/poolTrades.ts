/** The credit products on several names, as trades. Like a CDS, each has a clean value. */
import { InputError } from "../../errors";
import type { Market } from "../../market/market";
import { isQuotedWhole, requiredMembership, shareLeft } from "../../market/poolMembers";
import {
  refuseOwnProtection,
  type BasketPosition,
  type PoolPosition,
  type RiskyCdsPosition,
  type TranchePosition,
} from "../../products/poolProtection";
import { cdsLines, legsOnName } from "../cds";
import type { OwnPricer } from "../ownPricer";
import { inYears } from "../timeCurves";
import { firstDefaultLegs } from "./firstDefault";
import { creditOf, flatCorrelation, marketPool, marketSkew, pairCorrelation } from "./marketPool";
import { indexLegs, standardSchedule, type Credit, type Schedule } from "./premiums";
import { TranchedPool, type Skew } from "./tranche";

/** A basket's work grows with the square of the number of its names. */
export const MOST_BASKET_NAMES = 125;

function scheduleOf({ maturity }: PoolPosition, market: Market, discountCurve: string): Schedule {
  return standardSchedule(market.asOf, maturity, inYears(market.curve(discountCurve)));
}

function poolNote(market: Market, pool: string): string {
  const { alive, defaults } = requiredMembership(market, pool);
  return `${alive.length} names${defaults.length > 0 ? `, after ${defaults.length} defaulted` : ""}`;
}

/** An index with quotes of its own is one CDS on the notional that is left. Any other is the sum of its members'. */
export const INDEX_PRICER: OwnPricer<PoolPosition> = {
  lines(terms, market, discountCurve) {
    const { underlying, maturity } = terms;
    const legs = market.once(`the index ${underlying} to ${maturity} on ${discountCurve}`, () => {
      const names = isQuotedWhole(market, underlying)
        ? [{ name: underlying, weight: shareLeft(market, underlying) }]
        : requiredMembership(market, underlying).alive;
      return indexLegs(names, ({ name }) => legsOnName(name, maturity, market, discountCurve));
    });
    return cdsLines(terms, legs);
  },
  note({ underlying }, market) {
    if (!isQuotedWhole(market, underlying)) return `From its ${poolNote(market, underlying)}.`;
    const percent = Number((100 * shareLeft(market, underlying)).toFixed(4));
    return `From the index's own quotes, on ${percent}% of the notional.`;
  },
};

function skewOf({ underlying, correlation }: TranchePosition, market: Market): Skew {
  return correlation === undefined ? marketSkew(market, underlying) : (): number => correlation;
}

export const TRANCHE_PRICER: OwnPricer<TranchePosition> = {
  lines(terms, market, discountCurve) {
    const { underlying, maturity, tranche } = terms;
    const pool = market.once(
      `the pool ${underlying} to ${maturity} on ${discountCurve}`,
      () => new TranchedPool(marketPool(market, underlying, discountCurve), scheduleOf(terms, market, discountCurve)),
    );
    return cdsLines(terms, pool.legs(tranche, skewOf(terms, market)));
  },
  note(terms, market) {
    const { attachment, detachment } = terms.tranche;
    const skew = skewOf(terms, market);
    const [low, high] = [attachment, detachment].map((point) => Number(skew(point).toFixed(4)));
    const isFlat = low === high || attachment === 0;
    const correlations = isFlat ? `a correlation of ${high}` : `base correlations of ${low} and ${high}`;
    return `${poolNote(market, terms.underlying)}, at ${correlations}.`;
  },
};

/** A basket pays on its whole notional, whichever name is first. */
export function refuseUnfitBasket(pool: string, names: readonly { weight: number }[], defaulted?: string): void {
  if (defaulted !== undefined)
    throw new InputError(`${defaulted} has defaulted, so the basket has ended. Remove the trade.`);
  if (names.length > MOST_BASKET_NAMES)
    throw new InputError(`${pool} has ${names.length} names, and the limit of a basket is ${MOST_BASKET_NAMES}.`);
  if (names.some(({ weight }) => Math.abs(weight / names[0].weight - 1) > 1e-3))
    throw new InputError(
      `the names of ${pool} have different sizes, but a basket pays on one notional. Make them equal.`,
    );
}

function basketCorrelation({ underlying, correlation }: BasketPosition, market: Market): number {
  return correlation ?? flatCorrelation(market, underlying);
}

/** A basket's seller, if it has one, is as correlated with the names as they are with each other. */
export const BASKET_PRICER: OwnPricer<BasketPosition> = {
  lines(terms, market, discountCurve) {
    const { underlying, seller } = terms;
    const { alive, defaults } = requiredMembership(market, underlying);
    refuseUnfitBasket(underlying, alive, defaults.at(0)?.name);
    refuseOwnProtection(
      alive.map(({ name }) => name),
      seller,
    );
    const basket = {
      names: marketPool(market, underlying, discountCurve).names,
      seller: seller === undefined ? undefined : creditOf(market.creditCurve(seller, () => discountCurve)),
      correlation: basketCorrelation(terms, market),
    };
    return cdsLines(terms, firstDefaultLegs(basket, scheduleOf(terms, market, discountCurve)));
  },
  note(terms, market) {
    const seller = terms.seller === undefined ? "The seller cannot default." : `${terms.seller} may default.`;
    return `${poolNote(market, terms.underlying)}, at a correlation of ${basketCorrelation(terms, market)}. ${seller}`;
  },
};

function sellerCorrelation({ underlying, seller, correlation }: RiskyCdsPosition, market: Market): number {
  return correlation ?? pairCorrelation(market, underlying, seller);
}

export const RISKY_CDS_PRICER: OwnPricer<RiskyCdsPosition> = {
  lines(terms, market, discountCurve) {
    const creditOfName = (name: string): Credit => creditOf(market.creditCurve(name, () => discountCurve));
    const basket = {
      names: [creditOfName(terms.underlying)],
      seller: creditOfName(terms.seller),
      correlation: sellerCorrelation(terms, market),
    };
    return cdsLines(terms, firstDefaultLegs(basket, scheduleOf(terms, market, discountCurve)));
  },
  note: (terms, market) =>
    `${terms.seller} may default, at a correlation of ${sellerCorrelation(terms, market)} with ${terms.underlying}.`,
};
