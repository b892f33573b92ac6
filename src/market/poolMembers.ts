/** The names of a pool of credits, as a market has them. */
import { InputError, placed, refusalAt, UnavailableError } from "../errors";
import { sum } from "../math/arrays";
import type { Market } from "./market";

export interface Membership {
  /** Each member goes by the name of its credit curve. Weights are shares of the pool as it began. */
  readonly alive: readonly { readonly name: string; readonly weight: number }[];
  readonly defaults: readonly { readonly name: string; readonly weight: number; readonly recovery: number }[];
}

/** There is no membership if the market has neither members nor a number of names for the pool. */
export function membershipOf(market: Market, pool: string): Membership | undefined {
  const { members, names = members.length, defaults } = market.quotes.pool(pool);
  if (names === 0 && defaults.length > 0)
    throw placed(
      defaults[0].source,
      new UnavailableError(`${pool} has no member rows. Add them, or a names row with their number.`),
    );
  if (names === 0) return undefined;
  if (members.length === 0) {
    if (defaults.length > names)
      throw new InputError(`${pool} has ${names} names, but ${defaults.length} defaulted rows.`);
    return {
      alive: Array.from({ length: names - defaults.length }, () => ({ name: pool, weight: 1 / names })),
      defaults: defaults.map(({ name, recovery }) => ({ name, recovery, weight: 1 / names })),
    };
  }
  if (names !== members.length)
    throw new InputError(
      `${pool} has ${names} names, but ${members.length} member rows. List those that have defaulted too.`,
    );
  const total = sum(members, ({ weight }) => weight);
  const alive = new Map(members.map(({ name, weight }) => [name.toUpperCase(), { name, weight: weight / total }]));
  const gone = defaults.map(({ source, name, recovery }) => {
    const member = alive.get(name.toUpperCase());
    if (!member) throw refusalAt(source, `${name} is not a member of ${pool}. Check it, or add its member row.`);
    alive.delete(name.toUpperCase());
    return { ...member, recovery };
  });
  return { alive: [...alive.values()], defaults: gone };
}

export function requiredMembership(market: Market, pool: string): Membership {
  const membership = membershipOf(market, pool);
  if (membership) return membership;
  throw new UnavailableError(
    `The market has no pool ${pool}. Add a member row for each of its names, or a names row and the pool's own credit curve.`,
  );
}

/** The share of a pool that has not defaulted. */
export function shareLeft(market: Market, pool: string): number {
  return 1 - sum(membershipOf(market, pool)?.defaults ?? [], ({ weight }) => weight);
}

/** Whether an index has a credit curve of its own, which then stands for those of its members. */
export function isQuotedWhole(market: Market, pool: string): boolean {
  const { quotes, rating } = market.quotes.credit(pool);
  return quotes.size > 0 || rating !== undefined;
}
