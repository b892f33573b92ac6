/** Protection on a pool of names, or from a seller who may default. Each has a CDS's standard schedule. */
import { InputError } from "../errors";
import { Market } from "../market/market";
import { shareLeft } from "../market/poolMembers";
import { protectionParts, type CdsPosition } from "./cds";
import type { TradeParts } from "./tradeParts";

/**
 * What the premium is paid on: the notional that is left, as the mean of a period's ends or at its end (when losses are
 * settled too); today's notional until all of it is lost; or today's notional whatever happens.
 */
export const PREMIUM_CONVENTIONS = ["average", "end", "untilWipedOut", "riskless"] as const;

export interface Tranche {
  /** Fractions of the pool as it began. */
  readonly attachment: number;
  readonly detachment: number;
  readonly premium: (typeof PREMIUM_CONVENTIONS)[number];
  /** Whether recoveries write down the top of the pool. */
  readonly amortises: boolean;
}

export interface PoolPosition extends CdsPosition {
  /** The trade's own correlation, which replaces the market's. */
  readonly correlation?: number;
}

export interface TranchePosition extends PoolPosition {
  readonly tranche: Tranche;
}

/** A first-to-default basket. Without a seller, the protection cannot fail. */
export interface BasketPosition extends PoolPosition {
  readonly seller?: string;
}

export interface RiskyCdsPosition extends PoolPosition {
  readonly seller: string;
}

export function refuseOwnProtection(names: readonly string[], seller?: string): void {
  if (names.some((name) => name.toUpperCase() === seller?.toUpperCase()))
    throw new InputError(
      `${seller} is the seller of protection on itself, which can never pay. Check seller and underlying.`,
    );
}

export function riskyCdsParts(terms: RiskyCdsPosition, market: Market): TradeParts {
  refuseOwnProtection([terms.underlying], terms.seller);
  return protectionParts(terms, market);
}

/** An index's notional is what its defaults have left. */
export function indexParts(terms: PoolPosition, market: Market): TradeParts {
  const parts = protectionParts(terms, market);
  return parts.needsOwnPricer ? { ...parts, notional: terms.notional * shareLeft(market, terms.underlying) } : parts;
}
