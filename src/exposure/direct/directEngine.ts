/** The direct engine reprices every flow and option of every trade on every path, with that path's own fixings. It is the fast engine's oracle. */
import { growth as forwardGrowth, type DecayCurve } from "../../market/decayCurve";
import { remember } from "../../math/arrays";
import { normalCdf } from "../../math/normal";
import { black } from "../../math/optionFormulas";
import { valueOf } from "../../math/real";
import type { Dynamics } from "../../models/dynamics";
import { deflatorLoads } from "../../models/economy";
import { exerciseBoundary } from "../../models/optionValue";
import { discountFactor, type Flow, type IndexGrowth } from "../../products/flows";
import type { TradeOption } from "../../products/options";
import { isExercised } from "../../products/options";
import type { Day } from "../../time/day";
import { lifeLeft } from "../modelOption";
import type { PathHistory } from "./history";
import { PathMarket, type PathValues } from "./pathMarket";

/** Flows with their curves, as plain data. `reference` discounts the exposure, and `exchangeRate` is into the reporting currency. */
export interface DirectStrip extends Record<"projection" | "discounting" | "reference", DecayCurve> {
  readonly currency: string;
  readonly flows: readonly Flow[];
  readonly zSpread?: number;
  readonly exchangeRate: number;
}

/** `scale`, `topUp` and `residual` bring today's price to the market's, as in `ModelOption`. */
export interface DirectOption extends Pick<TradeOption, "kind" | "position" | "expiry" | "delivers"> {
  readonly underlying: readonly DirectStrip[];
  readonly scale: number;
  readonly topUp: number;
  readonly residual: number;
}

export interface DirectHolding {
  readonly measure: string;
  readonly strips: readonly DirectStrip[];
  readonly options: readonly DirectOption[];
}

/** The fixed or the floating part of a flow: today's value, and on each path its discounted value in the reporting currency. */
interface Part {
  readonly currency: string;
  readonly payDate: Day;
  readonly growth?: IndexGrowth;
  readonly today: number;
  readonly paths: PathValues;
}

export class DirectValuer {
  private readonly markets = new Map<string, PathMarket>();

  constructor(
    private readonly holding: DirectHolding,
    private readonly dynamics: Dynamics,
    private readonly history: PathHistory,
    private readonly date: Day,
  ) {}

  valueInto(values: PathValues): void {
    const add = (paths: PathValues, weight = 1): void => {
      for (let i = 0; i < values.length; i++) values[i] += weight * paths[i];
    };
    values.fill(0);
    for (const strip of this.holding.strips) for (const { paths } of this.parts(strip, this.date)) add(paths);
    for (const option of this.holding.options) {
      const { position, expiry, delivers, underlying, residual } = option;
      const parts = delivers || this.date < expiry ? underlying.flatMap((strip) => this.parts(strip, this.date)) : [];
      if (parts.length === 0) continue;
      add(this.modelValue(option, parts), position);
      const strip = underlying[underlying.length - 1];
      const cash = residual * (delivers ? this.lifeLeft(option) : 1) * conversion(strip, this.date);
      if (cash !== 0) add(this.market(strip.currency).deflator(this.date), position * cash);
    }
  }

  private lifeLeft({ expiry }: DirectOption): number {
    return lifeLeft(this.dynamics.economy.asOf, expiry, this.date);
  }

  /** The variance that an option is valued with, given what the model has left. */
  private varianceLeft(option: DirectOption, own: number): number {
    return Math.max(option.scale * own + option.topUp * this.lifeLeft(option), 0);
  }

  private modelValue(option: DirectOption, parts: Part[]): PathValues {
    if (isExercised(option) && this.date >= option.expiry) return this.delivered(option, parts);
    switch (option.kind) {
      case "swaption":
        return this.swaption(option, parts);
      case "caplet":
      case "fxoption":
        return this.exchange(option, parts);
    }
  }

  private market(currency: string): PathMarket {
    return remember(
      this.markets,
      currency,
      () => new PathMarket(this.dynamics, this.history, this.holding.measure, currency),
    );
  }

  private parts(strip: DirectStrip, date: Day): Part[] {
    const { currency, projection, discounting, zSpread } = strip;
    const market = this.market(currency);
    return strip.flows.flatMap(({ payDate, fixed, floating }) => {
      if (payDate <= date) return [];
      const deflator = market.deflator(date);
      const bond = market.bond(date, payDate);
      const part = (amount: number, growth?: IndexGrowth): Part => {
        const today = amount * discountFactor(discounting, payDate, zSpread) * conversion(strip, date);
        const grown = growth && market.growth(growth, payDate, date);
        const paths = new Float64Array(bond.length);
        for (let i = 0; i < paths.length; i++) {
          let accrued = 1;
          if (grown) accrued = growth.power === 1 ? grown[i] : 1 / grown[i];
          paths[i] = today * deflator[i] * bond[i] * accrued;
        }
        return { currency, payDate, growth, today, paths };
      };
      if (!floating) return [part(fixed)];
      return [
        part(fixed),
        part(floating.amount * forwardGrowth(projection, floating.start, floating.end) ** floating.power, floating),
      ];
    });
  }

