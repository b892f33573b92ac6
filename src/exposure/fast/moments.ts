/** The arithmetic of a collapse's moments, each over its factorial. It is on plain numbers, with derivatives worked out by hand. */
import { zeros } from "../../math/arrays";
import { tapeOf, valueOf, type Real } from "../../math/real";

export const FACTORIALS = [1];
while (FACTORIALS.length < 170) FACTORIALS.push(FACTORIALS[FACTORIALS.length - 1] * FACTORIALS.length);
const RECIPROCALS = FACTORIALS.map((factorial) => 1 / factorial);

function plain(values: readonly Real[]): number[] {
  const numbers = zeros(values.length);
  for (let n = 0; n < values.length; n++) numbers[n] = valueOf(values[n]);
  return numbers;
}

/** The moments when every slope s becomes decay s + shift: a convolution with the series of exp(shift). */
export function rolledBack(moments: readonly Real[], decay: Real, shift: Real): Real[] {
  const count = moments.length;
  const decayed = plain(moments);
  const shifts = zeros(count);
  const rolled = zeros(count);
  for (let n = 0, power = 1; n < count; n++, power *= valueOf(decay)) {
    decayed[n] *= power;
    shifts[n] = n === 0 ? 1 : (shifts[n - 1] * valueOf(shift)) / n;
    let total = 0;
    for (let k = 0; k <= n; k++) total += decayed[k] * shifts[n - k];
    rolled[n] = total;
  }
  const tape = tapeOf(moments) ?? tapeOf([decay]);
  if (!tape) return rolled;
  return tape.step(rolled, (adjoints) => {
    let onDecay = 0;
    let onShift = 0;
    for (let k = 0, power = 1; k < count; k++, power *= valueOf(decay)) {
      let onDecayed = 0;
      for (let n = k; n < count; n++) onDecayed += adjoints[n] * shifts[n - k];
      tape.seed(moments[k], onDecayed * power);
      onDecay += onDecayed * k * decayed[k];
      if (k > 0) onShift += adjoints[k] * rolled[k - 1];
    }
    tape.seed(decay, onDecay / valueOf(decay));
    tape.seed(shift, onShift);
  });
}

/** The coefficients in x of the sum of each moment times its Hermite polynomial, for an x of this mean and variance. */
export function coefficientsOf(scaled: readonly Real[], centre: Real, variance: Real): Real[] {
  const count = scaled.length;
  const moments = plain(scaled);
  // The first terms of the series in s of exp(-s centre - s^2 variance / 2).
  const basis = zeros(count);
  basis[0] = 1;
  basis[1] = -valueOf(centre);
  for (let k = 2; k < count; k++) basis[k] = -(valueOf(centre) * basis[k - 1] + valueOf(variance) * basis[k - 2]) / k;
  for (let n = 0; n < count; n++) moments[n] *= FACTORIALS[n];
  const coefficients = zeros(count);
  for (let j = 0; j < count; j++) {
    let total = 0;
    for (let n = j; n < count; n++) total += moments[n] * basis[n - j];
    coefficients[j] = total / FACTORIALS[j];
  }
  const tape = tapeOf(scaled) ?? tapeOf([centre, variance]);
  if (!tape) return coefficients;
  return tape.step(coefficients, (adjoints) => {
    let onCentre = 0;
    let onVariance = 0;
    for (let n = 0; n < count; n++) {
      let onMoment = 0;
      for (let j = 0; j <= n; j++) onMoment += (adjoints[j] * basis[n - j]) / FACTORIALS[j];
      tape.seed(scaled[n], onMoment * FACTORIALS[n]);
      if (n > 0) onCentre -= adjoints[n - 1] * n * coefficients[n];
      if (n > 1) onVariance -= (adjoints[n - 2] * n * (n - 1) * coefficients[n]) / 2;
    }
    tape.seed(centre, onCentre);
    tape.seed(variance, onVariance);
  });
}

/** Some moments, and for each n the sum of weight times slope^n / n! added to them. At most `orders` of them take anything. */
export function withClaims(
  moments: readonly Real[],
  weights: readonly Real[],
  slopes: readonly Real[],
  orders = moments.length,
): Real[] {
  const sums = plain(moments);
  for (let c = 0; c < weights.length; c++) {
    const slope = valueOf(slopes[c]);
    for (let n = 0, term = valueOf(weights[c]); n < orders; n++, term *= slope) sums[n] += term * RECIPROCALS[n];
  }
  const tape = tapeOf(weights) ?? tapeOf(slopes) ?? tapeOf(moments);
  if (!tape) return sums;
  return tape.step(sums, (adjoints) => {
    for (let n = 0; n < moments.length; n++) tape.seed(moments[n], adjoints[n]);
    for (let c = 0; c < weights.length; c++) {
      // Horner's rule, for the polynomial of the adjoints and for its derivative.
      const slope = valueOf(slopes[c]);
      let level = 0;
      let gradient = 0;
      for (let n = orders - 1; n >= 0; n--) {
        gradient = gradient * slope + level;
        level = level * slope + adjoints[n] * RECIPROCALS[n];
      }
      tape.seed(weights[c], level);
      tape.seed(slopes[c], gradient * valueOf(weights[c]));
    }
  });
}
