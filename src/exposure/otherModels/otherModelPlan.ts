/** A book under a model other than Hull-White. The host simulates it, and this writes the calls that take its values. */
import { InputError } from "../../errors";
import { remember, sum } from "../../math/arrays";
import { valueOf } from "../../math/real";
import type { ModelSpec } from "../../models/rates/catalogue";
import { rightsPrice } from "../../models/rates/instruments";
import type { Bond, RateModel } from "../../models/rates/model";
import { optionValue } from "../../pricers/optionValue";
import type { Strip } from "../../products/flows";
import type { TradeOption } from "../../products/options";
import { deliversSwap } from "../../products/options";
import { yearsBetween, type Day } from "../../time/day";
import type { ExposureEngine, Valuer } from "../engine";
import type { Frame } from "../frame";
import { conversion, type Stage } from "../frame";
import type { Holding } from "../holding";
import type { HostTask } from "../hostTasks";
import type { PathRow } from "../machine/program";
import { lifeLeft } from "../modelOption";
import { curveOf, type NettingSet } from "../nettingSet";
import type { SimulationSetup } from "../setup";
import { bookFit } from "./bookFit";
import { bondClaims, byMaturity, rightOf, type BondClaim } from "./claims";
import type { BondRollover, OtherModelTask, SetPosition } from "./otherModelEngine";

/** More bonds than this are replaced by as many, at Chebyshev's points in log(1 + years to maturity). */
const NODES = 20;

/** Interpolation in maturity. Each bond's weights add up to 1, so the portfolio keeps its mean exactly. */
function compressed(bonds: Bond[], time: number): Bond[] {
  if (bonds.length <= NODES) return bonds;
  const top = Math.log1p(bonds.reduce((last, { maturity }) => Math.max(last, maturity), time) - time);
  const nodes = Array.from({ length: NODES }, (_, k) => (top * (1 - Math.cos((Math.PI * k) / (NODES - 1)))) / 2);
  const values = new Float64Array(NODES);
  const shares = new Float64Array(NODES);
  for (const { maturity, value } of bonds) {
    const place = Math.log1p(maturity - time);
    let total = 0;
    for (let k = 0; k < NODES; k++) {
      shares[k] = ((k % 2 ? -1 : 1) * (k % (NODES - 1) ? 1 : 0.5)) / (place - nodes[k] || 1e-200);
      total += shares[k];
    }
    for (let k = 0; k < NODES; k++) values[k] += value * (shares[k] / total);
  }
  return nodes.map((node, k) => ({ maturity: time + Math.expm1(node), value: values[k] }));
}

function checkSupported({ settings, shape, market }: SimulationSetup, { inputs }: Stage, name: string): void {
  const reason = [
    (inputs.tracking !== undefined || inputs.market !== market) &&
      "Sensitivities and allocation are for Hull-White only. Remove that option.",
    settings.sampler === "sobol" && "It draws its own random numbers. Remove sampler=sobol.",
    settings.mode === "directJump" && "It follows each path through time. Remove mode=directJump.",
    (shape.parties.length > 0 || settings.wrongWay.driver !== undefined) &&
      "Default can depend on its paths only through valueSlope. Remove any driver and credit correlation, or add wrongWay=none.",
  ].find(Boolean);
  if (reason) throw new InputError(`model=${name}: ${reason}`);
}

/** The day from which an option has no value of its own. */
function valuedUntil({ kind, expiry, underlying }: TradeOption): Day {
  switch (kind) {
    case "caplet":
      return underlying[0].flows[0].payDate;
    // These models have one currency, so a book with an FX option never reaches them.
    case "fxoption":
    case "swaption":
      return expiry;
  }
}

export class OtherModelPlanner implements ExposureEngine {
  private readonly model: RateModel;
  private readonly task: OtherModelTask;
  private readonly number: number;
  private readonly gaps = new Map<TradeOption, number>();
  private readonly fixings = new Map<string, number>();

  constructor(
    private readonly stage: Stage,
    setup: SimulationSetup,
    given: ModelSpec,
    addTask: (task: HostTask) => number,
  ) {
    checkSupported(setup, stage, given.name);
    const { spec, model } = bookFit(setup, given);
    this.model = model;
    this.task = { kind: "otherModel", spec, seed: setup.settings.seed, fixings: [], options: [], requests: [] };
    this.number = addTask(this.task);
  }

