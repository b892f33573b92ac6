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
    if (Math.sign(fx) !== Math.sign(fa)) [c, fc, b, fb] = [b, fb, a, fa];
    [a, fa] = [x, fx];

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

/** Where `f` is least on an interval: a scan picks the valley, and golden sections descend it. */
export function minimise(f: RealFunction, from: number, to: number, tolerance: number): number {
  const steps = 10;
  const width = (to - from) / steps;
  const scan = Array.from({ length: steps + 1 }, (_, i) => f(from + i * width));
  const valley = from + scan.indexOf(Math.min(...scan)) * width;

  const golden = (Math.sqrt(5) - 1) / 2;
  let low = Math.max(from, valley - width);
  let high = Math.min(to, valley + width);
  let left = high - golden * (high - low);
  let right = low + golden * (high - low);
  let [atLeft, atRight] = [f(left), f(right)];
  while (high - low > tolerance) {
    if (atLeft < atRight) {
      [high, right, atRight] = [right, left, atLeft];
      left = high - golden * (high - low);
      atLeft = f(left);
    } else {
      [low, left, atLeft] = [left, right, atRight];
      right = low + golden * (high - low);
      atRight = f(right);
    }
  }
  return (low + high) / 2;
}
