/** A convertible's value at one time, on nodes of parity that drift with the share's forward, so that only diffusion is left. */
import { lastAtOrBefore } from "../../math/arrays";

/** A level of parity at which the bond is called, and what it is worth there. */
export interface CallBarrier {
  readonly parity: number;
  readonly value: number;
  readonly cash: number;
  /** Whether the bond may still be held above it. Otherwise it is called there too. */
  readonly isOpen: boolean;
}

export class Slice {
  readonly value: Float64Array;
  /** The part of the value that the issuer's spread is charged on. */
  readonly cash: Float64Array;
  /** Parity at a node is its level times this. */
  growth = 1;
  /** What a right that is being weighed would add to the value. */
  readonly gain: Float64Array;
  private readonly below: Float64Array;
  private readonly above: Float64Array;
  private readonly ratio: Float64Array;

  constructor(readonly levels: Float64Array) {
    const zeros = (): Float64Array => new Float64Array(levels.length);
    this.value = zeros();
    this.cash = zeros();
    this.gain = zeros();
    this.below = zeros();
    this.above = zeros();
    this.ratio = zeros();
    // The weights of y^2 V'' / 2, which is 0 at the two ends, where the value is linear.
    for (let j = 1; j < levels.length - 1; j++) {
      const scale = levels[j] ** 2 / (levels[j + 1] - levels[j - 1]);
      this.below[j] = scale / (levels[j] - levels[j - 1]);
      this.above[j] = scale / (levels[j + 1] - levels[j]);
    }
  }

  /** The highest node that is clearly under a level of parity, or -1. */
  lastUnder(parity: number): number {
    return lastAtOrBefore(this.levels, (parity / this.growth) * (1 - 1e-7));
  }

  /**
   * One implicit Euler step back, over which the logarithm of the share has this variance. A barrier takes the place
   * of the node above it (Shortley and Weller, 1938), so that it need not fall on one. Nodes above it are left alone,
   * unless they are to move `onBothSides`.
   */
  diffuse(variance: number, barrier?: CallBarrier, onBothSides = false): void {
    const { levels, value, cash, below, above, ratio } = this;
    const top = barrier ? this.lastUnder(barrier.parity) : levels.length - 1;
    const last = onBothSides ? levels.length - 1 : top;
    for (let j = 1; j <= last; j++) {
      let down = variance * below[j];
      let up = variance * above[j];
      let back = down;
      let onward = up;
      if (j === top && barrier && j < levels.length - 1) {
        const edge = barrier.parity / this.growth;
        const scale = (variance * levels[j] ** 2) / (edge - levels[j - 1]);
        down = scale / (levels[j] - levels[j - 1]);
        back = down;
        up = scale / (edge - levels[j]);
        value[j] += up * barrier.value;
        cash[j] += up * barrier.cash;
        onward = 0;
      } else if (j === top + 1 && barrier && j < levels.length - 1) {
        const edge = Math.min(barrier.parity / this.growth, levels[j] * (1 - 1e-7));
        const scale = (variance * levels[j] ** 2) / (levels[j + 1] - edge);
        down = scale / (levels[j] - edge);
        up = scale / (levels[j + 1] - levels[j]);
        onward = up;
        value[j] += down * barrier.value;
        cash[j] += down * barrier.cash;
        back = 0;
      }
      const pivot = 1 / (1 + down + up - back * ratio[j - 1]);
      ratio[j] = onward * pivot;
      value[j] = (value[j] + back * value[j - 1]) * pivot;
      cash[j] = (cash[j] + back * cash[j - 1]) * pivot;
    }
    for (let j = last - 1; j > 0; j--) {
      value[j] += ratio[j] * value[j + 1];
      cash[j] += ratio[j] * cash[j + 1];
    }
  }

  /** The share of a node's cell that is above a level of parity. */
  shareAbove(parity: number, node: number): number {
    const { levels } = this;
    const low = levels[Math.max(node - 1, 0)];
    const high = levels[Math.min(node + 1, levels.length - 1)];
    return Math.min(Math.max((levels[node] + high - (2 * parity) / this.growth) / (high - low), 0), 1);
  }

  /** Averages over its cell the kink that a barrier leaves when it is lifted, so that its place between nodes does not show. */
  roundOff(barrier: CallBarrier): void {
    const { levels, value, growth } = this;
    const j = this.lastUnder(barrier.parity);
    if (j < 1 || j > levels.length - 3) return;
    const slopeUnder = (barrier.value - value[j - 1]) / (barrier.parity - levels[j - 1] * growth);
    const slopeOver = (value[j + 2] - barrier.value) / (levels[j + 2] * growth - barrier.parity);
    const gap = (levels[j + 1] - levels[j]) * growth;
    const offset = (barrier.parity - levels[j] * growth) / gap - 0.5;
    value[offset < 0 ? j : j + 1] += ((slopeOver - slopeUnder) * gap * offset ** 2) / 2;
  }

  /**
   * Uses a right wherever `gain` is positive: the value moves by `sign` times the gain, and the cash part becomes
   * `cashAfter`. That part jumps where the right starts to be used, so a node there takes the share of its cell that
   * is beyond the point, and prices move continuously with the market. With `averaged` the value's kink is treated
   * alike, which suits a right on one date. `reach` is the share of a node's cell in which the right exists.
   */
  exercise(
    sign: 1 | -1,
    cashAfter: (node: number) => number,
    averaged: boolean,
    reach?: (node: number) => number,
  ): void {
    const { value, cash, gain } = this;
    const last = gain.length - 1;
    for (let j = 0; j <= last; j++) {
      const own = gain[j];
      const left = (own + gain[j > 0 ? j - 1 : j]) / 2;
      const right = (own + gain[j < last ? j + 1 : j]) / 2;
      if (own <= 0 && left <= 0 && right <= 0) continue;
      let share = 1;
      let added = Math.max(own, 0);
      if (own <= 0 || left <= 0 || right <= 0) {
        const onLeft = positiveShare(own, left);
        const onRight = positiveShare(own, right);
        share = (onLeft + onRight) / 2;
        if (averaged) {
          const area = onLeft * (added + Math.max(left, 0)) + onRight * (added + Math.max(right, 0));
          added = (area - share * (left + right - 2 * own)) / 4;
        }
      }
      const weight = reach ? reach(j) : 1;
      value[j] += sign * weight * added;
      cash[j] += weight * share * (cashAfter(j) - cash[j]);
    }
  }
}

/** The share of the straight line between two values that is above zero. */
function positiveShare(from: number, to: number): number {
  if (from > 0 === to > 0) return from > 0 ? 1 : 0;
  return Math.max(from, to) / Math.abs(from - to);
}
