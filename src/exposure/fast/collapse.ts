/**
 * Flows in one currency collapse into a polynomial in x. Under the date's forward measure, with u = x less its mean, a
 * claim is worth w exp(s u - s^2 var(x) / 2): its present value w, and a slope s that sigma has no part in. The sum is
 * the series of m(n) He_n(u) / n! in Hermite's polynomials, where m(n) is the sum of w s^n. Going back a step in time
 * changes every slope by the same shift and scale, so the moments roll back from date to date at a cost that does not
 * depend on the number of flows, and each claim is touched once.
 */
import { greatest, lastAtOrBefore } from "../../math/arrays";
import { add, dot, mul, sub, valueOf, type Real } from "../../math/real";
import type { Day } from "../../time/day";
import { claimSlope, type FlowPart } from "../claims";
import type { Frame } from "../frame";
import type { PathRow } from "../machine/program";
import { powerSums } from "./powerSums";
import { RunningCoupons } from "./runningCoupons";

/** The root mean square of the first term that is left out, as a share of the claims' gross value. */
const TOLERANCE = 1e-10;

const FACTORIALS = [1];
while (FACTORIALS.length < 170) FACTORIALS.push(FACTORIALS[FACTORIALS.length - 1] * FACTORIALS.length);

/** An even number, for claims whose logarithms have standard deviations up to `spread`. */
function termsFor(spread: number): number {
  let terms = 2;
  while (terms < 160 && spread ** terms / Math.sqrt(FACTORIALS[terms]) > TOLERANCE) terms += 2;
  return terms;
}

/** The last day on which a claim's value depends on that day's x alone. */
function projectedUntil({ payDate, growth }: FlowPart): Day {
  return growth ? Math.min(growth.fixingDate ?? growth.start, payDate - 1) : payDate - 1;
}

export class Collapse {
  /** By date, the moments of the claims that have yet to fix. */
  private readonly moments = new Map<Day, Real[]>();
  private readonly running: RunningCoupons;
  private readonly rate: number;

  constructor(
    private readonly frame: Frame,
    private readonly currency: string,
    claims: readonly FlowPart[],
    dates: readonly Day[],
  ) {
    const { dynamics } = frame.stage;
    this.rate = frame.rateOf(currency);
    const rate = this.rate;
    const lastPayDate = greatest(claims, ({ payDate }) => payDate);
    this.running = new RunningCoupons(frame, currency, claims);

    const live = dates.filter((date) => date < lastPayDate);
    const joining = live.map((): FlowPart[] => []);
    for (const claim of claims) joining[lastAtOrBefore(live, projectedUntil(claim))]?.push(claim);
    const furthest = greatest(claims, ({ payDate, growth }) => Math.max(payDate, growth?.end ?? 0));
    const spreads = live.map(
      (date) =>
        valueOf(dynamics.loading(rate, furthest - date)) * Math.sqrt(valueOf(dynamics.covariance(date)[rate][rate])),
    );
    const terms = termsFor(greatest(spreads, (spread) => spread));

    // Over factorials, the moments shift by a plain convolution.
    let scaled: Real[] = Array<Real>(terms).fill(0);
    for (let i = live.length - 1; i >= 0; i--) {
      if (i + 1 < live.length) {
        const days = live[i + 1] - live[i];
        const decay = dynamics.decay(rate, days);
        const shift = mul(-1, dynamics.loading(rate, days));
        const shifts: Real[] = Array<Real>(terms).fill(1);
        const decayed = [scaled[0]];
        for (let n = 1, power = decay; n < terms; n++, power = mul(power, decay)) {
          shifts[terms - 1 - n] = mul(shifts[terms - n], mul(shift, 1 / n));
          decayed.push(mul(scaled[n], power));
        }
        scaled = decayed.map((_, n) => dot(shifts, decayed, terms - 1 - n));
      }
      if (joining[i].length > 0) {
        const added = powerSums(
          joining[i].map(({ value }) => value),
          joining[i].map((claim) => claimSlope(dynamics.loadingsOf(rate), claim, live[i])),
          terms,
        );
        scaled = scaled.map((moment, n) => add(moment, mul(added[n], 1 / FACTORIALS[n])));
      }
      this.moments.set(
        live[i],
        scaled.slice(0, termsFor(spreads[i])).map((moment, n) => mul(moment, FACTORIALS[n])),
      );
    }
  }

  /** The value on one of the dates, which come in order, over the currency's deflator. `mean` is its forward mean. */
  on(date: Day): { row: PathRow; mean: number } | undefined {
    const projected = this.moments.get(date);
    if (!projected) return undefined;
    const { program, scenarios } = this.frame.stage;
    const running = this.running.on(date);
    const moments = Array.from({ length: Math.max(projected.length, running.moments.length) }, (_, n) =>
      add(projected.at(n) ?? 0, running.moments.at(n) ?? 0),
    );
    const { basis } = this.frame.hermite(this.currency, date, moments.length);
    const coefficients = moments.map((_, j) => mul(dot(moments, basis, j), 1 / FACTORIALS[j]));
    coefficients[0] = sub(coefficients[0], running.centre);
    return {
      row: program.polynomial(coefficients, scenarios.state(this.rate, date), running.row),
      mean: valueOf(moments[0]),
    };
  }
}
