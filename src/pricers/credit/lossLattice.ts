/** The distribution of the loss on independent names, in whole units. They are added one at a time (Andersen, Sidenius and Basu, 2003). */
import { greatest, sum } from "../../math/arrays";

/** The most units in the whole pool for an exact lattice, and the number aimed at when there is none. */
const MOST_EXACT = 4000;
const USUAL = 2500;
const LEAST_PER_NAME = 4;

/** The loss L against a level K. */
export interface Capped {
  /** E[min(L, K)]. */
  mean: number;
  /** P(L < K). */
  under: number;
}

const isWhole = (count: number): boolean => Math.abs(count - Math.round(count)) <= 1e-12 * count;

/** The greatest unit of which every amount is a multiple, unless it is too small to work with. */
function commonUnit(amounts: readonly number[], total: number): number | undefined {
  const least = -greatest(amounts, (amount) => -amount);
  for (let parts = 1; (total * parts) / least <= MOST_EXACT + 0.5; parts++)
    if (amounts.every((amount) => isWhole((amount * parts) / least))) return least / parts;
  return undefined;
}

/** A fraction of the middle amount, so that when one name of a uniform pool is moved the others stay on the lattice. */
function roundingUnit(amounts: readonly number[], total: number): number {
  const target = Math.max(USUAL, LEAST_PER_NAME * amounts.length);
  const middle = [...amounts].sort((a, b) => a - b)[amounts.length >> 1];
  const parts = Math.round((target * middle) / total);
  return parts > 0 ? middle / parts : total / target;
}

export class LossLattice {
  private readonly unit: number;
  private readonly isExact: boolean;
  /** A name loses `whole` units, or with the probability `extra` one more, which keeps its mean. */
  private readonly whole: Int32Array;
  private readonly extra: Float64Array;
  private readonly masses: Float64Array;
  /** The ends of the masses that are kept. */
  private low = 0;
  private high = 0;
  /** What was dropped just above them. Starting as an integer would make V8 change the class's layout, and run ten times slower. */
  private dropped = NaN;

  /** The amounts are above zero. */
  constructor(amounts: readonly number[]) {
    const total = sum(amounts, (amount) => amount);
    const exact = commonUnit(amounts, total);
    const unit = exact ?? roundingUnit(amounts, total);
    const counts = amounts.map((amount) => amount / unit).map((count) => (isWhole(count) ? Math.round(count) : count));
    this.unit = unit;
    this.isExact = exact !== undefined;
    this.whole = Int32Array.from(counts, Math.floor);
    this.extra = Float64Array.from(counts, (count) => count % 1);
    this.masses = new Float64Array(Math.ceil(total / unit) + amounts.length + 1);
  }

  /** Builds the distribution from each name's probability of default, and only up to the loss `reach`. Masses under `floor` are dropped from the ends. */
  build(probabilities: Float64Array, reach: number, floor: number): void {
    const { whole, extra, masses } = this;
    const last = Math.min(reach / this.unit + 0.5, masses.length - 1) | 0;
    masses.fill(0, 0, last + 1);
    let i = this.startBinomial(probabilities, last);
    let low = 0;
    let high = Math.min(i * whole[0], last) | 0;
    let dropped = 0;
    for (; i < whole.length && low <= high; i++) {
      const size = whole[i];
      const p = probabilities[i];
      // The name loses nothing, `size` units, or `beyond` units, with these probabilities.
      let stay = 1 - p;
      let further = p * extra[i];
      let move = p - further;
      let beyond = size + 1;
      if (extra[i] === 0 && i + 1 < whole.length && whole[i + 1] === size && extra[i + 1] === 0) {
        // Two names of one size take one pass.
        const next = probabilities[++i];
        move = p * (1 - next) + stay * next;
        further = p * next;
        stay *= 1 - next;
        beyond = 2 * size;
      }
      high = Math.min(high + beyond, last);
      let k = high;
      for (; k >= low + beyond; k--)
        masses[k] = stay * masses[k] + move * masses[k - size] + further * masses[k - beyond];
      for (; k >= low + size; k--) masses[k] = stay * masses[k] + move * masses[k - size];
      for (; k >= low; k--) masses[k] *= stay;
      for (; high > low && masses[high] < floor; high--) {
        dropped += masses[high];
        masses[high] = 0;
      }
      for (; low <= high && masses[low] < floor; low++) masses[low] = 0;
    }
    this.low = low;
    this.high = high;
    this.dropped = dropped;
  }

  /** The first names, as far as they are alike, follow the binomial law. Returns how many they are. */
  private startBinomial(probabilities: Float64Array, last: number): number {
    const { whole, extra, masses } = this;
    const p = probabilities[0];
    let count = 0;
    while (count < whole.length && probabilities[count] === p && whole[count] === whole[0] && extra[count] === 0)
      count++;
    let mass = count > 2 ? (1 - p) ** count : 0;
    masses[0] = 1;
    if (mass < 1e-250) return 0;
    for (let n = 0; n <= count && n * whole[0] <= last; n++) {
      masses[n * whole[0]] = mass;
      mass *= ((count - n) * p) / ((n + 1) * (1 - p));
    }
    return count;
  }

  /** The capped loss, for a level within the reach of the latest build. */
  capped(level: number): Capped {
    const { masses, unit, isExact, high } = this;
    const units = level / unit;
    let shortfall = this.dropped * Math.max(units - high, 0);
    let under = 0;
    for (let k = this.low; k <= high && k < units + 0.5; k++) {
      shortfall += masses[k] * Math.max(units - k, 0);
      // A rounded loss stands for those within half a unit of it.
      under += masses[k] * (isExact ? Number(k < units - 1e-9) : Math.min(units - k + 0.5, 1));
    }
    return { mean: level - unit * shortfall, under };
  }
}
