/** An option as the simulation's model sees it, in its trade's currency. */
import type { Market } from "../market/market";
import { remember } from "../math/arrays";
import { normalCdf } from "../math/normal";
import { add, mul, root, sub, valueOf, type Real } from "../math/real";
import type { Load } from "../models/dynamics";
import { exerciseBoundary, slopeBonds } from "../models/optionValue";
import { optionValue } from "../pricers/optionValue";
import type { Strip } from "../products/flows";
import type { TradeOption } from "../products/options";
import { deliversSwap, hasOnePayment, isExercised } from "../products/options";
import type { Day } from "../time/day";
import { matchToMarket } from "./engine";
import { claimSlope, claimsOf, presentValueOf, type FlowPart, type Frame } from "./frame";
import type { Holding } from "./holding";
import type { PathRow } from "./machine/program";
import { priceOfTerms, type OptionTerm } from "./optionTable";

export type OptionLeg = FlowPart & { readonly currency: string };

/** No deviation is taken as less, so that a boundary is always some number of them away. */
const LEAST_DEVIATION = 1e-12;

function deviationOf(variance: Real): Real {
  return valueOf(variance) > LEAST_DEVIATION ** 2 ? root(variance) : LEAST_DEVIATION;
}

export class ModelOption {
  /** That of the trade's currency. */
  readonly strip: Strip;
  /** What the holder gets, converted at today's spot. */
  readonly legs: readonly OptionLeg[];
  /** The option counts as `scale` times the model's value plus `offset`, so that today it is at the market's price. */
  readonly scale: Real;
  readonly offset: Real;
  readonly price: Real;
  /** For a swaption, its claims merged by slope, and where their sum at expiry crosses zero in deviations of x. */
  private readonly merged: OptionLeg[] = [];
  private readonly boundary: { crossing: number; direction: number };
  /** For the others, the variance at expiry of the logarithm of one leg over the other. */
  private readonly variance: Real = 0;

  constructor(
    private readonly frame: Frame,
    readonly option: TradeOption,
  ) {
    const { inputs, dynamics } = frame.stage;
    const { underlying, expiry } = option;
    this.strip = underlying[underlying.length - 1];
    const { currency } = this.strip;
    this.legs = underlying.flatMap((strip) =>
      claimsOf(strip, inputs).map((claim) => ({
        ...claim,
        currency: strip.currency,
        value: mul(claim.value, inputs.exchangeRate(strip.currency, currency)),
      })),
    );
    const rate = frame.rateOf(currency);
    if (!hasOnePayment(option)) {
      const bySlope = new Map<string, OptionLeg[]>();
      for (const leg of this.legs) remember(bySlope, slopeBonds(leg.payDate, leg.growth).join(), () => []).push(leg);
      this.merged = [...bySlope.values()].map((legs) => ({
        ...legs[0],
        value: legs.map(({ value }) => value).reduce(add),
      }));
    } else {
      const loads = this.ratioLoads(expiry);
      this.variance = dynamics.between(loads, loads);
    }
    const deviation = Math.sqrt(valueOf(dynamics.covariance(expiry)[rate][rate]));
    this.boundary = exerciseBoundary(
      this.merged.map((leg) => ({
        value: valueOf(leg.value),
        spread: deviation * valueOf(claimSlope(dynamics, rate, leg, expiry)),
      })),
    );

    const model = priceOfTerms(this.terms(inputs.market.asOf));
    this.price = inputs.scalar(option, (market: Market) => option.position * optionValue(option, market));
    const match = matchToMarket(this.price, model);
    this.scale = match.scale;
    this.offset = match.offset;
  }

  /** The last day on which it is a function of x alone. */
  get tabulatedUntil(): Day {
    const { kind, expiry } = this.option;
    const growth = this.legs.find((leg) => leg.growth)?.growth;
    switch (kind) {
      case "fxoption":
        return -Infinity;
      case "swaption":
        return expiry - 1;
      case "caplet":
        return Math.min(expiry, growth?.start ?? expiry);
    }
  }

