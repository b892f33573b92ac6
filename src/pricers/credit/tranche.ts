/** A synthetic tranche of a pool. Losses eat it from below, and recoveries write it down from above. */
import { sum } from "../../math/arrays";
import { interpolate } from "../../math/interpolation";
import type { Tranche } from "../../products/poolProtection";
import { horizonOf, PoolLoss, type Horizon } from "./copula";
import type { Capped } from "./lossLattice";
import { accruedCarry, defaultsBy, type CreditPool, type Legs, type Schedule } from "./premiums";

/** The correlation of the tranche from 0 to a detachment point. */
export type Skew = (detachment: number) => number;

/** Linear between the points, and flat beyond them. */
export function baseSkew(points: readonly { readonly detachment: number; readonly correlation: number }[]): Skew {
  const sorted = [...points].sort((a, b) => a.detachment - b.detachment);
  const detachments = sorted.map(({ detachment }) => detachment);
  return (detachment) => interpolate(detachments, (i) => sorted[i].correlation, detachment);
}

/** Expectations at a date, per unit of the tranche as it began. */
export interface TrancheState {
  /** Past losses too. */
  readonly loss: number;
  readonly outstanding: number;
  /** The probability that losses have not yet reached the detachment. */
  readonly alive: number;
}

/** A pool on a schedule, which any number of tranches and correlations can share. */
export class TranchedPool {
  /** Today, and the end of each period. */
  private readonly horizons: readonly Horizon[];
  private readonly losses: PoolLoss;
  private readonly recoveries: PoolLoss;

  constructor(
    readonly pool: CreditPool,
    readonly schedule: Schedule,
  ) {
    const { names } = pool;
    this.horizons = [0, ...schedule.periods.map(({ end }) => end)].map((time) =>
      horizonOf(names.map((name) => defaultsBy(name, time))),
    );
    this.losses = new PoolLoss(names.map(({ weight, recovery }) => weight * (1 - recovery)));
    this.recoveries = new PoolLoss(names.map(({ weight, recovery }) => weight * recovery));
  }

  /** Whether losses can pass a point of the pool, so that the correlation there matters. */
  canExceed(point: number): boolean {
    const { lost, names } = this.pool;
    return point > lost && point < lost + sum(names, ({ weight, recovery }) => weight * (1 - recovery)) - 1e-13;
  }

  /** Today's state, and then that at the end of each period. */
  states({ attachment, detachment, amortises }: Tranche, skew: Skew): TrancheState[] {
    const { lost, recovered } = this.pool;
    const low = skew(attachment);
    const high = skew(detachment);
    const width = detachment - attachment;
    return this.horizons.map((horizon, i) => {
      const atPoints = (amounts: PoolLoss, levels: number[]): Capped[] => {
        if (i === 0) return levels.map((level) => ({ mean: Math.min(level, 0), under: level > 1e-13 ? 1 : 0 }));
        if (low === high) return amounts.capped(horizon, low, levels);
        return [...amounts.capped(horizon, low, [levels[0]]), ...amounts.capped(horizon, high, [levels[1]])];
      };
      const [under, over] = atPoints(this.losses, [attachment - lost, detachment - lost]);
      // At one correlation only rounding can make it negative. A skew can, and must not hide that.
      const loss = Math.max((over.mean - under.mean) / width, low === high ? 0 : -Infinity);
      const fromTop = amortises
        ? atPoints(this.recoveries, [1 - attachment - recovered, 1 - detachment - recovered])
        : [];
      const repaid = amortises ? (fromTop[0].mean - fromTop[1].mean) / width : 0;
      return { loss, outstanding: 1 - loss - repaid, alive: over.under };
    });
  }

  /** The legs are per unit of the tranche as it began, of which `outstanding` is left today. */
  legs(tranche: Tranche, skew: Skew): Legs & { readonly outstanding: number; readonly expectedLoss: number } {
    const { periods, discounting } = this.schedule;
    const states = this.states(tranche, skew);
    const outstanding = states[0].outstanding < 1e-12 ? 0 : states[0].outstanding;
    if (outstanding === 0) return { protection: 0, riskyAnnuity: 0, outstanding, expectedLoss: 0 };
    let protection = 0;
    let riskyAnnuity = outstanding * accruedCarry(this.schedule);
    periods.forEach(({ start, end, accrual }, i) => {
      const before = states[i];
      const after = states[i + 1];
      const paidOn = {
        average: (before.outstanding + after.outstanding) / 2,
        end: after.outstanding,
        untilWipedOut: outstanding * after.alive,
        riskless: outstanding,
      }[tranche.premium];
      const settled = tranche.premium === "end" ? end : (start + end) / 2;
      protection += Math.exp(discounting(settled)) * (after.loss - before.loss);
      riskyAnnuity += accrual * Math.exp(discounting(end)) * paidOn;
    });
    return { protection, riskyAnnuity, outstanding, expectedLoss: states[periods.length].loss - states[0].loss };
  }
}
