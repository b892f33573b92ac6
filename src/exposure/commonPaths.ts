/**
 * Brownian motions that every netting set shares, whatever its own dates. Each motion has its own draw for each stretch
 * between fixed days, the knots. A set's dates within a stretch are filled in by a Brownian bridge.
 */
import { lastAtOrBefore } from "../math/arrays";
import { streamKeys } from "../math/random";
import type { Day } from "../time/day";
import { tenorYears } from "../time/tenor";
import { stepsOf, type GridChoice } from "./grid";
import type { Gaussian, ProgramWriter } from "./machine/program";

/** The stretches double up to this many days. */
const LONGEST_STRETCH = 96;
/** Only the draws for a stretch's first few dates are worth keeping: more of them in the first two years, where grids are dense. */
const COMMON_FILLS = { early: 10, late: 2, earlyStretches: 13 };

/** The knots run from today to beyond `last`. A fixed grid of a month or more is its own. */
export function knotsFor(asOf: Day, last: Day, grid?: GridChoice): Day[] {
  if (typeof grid === "object" && tenorYears(grid) >= 1 / 12) return stepsOf(asOf, grid, last);
  const knots = [asOf];
  for (let days = 4; knots[knots.length - 1] < last; days += Math.min(days, LONGEST_STRETCH)) knots.push(asOf + days);
  return knots;
}

/** The draws on `dates`, of which the first is today. */
export class CommonPaths {
  /** For each date, the stretch that its step ends in, and how many earlier steps end there too. */
  private readonly stretches: number[];
  private readonly ordinals: number[] = [0];

  constructor(
    private readonly program: ProgramWriter,
    private readonly dates: readonly Day[],
    private readonly knots: readonly Day[],
    private readonly seed: number,
  ) {
    this.stretches = dates.map((date) => lastAtOrBefore(knots, date - 1));
    for (let i = 1; i < dates.length; i++)
      this.ordinals.push(this.stretches[i] === this.stretches[i - 1] ? this.ordinals[i - 1] + 1 : 0);
  }

  /** A standard normal of the stream `name` for the step to a position, independent of all the others. */
  fresh(name: number, position: number): number {
    const ordinal = this.ordinals[position];
    const stretch = this.stretches[position];
    const isCommon = ordinal < COMMON_FILLS[stretch < COMMON_FILLS.earlyStretches ? "early" : "late"];
    return this.program.normal(streamKeys(this.seed, name, stretch, ordinal), isCommon);
  }

  /** Returns the function that gives a motion's step to each position, in turn, as a standard normal. */
  motion(name: number): (position: number) => Gaussian {
    const { program, dates, knots, stretches } = this;
    /** How far the motion has to go to the next knot, in days' variance. */
    let rest: Gaussian;
    return (position) => {
      const days = dates[position] - dates[position - 1];
      const last = stretches[position];
      const weights = [1 / Math.sqrt(days)];
      const rows = [rest];
      let scale = 1;
      for (let stretch = stretches[position - 1] + 1; stretch <= last; stretch++) {
        const length = knots[stretch + 1] - knots[stretch];
        weights.push(Math.sqrt(length / days));
        rows.push(program.normal(streamKeys(this.seed, name, stretch, -1), true));
        scale = Math.sqrt(length);
      }
      const from = Math.max(dates[position - 1], knots[last]);
      const share = (dates[position] - from) / (knots[last + 1] - from);
      const open = rows[rows.length - 1];
      rest = undefined;
      if (share === 1) return program.gaussian(weights, rows);
      const deviation = Math.sqrt((dates[position] - from) * (1 - share));
      const fill = this.fresh(name, position);
      weights[weights.length - 1] *= share;
      weights.push(deviation / Math.sqrt(days));
      rows.push(fill);
      rest = program.gaussian([scale * (1 - share), -deviation], [open, fill]);
      return program.gaussian(weights, rows);
    };
  }
}
