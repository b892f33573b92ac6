type RealFunction = (x: number) => number;

const MAX_ITERATIONS = 200;

/**
 * A root of `f` inside `limits`, searched for outwards from `guess` in doubling steps.
 * Undefined if `f` does not change sign there: the caller knows what that means to the user.
 */
export function findRoot(
  f: RealFunction,
  guess: number,
  step: number,
  [lowest, highest]: readonly [number, number],
): number | undefined {
  const centre = Math.min(Math.max(guess, lowest), highest);
  const atCentre = f(centre);
  if (atCentre === 0) return centre;
  for (let width = step; ; width *= 2) {
    const ends = [Math.min(centre + width, highest), Math.max(centre - width, lowest)];
    for (const end of ends) {
      const atEnd = f(end);
      if (Math.sign(atEnd) * Math.sign(atCentre) <= 0) return narrow(f, centre, atCentre, end, atEnd);
    }
    if (!(ends[0] < highest || ends[1] > lowest)) return undefined;
  }
}

const SECANT_STEPS = 12;

/**
 * A root of a function that is nearly straight, by the secant method from `guess` and a `step` beside it, in half the
 * evaluations of `findRoot`. It stops after a move below `tolerance`, which leaves an error far below that.
 * Undefined if it leaves `limits` or does not settle, which says nothing of whether there is a root.
 */
export function secantRoot(
  f: RealFunction,
  guess: number,
  step: number,
  [lowest, highest]: readonly [number, number],
  tolerance: number,
): number | undefined {
  let before = guess;
  let atBefore = f(before);
  let x = guess + step;
  for (let i = 0; i < SECANT_STEPS; i++) {
    const atX = f(x);
    const move = atX === 0 ? 0 : (atX * (x - before)) / (atBefore - atX);
    before = x;
    atBefore = atX;
    x += move;
    if (!(x >= lowest && x <= highest)) return undefined;
    if (Math.abs(move) < tolerance) return x;
  }
  return undefined;
}

/**
 * Narrows a bracket to machine precision by Chandrupatla's method (1997): inverse quadratic interpolation
 * where the last three points allow it, bisection otherwise. `a` is the newest point, and `b` is across the root from it.
 */
function narrow(f: RealFunction, a: number, fa: number, b: number, fb: number): number | undefined {
  let fraction = 0.5;
  for (let i = 0; i < MAX_ITERATIONS; i++) {
    const x = a + fraction * (b - a);
    const fx = f(x);
    if (Number.isNaN(fx)) return undefined;
    let c = a;
    let fc = fa;
    if (Math.sign(fx) !== Math.sign(fa)) {
      c = b;
      fc = fb;
      b = a;
      fb = fa;
    }
    a = x;
    fa = fx;

    const best = Math.abs(fa) < Math.abs(fb) ? a : b;
    const margin = (2 * Number.EPSILON * Math.abs(best) + 1e-18) / Math.abs(b - c);
    if (fa === 0 || fb === 0 || margin > 0.5) return best;

    const xi = (a - b) / (c - b);
    const phi = (fa - fb) / (fc - fb);
    const smooth = phi * phi < xi && (1 - phi) ** 2 < 1 - xi;
    fraction = smooth
      ? (fa / (fb - fa)) * (fc / (fb - fc)) + ((c - a) / (b - a)) * (fa / (fc - fa)) * (fb / (fc - fb))
      : 0.5;
    fraction = Math.min(Math.max(fraction, margin), 1 - margin);
  }
  return undefined;
}

/** A root that may be of any positive size is searched for in logarithms, between these. */
export const LOG_RANGE = [-700, 700] as const;

/** The sum of each weight times exp(-scale x its rate), and how fast that falls with the scale: what a step of Newton's method needs. */
export function decayedTotal(
  weights: Float64Array,
  rates: Float64Array,
  scale: number,
): { total: number; slope: number } {
  let total = 0;
  let slope = 0;
  for (let i = 0; i < rates.length; i++) {
    const decayed = scale === 0 ? weights[i] : weights[i] * Math.exp(-scale * rates[i]);
    total += decayed;
    slope += decayed * rates[i];
  }
  return { total, slope };
}
