/**
 * An option on the paths, in its trade's currency. Its payoff is the true one. Before that it is valued with the variance
 * that the model has left, scaled down or topped up by as much as makes today's price the market's. So it starts from that
 * price, keeps put-call parity, and never jumps. Where the model is fitted to it, its mean value is that price throughout.
 */
import { innerProduct, lastAtOrBefore } from "../math/arrays";
import { normalCdf } from "../math/normal";
import { add, addProduct, div, exp, mul, root, sub, valueOf, type Real } from "../math/real";
import { quickNormalCdf } from "../math/tabulatedNormal";
import type { Load } from "../models/dynamics";
import type { Loadings } from "../models/unitLaw";
import type { Strip } from "../products/flows";
import { deliversSwap, hasOnePayment, isExercised, type TradeOption } from "../products/options";
import type { Day } from "../time/day";
import { claimSlope, presentValueOf } from "./claims";
import type { Frame } from "./frame";
import type { Holding } from "./holding";
import type { PathRow } from "./machine/program";
import { SwapClaims } from "./model/impliedDeviation";
import type { OptionLeg, QuotedOption } from "./model/quotedOption";
import type { TabledOption } from "./optionTable";

/** No deviation is taken as less, so that a boundary is always some number of them away. */
const LEAST_DEVIATION = 1e-12;
/** The leg of a caplet that the holder receives is taken to move, and the other to stand still. */
const ON_GAIN = [1, 0];

function deviationOf(variance: Real): Real {
  return valueOf(variance) > LEAST_DEVIATION ** 2 ? root(variance) : LEAST_DEVIATION;
}

/** The share of an option's life that is left on a date. */
export function lifeLeft(asOf: Day, expiry: Day, date: Day): number {
  return date === asOf ? 1 : Math.max(expiry - date, 0) / Math.max(expiry - asOf, 1);
}

/** The variance of what the option is on, up to a date and from then to its expiry. */
interface Variances {
  readonly date: Day;
  readonly soFar: Real;
  readonly left: Real;
}

export class ModelOption {
  /** The strip in the trade's currency. */
  readonly strip: Strip;
  readonly legs: readonly OptionLeg[];
  readonly price: Real;
  /** The variance that is left is the model's times `scale`, plus `topUp` times the share of the life that is left. */
  readonly scale: Real = 1;
  readonly topUp: Real = 0;
  /** The last day on which it is a function of x alone. */
  readonly tabulatedUntil: Day;
  private readonly quoted: QuotedOption;
  private readonly rate: number;
  private readonly loadings: Loadings;
  private readonly values: readonly Real[];
  /** The slopes are those of the legs on the day `settles`, after which they change in their own ways. */
  private readonly settles: Day;
  private readonly slopes: readonly Real[];
  private readonly swap?: SwapClaims;
  /** The model's variance at expiry: of x for a swaption, and otherwise of the logarithm of one leg over the other. */
  private readonly variance: Real;
  private latest?: Variances;
  private exercised?: OptionLeg[];

  constructor(
    private readonly frame: Frame,
    readonly option: TradeOption,
  ) {
    const { dynamics, quoted } = frame.stage;
    const { expiry } = option;
    const own = quoted.get(option);
    if (!own) throw new Error(`a ${option.kind} was left out of its netting set's model`);
    this.quoted = own;
    this.strip = own.strip;
    this.legs = own.legs;
    this.price = own.price;
    this.rate = frame.rateOf(own.strip.currency);
    this.loadings = dynamics.loadingsOf(this.rate);
    this.tabulatedUntil = tabulatedUntil(option);
    this.settles = hasOnePayment(option) ? this.tabulatedUntil : expiry;
    this.values = own.merged.map(({ value }) => value);
    this.slopes = own.merged.map((leg) => (this.settles > 0 ? claimSlope(this.loadings, leg, this.settles) : 0));
    this.swap = hasOnePayment(option) ? undefined : new SwapClaims(this.values, this.slopes);
    this.variance = this.swap ? dynamics.covariance(expiry)[this.rate][this.rate] : this.ratioVariance(expiry);
    const implied = mul(own.deviation, own.deviation);
    if (valueOf(implied) < valueOf(this.variance)) this.scale = div(implied, this.variance);
    else if (own.isSettled || valueOf(own.residual) > 0) this.topUp = sub(implied, this.variance);
  }

