/**
 * A convertible by finite differences. The nodes do not move with the spot, which only picks a point on a spline
 * through them, so delta and gamma are smooth. Implicit steps damp the kinks that coupons, calls and puts leave, and
 * two runs, one with twice the steps, cancel their first-order error (Richardson).
 */
import { InputError } from "../../errors";
import { sortedUnique } from "../../math/arrays";
import { interpolate, naturalSpline, splineValue } from "../../math/interpolation";
import { Slice, type Barrier } from "./slice";
import {
  accruedAt,
  finalPayment,
  INSTANT,
  shareGrowth,
  type CallPeriod,
  type Convertible,
  type ConvertibleMarket,
} from "./terms";

/** Between nodes, in the variable whose sinh is the logarithm of parity. */
const SPACING = 0.04;
/** How far the nodes reach beyond the spot and the point of conversion, in standard deviations. */
const REACH = 4.5;
/** The least steps of the coarser run: over the bond's life, and between today and any date of its terms. */
const STEPS = { life: 32, toEvent: 12 };

export interface ConvertibleState {
  /** Dirty. */
  readonly price: number;
  /** The part of it that is discounted at the issuer's rate under split discounting. */
  readonly cash: number;
  /** What happens today. */
  readonly outcome: "held" | "converted" | "called" | "put";
}

/** Closest together where converting at maturity starts to pay, which is midway between two of them. */
function parityLevels(bond: Convertible, market: ConvertibleMarket, refinement: number): Float64Array {
  const growth = shareGrowth(market, bond.maturity);
  const deviation = market.vol * Math.sqrt(bond.maturity);
  const centre = finalPayment(bond) / growth;
  const width = Math.min(Math.hypot(deviation / 2, Math.log(growth) / 2, 1e-3), 0.75);
  // Far enough down, the bond is worth the same as with no shares at all.
  const spot = Math.max(Math.log((bond.conversionRatio * market.spot) / centre), -30);
  if (!(deviation <= 10 && spot <= 30)) {
    throw new InputError(
      `A share at ${market.spot} with a volatility of ${market.vol} is beyond what can be priced. Check them, the dividend yield and the conversion ratio.`,
    );
  }
  const spacing = SPACING / refinement;
  const nodesTo = (distance: number): number =>
    Math.ceil(Math.asinh((Math.max(distance, 0) + REACH * deviation + width) / width) / spacing) + 8;
  const [under, over] = [nodesTo(-spot), nodesTo(spot)];
  return Float64Array.from(
    { length: under + over },
    (_, j) => centre * Math.exp(width * Math.sinh((j - under + 0.5) * spacing)),
  );
}

/** The rights that hold throughout a stretch of time. */
interface Rights {
  readonly mayConvert: boolean;
  readonly call?: CallPeriod;
}

class Rollback {
  readonly slice: Slice;
  /** That of the latest step. */
  barrier?: Barrier;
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

  /** From one date of the terms to the one before. It stops short of today's rights, which are weighed at the spot itself. */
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
    const { bond, market, slice, time: from } = this;
    const { value, cash, levels } = slice;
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
    if (!call || !mayConvert) return slice.diffuse(variance);

