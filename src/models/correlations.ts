import { clashOf, InputError, refusalAt, type Source } from "../errors";
import type { Market } from "../market/market";
import { inverse } from "../market/pairs";
import { pegOf } from "../market/volatilities";
import { groupBy } from "../math/arrays";
import { isSemidefinite } from "../math/cholesky";
import type { Factor } from "./dynamics";

export type NamedFactor = Pick<Factor, "kind" | "name">;

/** +1 if a correlation row's name is this factor, -1 if it is this pair upside down, and otherwise 0. */
export function orientation(name: string, { kind, name: own }: NamedFactor): number {
  if (kind !== "fx") return name.toUpperCase() === own.toUpperCase() ? 1 : 0;
  const pair = name.toUpperCase().replace(/[/ -]/, "");
  if (pair === own) return 1;
  return pair === inverse(own) ? -1 : 0;
}

type CorrelationRow = ReturnType<Market["quotes"]["correlations"]>[number];

const looseName = (name: string): string => name.toUpperCase().replace(/[/ -]/, "");

/** The rows that may be about two factors. A market can have one for each of a thousand counterparties. */
function rowsAbout(market: Market, first: NamedFactor, second: NamedFactor): CorrelationRow[] {
  const keyOf = (names: readonly string[]): string => names.map(looseName).sort().join("~");
  const rows = market.once("the correlation rows", () =>
    groupBy(market.quotes.correlations(), ({ factors }) => keyOf(factors)),
  );
  const spellings = ({ kind, name }: NamedFactor): string[] => (kind === "fx" ? [name, inverse(name)] : [name]);
  const keys = spellings(first).flatMap((one) => spellings(second).map((other) => keyOf([one, other])));
  return [...new Set(keys)].flatMap((key) => rows.get(key) ?? []);
}

/** One pair that is pegged to the other moves with it, or against it. */
function peggedCorrelation(market: Market, first: NamedFactor, second: NamedFactor): number {
  if (first.kind !== "fx" || second.kind !== "fx") return 0;
  const onAnchor = (pegged: NamedFactor, other: NamedFactor): number => {
    const peg = pegOf(market, pegged.name);
    return peg ? Math.sign(peg.elasticity) * orientation(peg.anchor, other) : 0;
  };
  return onAnchor(first, second) + onAnchor(second, first);
}

/** The correlation that the market gives two factors, if it gives one. */
function statedCorrelation(market: Market, first: NamedFactor, second: NamedFactor): number | undefined {
  let stated: { value: number; source: Source } | undefined;
  for (const { source, factors: names, value } of rowsAbout(market, first, second)) {
    const sign = orientation(names[0], first) * orientation(names[1], second);
    const signed = value * (sign || orientation(names[1], first) * orientation(names[0], second));
    if (signed === 0 && value !== 0) continue;
    if (first === second && signed !== 1)
      throw refusalAt(source, "a factor's correlation with itself is 1. Remove the row.");
    if (stated && stated.value !== signed) throw clashOf(stated.source, source, "give different values. Keep one.");
    stated = { value: signed, source };
  }
  if (first === second) return 1;
  return stated?.value ?? (peggedCorrelation(market, first, second) || undefined);
}

export const factorsKey = (factors: readonly NamedFactor[]): string =>
  factors.map(({ kind, name }) => `${kind} ${name}`).join();

/** The correlations between the factors' Brownian motions, as far as the market gives them. */
export function statedCorrelations(market: Market, factors: readonly NamedFactor[]): (number | undefined)[][] {
  return market.once(`the correlations of ${factorsKey(factors)}`, () =>
    factors.map((first) => factors.map((second) => statedCorrelation(market, first, second))),
  );
}

/** The same with 0 for the rest. A set of them that cannot hold is refused. */
export function correlationMatrix(market: Market, factors: readonly NamedFactor[]): number[][] {
  const matrix = statedCorrelations(market, factors).map((row) => row.map((value) => value ?? 0));
  if (isSemidefinite(matrix)) return matrix;
  throw new ImpossibleCorrelations(
    factors.map(({ name }) => name),
    matrix,
  );
}

/** The names that the market's correlations mention, in capitals. With `ifNotZero`, a correlation of 0 does not count. */
export function correlatedNames(market: Market, ifNotZero = false): ReadonlySet<string> {
  return market.once(`the correlated names ${ifNotZero}`, () => {
    const rows = market.quotes.correlations().filter(({ value }) => !ifNotZero || value !== 0);
    return new Set(rows.flatMap(({ factors }) => factors.map((name) => name.toUpperCase())));
  });
}

/** The pairs with a volatility that the market's correlations mention. */
export function correlatedPairs(market: Market): string[] {
  return market.once("the correlated pairs", () => {
    const names = [...correlatedNames(market)];
    const isNamed = (pair: string): boolean =>
      names.some((name) => orientation(name, { kind: "fx", name: pair }) !== 0);
    return market.quotes.pairs("vol", "basket").filter(isNamed);
  });
}

export class ImpossibleCorrelations extends InputError {
  constructor(
    private readonly names: readonly string[],
    private readonly matrix: number[][],
  ) {
    super(`The correlations of ${names.join(", ")} cannot all hold at once.`);
  }

  /** The same error, with the nearest valid values. They take a library that is only loaded for this. */
  async withRemedy(): Promise<InputError> {
    const { nearestCorrelation } = await import(/* webpackChunkName: "algebra" */ "../math/linearAlgebra");
    // The margin keeps the values valid when they are rounded.
    const nearest = nearestCorrelation(this.matrix, 5e-5 * this.names.length);
    const changes = nearest.flatMap((row, i) =>
      row.flatMap((value, j) =>
        j > i && Math.abs(value - this.matrix[i][j]) >= 5e-5
          ? [`${this.names[i]}~${this.names[j]} ${value.toFixed(4)}`]
          : [],
      ),
    );
    return new InputError(`${this.message} The nearest that can are: ${changes.join(", ")}.`);
  }
}
