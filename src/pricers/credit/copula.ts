/**
 * A pool's loss under the one-factor Gaussian copula: a name has defaulted if sqrt(rho) Z + sqrt(1 - rho) e is below
 * its threshold. Given Z the names are independent.
 */
import { greatest, sum } from "../../math/arrays";
import { normalPdf, normalQuantile } from "../../math/normal";
import { quickNormalCdf } from "../../math/tabulatedNormal";
import { LossLattice, type Capped } from "./lossLattice";

/** The factor is integrated over this many deviations each way. */
const REACH = 7.4;
/** So many deviations from its threshold, a name's fate is settled. */
const CERTAIN = 8.5;
/** A probability that is left out. */
const NEGLIGIBLE = 1e-13;
/** Above this the integrand is nearly a step, and results are interpolated to those of perfect correlation. */
const HIGHEST_CORRELATION = 0.9999;

/** The names' probabilities of default by one date, and their normal quantiles. */
export interface Horizon {
  readonly probabilities: readonly number[];
  readonly thresholds: readonly number[];
}

/** The threshold is finite even for a name that is certain to default or to survive. */
export function thresholdOf(probability: number): number {
  if (probability < 1e-100) return -22;
  return probability >= 1 ? 22 : normalQuantile(probability);
}

export function horizonOf(probabilities: readonly number[]): Horizon {
  const thresholds: number[] = [];
  probabilities.forEach((p, j) => thresholds.push(p === probabilities[j - 1] ? thresholds[j - 1] : thresholdOf(p)));
  return { probabilities, thresholds };
}

/** The sum of the amounts of the names that default. An amount may be a name's loss, or what it recovers. */
export class PoolLoss {
  private readonly total: number;
  private readonly largest: number;
  /** The names with an amount. */
  private readonly counted: readonly number[];
  private readonly conditional: Float64Array;
  private lattice?: LossLattice;

  constructor(private readonly amounts: readonly number[]) {
    this.total = sum(amounts, (amount) => amount);
    this.largest = greatest(amounts, (amount) => amount);
    this.counted = amounts.flatMap((amount, j) => (amount > 0 ? [j] : []));
    this.conditional = new Float64Array(this.counted.length);
  }

  /** The capped loss for each level. Those that the loss cannot be on both sides of need no distribution, and are exact. */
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
    let loss = 0;
    let mean = 0;
    for (const j of [...this.counted].sort((a, b) => probabilities[b] - probabilities[a])) {
      mean += probabilities[j] * Math.min(this.amounts[j], level - loss);
      loss += this.amounts[j];
      if (loss >= level - 1e-13) return { mean, under: 1 - probabilities[j] };
    }
    return { mean, under: 1 };
  }

  /**
   * The trapezoid rule, which converges geometrically once its step is about the width in Z over which the conditional
   * loss moves by its own deviation. That is at least 1.25 sqrt((1 - rho) / (rho n)).
   */
  private overFactor({ thresholds: all }: Horizon, correlation: number, levels: readonly number[]): Capped[] {
    const { counted, conditional, largest } = this;
    const loading = Math.sqrt(correlation);
    const own = Math.sqrt(1 - correlation);
    const amounts = Float64Array.from(counted, (j) => this.amounts[j]);
    const thresholds = Float64Array.from(counted, (j) => all[j] / own);
    const step = 1 / Math.hypot(1.3, (loading * Math.sqrt(counted.length + 4)) / (1.5 * own));
    const nodes = correlation === 0 ? 0 : Math.ceil(REACH / step);
    const highest = greatest(thresholds, (each) => each);
    const lowest = -greatest(thresholds, (each) => -each);
    const results = levels.map(() => ({ mean: 0, under: 0 }));
    for (let node = -nodes; node <= nodes; node++) {
      const shift = (loading * node * step) / own;
      const weight = nodes === 0 ? 1 : step * normalPdf(node * step);
      let mean = lowest - shift > CERTAIN ? this.total : 0;
      let reach = 0;
      if (mean === 0 && highest - shift > -CERTAIN) {
        let variance = 0;
        for (let j = 0; j < amounts.length; j++) {
          conditional[j] = quickNormalCdf(thresholds[j] - shift);
          const p = conditional[j];
          mean += amounts[j] * p;
          variance += amounts[j] * amounts[j] * p * (1 - p);
        }
        for (const level of levels)
          if (weight * crossingBound(Math.abs(level - mean), variance, largest) > NEGLIGIBLE)
            reach = Math.max(reach, level);
      }
      if (reach > 0) this.lattice ??= new LossLattice([...amounts]);
      const lattice = reach > 0 ? this.lattice : undefined;
      lattice?.build(conditional, reach, NEGLIGIBLE / weight / amounts.length);
      for (let i = 0; i < levels.length; i++) {
        const given = levels[i] <= reach ? lattice?.capped(levels[i]) : undefined;
        results[i].mean += weight * (given ? given.mean : Math.min(mean, levels[i]));
        results[i].under += weight * (given ? given.under : Number(mean < levels[i] - 1e-13));
      }
    }
    return results;
  }
}

/** Bennett's bound on the probability that a sum of independent amounts ends `gap` to one side of its mean. */
function crossingBound(gap: number, variance: number, largest: number): number {
  if (variance < 1e-200) return 0;
  const ratio = (gap * largest) / variance;
  return Math.exp((-variance * ((1 + ratio) * Math.log1p(ratio) - ratio)) / (largest * largest));
}