  /** What the market's price of an option that has been valued is above the model's. */
  gapOf(option: TradeOption): number {
    return this.gaps.get(option) ?? 0;
  }

  /** `value` times a bond's discounted price over today's. */
  bond(date: Day, maturity: Day, value: number): PathRow {
    return this.request(date, [{ bonds: [{ maturity: this.years(maturity), value }], running: [] }]);
  }

  valuer(_frame: Frame, holding: Holding, set: Pick<NettingSet, "curves">): Valuer {
    const { stage, model, task } = this;
    const { market } = stage.inputs;
    const rateOn = (strip: Strip, date: Day): number =>
      valueOf(conversion(stage, strip, curveOf(set, strip.currency), date));
    const strips = holding.strips.map((strip) => ({ strip, claims: bondClaims(strip, market) }));
    const options = holding.options.map((option) => {
      const [strip] = option.underlying;
      const right = rightOf(strip, option.expiry, market);
      const own = rightsPrice([right], model);
      const gap = option.position * optionValue(option, market) - own;
      this.gaps.set(option, gap);
      const until = valuedUntil(option);
      const delivered = deliversSwap(option) ? bondClaims(strip, market) : [];
      const worth = sum(right.bonds, ({ value }) => value);
      const chance =
        right.expiry > 0 && delivered.length > 0 ? model.option(right.expiry, right.bonds).chance : undefined;
      const exercised = delivered.map(({ payDate, maturity, value }) => ({
        payDate,
        value: value * (chance?.(Math.max(maturity, right.expiry)) ?? Number(worth > 0)),
      }));
      return {
        ...option,
        strip,
        own,
        gap,
        until,
        delivered,
        exercised,
        number: task.options.push(right) - 1,
      };
    });

    return (date) => {
      const unpaid = (claims: readonly { payDate: Day; value: number }[]): number =>
        sum(claims, ({ payDate, value }) => (payDate > date ? value : 0));
      const weighted = strips.map(({ strip, claims }) => ({ claims, weight: rateOn(strip, date) }));
      const positions: SetPosition[] = [this.position(weighted, date)];
      let mean = sum(weighted, ({ claims, weight }) => weight * unpaid(claims));
      for (const { strip, position, expiry, until, number, own, gap, delivered, exercised } of options) {
        const weight = position * rateOn(strip, date);
        if (date < until) {
          // What the model's price lacks of the market's wastes away, so that the payoff is the true one.
          const offset = gap * lifeLeft(market.asOf, expiry, date);
          const cash = [{ maturity: this.years(date), value: weight * offset }];
          positions.push({ bonds: cash, running: [], held: { option: number, weight } });
          mean += weight * (own + offset);
        } else if (delivered.some(({ payDate }) => payDate > date)) {
          positions.push({ ...this.position([{ claims: delivered, weight }], date), ifExercised: number });
          mean += weight * unpaid(exercised);
        }
      }
      return { row: this.request(date, positions), mean };
    };
  }

  private years(date: Day): number {
    return yearsBetween(this.stage.inputs.market.asOf, date);
  }

  private request(date: Day, positions: SetPosition[]): PathRow {
    return this.stage.program.host(this.number, this.task.requests.push({ time: this.years(date), positions }) - 1, []);
  }

  private position(parts: readonly { claims: readonly BondClaim[]; weight: number }[], date: Day): SetPosition {
    const time = this.years(date);
    const bonds: Bond[] = [];
    const running: SetPosition["running"][number][] = [];
    for (const { claims, weight } of parts) {
      for (const { payDate, maturity, value, fixing } of claims) {
        if (payDate <= date) continue;
        if (!fixing || fixing.time >= time) bonds.push({ maturity, value: weight * value });
        else
          running.push({
            fixing: this.fixing({ ...fixing, source: maturity, paid: this.years(payDate) }),
            value: weight * value,
          });
      }
    }
    const merged = byMaturity(bonds);
    // The market model's bonds are not smooth in maturity, but are linear between the dates of its grid.
    return { bonds: this.model.onGrid?.(merged) ?? compressed(merged, time), running };
  }

  private fixing(fixing: BondRollover): number {
    const key = `${fixing.time} ${fixing.source} ${fixing.paid} ${fixing.compounds}`;
    return remember(this.fixings, key, () => this.task.fixings.push(fixing) - 1);
  }
}
