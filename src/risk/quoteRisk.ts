import { KeelError } from "../errors";
import type { Market } from "../market/market";

export interface MovableQuote {
  /** The position of its row in the market. */
  readonly position: number;
  readonly quote: number;
  /** The size in which it is usually moved, such as a basis point. */
  readonly move: number;
}

/** The market with a quote moved by `step`, and `measure` on it. There is none if the move makes no market, as a negative volatility does not. */
export function afterMove<T>(
  measure: (market: Market) => T,
  market: Pick<Market, "with">,
  { position, quote }: MovableQuote,
  step: number,
): T | KeelError {
  try {
    return measure(market.with(new Map([[position, quote + step]])));
  } catch (error) {
    if (error instanceof KeelError) return error;
    throw error;
  }
}

/** The derivative, from the values a step up and down, or from one of them and `base` where the other side cannot be had. */
export function difference(
  up: number[] | KeelError,
  down: number[] | KeelError,
  base: readonly number[],
  step: number,
): number[] {
  if (up instanceof KeelError && down instanceof KeelError) throw up;
  const [high, low] = [up, down].map((side) => (side instanceof KeelError ? base : side));
  return base.map((_, i) => (high[i] - low[i]) / (high === base || low === base ? step : 2 * step));
}

/** The derivatives of `values`, per unit of a quote, with everything that rests on it rebuilt. `base` is their level now. */
export function slopes(
  values: (market: Market) => number[],
  base: readonly number[],
  market: Market,
  quote: MovableQuote,
): number[] {
  const step = quote.move / 100;
  return difference(afterMove(values, market, quote, step), afterMove(values, market, quote, -step), base, step);
}
