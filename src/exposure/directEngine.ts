/** The direct engine reprices every flow of every trade on every path, with that path's own fixings. It is the fast engine's oracle. */
import { growth } from "../market/decayCurve";
import { paymentLagDrift } from "../models/claims";
import { bondLevel, bondLoading, ModelTable, transition, type HullWhite } from "../models/hullWhite";
import type { FlowStrip, IndexGrowth } from "../products/flows";
import { yearsBetween, type Day } from "../time/day";
import { stateOn, type History } from "./scenarios";

/** A quantity on path `pair` (`mirror` 1) or on its antithetic twin (`mirror` -1). */
type OnPath = (pair: number, mirror: number) => number;

/** The days on which a period's growth reads the path. */
export function observationDates({ start, end, fixingDate }: IndexGrowth): Day[] {
  return fixingDate === undefined ? [start, end] : [fixingDate];
}

/** Writes the trades' value on `date` for each path: first the paths, then their twins. */
export function valueDirectly(
  trades: readonly FlowStrip[],
  model: HullWhite,
  date: Day,
  history: History,
  values: Float64Array,
): void {
  const pairs = values.length / 2;

  /** The bond from `from` to `to`, over its forward price. */
  const bond = (from: Day, to: Day): OnPath => {
    const loading = bondLoading(model.meanReversion, yearsBetween(from, to));
    const level = bondLevel(loading, transition(model, model.asOf, from));
    const { x } = stateOn(history, from);
    return (pair, mirror) => Math.exp(level - loading * mirror * x[pair]);
  };

  /** The bank account on `day`, over its forward value. */
  const account = (day: Day): OnPath => {
    const level = transition(model, model.asOf, day).yy / 2;
    const { y } = stateOn(history, day);
    return (pair, mirror) => Math.exp(level + mirror * y[pair]);
  };

  /** An index's growth over a period, as far as it has fixed and as projected for the rest. */
  const indexGrowth = ({ start, end, fixingDate, forward }: IndexGrowth): OnPath => {
    if (fixingDate !== undefined || date <= start) {
      const seen = Math.min(date, fixingDate ?? date);
      const [toStart, toEnd] = [bond(seen, start), bond(seen, end)];
      return (pair, mirror) => (forward * toStart(pair, mirror)) / toEnd(pair, mirror);
    }
    const reached = Math.min(date, end);
    const [opening, closing, rest] = [account(start), account(reached), bond(reached, end)];
    return (pair, mirror) => (forward * closing(pair, mirror)) / opening(pair, mirror) / rest(pair, mirror);
  };

  const table = new ModelTable(model);
  values.fill(0);
  for (const { flows, discounting } of trades) {
    for (const { payDate, fixed, floating } of flows) {
      if (payDate <= date) continue;
      const forwardDiscount = 1 / growth(discounting, date, payDate);
      const discount = bond(date, payDate);
      const grown = floating && indexGrowth(floating);
      const scale = floating ? floating.amount * Math.exp(paymentLagDrift(floating, payDate, date, table)) : 0;
      for (let path = 0; path < values.length; path++) {
        const pair = path % pairs;
        const mirror = path < pairs ? 1 : -1;
        let amount = fixed;
        if (grown) amount += floating.power === 1 ? scale * grown(pair, mirror) : scale / grown(pair, mirror);
        values[path] += amount * forwardDiscount * discount(pair, mirror);
      }
    }
  }
}
