/** How past changes, or draws that are like them, carry over to today's quotes. */
import { Sampler } from "../math/samplers";
import { covarianceRoot } from "./parametric";

export type Shock = "absolute" | "relative";

export interface ShockedQuote {
  /** The position of its row in the market. */
  readonly position: number;
  readonly quote: number;
  readonly shock: Shock;
  readonly bounds: readonly [number, number];
}

/** For each factor in a scenario: the difference if its shock is absolute, and the logarithm of the ratio if it is relative. */
export type Moves = (scenario: number) => Float64Array;

export function moveBetween(before: number, after: number, shock: Shock): number {
  return shock === "absolute" ? after - before : Math.log(after / before);
}

export function unboundedQuote({ quote, shock }: ShockedQuote, move: number): number {
  return shock === "absolute" ? quote + move : quote * Math.exp(move);
}

export function shockedQuote(factor: ShockedQuote, move: number): number {
  return Math.min(Math.max(unboundedQuote(factor, move), factor.bounds[0]), factor.bounds[1]);
}

export interface Draws {
  readonly paths: number;
  readonly seed: number;
  /** The degrees of freedom of Student's law. Without them the law is normal. */
  readonly degrees?: number;
  /** Without a decay, all days weigh the same. */
  readonly decay?: number;
}

/**
 * Moves with a mean of zero and the covariance of `days`. A draw is a normal combination of the rows of the covariance's
 * root, so no matrix is factorised, and there may be more factors than days. For Student's law, one chi-square divides
 * all the factors of a draw, scaled so that the covariance stays.
 */
export function randomMoves(days: readonly Float64Array[], { seed, degrees, decay }: Draws): Moves {
  const root = covarianceRoot(days, decay);
  return (scenario) => {
    const sampler = new Sampler(seed, scenario);
    const scale = degrees === undefined ? 1 : Math.sqrt((degrees - 2) / sampler.chiSquare(degrees));
    const move = new Float64Array(days[0].length);
    for (const row of root) {
      const weight = scale * sampler.normal();
      for (let i = 0; i < move.length; i++) move[i] += weight * row[i];
    }
    return move;
  };
}
