/** The normal distribution function from a table, for loops that call it millions of times. */
import { normalCdf, normalPdf } from "./normal";

const EDGE = 8.5;
const PER_UNIT = 128;

/** For each interval, the four coefficients of the cubic that has the right values and slopes at its ends. */
function cubics(): Float64Array {
  const table = new Float64Array(8 * EDGE * PER_UNIT + 4);
  for (let i = 0; i < table.length / 4; i++) {
    const from = i / PER_UNIT - EDGE;
    const to = (i + 1) / PER_UNIT - EDGE;
    const rise = normalCdf(to) - normalCdf(from);
    const first = normalPdf(from) / PER_UNIT;
    const last = normalPdf(to) / PER_UNIT;
    table.set([normalCdf(from), first, 3 * rise - 2 * first - last, first + last - 2 * rise], 4 * i);
  }
  return table;
}

let table: Float64Array | undefined;

/** The normal distribution function, within 6e-12, and with a continuous slope. Beyond 8.5 deviations it is exactly 0 or 1. */
export function quickNormalCdf(x: number): number {
  if (x <= -EDGE) return 0;
  if (x >= EDGE) return 1;
  table ??= cubics();
  const cubic = table;
  const place = (x + EDGE) * PER_UNIT;
  const i = place | 0;
  const u = place - i;
  return cubic[4 * i] + u * (cubic[4 * i + 1] + u * (cubic[4 * i + 2] + u * cubic[4 * i + 3]));
}
