/** The correlations that tranche quotes imply. */
import { at, UnavailableError, type Source } from "../../errors";
import { findRoot } from "../../math/solvers";
import type { Tranche } from "../../products/poolProtection";
import { baseSkew, type Skew, type TranchedPool } from "./tranche";

export interface TrancheQuote extends Tranche {
  readonly spread: number;
  /** Paid by the buyer, as a share of the notional that is left. */
  readonly upfront: number;
}

/** A quote that misses by less than this share of notional is met. */
const TOLERANCE = 1e-10;
/** Closer together near 1, where values move fastest. */
const SCAN = Array.from({ length: 17 }, (_, i) => 1 - (1 - i / 16) ** 1.5);

/** The mispricing to the buyer, per unit of notional. It is 0 where the quote is fair. */
function mispricing(pool: TranchedPool, quote: TrancheQuote, skew: Skew): number {
  const { protection, riskyAnnuity, outstanding } = pool.legs(quote, skew);
  return protection - quote.spread * riskyAnnuity - quote.upfront * outstanding;
}

/** Finds the root between points at which `f` has opposite signs. It stops at the tolerance, below which the integral is not smooth. */
function rootBetween(f: (correlation: number) => number, low: number, high: number): number {
  const rounded = (correlation: number): number => {
    const value = f(correlation);
    return Math.abs(value) < 1e-13 ? 0 : value;
  };
  return findRoot(rounded, low, high - low, [low, high]) ?? low;
}

/** Where `f` is highest, by golden section. */
function peak(f: (x: number) => number, low: number, high: number): number {
  const golden = (Math.sqrt(5) - 1) / 2;
  let outer = low;
  let other = high;
  let inner = outer + golden * (other - outer);
  let best = f(inner);
  while (Math.abs(other - outer) > 1e-5) {
    const probe = other + golden * (outer - other);
    const value = f(probe);
    if (value > best) {
      other = inner;
      inner = probe;
      best = value;
    } else {
      outer = other;
      other = probe;
    }
  }
  return inner;
}

function unreachable(pool: TranchedPool, quote: TrancheQuote, nearest: Skew): UnavailableError {
  const { protection, riskyAnnuity, outstanding } = pool.legs(quote, nearest);
  const figure =
    quote.upfront === 0
      ? `a spread of ${((1e4 * protection) / riskyAnnuity).toFixed(2)}bp`
      : `an upfront of ${((100 * (protection - quote.spread * riskyAnnuity)) / outstanding).toFixed(3)}%`;
  return new UnavailableError(
    `No correlation gives this quote. The nearest is ${figure}, at ${nearest(quote.detachment).toFixed(4)}. Check the quote and the pool's spreads.`,
  );
}

/** Every flat correlation at which the quote is fair, lowest first. A mezzanine tranche often has two. */
export function compoundCorrelations(pool: TranchedPool, quote: TrancheQuote): number[] {
  // In the quote's own terms, so that where no correlation fits, the turn is the nearest that it gets.
  const gap = (correlation: number): number => {
    if (quote.upfront !== 0) return mispricing(pool, quote, () => correlation);
    const { protection, riskyAnnuity } = pool.legs(quote, () => correlation);
    return protection / Math.max(riskyAnnuity, 1e-12) - quote.spread;
  };
  const points = SCAN.map((correlation) => ({ correlation, value: gap(correlation) }));
  if (points.every(({ value }) => Math.abs(value - points[0].value) < 100 * TOLERANCE))
    throw new UnavailableError("This tranche's value does not depend on correlation, so its quote implies none.");

  // Two roots may hide between neighbouring points, on either side of a turn.
  const sign = Math.sign(points[0].value);
  if (points.every(({ value }) => sign * value > TOLERANCE)) {
    const i = points.reduce((best, { value }, j) => (sign * value < sign * points[best].value ? j : best), 0);
    const turn = peak((each) => -sign * gap(each), SCAN[Math.max(i - 1, 0)], SCAN[Math.min(i + 1, SCAN.length - 1)]);
    if (sign * gap(turn) > TOLERANCE) throw unreachable(pool, quote, () => turn);
    points.push({ correlation: turn, value: gap(turn) });
    points.sort((a, b) => a.correlation - b.correlation);
  }
  const signs = points.map(({ value }) => (Math.abs(value) <= TOLERANCE ? 0 : Math.sign(value)));
  return points.flatMap(({ correlation }, i) => {
    if (signs[i] === 0) return signs[i - 1] === 0 ? [] : [correlation];
    return signs[i] * signs[i + 1] < 0 ? [rootBetween(gap, correlation, points[i + 1].correlation)] : [];
  });
}

export interface BasePoint {
  readonly detachment: number;
  readonly correlation: number;
  /** The buyer's value at the quote, as a share of notional. */
  readonly residual: number;
  /** A point is not fitted if losses cannot pass its detachment. Its correlation then changes nothing, and is that of the point before. */
  readonly isFitted: boolean;
}

/** The correlations are found from the equity tranche up. Each tranche attaches where the one before it detaches. */
export function baseCorrelations(
  pool: TranchedPool,
  quotes: readonly (TrancheQuote & { readonly source: Source })[],
): BasePoint[] {
  const points: BasePoint[] = [];
  for (const quote of quotes) {
    const { detachment } = quote;
    const skewWith = (correlation: number): Skew => baseSkew([...points, { detachment, correlation }]);
    const gap = (correlation: number): number => mispricing(pool, quote, skewWith(correlation));
    const isFitted = pool.canExceed(detachment);
    const correlation = at(quote.source, () => {
      const before = points.at(-1)?.correlation;
      if (!isFitted && before !== undefined) return before;
      if (!isFitted)
        throw new UnavailableError(
          "its value does not depend on correlation. Start with a lower tranche that is still alive.",
        );
      // A higher correlation always moves losses out of the tranche from 0.
      const most = gap(0);
      const least = gap(1);
      if (most < -TOLERANCE || least > TOLERANCE) throw unreachable(pool, quote, skewWith(most < 0 ? 0 : 1));
      if (most <= TOLERANCE) return 0;
      return least >= -TOLERANCE ? 1 : rootBetween(gap, 0, 1);
    });
    points.push({ detachment, correlation, residual: gap(correlation), isFitted });
  }
  return points;
}
