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
  /** These hold the latest date only. */
  private readonly routes = new Map<string, Load[]>();
  private readonly deflators = new Map<string, { date: Day; row: PathRow }>();
  private readonly centres = new Map<string, { date: Day; centre: Real }>();

  constructor(
    readonly stage: Stage,
    readonly measure: string,
  ) {}

  rateOf(currency: string): number {
    return this.stage.dynamics.factorOf("rate", currency);
  }

  deflatorLoads(currency: string, date: Day): readonly Load[] {
    const known = this.routes.get(currency);
    if (known?.[0].date === date) return known;
    const route = known ?? deflatorLoads(this.stage.dynamics, this.measure, currency, date);
    const loads = route.map(({ state, weight }) => ({ date, state, weight }));
    this.routes.set(currency, loads);
    return loads;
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
    const known = this.centres.get(currency);
    if (known?.date === date) return known.centre;
    const onX = [{ date, state: this.rateOf(currency), weight: 1 }];
    const centre = this.stage.dynamics.between(onX, this.deflatorLoads(currency, date));
    this.centres.set(currency, { date, centre });
    return centre;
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
