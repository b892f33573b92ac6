import { clashOf, InputError, refusalAt, type Source } from "../errors";
import type { Market } from "../market/market";
import { inverse } from "../market/pairs";
import { pegOf } from "../market/volatilities";
import { isSemidefinite } from "../math/cholesky";
import type { Factor } from "./dynamics";

type Named = Pick<Factor, "kind" | "name">;

/** +1 if a correlation row's name is this factor, -1 if it is this pair upside down, and otherwise 0. */
export function orientation(name: string, { kind, name: own }: Named): number {
  if (kind !== "fx") return name.toUpperCase() === own.toUpperCase() ? 1 : 0;
  const pair = name.toUpperCase().replace(/[/ -]/, "");
  if (pair === own) return 1;
  return pair === inverse(own) ? -1 : 0;
}

/** The correlations between the factors' Brownian motions: 0 unless the market says, or one pair is pegged to the other. */
export function correlationMatrix(market: Market, factors: readonly Named[]): number[][] {
  const matrix = factors.map((first, i) =>
    factors.map((second, j): number => {
      if (i === j) return 1;
      const pegs =
        first.kind === "fx" && second.kind === "fx" ? [pegOf(market, first.name), pegOf(market, second.name)] : [];
      return pegs.reduce(
        (total, peg, k) =>
          total + (peg ? Math.sign(peg.elasticity) * orientation(peg.anchor, k === 0 ? second : first) : 0),
        0,
      );
    }),
  );
  const sources = new Map<number, Source>();
  for (const { source, factors: names, value } of market.quotes.correlations()) {
    const [i, j] = names.map((name) => factors.findIndex((factor) => orientation(name, factor) !== 0));
    if (i < 0 || j < 0) continue;
    const signed = value * orientation(names[0], factors[i]) * orientation(names[1], factors[j]);
    const place = Math.min(i, j) * factors.length + Math.max(i, j);
    if (i === j && signed !== 1) throw refusalAt(source, "a factor's correlation with itself is 1. Remove the row.");
    const earlier = sources.get(place);
    if (earlier && matrix[i][j] !== signed) throw clashOf(earlier, source, "give different values. Keep one.");
    sources.set(place, source);
    matrix[j][i] = signed;
    matrix[i][j] = signed;
  }
  if (!isSemidefinite(matrix))
    throw new ImpossibleCorrelations(
      factors.map(({ name }) => name),
      matrix,
    );
  return matrix;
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
