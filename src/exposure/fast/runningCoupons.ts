/**
 * A coupon that has fixed on the path but is unpaid depends on the state at its fixing. Its exponent is a small
 * Gaussian, so to first order all such coupons together add one Gaussian row, R, which is exact in law on any grid:
 * each fixing enters as its mean given the states either side, and what those leave open as one more normal per step.
 * R changes only when a coupon fixes or is paid. The higher orders, a few thousandths of R, are taken from today's x.
 */
import { joined, lastAtOrBefore, remember } from "../../math/arrays";
import { add, dot, mul, sub, valueOf, type Real } from "../../math/real";
import type { Load } from "../../models/dynamics";
import type { IndexGrowth } from "../../products/flows";
import type { Day } from "../../time/day";
import { growthSlope, type FlowPart } from "../claims";
import type { Frame } from "../frame";
import type { Gaussian } from "../machine/program";
import type { Scenarios } from "../scenarios";
import { bridgeFixings, type StateWeight } from "./fixingBridge";
import { powerSums } from "./powerSums";

const ORDERS = 4;

interface Coupon {
  readonly payDate: Day;
  readonly value: Real;
  readonly growth: IndexGrowth;
  /** The coupon runs from the day after. */
  readonly begins: Day;
  readonly fixings: readonly (StateWeight & { readonly step: number })[];
  /** The slope of a term rate, to x on its fixing date. */
  readonly slope: Real;
}

/** What the fixings within one step add to R. */
interface StepPart {
  readonly fixings: readonly StateWeight[];
  readonly loads: readonly Load[];
  readonly noise?: { readonly date: Day; readonly weight: Real };
}

export interface RunningValue {
  /** The moments are as in a collapse, with the first moment that of today's x alone. */
  readonly moments: readonly Real[];
  readonly row: Gaussian;
  /** R's mean under the forward measure. */
  readonly centre: Real;
}

const NONE: RunningValue = { moments: [], row: undefined, centre: 0 };

export class RunningCoupons {
  private readonly rate: number;
  private readonly waiting: FlowPart[];
  private active: Coupon[] = [];
  /** The parts are by step. R was last written on `scenarios`. */
  private parts = new Map<number, StepPart>();
  private written?: { row: Gaussian; scenarios: Scenarios };

  constructor(
    private readonly frame: Frame,
    private readonly currency: string,
    claims: readonly FlowPart[],
  ) {
    this.rate = frame.rateOf(currency);
    this.waiting = claims.filter(({ growth }) => growth).sort((a, b) => beginning(b) - beginning(a));
  }

  /** Dates come in order. */
  on(date: Day): RunningValue {
    const { rate, waiting } = this;
    const { dynamics } = this.frame.stage;
    this.active = this.active.filter(({ payDate }) => payDate > date);
    for (let claim = waiting.at(-1); claim?.growth && beginning(claim) < date; claim = waiting.at(-1)) {
      waiting.pop();
      if (claim.payDate > date) this.active.push(this.start(claim, claim.growth));
    }
    if (this.active.length === 0) {
      this.parts = new Map<number, StepPart>();
      this.written = undefined;
      return NONE;
    }

    const values: Real[] = [];
    const direct: Real[] = [];
    const slopes: Real[] = [];
    const fixings = new Map<number, StateWeight[]>();
    let compounding: Real = 0;
    for (const { payDate, value, growth, begins, slope, fixings: own } of this.active) {
      const isTerm = growth.fixingDate !== undefined;
      const reached = isTerm ? begins : Math.min(date, growth.end);
      const onToday = sub(
        isTerm ? 0 : mul(growth.power, dynamics.loading(rate, growth.end - reached)),
        dynamics.loading(rate, payDate - date),
      );
      const onPast = isTerm ? slope : mul(growth.power, dynamics.loading(rate, reached - begins));
      values.push(value);
      direct.push(onToday);
      slopes.push(add(onToday, mul(onPast, dynamics.decay(rate, date - reached))));
      if (!isTerm && date < growth.end) compounding = add(compounding, mul(growth.power, value));
      for (const fixing of own)
        if (fixing.date <= date && fixing.step > 0) remember(fixings, fixing.step, () => []).push(fixing);
    }
    const moments = powerSums(values, slopes, ORDERS);
    moments[1] = dot(values, direct);

    const parts = new Map([...fixings].map(([step, own]) => [step, this.partOf(step, own)]));
    if (compounding !== 0)
      parts.set(-date, { fixings: [], loads: [{ date, state: dynamics.integral(rate), weight: compounding }] });
    const loads = joined([...parts.values()].map((part) => part.loads));
    return {
      moments,
      row: this.write(parts),
      centre: dynamics.between(loads, this.frame.deflatorLoads(this.currency, date)),
    };
  }

