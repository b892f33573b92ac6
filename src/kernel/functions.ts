import { add, get, larger, lowBitsAsExponent, mul, over, size, smaller, splatAt, sub, whereAbove, Lane } from "./lanes";

/** Constants are read from memory, because engines rebuild a vector literal at each use. */
export function constant(table: usize, position: i32): Lane {
  return splatAt(table + 8 * position);
}

/** Adding the second rounds to a whole number, and leaves it in the lowest bits with the exponent's bias. */
const EXP_SCALES = memory.data<f64>([1.4426950408889634, 6755399441056767, 0.6931471805599453, -700, 700]);
// prettier-ignore
const EXP_SERIES = memory.data<f64>([
  1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
]);

function line(x: Lane, table: usize, position: i32): Lane {
  return add(constant(table, position), mul(x, constant(table, position + 1)));
}

/** 2^k times the series of the remainder, in pairs of terms so that they do not wait for each other. Good to 3e-13. */
export function exponential(argument: Lane): Lane {
  const x = smaller(larger(argument, constant(EXP_SCALES, 3)), constant(EXP_SCALES, 4));
  const rounded = add(mul(x, constant(EXP_SCALES, 0)), constant(EXP_SCALES, 1));
  const r = sub(x, mul(sub(rounded, constant(EXP_SCALES, 1)), constant(EXP_SCALES, 2)));
  const r2 = mul(r, r);
  const r4 = mul(r2, r2);
  const low = add(line(r, EXP_SERIES, 0), mul(r2, line(r, EXP_SERIES, 2)));
  const high = add(add(line(r, EXP_SERIES, 4), mul(r2, line(r, EXP_SERIES, 6))), mul(r4, line(r, EXP_SERIES, 8)));
  return mul(add(constant(EXP_SERIES, 0), mul(r, add(low, mul(r4, high)))), lowBitsAsExponent(rounded));
}

/** The value of a polynomial with six coefficients, from the lowest power up. */
export function quintic(x: Lane, table: usize): Lane {
  const x2 = mul(x, x);
  return add(line(x, table, 0), mul(x2, add(line(x, table, 2), mul(x2, line(x, table, 4)))));
}

function septic(x: Lane, table: usize): Lane {
  return add(line(x, table, 0), mul(mul(x, x), quintic(x, table + 16)));
}

/** The coefficients of Hart's rational approximation to the normal tail (Computer Approximations, 1968). */
// prettier-ignore
const TAIL_ABOVE = memory.data<f64>([
  220.206867912376, 221.213596169931, 112.079291497871, 33.912866078383, 6.37396220353165, 0.700383064443688, 0.0352624965998911, 0,
]);
// prettier-ignore
const TAIL_BELOW = memory.data<f64>([
  440.413735824752, 793.826512519948, 637.333633378831, 296.564248779674, 86.7807322029461, 16.064177579207, 1.75566716318264, 0.0883883476483184,
]);
const BELL = memory.data<f64>([-0.5, 0, 1, 37]);

/** exp(-x^2 / 2). */
export function bell(x: Lane): Lane {
  return exponential(mul(mul(x, x), constant(BELL, 0)));
}

/** The normal distribution function, given bell(x). */
export function probability(x: Lane, bellOfX: Lane): Lane {
  const distance = smaller(size(x), constant(BELL, 3));
  const tail = mul(bellOfX, over(septic(distance, TAIL_ABOVE), septic(distance, TAIL_BELOW)));
  return add(tail, whereAbove(x, constant(BELL, 1), sub(constant(BELL, 2), add(tail, tail))));
}

/** The eighth root of the mean excess of a standard normal over x, by least squares up to 6. The excess is good to 3e-6. */
// prettier-ignore
const EXCESS_ROOT = memory.data<f64>([
  0.8914851738701103, -0.13968377852102243, -0.020745789222321426, 0.0008495816831259984, 0.001204589861205861, -0.00013280081780677602, 6,
]);

/** The mean excess of a standard normal over x, which is not negative. */
export function meanExcess(x: Lane): Lane {
  const root = quintic(smaller(x, constant(EXCESS_ROOT, 6)), EXCESS_ROOT);
  const square = mul(root, root);
  const fourth = mul(square, square);
  return mul(fourth, fourth);
}

/** The row's entry plus `amount`. */
export function plus(address: usize, amount: Lane): Lane {
  return add(get(address), amount);
}
