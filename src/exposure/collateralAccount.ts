/** Collateral is cash in the reporting currency that earns its discount rate, so a balance's discounted value stands still. */
import { groupBy } from "../math/arrays";
import { mul, type Real } from "../math/real";
import type { Day } from "../time/day";
import { lastCall, type Agreement } from "./collateral";
import { ProgramWriter, type PathRow } from "./machine/program";

/** A discounted value, and what one unit of the reporting currency is discounted to: a number times a row. */
export interface Mark {
  readonly value: PathRow;
  readonly deflator: PathRow;
  readonly discount: Real;
}

/** Writes a netting set's margin calls, in date order, and its exposure after them. */
export class CollateralAccount {
  private readonly balances = new Map<Day, PathRow>();
  private balance?: PathRow;
  /** For each call that may or may not be made, its target, the balance after it, and the row that is positive if it is. */
  private readonly decisions = new Map<Day, PathRow[]>();
  private readonly callFor: (date: Day) => Day;

  constructor(
    private readonly program: ProgramWriter,
    private readonly agreement: Agreement,
    asOf: Day,
    /** Whether derivatives take what a call leaves uncalled as fixed. */
    private readonly holdsRemainder: (date: Day) => boolean,
  ) {
    this.callFor = lastCall(agreement, asOf);
  }

  call(date: Day, { value, deflator, discount }: Mark): void {
    const { program, agreement, balance } = this;
    const { threshold, ownThreshold, mta, initialMargin, maintenance } = agreement;
    /** A weighted sum of rows, plus an amount of cash. */
    const mix = (weights: number[], rows: PathRow[], cash = 0): PathRow =>
      cash === 0 ? program.sum(weights, rows) : program.sum([...weights, mul(cash, discount)], [...rows, deflator]);
    const move = (target: PathRow, triggerOf: (gap: PathRow) => PathRow): PathRow => {
      const gap = balance === undefined ? target : mix([1, -1], [target, balance]);
      const trigger = triggerOf(gap);
      const moved = program.products([[1, program.step(trigger), gap]]);
      const usual = (): PathRow => (balance === undefined ? moved : mix([1, 1], [balance, moved]));
      const held = (): PathRow => mix([1, -1], [target, program.heldSum([1, -1], [gap, moved])]);
      const after = this.holdsRemainder(date) ? held() : usual();
      this.decisions.set(date, [target, after, trigger]);
      return after;
    };

    if (agreement.margin === "maintenance") {
      const target = mix([1], [value], initialMargin);
      if (balance === undefined) this.decisions.set(date, [target, target, deflator]);
      this.balance = balance === undefined ? target : move(target, () => mix([1, -1], [value, balance], maintenance));
    } else {
      const theirs = (): PathRow => program.positive(mix([1], [value], -threshold));
      const wanted = (): PathRow => {
        if (ownThreshold === Infinity) return theirs();
        if (threshold + ownThreshold === 0) return value;
        return mix([1, -1], [theirs(), program.positive(mix([-1], [value], -ownThreshold))]);
      };
      const target = wanted();
      // A transfer of exactly the minimum is made.
      this.balance =
        mta === 0 ? target : move(target, (gap) => mix([2, -1], [program.positive(gap), gap], -mta * (1 - 1e-12)));
    }
    this.balances.set(date, this.balance);
  }

  /** Has the reverse sweep count the calls that a small move of the market would decide the other way. */
  differentiateDecisions(losses: readonly { date: Day; weight: number; theirs: PathRow }[]): void {
    if (this.decisions.size < 2) return;
    const secured = groupBy(losses, ({ date }) => this.callFor(date));
    const rows: PathRow[] = [];
    const constants: number[] = [];
    for (const [date, decision] of this.decisions) {
      const own = secured.get(date) ?? [];
      rows.push(...decision, ...own.map(({ theirs }) => theirs));
      constants.push(own.length, Number(!this.holdsRemainder(date)), ...own.map(({ weight }) => weight));
    }
    this.program.transfers(rows, constants, this.agreement.margin === "maintenance");
  }

  /** What they would owe us on default, if it is positive, and what we would owe them, if it is negative. */
  exposure(date: Day, { value, deflator, discount }: Mark): { theirs: PathRow; ours: PathRow } {
    const { program, agreement } = this;
    const balance = this.balances.get(this.callFor(date));
    const less = (cash: number): PathRow =>
      program.sum(
        [1, mul(-cash, discount), ...(balance === undefined ? [] : [-1])],
        [value, deflator, ...(balance === undefined ? [] : [balance])],
      );
    const received = agreement.margin === "maintenance" ? 0 : agreement.initialMargin;
    const theirs = less(agreement.collateral + received);
    return {
      theirs,
      ours:
        received + agreement.ownInitialMargin === 0 ? theirs : less(agreement.collateral - agreement.ownInitialMargin),
    };
  }
}
