/** Sobol's direction numbers, from the table of Joe and Kuo (2008). scripts/sobol.py writes sobol.json. */
import table from "./sobol.json";

export const SOBOL_DIMENSIONS = table.length;
/** Enough for a million points in one randomisation. */
const BITS = 21;

/** The direction numbers, with their bits reversed, as the kernel scrambles them. */
export function directionNumbers(dimension: number): number[] {
  const [polynomial, ...initial] = table[dimension];
  const degree = initial.length;
  const numbers = initial.slice(0, BITS);
  for (let k = degree; k < BITS; k++) {
    let next = degree === 0 ? 1 : numbers[k - degree];
    for (let j = 1; j <= degree; j++) if ((polynomial >> (degree - j)) & 1) next ^= numbers[k - j] << j;
    numbers.push(next);
  }
  return numbers.map((number, k) => {
    let reversed = 0;
    for (let bit = 0; bit <= k; bit++) reversed = (reversed << 1) | ((number >> bit) & 1);
    return reversed;
  });
}
