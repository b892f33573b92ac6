/** The model's own checks: discounted prices whose means must be today's. */
import { factor } from "../market/decayCurve";
import { estimate, type Estimate, type Moments } from "../math/statistics";
import type { Day } from "../time/day";
import { curveOf } from "./nettingSet";
import type { Planner } from "./planner";

/** A discounted price that must have today's as its mean. */
export interface MartingaleCheck {
  readonly measure: string;
  readonly currency: string;
  readonly date: Day;
  readonly maturity: Day;
  readonly expected: number;
  readonly simulated: Estimate;
  readonly score: number;
}

const CHECKS_PER_CURRENCY = 4;
const CHECKED_BOND_DAYS = 1826;

/** A gap under this share of the amounts is no failure, however small the standard error. */
export function scoreOf({ value, error }: Estimate, expected: number, tolerance: number): number {
  return value === expected ? 0 : (value - expected) / Math.hypot(error, tolerance, 1e-300);
}

/** Each currency is checked on a few dates, by a unit paid that day, which tests the FX forward, and by a five-year bond. */
export function checkMartingales(planner: Planner): (moments: Moments) => MartingaleCheck[] {
  const { stage, setup } = planner;
  const { market, set, shape } = setup;
  const { measure } = set;
  const written: (Omit<MartingaleCheck, "simulated" | "score"> & { statistic: number })[] = [];
  const write = (currency: string, date: Day, maturity: Day): void => {
    const frame = planner.frame(measure);
    const expected = market.exchangeRate(currency, measure) * factor(market.curve(curveOf(set, currency)), maturity);
    const row =
      planner.otherModel?.bond(date, maturity, expected) ??
      frame.lognormal(expected, frame.claimLoads(currency, { payDate: maturity }, date));
    written.push({ measure, currency, date, maturity, expected, statistic: stage.program.observe(row, "row") });
  };
  for (const { currency, end } of shape.rates.filter((rate) => set.curves.has(rate.currency))) {
    const later = setup.dates.slice(1).filter((date, i) => i === 0 || date <= end);
    const places = Array.from({ length: Math.min(CHECKS_PER_CURRENCY, later.length) }, (_, i) =>
      Math.ceil(((i + 1) * later.length) / Math.min(CHECKS_PER_CURRENCY, later.length)),
    );
    for (const date of places.map((place) => later[place - 1]))
      for (const maturity of [date, date + CHECKED_BOND_DAYS]) planner.on(date, () => write(currency, date, maturity));
  }
  return (moments) =>
    written.map(({ statistic, ...check }) => {
      const simulated = estimate(moments, statistic);
      return { ...check, simulated, score: scoreOf(simulated, check.expected, 1e-7 * check.expected) };
    });
}
