/** The lattice on which a pool's loss is counted. */
import { greatest, sum } from "../../math/arrays";

/** The most units in the whole pool for an exact lattice, and the number aimed at when there is none. */
const MOST_EXACT = 4000;
const USUAL = 1000;
const LEAST_PER_NAME = 4;

export interface LossUnits {
  readonly unit: number;
  readonly isExact: boolean;
  /** A name loses `whole` units, or with the probability `extra` one more, which keeps its mean. */
  readonly whole: Int32Array;
  readonly extra: Float64Array;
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

/** The amounts are above zero. */
export function lossUnits(amounts: readonly number[]): LossUnits {
  const total = sum(amounts, (amount) => amount);
  const exact = commonUnit(amounts, total);
  const unit = exact ?? roundingUnit(amounts, total);
  const counts = amounts.map((amount) => amount / unit).map((count) => (isWhole(count) ? Math.round(count) : count));
  return {
    unit,
    isExact: exact !== undefined,
    whole: Int32Array.from(counts, Math.floor),
    extra: Float64Array.from(counts, (count) => count % 1),
  };
}