  /** The part of the price that no variance gives. It wastes away, unless it is paid in cash at expiry. */
  residualOn(date: Day): Real {
    const { expiry, delivers } = this.option;
    const { residual } = this.quoted;
    if (residual === 0 || this.isIdle) return 0;
    return delivers ? mul(residual, lifeLeft(this.frame.stage.dates[0], expiry, date)) : residual;
  }

  /** The option on a date up to `tabulatedUntil`. */
  tabled(date: Day, size: Real): TabledOption {
    const { values, slopes, loadings, swap } = this;
    const variance = this.frame.stage.dynamics.covariance(date)[this.rate][this.rate];
    const deviation = root(variance);
    const level = mul(mul(-1, deviation), loadings.loading(this.settles - date));
    const scale = mul(deviation, loadings.decay(this.settles - date));
    const variances = this.variancesOn(date);
    const left = deviationOf(variances.left);
    const later = valueOf(left);
    if (swap) {
      // Under the expiry's forward measure, x at expiry is expected at scale (z - level).
      const { level: crossing, direction } = swap.exercise(valueOf(variances.soFar) + later ** 2);
      const boundary = (crossing + valueOf(scale) * valueOf(level)) / later;
      return {
        size,
        values,
        slopes,
        loadings: slopes,
        level,
        scale,
        left,
        direction,
        boundary,
        tilt: valueOf(scale) / later,
      };
    }
    const onGain = valueOf(level) + valueOf(scale) * valueOf(slopes[0]);
    const onCost = valueOf(level) + valueOf(scale) * valueOf(slopes[1]);
    const logRatio = Math.log(-valueOf(values[0]) / valueOf(values[1])) - (onGain ** 2 - onCost ** 2) / 2;
    const boundary = later / 2 - logRatio / later;
    return {
      size,
      values,
      slopes,
      loadings: ON_GAIN,
      level,
      scale,
      left,
      direction: 1,
      boundary,
      tilt: (onGain - onCost) / later,
    };
  }

  /** A caplet's or an FX option's discounted value on each path, until it is paid: Margrabe's formula on its two legs. */
  exchangeRow(date: Day): PathRow {
    const { frame } = this;
    const { program, dynamics, scenarios } = frame.stage;
    const [gain, cost] = this.quoted.merged.map((leg) => {
      const loads = frame.claimLoads(leg.currency, leg, date);
      const size = mul(Math.sign(valueOf(leg.value)), leg.value);
      const drift = mul(-0.5, dynamics.between(loads, loads));
      return {
        row: program.exp(mul(size, exp(drift)), scenarios.sum(loads)),
        level: Math.log(valueOf(size)) + valueOf(drift),
      };
    });
    if (date >= this.option.expiry) return program.positive(program.sum([1, -1], [gain.row, cost.row]));
    const left = deviationOf(this.variancesOn(date).left);
    return program.exchange(gain.row, cost.row, gain.level - cost.level, scenarios.sum(this.ratioLoads(date)), left);
  }

  /** Each leg's present value times the chance of exercise, as that leg weighs it. They add up to the model's price. */
  exercisedLegs(): readonly OptionLeg[] {
    this.exercised ??= this.weighedLegs();
    return this.exercised;
  }

  /** What the mean discounted value must be on a date, to the holder. */
  meanOn(date: Day): number {
    const { expiry, delivers } = this.option;
    const { swap } = this;
    if (swap && date >= expiry)
      return delivers ? presentValueOf(this.exercisedLegs().filter(({ payDate }) => payDate > date)) : 0;
    if (!swap && date >= this.legs[0].payDate) return 0;
    const { soFar, left } = this.variancesOn(date);
    return this.priceAt(valueOf(soFar) + valueOf(left)) + valueOf(this.residualOn(date));
  }

  /** What the market's price is above the model's own. */
  get gap(): number {
    const cash = this.option.delivers ? 0 : valueOf(this.residualOn(this.option.expiry));
    return valueOf(this.price) - cash - this.priceAt(valueOf(this.variance));
  }

  /** The deviation of a swap's value at expiry. */
  get swapSpread(): number {
    const risk = this.swap ? innerProduct(this.swap.values, this.swap.slopes) : 0;
    return Math.abs(risk) * Math.sqrt(valueOf(this.variance));
  }

  /** Whether neither the market nor the model gives it any time value to speak of. */
  private get isIdle(): boolean {
    const { isSettled, residual } = this.quoted;
    return !isSettled && Math.abs(valueOf(residual)) < 1e-9 * Math.abs(valueOf(this.values[0]));
  }

