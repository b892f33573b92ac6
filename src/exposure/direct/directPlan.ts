/** The direct engine runs in the host. This writes the calls that hand it the states and take its values. */
import type { DecayCurve } from "../../market/decayCurve";
import { remember, sum } from "../../math/arrays";
import { valueOf } from "../../math/real";
import { plainEconomy } from "../../models/economy";
import type { Strip } from "../../products/flows";
import { hasOnePayment } from "../../products/options";
import type { Day } from "../../time/day";
import { partsOfStrip, presentValueOf } from "../claims";
import type { ExposureEngine, Valuer } from "../engine";
import { conversion, type Frame, type Stage } from "../frame";
import type { Holding } from "../holding";
import type { HostTask } from "../hostTasks";
import { ModelOption } from "../modelOption";
import { curveOf, type NettingSet } from "../nettingSet";
import type { Scenarios } from "../scenarios";
import type { DirectOption, DirectStrip } from "./directEngine";

export class DirectPlanner implements ExposureEngine {
  private readonly neededUntil = new Map<Day, Day>();
  private readonly curves = new Map<string, DecayCurve>();
  private readonly recorder: number;
  private recorded?: { scenarios: Scenarios; count: number };

  constructor(
    private readonly stage: Stage,
    private readonly addTask: (task: HostTask) => number,
    seed: number,
  ) {
    const economy = plainEconomy(stage.dynamics.economy);
    this.recorder = addTask({ kind: "states", economy, seed, neededUntil: this.neededUntil });
  }

  valuer(frame: Frame, holding: Holding, set: Pick<NettingSet, "curves">): Valuer {
    const { stage } = this;
    const reference = ({ currency }: Strip): string => curveOf(set, currency);
    const strips = holding.trades.flatMap((trade) => trade.strips);
    const models = holding.options.map((option) => new ModelOption(frame, option));
    const options = models.map((model): DirectOption => {
      const { kind, position, expiry, delivers, underlying } = model.option;
      const last = Math.max(...underlying.flatMap(({ flows }) => flows.map(({ payDate }) => payDate)));
      const plain = underlying.map((strip) =>
        this.plain(strip, reference(strip), hasOnePayment({ kind }) ? undefined : expiry, last),
      );
      this.need(expiry, last);
      const [scale, topUp, residual] = [model.scale, model.topUp, model.residualOn(stage.dates[0])].map(valueOf);
      return { kind, position, expiry, delivers, underlying: plain, scale, topUp, residual };
    });
    const task = this.addTask({
      kind: "direct",
      measure: frame.measure,
      strips: strips.map((strip) => this.plain(strip, reference(strip))),
      options,
    });

    const merged = holding.strips.map((strip) => ({ strip, claims: partsOfStrip(strip, stage.inputs, true) }));
    const weight = (strip: Strip, date: Day): number => valueOf(conversion(stage, strip, reference(strip), date));
    return (date) => {
      this.recordUpTo(date);
      const flows = sum(
        merged,
        ({ strip, claims }) => weight(strip, date) * presentValueOf(claims.filter(({ payDate }) => payDate > date)),
      );
      const optional = sum(models, (model) => model.option.position * weight(model.strip, date) * model.meanOn(date));
      return { row: stage.program.host(task, date, []), mean: flows + optional };
    };
  }

  private need(day: Day, until: Day): void {
    this.neededUntil.set(day, Math.max(until, this.neededUntil.get(day) ?? day));
  }

  /** A fixing before `decided` is read again whenever that decision is, up to `last`. */
  private plain(strip: Strip, reference: string, decided = -Infinity, last = 0): DirectStrip {
    const { currency, discountCurve, projectionCurve = discountCurve, zSpread } = strip;
    const { inputs, reporting } = this.stage;
    const curve = (name: string): DecayCurve =>
      remember(this.curves, name, () => {
        const { asOf, dates, logs, interpolation, curvatures } = inputs.market.curve(name);
        return { asOf, dates, logs, interpolation, curvatures };
      });
    for (const { payDate, floating } of strip.flows) {
      if (!floating) continue;
      const { start, end, fixingDate } = floating;
      for (const day of fixingDate === undefined ? [start, end] : [fixingDate])
        this.need(day, day <= decided ? last : payDate);
    }
    return {
      currency,
      zSpread,
      flows: strip.flows.map(({ payDate, fixed, floating }) => ({ payDate, fixed, floating })),
      projection: curve(projectionCurve),
      discounting: curve(discountCurve),
      reference: curve(reference),
      exchangeRate: inputs.market.exchangeRate(currency, reporting),
    };
  }

  private recordUpTo(date: Day): void {
    const { program, scenarios, dynamics } = this.stage;
    if (this.recorded?.scenarios !== scenarios) this.recorded = { scenarios, count: 0 };
    for (; scenarios.dates[this.recorded.count] <= date; this.recorded.count++) {
      const day = scenarios.dates[this.recorded.count];
      program.host(
        this.recorder,
        day,
        Array.from({ length: dynamics.dimension }, (_, state) => scenarios.state(state, day)),
      );
    }
  }
}