  private delivered({ underlying, expiry }: DirectOption, parts: readonly Part[]): PathValues {
    const then = underlying.flatMap((strip) => this.parts(strip, expiry));
    const total = (of: readonly Part[], path: number): number => of.reduce((sum, { paths }) => sum + paths[path], 0);
    return parts[0].paths.map((_, path) => (total(then, path) > 0 ? total(parts, path) : 0));
  }

  /** Jamshidian's: each part counts as far as the swap, as that part weighs the paths, ends up worth having. */
  private swaption(option: DirectOption, parts: readonly Part[]): PathValues {
    const { expiry } = option;
    const { dynamics, date } = this;
    const market = this.market(parts[0].currency);
    const rate = dynamics.factorOf("rate", parts[0].currency);
    const [now, modelled, own] = [
      dynamics.covariance(date),
      dynamics.covariance(expiry),
      dynamics.evolve(date, expiry),
    ].map((matrix) => valueOf(matrix[rate][rate]));
    const left = this.varianceLeft(option, own);
    const atExpiry = Math.max(modelled - own + left, 1e-24);
    const slopes = parts.map(
      ({ payDate, growth }) =>
        (growth ? market.loading(expiry, growth.end) - market.loading(expiry, growth.start) : 0) -
        market.loading(expiry, payDate),
    );
    const { crossing, direction } = exerciseBoundary(
      parts.map(({ today }, c) => ({ value: today, spread: slopes[c] * Math.sqrt(atExpiry) })),
    );
    const boundary = Number.isFinite(crossing) ? crossing * Math.sqrt(atExpiry) : crossing;
    const deviation = Math.max(Math.sqrt(left), 1e-12);
    const decay = valueOf(dynamics.decay(rate, expiry - date));
    return market.centredRate(date).map((x, path) => {
      const distance = (boundary - decay * (x + market.loading(date, expiry) * now)) / deviation;
      return parts.reduce(
        (total, { paths }, c) => total + paths[path] * normalCdf(direction * (slopes[c] * deviation - distance)),
        0,
      );
    });
  }

  /** Black's formula on the two legs of a caplet or an FX option. */
  private exchange(option: DirectOption, parts: readonly Part[]): PathValues {
    const { expiry } = option;
    const { dynamics, date } = this;
    const weights = Array<number>(dynamics.dimension).fill(0);
    let variance = 0;
    const growth = parts.find((part) => part.growth)?.growth;
    const market = this.market(parts[0].currency);
    const rate = dynamics.factorOf("rate", parts[0].currency);
    /** The day whose states `weights` are on. */
    let seen = expiry;
    if (!growth) {
      parts.forEach(({ currency, payDate }, i) => {
        for (const { state, weight } of deflatorLoads(dynamics, this.holding.measure, currency, expiry))
          weights[state] += (1 - 2 * i) * valueOf(weight);
        weights[dynamics.factorOf("rate", currency)] -= (1 - 2 * i) * this.market(currency).loading(expiry, payDate);
      });
    } else {
      // An overnight rate goes on moving through its period.
      seen = growth.fixingDate ?? Math.max(growth.start, date);
      weights[rate] =
        market.loading(Math.min(seen, growth.end), growth.end) -
        market.loading(Math.min(seen, growth.start), growth.start);
      if (growth.fixingDate === undefined)
        variance = valueOf(dynamics.evolve(seen, growth.end)[dynamics.integral(rate)][dynamics.integral(rate)]);
    }
    dynamics.evolve(date, seen).forEach((row, i) =>
      row.forEach((entry, j) => {
        variance += weights[i] * weights[j] * valueOf(entry);
      }),
    );
    const [gain, cost] = [...parts].sort((a, b) => b.today - a.today);
    const deviation = Math.sqrt(this.varianceLeft(option, variance));
    return gain.paths.map((value, path) => black(1, value, -cost.paths[path], deviation).value);
  }
}

function conversion({ reference, discounting, zSpread, exchangeRate }: DirectStrip, date: Day): number {
  return (exchangeRate * discountFactor(reference, date)) / discountFactor(discounting, date, zSpread);
}
