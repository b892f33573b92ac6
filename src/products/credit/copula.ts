/**
 * A pool's loss under the one-factor Gaussian copula: a name has defaulted if sqrt(rho) Z + sqrt(1 - rho) e is below
 * its threshold. Given Z the names are independent, and are added one at a time (Andersen, Sidenius and Basu, 2003).
 */
import { greatest, sum } from "../../math/arrays";
import { normalPdf, normalQuantile } from "../../math/normal";
import { quickNormalCdf } from "../../math/tabulatedNormal";
import { lossUnits, type LossUnits } from "./lossUnits";

/** The factor is integrated over this many deviations each way. */
const REACH = 7.5;
/** A probability that is left out. */
const NEGLIGIBLE = 1e-14;
/** Above this the integrand is nearly a step, and results are interpolated to those of perfect correlation. */
const HIGHEST_CORRELATION = 0.9999;

/** The names' probabilities of default by one date, and their normal quantiles. */
export interface Horizon {
  readonly probabilities: readonly number[];
  readonly thresholds: readonly number[];
}

/** It is finite even for a name that is certain to default or to survive. */
export function thresholdOf(probability: number): number {
  return probability < 1e-100 ? -22 : probability >= 1 ? 22 : normalQuantile(probability);
}

export function horizonOf(probabilities: readonly number[]): Horizon {
  const thresholds: number[] = [];
  probabilities.forEach((p, j) => thresholds.push(p === probabilities[j - 1] ? thresholds[j - 1] : thresholdOf(p)));
  return { probabilities, thresholds };
}

/** The loss L against a level K. */
export interface Capped {
  /** E[min(L, K)]. */
  mean: number;
  /** P(L < K). */
  under: number;
}

/** The sum of the amounts of the names that default. An amount may be a name's loss, or what it recovers. */
export class PoolLoss {
  private readonly total: number;
  private readonly largest: number;
  /** The names with an amount. */
  private readonly counted: readonly number[];
  private readonly conditional: Float64Array;
  private lattice?: LossUnits & { readonly masses: Float64Array };

  constructor(private readonly amounts: readonly number[]) {
    this.total = sum(amounts, (amount) => amount);
    this.largest = greatest(amounts, (amount) => amount);
    this.counted = amounts.flatMap((amount, j) => (amount > 0 ? [j] : []));
    this.conditional = new Float64Array(amounts.length);
  }

  /** For each level. Those that the loss cannot be on both sides of need no distribution, and are exact. */
  capped(horizon: Horizon, correlation: number, levels: readonly number[]): Capped[] {
    const open = levels.filter((level) => level > 1e-13 && level <= this.total + 1e-13);
    const results = open.length > 0 ? this.integrated(horizon, correlation, open) : [];
    const mean = sum(this.counted, (j) => this.amounts[j] * horizon.probabilities[j]);
    return levels.map(
      (level) => results[open.indexOf(level)] ?? (level > 1e-13 ? { mean, under: 1 } : { mean: level, under: 0 }),
    );
  }

  private integrated(horizon: Horizon, correlation: number, levels: readonly number[]): Capped[] {
    if (correlation <= HIGHEST_CORRELATION) return this.overFactor(horizon, correlation, levels);
    const share = Math.sqrt((1 - correlation) / (1 - HIGHEST_CORRELATION));
    const perfect = levels.map((level) => this.comonotonic(horizon, level));
    if (share === 0) return perfect;
    return this.overFactor(horizon, HIGHEST_CORRELATION, levels).map(({ mean, under }, i) => ({
      mean: share * mean + (1 - share) * perfect[i].mean,
      under: share * under + (1 - share) * perfect[i].under,
    }));
  }

  /** Under perfect correlation the names default in the order of their probabilities. */
  private comonotonic({ probabilities }: Horizon, level: number): Capped {
    let [loss, mean] = [0, 0];
    for (const j of [...this.counted].sort((a, b) => probabilities[b] - probabilities[a])) {
      mean += probabilities[j] * Math.min(this.amounts[j], level - loss);
      loss += this.amounts[j];
      if (loss >= level - 1e-13) return { mean, under: 1 - probabilities[j] };
    }
    return { mean, under: 1 };
  }

