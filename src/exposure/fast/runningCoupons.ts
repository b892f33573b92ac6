/**
 * A coupon that has fixed on the path but is unpaid depends on the state at its fixing. Its exponent is a small
 * Gaussian, so to first order all such coupons together add one Gaussian row, R, which is exact in law on any grid:
 * each fixing enters as its mean given the states either side, and what those leave open as one more normal per step.
 * R changes only when a coupon fixes or is paid. The higher orders, a few thousandths of R, are taken from today's x.
 */
import { lastAtOrBefore } from "../../math/arrays";
import { add, addProduct, mul, sub, valueOf, type Real } from "../../math/real";
import type { Load } from "../../models/dynamics";
import type { Loadings } from "../../models/unitLaw";
import type { IndexGrowth } from "../../products/flows";
import type { Day } from "../../time/day";
import { growthSlope, type FlowPart } from "../claims";
import type { Frame } from "../frame";
import type { Gaussian } from "../machine/program";
import type { Scenarios } from "../scenarios";
import { bridgeFixings, type StateWeight } from "./fixingBridge";

interface Coupon {
  readonly payDate: Day;
  readonly value: Real;
  readonly growth: IndexGrowth;
  /** The coupon runs from the day after. */
  readonly begins: Day;
  /** The slope of a term rate, to x on its fixing date. */
  readonly slope: Real;
  /** Whether an overnight rate's period is over, and its end is among the fixings. */
  hasEnded: boolean;
}

/** The fixings of unpaid coupons within one step. */
interface StepFixings {
  fixings: (StateWeight & { readonly payDate: Day })[];
  firstPayDate: Day;
  hasChanged: boolean;
  part?: StepPart;
}

/** What they add to R, and its covariances with the deflator's exponent and with x at the step's end. */
interface StepPart {
  readonly date: Day;
  readonly loads: readonly Load[];
  readonly noise: Real;
  readonly withDeflator: Real;
  readonly withRate: Real;
}

export interface RunningValue {
  /** Each coupon counts as a claim with this value and slope to today's x. */
  readonly values: readonly Real[];
  readonly slopes: readonly Real[];
  /** The part of their first moment that R stands for. */
  readonly inRow: Real;
  readonly row: Gaussian;
  /** R's mean under the forward measure. */
  readonly centre: Real;
}

const NONE: RunningValue = { values: [], slopes: [], inRow: 0, row: undefined, centre: 0 };

/** A weighted sum of Gaussian rows, in which each row comes once. */
class RowSum {
  readonly weights: Real[] = [];
  readonly rows: number[] = [];

  add(weight: Real, row: Gaussian): void {
    if (weight === 0 || row === undefined) return;
    const place = this.rows.indexOf(row);
    if (place >= 0) this.weights[place] = add(this.weights[place], weight);
    else {
      this.weights.push(weight);
      this.rows.push(row);
    }
  }
}

export class RunningCoupons {
  private readonly rate: number;
  private readonly loadings: Loadings;
  private readonly waiting: FlowPart[];
  private active: Coupon[] = [];
  private readonly steps = new Map<number, StepFixings>();
  /** The latest R, the paths that it is on, and its weight on the integral of x up to its date. */
  private written?: { row: Gaussian; scenarios: Scenarios; compounding: Load };

  constructor(
    private readonly frame: Frame,
    private readonly currency: string,
    claims: readonly FlowPart[],
  ) {
    this.rate = frame.rateOf(currency);
    this.loadings = frame.stage.dynamics.loadingsOf(this.rate);
    this.waiting = claims.filter(({ growth }) => growth).sort((a, b) => beginning(b) - beginning(a));
  }

  /** Dates come in order. */
  on(date: Day): RunningValue {
    const { waiting, loadings } = this;
    this.active = this.active.filter(({ payDate }) => payDate > date);
    for (let claim = waiting.at(-1); claim?.growth && beginning(claim) < date; claim = waiting.at(-1)) {
      waiting.pop();
      if (claim.payDate > date) this.active.push(this.start(claim, claim.growth));
    }
    if (this.active.length === 0) {
      this.steps.clear();
      this.written = undefined;
      return NONE;
    }

    const values: Real[] = [];
    const slopes: Real[] = [];
    let inRow: Real = 0;
    let compounding: Real = 0;
    for (const coupon of this.active) {
      const { payDate, value, growth, begins, slope } = coupon;
      const isTerm = growth.fixingDate !== undefined;
      const reached = isTerm ? begins : Math.min(date, growth.end);
      const toCome = isTerm ? 0 : mul(growth.power, loadings.loading(growth.end - reached));
      const onPast = isTerm ? slope : mul(growth.power, loadings.loading(reached - begins));
      const ofPast = mul(onPast, loadings.decay(date - reached));
      values.push(value);
      slopes.push(add(sub(toCome, loadings.loading(payDate - date)), ofPast));
      inRow = addProduct(inRow, value, ofPast);
      if (isTerm || coupon.hasEnded) continue;
      coupon.hasEnded = date >= growth.end;
      if (coupon.hasEnded) this.fix({ date: growth.end, isIntegral: true, weight: mul(growth.power, value), payDate });
      else compounding = addProduct(compounding, growth.power, value);
    }
    const { row, centre } = this.write({
      date,
      state: this.frame.stage.dynamics.integral(this.rate),
      weight: compounding,
    });
    return { values, slopes, inRow, row, centre };
  }