  private priceAt(variance: number): number {
    const { swap, values } = this;
    const deviation = Math.max(Math.sqrt(Math.max(variance, 0)), LEAST_DEVIATION);
    if (!swap) {
      const d = Math.log(-valueOf(values[0]) / valueOf(values[1])) / deviation + deviation / 2;
      return valueOf(values[0]) * quickNormalCdf(d) + valueOf(values[1]) * quickNormalCdf(d - deviation);
    }
    const { level, direction } = swap.exercise(deviation ** 2);
    let price = 0;
    for (let i = 0; i < values.length; i++)
      price += swap.values[i] * quickNormalCdf(direction * (swap.slopes[i] * deviation - level / deviation));
    return price;
  }

  private weighedLegs(): OptionLeg[] {
    const { swap, values } = this;
    const deviation = valueOf(deviationOf(this.variance));
    const weighed = (leg: OptionLeg, d: number): OptionLeg => ({ ...leg, value: valueOf(leg.value) * normalCdf(d) });
    if (!swap) {
      const d = Math.log(-valueOf(values[0]) / valueOf(values[1])) / deviation + deviation / 2;
      return this.quoted.merged.map((leg, i) => weighed(leg, d - i * deviation));
    }
    const { level, direction } = swap.exercise(deviation ** 2);
    const slopeOf = (leg: OptionLeg): number => valueOf(claimSlope(this.loadings, leg, this.option.expiry));
    return this.legs.map((leg) => weighed(leg, direction * (slopeOf(leg) * deviation - level / deviation)));
  }

  private variancesOn(date: Day): Variances {
    if (this.latest?.date === date) return this.latest;
    const { expiry } = this.option;
    const soFar = date >= expiry ? this.variance : this.varianceUpTo(date);
    const own = mul(this.scale, sub(this.variance, soFar));
    this.latest = { date, soFar, left: addProduct(own, this.topUp, lifeLeft(this.frame.stage.dates[0], expiry, date)) };
    return this.latest;
  }

  private varianceUpTo(date: Day): Real {
    if (date > this.tabulatedUntil) return this.ratioVariance(date);
    const decay = this.loadings.decay(this.settles - date);
    const slope = this.swap ? decay : mul(decay, sub(this.slopes[0], this.slopes[1]));
    return mul(mul(slope, slope), this.frame.stage.dynamics.covariance(date)[this.rate][this.rate]);
  }

  private ratioVariance(date: Day): Real {
    const loads = this.ratioLoads(date);
    return this.frame.stage.dynamics.between(loads, loads);
  }

  private ratioLoads(date: Day): Load[] {
    const [gain, cost] = this.quoted.merged.map((leg) => this.frame.claimLoads(leg.currency, leg, date));
    const merged: Load[] = [];
    for (const load of [
      ...gain,
      ...cost.map(({ date: day, state, weight }) => ({ date: day, state, weight: mul(-1, weight) })),
    ]) {
      const twin = merged.findIndex((other) => other.date === load.date && other.state === load.state);
      if (twin < 0) merged.push(load);
      else merged[twin] = { date: load.date, state: load.state, weight: add(merged[twin].weight, load.weight) };
    }
    return merged.filter(({ weight }) => weight !== 0);
  }
}

function tabulatedUntil({ kind, expiry, underlying }: TradeOption): Day {
  switch (kind) {
    case "fxoption":
      return -Infinity;
    case "swaption":
      return expiry - 1;
    case "caplet":
      return Math.min(expiry, underlying[0].flows[0].floating?.start ?? expiry);
  }
}

/** The days, beyond the grid's, on which the engine needs states to value a holding on `dates`: where an option is decided, or its rate observed. */
export function optionDates({ options }: Holding, dates: readonly Day[]): Day[] {
  const isValuedWithin = (after: Day, before: Day): boolean => dates[lastAtOrBefore(dates, after) + 1] < before;
  return options.flatMap((option) => {
    const { expiry, delivers, underlying } = option;
    const [{ payDate, floating }] = underlying[0].flows;
    if (deliversSwap(option)) return [expiry];
    const observed = isExercised(option) ? [expiry] : [expiry, floating?.fixingDate ?? floating?.start ?? expiry];
    return delivers ? observed.filter((day) => isValuedWithin(day, payDate)) : [];
  });
}