  /**
   * The trapezoid rule, which converges geometrically once its step is below the width in Z over which the conditional
   * loss moves by its own deviation. That is at least 1.25 sqrt((1 - rho) / (rho n)).
   */
  private overFactor({ thresholds }: Horizon, correlation: number, levels: readonly number[]): Capped[] {
    const { amounts, counted, conditional, largest } = this;
    const [loading, own] = [Math.sqrt(correlation), Math.sqrt(1 - correlation)];
    const step = 1 / Math.hypot(1.4, (loading * Math.sqrt(counted.length + 2)) / (1.25 * own));
    const nodes = correlation === 0 ? 0 : Math.ceil(REACH / step);
    const [highest, lowest] = [greatest(counted, (j) => thresholds[j]), -greatest(counted, (j) => -thresholds[j])];
    const results = levels.map(() => ({ mean: 0, under: 0 }));
    for (let node = -nodes; node <= nodes; node++) {
      const shift = loading * node * step;
      const weight = nodes === 0 ? 1 : step * normalPdf(node * step);
      let mean = lowest - shift > 8.5 * own ? this.total : 0;
      let variance = 0;
      const isUncertain = mean === 0 && highest - shift > -8.5 * own;
      for (let i = 0; isUncertain && i < counted.length; i++) {
        const j = counted[i];
        const p = quickNormalCdf((thresholds[j] - shift) / own);
        conditional[j] = p;
        mean += amounts[j] * p;
        variance += amounts[j] * amounts[j] * p * (1 - p);
      }
      // Bernstein's inequality tells the levels that the loss is all but sure to be on one side of.
      let reach = 0;
      for (const level of isUncertain ? levels : []) {
        const gap = Math.abs(level - mean);
        const chance = gap === 0 ? 1 : Math.exp((-gap * gap) / (2 * variance + (2 * largest * gap) / 3));
        if (weight * chance > NEGLIGIBLE) reach = Math.max(reach, level);
      }
      const distribution = reach > 0 ? this.distribution(reach, NEGLIGIBLE / weight / counted.length) : undefined;
      levels.forEach((level, i) => {
        const given =
          distribution && level <= reach
            ? distribution(level)
            : { mean: Math.min(mean, level), under: mean < level - 1e-13 ? 1 : 0 };
        results[i].mean += weight * given.mean;
        results[i].under += weight * given.under;
      });
    }
    return results;
  }

  /** Given the factor, and only up to `reach`. Masses under `floor` are dropped from the two ends. */
  private distribution(reach: number, floor: number): (level: number) => Capped {
    const { counted, conditional } = this;
    const { unit, isExact, whole, extra, masses } = (this.lattice ??= this.buildLattice());
    const last = Math.min(Math.floor(reach / unit + 0.5), masses.length - 1);
    masses.fill(0, 0, last + 1);
    masses[0] = 1;
    let [low, high, dropped] = [0, 0, 0];
    for (let i = 0; i < counted.length && low <= high; i++) {
      const p = conditional[counted[i]];
      const [size, further] = [whole[i], p * extra[i]];
      const [stay, move] = [1 - p, p - further];
      const top = Math.min(high + size + (further > 0 ? 1 : 0), last);
      let k = top;
      if (further > 0)
        for (; k > low + size; k--)
          masses[k] = stay * masses[k] + move * masses[k - size] + further * masses[k - size - 1];
      for (; k >= low + size; k--) masses[k] = stay * masses[k] + move * masses[k - size];
      for (; k >= low; k--) masses[k] *= stay;
      for (high = top; high > low && masses[high] < floor; high--) {
        dropped += masses[high];
        masses[high] = 0;
      }
      for (; low <= high && masses[low] < floor; low++) masses[low] = 0;
    }
    return (level) => {
      let [shortfall, under] = [0, 0];
      const units = level / unit;
      for (let k = low; k <= high; k++) {
        shortfall += masses[k] * Math.max(units - k, 0);
        // A rounded loss stands for those within half a unit of it.
        under += masses[k] * (isExact ? Number(k < units - 1e-9) : Math.min(Math.max(units - k + 0.5, 0), 1));
      }
      return { mean: level - unit * (shortfall + dropped * Math.max(units - high, 0)), under };
    };
  }

  private buildLattice(): LossUnits & { masses: Float64Array } {
    const units = lossUnits(this.counted.map((j) => this.amounts[j]));
    return { ...units, masses: new Float64Array(Math.ceil(this.total / units.unit) + 2) };
  }
}
