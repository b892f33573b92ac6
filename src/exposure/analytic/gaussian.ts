/**
 * The sensitivity method: the netting set's value on a date is taken as normal, around its forward, with the variance
 * that today's deltas to each currency's rates and to each exchange rate give under the model. It nets, and is first order.
 */
import { bachelier } from "../../math/optionFormulas";
import { valueOf } from "../../math/real";
import type { Load } from "../../models/dynamics";
import type { CurveNames } from "../../products/flows";
import { hasOnePayment } from "../../products/options";
import type { Day } from "../../time/day";
import { partsOfStrip, presentValueOf, type FlowPart } from "../claims";
import { conversion, type Frame } from "../frame";
import { ModelOption } from "../modelOption";
import { curveOf, type NettingSet } from "../nettingSet";

interface Position extends FlowPart {
  readonly curveNames: CurveNames;
  /** The claim is in this currency, though its value is in that of its curves. */
  readonly currency: string;
  readonly until: Day;
}

/** Returns the discounted positive and negative exposure on any date. */
export function gaussianExposure(frame: Frame, set: NettingSet): (date: Day) => [number, number] {
  const { stage } = frame;
  const positions = set.holdings.flatMap(({ strips, options }): Position[] => [
    ...strips.flatMap((curveNames) =>
      partsOfStrip(curveNames, stage.inputs, true).map((claim) => ({
        ...claim,
        curveNames,
        currency: curveNames.currency,
        until: claim.payDate,
      })),
    ),
    // An option counts as the share of each leg that its delta gives, and cash for the rest of its price.
    ...options.flatMap((option) => {
      const model = new ModelOption(frame, option);
      const legs = model.exercisedLegs();
      const ends = hasOnePayment(option) ? legs[0].payDate : option.expiry;
      const cash = {
        payDate: ends,
        currency: model.strip.currency,
        value: valueOf(model.price) - presentValueOf(legs),
      };
      return [...legs, cash].map((leg) => ({
        ...leg,
        curveNames: model.strip,
        value: option.position * valueOf(leg.value),
        until: option.delivers ? leg.payDate : option.expiry,
      }));
    }),
  ]);

  return (date) => {
    const deltas = new Map<number, Load>();
    const put = (loads: readonly Load[], value: number): void => {
      for (const load of loads) {
        const key = load.date * stage.dynamics.dimension + load.state;
        deltas.set(key, { ...load, weight: valueOf(deltas.get(key)?.weight ?? 0) + value * valueOf(load.weight) });
      }
    };
    let mean = 0;
    for (const position of positions) {
      if (position.until <= date) continue;
      const { curveNames } = position;
      const value =
        valueOf(position.value) * valueOf(conversion(stage, curveNames, curveOf(set, curveNames.currency), date));
      mean += value;
      put(frame.claimLoads(position.currency, position, date), value);
    }
    put(frame.deflatorLoads(frame.measure, date), -mean);
    const loads = [...deltas.values()];
    const deviation = Math.sqrt(Math.max(valueOf(stage.dynamics.between(loads, loads)), 0));
    return [bachelier(1, mean, 0, deviation).value, -bachelier(-1, mean, 0, deviation).value];
  };
}