  /** The model's value on a date up to that, or on today. */
  terms(date: Day, weight: Real = 1): OptionTerm[] {
    const { dynamics } = this.frame.stage;
    const { expiry } = this.option;
    const rate = this.frame.rateOf(this.strip.currency);
    const variance = dynamics.covariance(date)[rate][rate];
    const deviation = root(variance);
    const now = (leg: OptionLeg): Real => mul(deviation, claimSlope(dynamics, rate, leg, date));

    if (hasOnePayment(this.option)) {
      const [gain, cost] = this.sides();
      const gap = sub(now(gain), now(cost));
      const later = deviationOf(sub(this.variance, mul(gap, gap)));
      const logRatio =
        Math.log(-valueOf(gain.value) / valueOf(cost.value)) - (valueOf(now(gain)) ** 2 - valueOf(now(cost)) ** 2) / 2;
      const shape = {
        direction: 1,
        boundary: valueOf(later) / 2 - logRatio / valueOf(later),
        tilt: valueOf(gap) / valueOf(later),
      };
      return [gain, cost].map((leg) => ({
        ...shape,
        weight: mul(weight, leg.value),
        now: now(leg),
        later: leg === gain ? later : 0,
      }));
    }
    // Under the expiry's forward measure, x at expiry is expected at decay (u + B var(x)), where u = z sd(x).
    const decay = dynamics.decay(rate, expiry - date);
    const atExpiry = dynamics.covariance(expiry)[rate][rate];
    const left = deviationOf(sub(atExpiry, mul(mul(decay, decay), variance)));
    const { crossing, direction } = this.boundary;
    const level = Number.isFinite(crossing) ? crossing * Math.sqrt(valueOf(atExpiry)) : crossing;
    const drift = valueOf(decay) * valueOf(dynamics.loading(rate, expiry - date)) * valueOf(variance);
    const shape = {
      direction,
      boundary: (level - drift) / valueOf(left),
      tilt: (valueOf(decay) * valueOf(deviation)) / valueOf(left),
    };
    return this.merged.map((leg) => ({
      ...shape,
      weight: mul(weight, leg.value),
      now: now(leg),
      later: mul(left, claimSlope(dynamics, rate, leg, expiry)),
    }));
  }

  /** Each leg's present value times the chance of exercise, as that leg weighs it. They add up to the model's price. */
  exercisedLegs(): OptionLeg[] {
    const { dynamics, inputs } = this.frame.stage;
    const { asOf } = inputs.market;
    const terms = this.terms(asOf);
    const chance = ({ direction, boundary }: OptionTerm, later: Real): number =>
      normalCdf(direction * (valueOf(later) - boundary));
    if (hasOnePayment(this.option))
      return this.sides().map((leg, i) => ({ ...leg, value: valueOf(leg.value) * chance(terms[i], terms[i].later) }));
    const rate = this.frame.rateOf(this.strip.currency);
    const { expiry } = this.option;
    const deviation = root(dynamics.covariance(expiry)[rate][rate]);
    return this.legs.map((leg) => ({
      ...leg,
      value: valueOf(leg.value) * chance(terms[0], mul(deviation, claimSlope(dynamics, rate, leg, expiry))),
    }));
  }

  /** A caplet's or an FX option's discounted model value on each path, until it is paid: Margrabe's formula on its two legs. */
  exchangeRow(date: Day): PathRow {
    const { frame } = this;
    const { program, dynamics, scenarios } = frame.stage;
    const [gain, cost] = this.sides().map((leg) => {
      const loads = frame.claimLoads(leg.currency, leg, date);
      const size = mul(Math.sign(valueOf(leg.value)), leg.value);
      return {
        row: frame.lognormal(size, loads),
        level: Math.log(valueOf(size)) - valueOf(dynamics.between(loads, loads)) / 2,
      };
    });
    const loads = this.ratioLoads(date);
    const left =
      date >= this.option.expiry ? LEAST_DEVIATION : deviationOf(sub(this.variance, dynamics.between(loads, loads)));
    return program.exchange(gain.row, cost.row, gain.level - cost.level, scenarios.sum(loads), left);
  }

  /** The leg that the holder receives, and the one that it pays. */
  private sides(): OptionLeg[] {
    return [...this.legs].sort((a, b) => valueOf(b.value) - valueOf(a.value));
  }

  private ratioLoads(date: Day): Load[] {
    const merged = new Map<string, Load>();
    this.sides().forEach((leg, i) => {
      for (const load of this.frame.claimLoads(leg.currency, leg, date)) {
        const key = `${load.date} ${load.state}`;
        merged.set(key, { ...load, weight: (i === 0 ? add : sub)(merged.get(key)?.weight ?? 0, load.weight) });
      }
    });
    return [...merged.values()].filter(({ weight }) => weight !== 0);
  }
}

/** What an option's mean discounted value must be on a date, in its own currency. */
export function remainingOptionValue(model: ModelOption, exercised: () => readonly OptionLeg[], date: Day): number {
  const { expiry, delivers } = model.option;
  if (hasOnePayment(model.option)) return date < model.legs[0].payDate ? valueOf(model.price) : 0;
  if (date < expiry) return valueOf(model.price);
  return delivers ? presentValueOf(exercised().filter(({ payDate }) => payDate > date)) : 0;
}

/** The days, beyond the grid's, on which the engine needs states: where an option is decided, or its rate observed. */
export function optionDates({ options }: Holding): Day[] {
  return options.flatMap((option) => {
    const { expiry, delivers, underlying } = option;
    const [{ payDate, floating }] = underlying[0].flows;
    if (!isExercised(option)) return [expiry, floating?.fixingDate ?? floating?.start ?? expiry];
    return deliversSwap(option) || (delivers && payDate > expiry) ? [expiry] : [];
  });
}
