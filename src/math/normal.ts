import erfc from "@stdlib/math-base-special-erfc";
import erfcx from "@stdlib/math-base-special-erfcx";

export function normalPdf(x: number): number {
  return Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);
}

/** Keeps its relative accuracy in the lower tail. */
export function normalCdf(x: number): number {
  return 0.5 * erfc(-x * Math.SQRT1_2);
}

/** Mills ratio, (1 - cdf(x)) / pdf(x), which stays accurate where both underflow. */
export function millsRatio(x: number): number {
  return Math.sqrt(Math.PI / 2) * erfcx(x * Math.SQRT1_2);
}

/** The inverse of the normal distribution function. */
export function normalQuantile(probability: number): number {
  if (probability > 0.5) return -normalQuantile(1 - probability);
  // Newton's method on the logarithm, which is concave, converges from the left without overshooting.
  let x = -Math.sqrt(-2 * Math.log(probability));
  for (let step = 1; Math.abs(step) > 1e-14; x -= step) step = Math.log(normalCdf(x) / probability) * millsRatio(-x);
  return x;
}
