/** A convertible's value on the grid, carried back from maturity through its coupons, calls, puts and conversion. */
import { interpolate } from "../../math/interpolation";
import { accruedAt, finalPayment, INSTANT, type CallPeriod, type Convertible } from "../../products/convertible";
import { shareGrowth, type ConvertibleMarket } from "./market";
import { Slice, type CallBarrier } from "./slice";

/** The rights that hold throughout a stretch of time. */
interface Rights {
  readonly mayConvert: boolean;
  readonly call?: CallPeriod;
}

export class Rollback {
  readonly slice: Slice;
  /** That of the latest step. */
  barrier?: CallBarrier;
  private time: number;

  constructor(
    private readonly bond: Convertible,
    private readonly market: ConvertibleMarket,
    levels: Float64Array,
  ) {
    this.slice = new Slice(levels);
    this.time = bond.maturity;
    this.slice.growth = shareGrowth(market, bond.maturity);
    this.slice.value.fill(finalPayment(bond));
    this.slice.cash.fill(finalPayment(bond));
    this.convert(true);
  }

  /** Rolls back from one date of the terms to the one before. It stops short of today's rights, which are weighed at the spot itself. */
  backTo(start: number, steps: number): void {
    const { bond, time: end } = this;
    const middle = (start + end) / 2;
    const rights = {
      mayConvert: middle > bond.conversionStart,
      call: bond.calls.find(({ from, to }) => from < middle && middle < to),
    };
    const spread = -Math.expm1((this.market.credit(end) - this.market.credit(start)) / steps);
    if (rights.call) this.callAtAnyTime(rights.call, accruedAt(bond, end, true), spread);
    for (let step = steps - 1; step >= 0; step--) {
      this.step(start + ((end - start) * step) / steps, rights);
      if (this.time === 0) return;
      if (rights.call) this.callAtAnyTime(rights.call, accruedAt(bond, this.time), spread);
      if (rights.mayConvert) this.convert(false);
    }
    if (this.barrier && !bond.calls.some(({ from, to }) => from < start - INSTANT && to > start - INSTANT))
      this.slice.roundOff(this.barrier);
    this.settleDate();
  }

  private step(to: number, { mayConvert, call }: Rights): void {
    const { market, slice, time: from } = this;
    const { value, cash } = slice;
    const discount = Math.exp(market.riskless(from) - market.riskless(to));
    const credit = Math.exp(market.credit(from) - market.credit(to));
    const isSplit = market.discounting === "split";
    for (let j = 0; j < value.length; j++) {
      value[j] = discount * (value[j] - (1 - credit) * (isSplit ? cash[j] : value[j]));
      cash[j] *= discount * credit;
    }
    this.time = to;
    slice.growth = shareGrowth(market, to);
    const variance = market.vol ** 2 * (from - to);
    this.barrier = undefined;
    if (call) this.diffuseUnderCall(variance, call, !mayConvert);
    else slice.diffuse(variance);
  }

  /**
   * Once the shares are worth the call price and the trigger is met, the issuer forces conversion. But a bond that
   * cannot yet be converted misses the dividends, so the issuer may prefer not to call it, there or higher up.
   */
  private diffuseUnderCall(variance: number, { trigger, price }: CallPeriod, isOpen: boolean): void {
    const { slice } = this;
    const { value, cash, levels, growth } = slice;
    const paid = price + accruedAt(this.bond, this.time);
    const forced = Math.max(trigger, paid);
    const isLow = trigger > 0 && trigger < paid;
    const before = isOpen || isLow ? [value.slice(), cash.slice()] : [];
    const restore = (count: number): void => [value, cash].forEach((row, i) => row.set(before[i].subarray(0, count)));
    if (isOpen) {
      slice.diffuse(variance);
      if (this.heldAt(forced) <= forced) return;
      restore(value.length);
    }
    this.barrier = { parity: forced, value: forced, cash: 0, isOpen };
    slice.diffuse(variance, this.barrier, isOpen);
    const under = slice.lastUnder(forced) + 1;
    // Under a low trigger, it may rather pay cash as soon as it can.
    if (isLow && this.heldAt(trigger, this.barrier) > paid) {
      restore(under);
      this.barrier = { parity: trigger, value: paid, cash: this.atRisk(paid), isOpen };
      slice.diffuse(variance, this.barrier);
    }
    for (let j = slice.lastUnder(this.barrier.parity) + 1; j < (isOpen ? under : value.length); j++) {
      value[j] = Math.max(levels[j] * growth, paid);
      cash[j] = value[j] > paid ? 0 : this.atRisk(paid);
    }
  }

