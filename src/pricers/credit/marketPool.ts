/** A pool, and its correlations, as a market has them. */
import { clashOf, UnavailableError } from "../../errors";
import type { CreditCurve } from "../../market/creditCurve";
import type { Market } from "../../market/market";
import { requiredMembership } from "../../market/poolMembers";
import { inYears } from "../timeCurves";
import { poolOf, type Credit, type CreditPool } from "./premiums";
import { baseSkew, type Skew } from "./tranche";

export function creditOf(curve: CreditCurve): Credit {
  return { recovery: curve.recovery, survival: inYears(curve) };
}

export function marketPool(market: Market, pool: string, discountCurve: string): CreditPool {
  const { alive, defaults } = requiredMembership(market, pool);
  const credits = new Map(
    [...new Set(alive.map(({ name }) => name))].map((name) => [
      name,
      creditOf(market.creditCurve(name, () => discountCurve)),
    ]),
  );
  return poolOf(
    alive.map(({ name, weight }) => ({ weight, ...(credits.get(name) as Credit) })),
    defaults,
  );
}

export function flatCorrelation(market: Market, pool: string): number {
  const { correlation } = market.quotes.pool(pool);
  if (correlation !== undefined) return correlation;
  throw new UnavailableError(
    `The market has no correlation for ${pool}. Add a correlation row under that name, or give the trade a correlation.`,
  );
}

/** Base correlations come before a flat one, which then serves only baskets. */
export function marketSkew(market: Market, pool: string): Skew {
  const { baseCorrelations } = market.quotes.pool(pool);
  if (baseCorrelations.length > 0) return baseSkew(baseCorrelations);
  const flat = flatCorrelation(market, pool);
  return () => flat;
}

/** The correlation comes from the row that names both, and otherwise 0. */
export function pairCorrelation(market: Market, first: string, second: string): number {
  const key = (names: readonly string[]): string => JSON.stringify(names.map((name) => name.toUpperCase()).sort());
  const rows = market.quotes.correlations().filter(({ factors }) => key(factors) === key([first, second]));
  const other = rows.find(({ value }) => value !== rows[0].value);
  if (other) throw clashOf(rows[0].source, other.source, "give different values. Keep one.");
  return rows.at(0)?.value ?? 0;
}
