/**
 * Flows in one currency collapse into a polynomial in x. Under the date's forward measure, with u = x less its mean, a
 * claim is worth w exp(s u - s^2 var(x) / 2): its present value w, and a slope s that sigma has no part in. The sum is
 * the series of m(n) He_n(u) / n! in Hermite's polynomials, where m(n) is the sum of w s^n. Going back a step in time
 * changes every slope by the same shift and scale, so the moments roll back from date to date at a cost that does not
 * depend on the number of flows, and each claim is touched once.
 */
import { greatest, lastAtOrBefore, zeros } from "../../math/arrays";
import { mul, sub, valueOf, type Real } from "../../math/real";
import type { Day } from "../../time/day";
import { claimSlope, type FlowPart } from "../claims";
import type { Frame } from "../frame";
import type { PathRow } from "../machine/program";
import { coefficientsOf, FACTORIALS, rolledBack, withClaims } from "./moments";
import { RunningCoupons } from "./runningCoupons";

/** The root mean square of the first term that is left out, as a share of the claims' gross value. */
const TOLERANCE = 1e-9;

/** Running coupons count in this many of the moments. */
const RUNNING_ORDERS = 4;

/** An even number, for claims whose logarithms have standard deviations up to `spread`. */
function termsFor(spread: number): number {
  let terms = RUNNING_ORDERS;
  let square = spread ** (2 * terms) / FACTORIALS[terms];
  for (; terms < 160 && square > TOLERANCE ** 2; terms += 2)
    square *= (spread * spread) ** 2 / ((terms + 1) * (terms + 2));
  return terms;
}

/** The last day on which a claim's value depends on that day's x alone. */
function projectedUntil({ payDate, growth }: FlowPart): Day {
  return growth ? Math.min(growth.fixingDate ?? growth.start, payDate - 1) : payDate - 1;
}

export class Collapse {
  /** By date, the moments of the claims that have yet to fix, each over its factorial. */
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

    const loadings = dynamics.loadingsOf(rate);
    let moments: Real[] = zeros(terms);
    for (let i = live.length - 1; i >= 0; i--) {
      if (i + 1 < live.length) {
        const days = live[i + 1] - live[i];
        moments = rolledBack(moments, loadings.decay(days), mul(-1, loadings.loading(days)));
      }
      if (joining[i].length > 0) {
        const slopes = joining[i].map((claim) => claimSlope(loadings, claim, live[i]));
        moments = withClaims(
          moments,
          joining[i].map(({ value }) => value),
          slopes,
        );
      }
      this.moments.set(live[i], moments.slice(0, termsFor(spreads[i])));
    }
  }

  /** The value on one of the dates, which come in order, over the currency's deflator. `mean` is its forward mean. */
  on(date: Day): { row: PathRow; mean: number } | undefined {
    const projected = this.moments.get(date);
    if (!projected) return undefined;
    const { program, scenarios, dynamics } = this.frame.stage;
    const running = this.running.on(date);
    let moments = projected;
    if (running.values.length > 0) {
      moments = withClaims(projected, running.values, running.slopes, RUNNING_ORDERS);
      moments[1] = sub(moments[1], running.inRow);
    }
    const variance = dynamics.covariance(date)[this.rate][this.rate];
    const coefficients = coefficientsOf(moments, this.frame.centre(this.currency, date), variance);
    coefficients[0] = sub(coefficients[0], running.centre);
    return {
      row: program.polynomial(coefficients, scenarios.state(this.rate, date), running.row),
      mean: valueOf(moments[0]),
    };
  }
}