  private atRisk(callPayment: number): number {
    return this.market.callCash === "risky" ? callPayment : 0;
  }

  /** The value of holding on, between the nodes, and any barrier above them. */
  private heldAt(parity: number, barrier?: CallBarrier): number {
    const { levels, value, growth } = this.slice;
    const j = this.slice.lastUnder(parity);
    if (j < 0 || j === levels.length - 1) return value[Math.max(j, 0)];
    const next =
      !barrier || j < this.slice.lastUnder(barrier.parity)
        ? { parity: levels[j + 1] * growth, value: value[j + 1] }
        : barrier;
    return interpolate([levels[j] * growth, next.parity], (i) => (i === 0 ? value[j] : next.value), parity);
  }

  /** The rights of this date alone, and its coupon, which is paid whatever is then decided. */
  private settleDate(): void {
    const { bond, slice, time } = this;
    const isNow = (when: number): boolean => Math.abs(when - time) <= INSTANT;
    const accrued = accruedAt(bond, time);
    for (const call of bond.calls) if (isNow(call.from) && isNow(call.to)) this.call(call, accrued, true);
    for (const put of bond.puts.filter((each) => isNow(each.time))) {
      for (let j = 0; j < slice.gain.length; j++) slice.gain[j] = put.price + accrued - slice.value[j];
      slice.exercise(1, () => put.price + accrued, true);
      if (time >= bond.conversionStart - INSTANT) this.convert(false);
    }
    const coupon = bond.coupons.find((each) => isNow(each.time))?.amount ?? 0;
    for (let j = 0; j < slice.value.length; j++) {
      slice.value[j] += coupon;
      slice.cash[j] += coupon;
    }
  }

  private convert(onOneDate: boolean): void {
    const { gain, levels, value, growth } = this.slice;
    for (let j = 0; j < gain.length; j++) gain[j] = levels[j] * growth - value[j];
    this.slice.exercise(1, () => 0, onOneDate);
  }

  /**
   * A call turns equity into cash, which is discounted more and may no longer be worth calling: all or nothing, the
   * decision would flip at every step. So only as much turns as `spread`, one step's charge, needs to undo the excess.
   */
  private callAtAnyTime(call: CallPeriod, accrued: number, spread: number): void {
    if (this.market.callCash === "riskless") return this.call(call, accrued, false);
    const { levels, value, cash, growth } = this.slice;
    const paid = call.price + accrued;
    for (let j = this.slice.lastUnder(call.trigger) + 1; j < value.length; j++) {
      const called = Math.max(levels[j] * growth, paid);
      if (value[j] <= called) continue;
      cash[j] = called > paid ? 0 : Math.min(cash[j] + (value[j] - called) / Math.max(spread, 1e-12), paid);
      value[j] = called;
    }
  }

  private call({ price, trigger }: CallPeriod, accrued: number, onOneDate: boolean): void {
    const { slice } = this;
    const { gain, levels, value, growth } = slice;
    // The margin keeps rounding from calling a bond at its own redemption price.
    const paid = (price + accrued) * (1 + 1e-12);
    for (let j = 0; j < gain.length; j++) gain[j] = value[j] - Math.max(levels[j] * growth, paid);
    const above = (parity: number, j: number): number =>
      onOneDate ? slice.shareAbove(parity, j) : Number(levels[j] * growth >= parity);
    slice.exercise(
      -1,
      (j) => this.atRisk(paid) * (1 - above(paid, j)),
      onOneDate,
      (j) => above(trigger, j),
    );
  }
}
