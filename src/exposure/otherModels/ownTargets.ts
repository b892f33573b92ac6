/** A netting set's own options, as targets for a model's fit. */
import { groupBy, sum } from "../../math/arrays";
import { valueOf } from "../../math/real";
import type { Target } from "../../models/calibrationTargets";
import { isoDate, yearsBetween } from "../../time/day";
import type { SimulationSetup } from "../setup";

/** A fit is slow, so a cap's options are taken in at most this many runs. */
const MOST_TARGETS = 8;

export type PricedTarget = Omit<Target, "roughPrice" | "modelPrice">;

/** There are targets only if the set is nothing but options, all bought or all sold. A volatility here is that of Hull-White's x. */
export function ownTargets({ market, model, risk, set }: SimulationSetup): PricedTarget[] {
  const quoted = [...model.quoted.values()].sort((a, b) => a.option.expiry - b.option.expiry);
  const hasFlows = [...set.curves.keys()].some((currency) => risk.ladderOf(currency, false).size > 0);
  if (hasFlows || new Set(quoted.map(({ option }) => option.position)).size !== 1) return [];
  const priced = quoted.flatMap((own) => (own.target ? [{ ...own, target: own.target }] : []));
  const runs = groupBy(priced.keys(), (i) => Math.floor((i * MOST_TARGETS) / priced.length));
  return [...runs.values()].map((places) => {
    const own = places.map((i) => priced[i]);
    const { option, target } = own[own.length - 1];
    const price = sum(own, (each) => valueOf(each.price));
    const vol = valueOf(target.deviation) / Math.sqrt(yearsBetween(market.asOf, target.date));
    return {
      instrument: option.kind === "swaption" ? "swaption" : "cap",
      tenor: "own",
      source: { label: `the ${option.kind} of ${set.name} that expires on ${isoDate(option.expiry)}` },
      expiry: option.expiry,
      options: own.map((each) => ({ strip: each.strip, expiry: each.option.expiry })),
      vol,
      price,
      volOf: (other) => (vol * other) / price,
    };
  });
}
