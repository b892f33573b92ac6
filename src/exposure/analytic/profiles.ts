/** Exposure profiles by the methods that need no simulation. */
import { InputError } from "../../errors";
import { factor } from "../../market/decayCurve";
import type { Market } from "../../market/market";
import { sum } from "../../math/arrays";
import type { Day } from "../../time/day";
import type { Profile } from "../adjustments";
import { Inputs } from "../inputs";
import { curveOf, type NettingSet } from "../nettingSet";
import { Planner } from "../planner";
import type { SimulationSetup } from "../setup";
import { currentExposure } from "./addOn";
import { gaussianExposure } from "./gaussian";
import { stripExposure, type StripExposure } from "./optionStrips";

function profileOf(set: NettingSet, market: Market, exposure: (date: Day) => number[]): Profile {
  if (set.agreement)
    throw new InputError(
      `Netting set ${set.name} has collateral, which only method=montecarlo takes into account. Use that, or leave its agreement out.`,
    );
  const { grid } = set;
  const points = grid.dates.map((date) => (set.curves.size > 0 ? exposure(date) : [0, 0]));
  const discounts = grid.dates.map((date) =>
    set.curves.size > 0 ? factor(market.curve(curveOf(set, set.measure)), date) : 1,
  );
  const [discountedEe, discountedEne] = [0, 1].map((k) => Float64Array.from(points, (point) => point[k]));
  const undiscounted = (values: Float64Array): Float64Array => values.map((value, i) => value / discounts[i]);
  return { grid, discountedEe, discountedEne, ee: undiscounted(discountedEe), ene: undiscounted(discountedEne) };
}

/** The exposure stands to the end, undiscounted, so that CVA is LGD x EAD x PD. */
export function addOnProfile(set: NettingSet, market: Market, reporting: string): Profile {
  const trades = set.holdings.flatMap((holding) => holding.trades);
  const exposure = ([1, -1] as const).map((sign) => sign * currentExposure(trades, market, reporting, sign));
  const profile = profileOf(set, market, () => exposure);
  return { ...profile, ee: profile.discountedEe, ene: profile.discountedEne };
}

export function optionProfile(
  set: NettingSet,
  market: Market,
  reporting: string,
  part = ({ rates, fx }: StripExposure): number => rates + fx,
): Profile {
  const trades = set.holdings.flatMap((holding) => holding.trades);
  const sides = ([1, -1] as const).map((sign) => {
    const strips = trades.map((trade) => ({
      on: stripExposure(trade, sign, market),
      rate: market.exchangeRate(trade.currency, reporting),
      last: trade.lastPayDate,
    }));
    return (date: Day): number => sign * sum(strips, ({ on, rate, last }) => (date < last ? rate * part(on(date)) : 0));
  });
  return profileOf(set, market, (date) => sides.map((side) => side(date)));
}

export function gaussianProfile(setup: SimulationSetup): Profile {
  const { set, market, settings } = setup;
  if (set.curves.size === 0) return profileOf(set, market, () => []);
  const planner = new Planner({ ...setup, settings: { ...settings, engine: "fast" } }, Inputs.of(market));
  return profileOf(set, market, gaussianExposure(planner.frame(set.measure), set));
}