    // Once the shares are worth the call price and the trigger is met, the issuer forces conversion.
    const [trigger, paid] = [call.trigger, call.price + accruedAt(bond, to)];
    const before = trigger > 0 && trigger < paid ? [value.slice(), cash.slice()] : undefined;
    this.barrier = { parity: Math.max(trigger, paid), value: Math.max(trigger, paid), cash: 0 };
    slice.diffuse(variance, this.barrier);
    // Under a low trigger, it may rather pay cash as soon as it can.
    if (before && this.heldAt(trigger, this.barrier) > paid) {
      value.set(before[0]);
      cash.set(before[1]);
      this.barrier = { parity: trigger, value: paid, cash: this.atRisk(paid) };
      slice.diffuse(variance, this.barrier);
    }
    for (let j = slice.lastUnder(this.barrier.parity) + 1; j < value.length; j++) {
      value[j] = Math.max(levels[j] * slice.growth, paid);
      cash[j] = value[j] > paid ? 0 : this.atRisk(paid);
    }
  }

  private atRisk(callPayment: number): number {
    return this.market.callCash === "risky" ? callPayment : 0;
  }

  /** Between the nodes under a barrier, and the barrier itself. */
  private heldAt(parity: number, barrier: Barrier): number {
    const { levels, value, growth } = this.slice;
    const j = this.slice.lastUnder(parity);
    if (j < 0 || j === levels.length - 1) return value[Math.max(j, 0)];
    const next =
      j < this.slice.lastUnder(barrier.parity) ? { parity: levels[j + 1] * growth, value: value[j + 1] } : barrier;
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

/** From maturity down to today. */
function eventTimes({ maturity, coupons, puts, calls, conversionStart }: Convertible): number[] {
  const times = [
    conversionStart,
    ...[...coupons, ...puts].map(({ time }) => time),
    ...calls.flatMap(({ from, to }) => [from, to]),
  ].filter((time) => time > INSTANT && time < maturity - INSTANT);
  return sortedUnique([0, maturity, ...times])
    .filter((time, i, all) => i === 0 || time - all[i - 1] > INSTANT)
    .reverse();
}

/** The bond at any spot near the market's. `refinement` multiplies the nodes and the steps. */
export function convertibleBySpot(
  bond: Convertible,
  market: ConvertibleMarket,
  refinement = 1,
): (spot: number) => ConvertibleState {
  const levels = parityLevels(bond, market, refinement);
  const times = eventTimes(bond);
  const [coarse, fine] = [1, 2].map((multiple) => {
    const run = new Rollback(bond, market, levels);
    for (let i = 1; i < times.length; i++) {
      const perYear = Math.max(STEPS.life / bond.maturity, STEPS.toEvent / times[i - 1]);
      run.backTo(times[i], multiple * refinement * Math.ceil((times[i - 1] - times[i]) * perYear - 1e-6));
    }
    return run;
  });

  const { barrier } = fine;
  const count = barrier ? fine.slice.lastUnder(barrier.parity) + 1 : levels.length;
  const edge = barrier && count < levels.length ? [barrier] : [];
  const parities = [...levels.subarray(0, count), ...edge.map(({ parity }) => parity)];
  const [values, cashes] = (["value", "cash"] as const).map((part) => [
    ...fine.slice[part].subarray(0, count).map((value, j) => 2 * value - coarse.slice[part][j]),
    ...edge.map((point) => point[part]),
  ]);
  const curvatures = naturalSpline(parities, values);
  return (spot) => {
    const parity = bond.conversionRatio * spot;
    const held = barrier && parity >= barrier.parity ? Infinity : splineValue(parities, values, curvatures, parity);
    return decideToday(bond, spot, {
      price: held,
      cash: interpolate(parities, (j) => cashes[j], parity),
      outcome: "held",
    });
  };
}

function decideToday(bond: Convertible, spot: number, held: ConvertibleState): ConvertibleState {
  const [parity, accrued] = [bond.conversionRatio * spot, accruedAt(bond, 0)];
  let state = held;
  for (const { from, price, trigger } of bond.calls) {
    const called = Math.max(parity, price + accrued);
    if (from <= INSTANT && parity >= trigger && called < state.price)
      state = { price: called, cash: 0, outcome: called === parity ? "converted" : "called" };
  }
  for (const { time, price } of bond.puts)
    if (time <= INSTANT && price + accrued > state.price)
      state = { price: price + accrued, cash: price + accrued, outcome: "put" };
  return bond.conversionStart <= INSTANT && parity > state.price
    ? { price: parity, cash: 0, outcome: "converted" }
    : state;
}

/** Dirty, per bond. */
export function convertiblePrice(bond: Convertible, market: ConvertibleMarket, refinement = 1): number {
  return convertibleBySpot(bond, market, refinement)(market.spot).price;
}
