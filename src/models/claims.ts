/**
 * Under Hull-White, a fixed amount and an amount times a power of an index's growth are each worth the exponential
 * of something linear in the path. This file merges flows into such claims, and gives their exponents on any date.
 */
import { factor } from "../market/decayCurve";
import { remember } from "../math/arrays";
import type { Flow, FlowStrip } from "../products/flows";
import type { Day } from "../time/day";
import { bondLevel, type Covariance } from "./hullWhite";

export interface Claim {
  readonly payDate: Day;
  /** Today's value. */
  readonly value: number;
  readonly growth?: Pick<NonNullable<Flow["floating"]>, "start" | "end" | "fixingDate" | "power">;
}

/** Weights on the state (x, y) of one day. */
export interface Load {
  readonly date: Day;
  readonly x: number;
  readonly y: number;
}

/** On a date, a claim is worth its forward value times exp(level + slope x + the loads on the path so far). */
export interface Exponent {
  readonly level: number;
  readonly slope: number;
  readonly past?: readonly Load[];
}

export interface ModelView {
  loading(from: Day, to: Day): number;
  decay(from: Day, to: Day): number;
  covariance(date: Day): Covariance;
}

/** Flows that share their dates become one claim, whichever trades they come from. Those that cancel are dropped. */
export function mergeClaims({ flows, discounting }: FlowStrip): Claim[] {
  const merged = new Map<Day | string, { payDate: Day; amount: number; growth?: Claim["growth"] }>();
  for (const { payDate, fixed, floating } of flows) {
    remember(merged, payDate, () => ({ payDate, amount: 0, growth: undefined })).amount += fixed;
    if (!floating) continue;
    const { start, end, fixingDate, power, amount, forward } = floating;
    const key = `${payDate} ${start} ${end} ${fixingDate ?? ""} ${power}`;
    remember(merged, key, () => ({ payDate, amount: 0, growth: floating })).amount += amount * forward ** power;
  }
  return [...merged.values()]
    .filter(({ amount }) => amount !== 0)
    .map(({ payDate, amount, growth }) => ({ payDate, value: amount * factor(discounting, payDate), growth }));
}

/**
 * A coupon paid after its period ends has a convexity that the market's price leaves out. The model takes that price
 * as it is, so by `date` it has released this much: B(end, payment) cov(log growth, x at the end), in the exponent.
 */
export function paymentLagDrift(
  growth: NonNullable<Claim["growth"]>,
  payDate: Day,
  date: Day,
  view: ModelView,
): number {
  const { start, end, fixingDate } = growth;
  if (payDate <= end) return 0;
  const seen = Math.min(date, fixingDate ?? end);
  const { xx, xy } = view.covariance(seen);
  const withX =
    seen <= start
      ? (view.loading(seen, end) - view.loading(seen, start)) * xx
      : view.loading(seen, end) * xx + xy - view.covariance(start).xy * view.decay(start, seen);
  return view.loading(end, payDate) * view.decay(seen, end) * withX;
}

/** For a `date` before the claim is paid. `state` is the covariance of the state on that date. */
export function claimExponent({ payDate, growth }: Claim, date: Day, state: Covariance, view: ModelView): Exponent {
  const toPayment = view.loading(date, payDate);
  const level = bondLevel(toPayment, state) + (growth ? paymentLagDrift(growth, payDate, date, view) : 0);
  if (!growth) return { level, slope: -toPayment };

  const { start, end, fixingDate, power } = growth;
  if (date <= (fixingDate ?? start)) {
    // Still projected: growth is the ratio of the bonds to the period's start and end.
    const [toStart, toEnd] = [view.loading(date, start), view.loading(date, end)];
    return {
      level: level + power * (bondLevel(toStart, state) - bondLevel(toEnd, state)),
      slope: power * (toEnd - toStart) - toPayment,
    };
  }
  if (fixingDate !== undefined) {
    // A term rate that has been set: the same ratio, as it stood on the fixing date.
    const [toStart, toEnd] = [view.loading(fixingDate, start), view.loading(fixingDate, end)];
    const then = view.covariance(fixingDate);
    return {
      level: level + power * (bondLevel(toStart, then) - bondLevel(toEnd, then)),
      slope: -toPayment,
      past: [{ date: fixingDate, x: power * (toEnd - toStart), y: 0 }],
    };
  }
  // An overnight rate under way: the bank account so far, and a bond for the rest.
  const reached = Math.min(date, end);
  const toEnd = view.loading(reached, end);
  const accrued = (view.covariance(reached).yy - view.covariance(start).yy) / 2;
  return {
    level: level + power * (accrued - bondLevel(toEnd, state)),
    slope: power * toEnd - toPayment,
    past: [
      { date: start, x: 0, y: -power },
      { date: reached, x: 0, y: power },
    ],
  };
}
