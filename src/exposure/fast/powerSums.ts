import { tapeOf, valueOf, type Real } from "../../math/real";

/** For each n below `count`, the sum of weight times slope^n. */
export function powerSums(weights: readonly Real[], slopes: readonly Real[], count: number): Real[] {
  const sums = new Float64Array(count);
  for (let c = 0; c < weights.length; c++) {
    const slope = valueOf(slopes[c]);
    for (let n = 0, term = valueOf(weights[c]); n < count; n++, term *= slope) sums[n] += term;
  }
  const tape = tapeOf(weights) ?? tapeOf(slopes);
  if (!tape) return Array.from(sums);
  return tape.step(sums, (adjoints) => {
    for (let c = 0; c < weights.length; c++) {
      // Horner's rule, for the polynomial of the adjoints and for its derivative.
      const slope = valueOf(slopes[c]);
      let level = 0;
      let gradient = 0;
      for (let n = count - 1; n >= 0; n--) {
        gradient = gradient * slope + level;
        level = level * slope + adjoints[n];
      }
      tape.seed(weights[c], level);
      tape.seed(slopes[c], gradient * valueOf(weights[c]));
    }
  });
}
