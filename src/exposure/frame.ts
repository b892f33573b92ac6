import { remember } from "../math/arrays";
import { add, exp, mul, sub, type Real } from "../math/real";
import type { Dynamics, Load } from "../models/dynamics";
import { deflatorLoads } from "../models/economy";
import type { CurveNames } from "../products/flows";
import type { TradeOption } from "../products/options";
import { yearsBetween, type Day } from "../time/day";
import { growthSlope, type FlowPart } from "./claims";
import type { Inputs } from "./inputs";
import type { PathRow, ProgramWriter } from "./machine/program";
import type { QuotedOption } from "./model/quotedOption";
import type { Scenarios } from "./scenarios";

/** What all of a program's parts share while it is written. */
export interface Stage {
  readonly program: ProgramWriter;
  readonly inputs: Inputs;
  readonly dynamics: Dynamics;
  /** The currency of every amount. */
  readonly reporting: string;
  /** The options of the netting set, as the market prices them. */
  readonly quoted: ReadonlyMap<TradeOption, QuotedOption>;
  /** Every date that has states. */
  readonly dates: readonly Day[];
  /** The paths on which the date in hand is valued. */
  scenarios: Scenarios;
}

/** The simulation as one currency's risk-neutral measure sees it. */
export class Frame {
  private readonly routes = new Map<string, Load[]>();
  /** These hold the latest date only. */
  private readonly deflators = new Map<string, { date: Day; row: PathRow }>();
  private readonly bases = new Map<string, { date: Day; basis: Real[]; centre: Real }>();

  constructor(
    readonly stage: Stage,
    readonly measure: string,
  ) {}

  rateOf(currency: string): number {
    return this.stage.dynamics.factorOf("rate", currency);
  }

  deflatorLoads(currency: string, date: Day): Load[] {
    const route = remember(this.routes, currency, () =>
      deflatorLoads(this.stage.dynamics, this.measure, currency, date),
    );
    return route.map(({ state, weight }) => ({ date, state, weight }));
  }

  /** `value` times the exponential of the loads, scaled to a mean of one. */
  lognormal(value: Real, loads: readonly Load[]): PathRow {
    const { program, dynamics, scenarios } = this.stage;
    return program.exp(mul(value, exp(mul(-0.5, dynamics.between(loads, loads)))), scenarios.sum(loads));
  }

  /** A unit of the currency, discounted along the path and converted, over its forward value. */
  deflator(currency: string, date: Day): PathRow {
    const known = this.deflators.get(currency);
    if (known?.date === date) return known.row;
    const row = this.lognormal(1, this.deflatorLoads(currency, date));
    this.deflators.set(currency, { date, row });
    return row;
  }

  /** The mean of a currency's x under its own forward measure. */
  centre(currency: string, date: Day): Real {
    return this.hermite(currency, date, 1).centre;
  }

  /** The first terms of the series in s of exp(-s centre - s^2 var(x) / 2): Hermite's polynomials over factorials. */
  hermite(currency: string, date: Day, terms: number): { basis: readonly Real[]; centre: Real } {
    const { dynamics } = this.stage;
    const rate = this.rateOf(currency);
    let known = this.bases.get(currency);
    if (known?.date !== date) {
      const centre = dynamics.between([{ date, state: rate, weight: 1 }], this.deflatorLoads(currency, date));
      known = { date, centre, basis: [1, mul(-1, centre)] };
      this.bases.set(currency, known);
    }
    const { basis, centre } = known;
    const variance = dynamics.covariance(date)[rate][rate];
    for (let k = basis.length; k < terms; k++)
      basis.push(mul(-1 / k, add(mul(centre, basis[k - 1]), mul(variance, basis[k - 2]))));
    return known;
  }

  /** The exponent of a claim's discounted value on a date before it is paid. Each day that it reads must have states. */
  claimLoads(currency: string, { payDate, growth }: Omit<FlowPart, "value">, date: Day): Load[] {
    const { dynamics } = this.stage;
    const rate = this.rateOf(currency);
    const onX = (day: Day, weight: Real): Load => ({ date: day, state: rate, weight });
    const loads = [...this.deflatorLoads(currency, date), onX(date, mul(-1, dynamics.loading(rate, payDate - date)))];
    if (!growth) return loads;
    const { start, end, fixingDate, power } = growth;
    if (fixingDate !== undefined || date <= start)
      return [
        ...loads,
        onX(
          Math.min(date, fixingDate ?? date),
          growthSlope(dynamics.loadingsOf(rate), growth, Math.min(date, fixingDate ?? date)),
        ),
      ];
    const reached = Math.min(date, end);
    const state = dynamics.integral(rate);
    return [
      ...loads,
      { date: start, state, weight: -power },
      { date: reached, state, weight: power },
      onX(reached, mul(power, dynamics.loading(rate, end - reached))),
    ];
  }
}

/**
 * What a present value in a strip's currency counts for in the discounted value on `date`: its exchange rate, and the
 * gap by then between its own discount curve and `reference`, which discounts the netting set's exposure in that currency.
 */
export function conversion(
  { inputs, reporting }: Pick<Stage, "inputs" | "reporting">,
  curveNames: CurveNames,
  reference: string,
  date: Day,
): Real {
  const { currency, discountCurve, zSpread = 0 } = curveNames;
  const rate = inputs.exchangeRate(currency, reporting);
  if (discountCurve === reference && zSpread === 0) return rate;
  const gap = sub(inputs.curve(reference)(date), inputs.curve(discountCurve)(date));
  return mul(rate, exp(add(gap, zSpread * yearsBetween(inputs.market.asOf, date))));
}
