import { innerProduct, sortedUnique, sum } from "../math/arrays";
import { interpolate } from "../math/interpolation";
import { yearsBetween, type Day } from "../time/day";
import { catchUp, lastCall, type Agreement } from "./collateral";
import { DECAY, RoughRisk, type Payment } from "./roughRisk";

export const lengthOf = (parts: readonly number[]): number => Math.sqrt(innerProduct(parts, parts));

/** For each day of a cycle of calls, the share by which the root of the time since the last call is above its mean. */
function ripplesOf(agreement: Agreement, asOf: Day): number[] {
  const callFor = lastCall(agreement, asOf);
  const cycle = 7 * agreement.callDays;
  const start = asOf + cycle * (agreement.mporDays + 1);
  const roots = Array.from({ length: cycle }, (_, i) => Math.sqrt(start + i - callFor(start + i)));
  const mean = sum(roots, Number) / cycle;
  return roots.map((root) => (root - mean) / Math.max(mean, 1));
}

/** The rough exposure of a set through time, and what each day's payments and margin calls change of it. */
export class Outlook {
  /** The changes, with each part weighed by how much its day counts. */
  readonly changes: readonly Payment[];
  readonly total: number;
  readonly isMargined: boolean;
  private readonly days: Day[];
  private readonly ripples: readonly number[];
  private readonly integrals: number[] = [0];

  constructor(
    readonly risk: RoughRisk,
    private readonly agreement?: Agreement,
  ) {
    const { asOf, lastPayDate } = risk;
    this.isMargined = agreement !== undefined && agreement.margin !== "none";
    this.days = [asOf];
    this.ripples = agreement && this.isMargined ? ripplesOf(agreement, asOf) : [];
    const payments = risk.payments().filter(({ date }) => date > asOf && date <= lastPayDate);
    const weighed = payments.map(({ date, parts }) => ({ date, parts: parts.map((part) => part * this.weight(date)) }));
    this.changes = agreement && this.isMargined ? this.underMargin(weighed, agreement) : weighed;
    // Trades that hedge each other may leave no exposure but that of their payments.
    const least =
      (30 * sum(weighed, ({ parts }) => lengthOf(parts))) / (lastPayDate - asOf) / (this.isMargined ? 4 : 1);
    for (let date = asOf; date < lastPayDate;) {
      const next = Math.min(date + Math.min(Math.ceil((date - asOf + 1) / 8), 90), lastPayDate);
      const middle = (date + next) / 2;
      const level = this.exposure(middle) * this.weight(middle);
      this.integrals.push(this.integrals[this.days.length - 1] + (next - date) * level);
      this.days.push(next);
      date = next;
    }
    const own = this.integrals[this.days.length - 1];
    const added = Math.max(least - own / (lastPayDate - asOf), 1e-12);
    this.integrals = this.integrals.map((integral, i) => integral + added * (this.days[i] - asOf));
    this.total = this.integrals[this.days.length - 1];
  }

  weight(date: Day): number {
    return Math.exp(-DECAY * yearsBetween(this.risk.asOf, date));
  }

  exposure(date: Day): number {
    const { risk, agreement } = this;
    if (!agreement || !this.isMargined) return risk.size(date);
    const unsecured = Math.hypot(agreement.threshold, 0.4 * agreement.mta);
    return Math.min(risk.size(date), Math.hypot(this.marginSpread(date), unsecured));
  }

  /**
   * A margin period is in weekdays, so its length in days, and the exposure with it, ripples through the week and between
   * calls. This returns that ripple on any day, at the size that it has around `near`.
   */
  rippleNear(near: Day): (date: Day) => number {
    const { ripples, risk } = this;
    if (ripples.length === 0) return () => 0;
    const exposure = this.exposure(near);
    const size = (this.weight(near) * Math.min(this.marginSpread(near), exposure) ** 2) / (exposure || 1);
    return (date) => size * ripples[(date - risk.asOf) % ripples.length];
  }

  /** Whether a minimum transfer is a fair part of the exposure on a day. */
  hasLargeMinimum(date: Day): boolean {
    return this.isMargined && (this.agreement?.mta ?? 0) > 0.3 * this.marginSpread(date);
  }

  private marginSpread(date: Day): number {
    const { mporDays = 0, callDays = 1 } = this.agreement ?? {};
    return this.risk.pace(date) * Math.sqrt((Math.max(mporDays, 1) + (callDays - 1) / 2) / 261);
  }

  integralTo(date: Day): number {
    return interpolate(this.days, (i) => this.integrals[i], date);
  }

  /** The day by which the integral reaches an amount. */
  dayOf(integral: number): number {
    return interpolate(this.integrals, (i) => this.days[i], integral);
  }

  /**
   * Under margin a payment counts only until a call catches up with it, and those that are waiting also widen the
   * exposure. Where a threshold leaves part of the value unsecured, they count for that too.
   */
  private underMargin(payments: readonly Payment[], agreement: Agreement): Payment[] {
    const { risk } = this;
    const caughtUp = catchUp(agreement, risk.asOf);
    const ends = payments.map(({ date }) => caughtUp(date));
    const dates = sortedUnique([...payments.map(({ date }) => date), ...ends]).filter(
      (date) => date <= risk.lastPayDate,
    );
    const hasLevel = agreement.threshold + agreement.ownThreshold > 0 || agreement.margin === "maintenance";
    const none = payments.at(0)?.parts.map(() => 0) ?? [];
    const waiting = [...none];
    let widening = 0;
    let paid = 0;
    let caught = 0;
    return dates.map((date) => {
      const own = payments.at(paid)?.date === date ? payments[paid++].parts : none;
      const change = [...own];
      for (; ends.at(caught) === date; caught++) for (const k of change.keys()) change[k] -= payments[caught].parts[k];
      for (const k of change.keys()) waiting[k] += change[k];
      const level = this.exposure(date) * this.weight(date);
      const before = widening;
      widening = Math.hypot(level, lengthOf(waiting)) - level;
      if (!hasLevel) return { date, parts: [...change, widening - before] };
      const share = level / (risk.size(date) * this.weight(date) || 1);
      return { date, parts: [...change, widening - before, ...own.map((part) => share * part)] };
    });
  }
}