  private start({ payDate, value }: FlowPart, growth: IndexGrowth): Coupon {
    const { dynamics, dates } = this.frame.stage;
    const { start, end, fixingDate, power } = growth;
    const fixing = (date: Day, isIntegral: boolean, weight: Real): Coupon["fixings"][number] => ({
      date,
      isIntegral,
      weight,
      step: lastAtOrBefore(dates, date - 1) + 1,
    });
    if (fixingDate === undefined) {
      return {
        payDate,
        value,
        growth,
        begins: start,
        slope: 0,
        fixings: [fixing(start, true, mul(-power, value)), fixing(end, true, mul(power, value))],
      };
    }
    const slope = growthSlope(dynamics.loadingsOf(this.rate), growth, fixingDate);
    return {
      payDate,
      value,
      growth,
      begins: fixingDate,
      slope,
      fixings: [fixing(fixingDate, false, mul(slope, value))],
    };
  }

  private partOf(step: number, fixings: readonly StateWeight[]): StepPart {
    const known = this.parts.get(step);
    if (known?.fixings.length === fixings.length && fixings.every((fixing, i) => fixing === known.fixings[i]))
      return known;
    const { rate } = this;
    const { dynamics, dates } = this.frame.stage;
    const from = dates[step - 1];
    const to = dates[step];
    const integral = dynamics.integral(rate);
    const { onStates, noise } = bridgeFixings(fixings, from, to, valueOf(dynamics.economy.factors[rate].meanReversion));
    const loads = onStates.map((weight, k) => ({
      date: k < 2 ? from : to,
      state: k % 2 === 0 ? rate : integral,
      weight,
    }));
    return {
      fixings,
      loads: loads.filter(({ weight }) => weight !== 0),
      noise: { date: to, weight: mul(noise, dynamics.sigma(rate, from)) },
    };
  }

  /** R from its parts, or from the last R and the parts that have changed if those are fewer. */
  private write(parts: Map<number, StepPart>): Gaussian {
    const { program, scenarios } = this.frame.stage;
    const gone = [...this.parts].filter(([step, part]) => parts.get(step) !== part).map(([, part]) => part);
    const come = [...parts].filter(([step, part]) => this.parts.get(step) !== part).map(([, part]) => part);
    const updates = this.written?.scenarios === scenarios && gone.length + come.length < parts.size;

    const terms = new Map<number, { weight: Real; row: () => Gaussian }>();
    const put = (key: number, weight: Real, row: () => Gaussian): void => {
      const term = remember(terms, key, () => ({ weight: 0, row }));
      term.weight = add(term.weight, weight);
    };
    const enter = ({ loads, noise }: StepPart, sign: number): void => {
      for (const { date, state, weight } of loads)
        put(3 * date + (state === this.rate ? 0 : 1), mul(sign, weight), () => scenarios.state(state, date));
      if (noise) put(3 * noise.date + 2, mul(sign, noise.weight), () => scenarios.noise(this.rate, noise.date));
    };
    const last = this.written?.row;
    if (updates) put(0, 1, () => last);
    for (const part of updates ? gone : []) enter(part, -1);
    for (const part of updates ? come : parts.values()) enter(part, 1);

    const row = program.gaussian(
      [...terms.values()].map(({ weight }) => weight),
      [...terms.values()].map((term) => term.row),
    );
    this.parts = parts;
    this.written = { row, scenarios };
    return row;
  }
}

function beginning({ growth, payDate }: FlowPart): Day {
  return growth?.fixingDate ?? growth?.start ?? payDate;
}