  private start({ payDate, value }: FlowPart, growth: IndexGrowth): Coupon {
    const { start, fixingDate, power } = growth;
    const isIntegral = fixingDate === undefined;
    const slope = isIntegral ? 0 : growthSlope(this.loadings, growth, fixingDate);
    const begins = fixingDate ?? start;
    this.fix({ date: begins, isIntegral, weight: mul(isIntegral ? -power : slope, value), payDate });
    return { payDate, value, growth, begins, slope, hasEnded: false };
  }

  /** A fixing today has nothing uncertain about it. */
  private fix(fixing: StepFixings["fixings"][number]): void {
    const step = lastAtOrBefore(this.frame.stage.dates, fixing.date - 1) + 1;
    if (step === 0) return;
    const own = this.steps.get(step) ?? { fixings: [], firstPayDate: Infinity, hasChanged: true, part: undefined };
    own.fixings.push(fixing);
    own.firstPayDate = Math.min(own.firstPayDate, fixing.payDate);
    own.hasChanged = true;
    this.steps.set(step, own);
  }

  private partOf(step: number, fixings: readonly StateWeight[]): StepPart {
    const { rate } = this;
    const { dynamics, dates } = this.frame.stage;
    const from = dates[step - 1];
    const to = dates[step];
    const { onStates, noise } = bridgeFixings(fixings, from, to, valueOf(this.loadings.meanReversion));
    const loads: Load[] = [];
    onStates.forEach((weight, k) => {
      if (weight !== 0)
        loads.push({ date: k < 2 ? from : to, state: k % 2 === 0 ? rate : dynamics.integral(rate), weight });
    });
    return {
      date: to,
      loads,
      noise: mul(noise, dynamics.sigma(rate, from)),
      withDeflator: dynamics.between(loads, this.frame.deflatorLoads(this.currency, to)),
      withRate: dynamics.between(loads, [{ date: to, state: rate, weight: 1 }]),
    };
  }

  /** Drops the fixings of coupons that have been paid. Returns the parts that have gone, and those that have come. */
  private refresh(date: Day): { gone: StepPart[]; come: StepPart[] } {
    const gone: StepPart[] = [];
    const come: StepPart[] = [];
    for (const [step, own] of this.steps) {
      if (!own.hasChanged && own.firstPayDate > date) continue;
      if (own.part) gone.push(own.part);
      own.fixings = own.fixings.filter(({ payDate }) => payDate > date);
      own.firstPayDate = own.fixings.reduce((first, { payDate }) => Math.min(first, payDate), Infinity);
      own.hasChanged = false;
      own.part = own.fixings.length > 0 ? this.partOf(step, own.fixings) : undefined;
      if (own.part) come.push(own.part);
      else this.steps.delete(step);
    }
    return { gone, come };
  }

  /** R from its parts, or from the last R and the parts that have changed if those are fewer. */
  private write(compounding: Load): { row: Gaussian; centre: Real } {
    const { program, scenarios, dynamics } = this.frame.stage;
    const { date } = compounding;
    const { gone, come } = this.refresh(date);
    const isUpdate = this.written?.scenarios === scenarios && gone.length + come.length < this.steps.size;
    const last = isUpdate ? this.written : undefined;
    const terms = new RowSum();
    const enterLoad = ({ date: day, state, weight }: Load, sign: number): void => {
      if (weight !== 0) terms.add(mul(sign, weight), scenarios.state(state, day));
    };
    const enter = ({ loads, noise, date: end }: StepPart, sign: number): void => {
      for (const load of loads) enterLoad(load, sign);
      if (noise !== 0) terms.add(mul(sign, noise), scenarios.noise(this.rate, end));
    };
    if (last) {
      terms.add(1, last.row);
      enterLoad(last.compounding, -1);
      for (const part of gone) enter(part, -1);
      for (const part of come) enter(part, 1);
    }
    enterLoad(compounding, 1);

    let centre =
      compounding.weight === 0 ? 0 : dynamics.between([compounding], this.frame.deflatorLoads(this.currency, date));
    for (const { part } of this.steps.values()) {
      if (!part) continue;
      if (!last) enter(part, 1);
      // The exponent has moved on since by minus the integral of x.
      centre = add(centre, sub(part.withDeflator, mul(this.loadings.loading(date - part.date), part.withRate)));
    }
    const row = program.gaussian(terms.weights, terms.rows);
    this.written = { row, scenarios, compounding };
    return { row, centre };
  }
}

function beginning({ growth, payDate }: FlowPart): Day {
  return growth?.fixingDate ?? growth?.start ?? payDate;
}
