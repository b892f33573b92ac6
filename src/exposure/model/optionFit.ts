/**
 * A factor's deviations are moved towards what the set's own options ask, as far as those outweigh its other trades. So a
 * lone option is priced exactly, a tiny one changes nothing, and options that offset each other ask for nothing.
 */
import { greatest, groupBy, sortedUnique, sum } from "../../math/arrays";
import { add, div, mul, sub, total, valueOf, type Real } from "../../math/real";
import type { Day } from "../../time/day";
import type { OptionTarget } from "./quotedOption";

/** A day without options of its own follows the next that has some, or else the last, which weighs this share of its size for that. */
const NEIGHBOUR_SHARE = 0.01;
/** Options under this share of what they stand against get no day of their own. */
const LEAST_SHARE = 0.05;
/** No deviation is taken as less, so that it can be scaled. */
const LEAST_DEVIATION = 1e-8;

/** The size of the trades that are not options, after a day, in the unit of the targets' weights. */
export type Resistance = (date: Day) => number;

const grossOf = (targets: readonly OptionTarget[]): number => sum(targets, ({ weight }) => Math.abs(weight));

export class OptionFit {
  /** The days whose options count. */
  readonly dates: Day[];
  private readonly byDate: Map<Day, OptionTarget[]>;

  constructor(
    targets: readonly OptionTarget[],
    private readonly resistance: Resistance,
  ) {
    this.byDate = groupBy(targets, ({ date }) => date);
    const least = NEIGHBOUR_SHARE * greatest(this.byDate.values(), grossOf);
    for (const [date, own] of this.byDate)
      if (grossOf(own) <= LEAST_SHARE * Math.max(resistance(date - 1), least)) this.byDate.delete(date);
    this.dates = sortedUnique(this.byDate.keys());
  }

  /** The deviations to fit on ascending `dates`, which include this fit's own, given those that the rest of the market asks. */
  deviations(asOf: Day, dates: readonly Day[], given: readonly Real[]): readonly Real[] {
    if (this.dates.length === 0) return given;
    const lastOwn = dates.indexOf(this.dates[this.dates.length - 1]);
    const bases = given.map((deviation) => (valueOf(deviation) > LEAST_DEVIATION ? deviation : LEAST_DEVIATION));
    const rises: Real[] = [];
    let neighbour = 0;
    const riseAt = (k: number, beside: Real): Real => {
      const own = this.byDate.get(dates[k]) ?? [];
      const gross = grossOf(own);
      const net = sum(own, ({ weight }) => weight);
      const asked = total(own, ({ weight, deviation }) => mul(weight * net, sub(div(deviation, bases[k]), 1)));
      const weights = this.resistance(k > 0 ? dates[k - 1] : asOf) ** 2 + neighbour ** 2 + gross ** 2;
      const rise = mul(add(asked, mul(neighbour ** 2, beside)), 1 / weights);
      neighbour = Math.max(neighbour, NEIGHBOUR_SHARE * gross);
      return rise;
    };
    for (let k = lastOwn; k >= 0; k--) rises[k] = riseAt(k, k === lastOwn ? 0 : rises[k + 1]);
    for (let k = lastOwn + 1; k < dates.length; k++) rises[k] = riseAt(k, rises[k - 1]);
    return bases.map((base, k) => mul(base, add(1, rises[k])));
  }
}
