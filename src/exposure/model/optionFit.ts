/**
 * A factor's deviations are moved towards what the set's own options ask, as far as those outweigh its other trades. So a
 * lone option is priced exactly, a tiny one changes nothing, and options that offset each other ask for nothing.
 */
import { greatest, groupBy, sortedUnique, sum } from "../../math/arrays";
import { add, div, mul, sub, total, valueOf, type Real } from "../../math/real";
import type { Day } from "../../time/day";
import type { OptionTarget } from "./quotedOption";

/** A day without options of its own follows the next that has some, which weighs this share of its size for that. */
const LATER_SHARE = 0.01;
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
    const least = LATER_SHARE * greatest(this.byDate.values(), grossOf);
    for (const [date, own] of this.byDate)
      if (grossOf(own) <= LEAST_SHARE * Math.max(resistance(date - 1), least)) this.byDate.delete(date);
    this.dates = sortedUnique(this.byDate.keys());
  }

  /** The deviations to fit on ascending `dates`, which include this fit's own, given those that the rest of the market asks. */
  deviations(asOf: Day, dates: readonly Day[], given: readonly Real[]): readonly Real[] {
    if (this.dates.length === 0) return given;
    const fitted = [...given];
    let rise: Real = 0;
    let later = 0;
    for (let k = dates.indexOf(this.dates[this.dates.length - 1]); k >= 0; k--) {
      const base = valueOf(given[k]) > LEAST_DEVIATION ? given[k] : LEAST_DEVIATION;
      const own = this.byDate.get(dates[k]) ?? [];
      const gross = grossOf(own);
      const net = sum(own, ({ weight }) => weight);
      const asked = total(own, ({ weight, deviation }) => mul(weight * net, sub(div(deviation, base), 1)));
      const weights = this.resistance(k > 0 ? dates[k - 1] : asOf) ** 2 + later ** 2 + gross ** 2;
      rise = mul(add(asked, mul(later ** 2, rise)), 1 / weights);
      later = Math.max(later, LATER_SHARE * gross);
      fitted[k] = mul(base, add(1, rise));
    }
    return fitted;
  }
}
