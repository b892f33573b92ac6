/** Derivatives of CVA by one sweep back through the paths and the set-up: to the market, and to the size of each trade. */
import { sum } from "../math/arrays";
import { deliversSwap } from "../products/options";
import type { ResolvedTrade } from "../products/trade";
import { hasMemory } from "./collateral";
import { chosenModel, DefaultWriter } from "./defaultModels";
import type { Holding } from "./holding";
import { Inputs } from "./inputs";
import type { PathJob } from "./job";
import { followLoss } from "./losses";
import { isSmallMinimum } from "./marginCalls";
import { Planner } from "./planner";
import type { SimulationSetup } from "./setup";

/** Whether a path's loss jumps as the market moves: at a barrier, a margin call that may not be made, or an exercise. */
export function lossJumps(setup: SimulationSetup): boolean {
  const { agreement, holdings } = setup.set;
  if (setup.watched !== setup.set || (agreement && hasMemory(agreement))) return true;
  return holdings.some(({ options }) => options.some(deliversSwap));
}

/** Whether a set's derivatives rest on calls that were nearly decided the other way, which gives them only roughly. */
export function hasRoughAdjoint({ set: { agreement, grid }, risk }: SimulationSetup): boolean {
  if (!agreement || !hasMemory(agreement)) return false;
  return grid.dates.length > 1 && !grid.dates.some((date) => isSmallMinimum(agreement, risk, date));
}

/** Why a set's CVA has no adjoint, if it has none: its loss is not the kernel's work. */
export function whyNotDifferentiable(setup: SimulationSetup): string | undefined {
  if (setup.settings.engine === "direct") return "the direct engine";
  return chosenModel(setup) === "none" ? undefined : "wrong-way risk";
}

/** Seeds the inputs' tape with the derivatives of a set's CVA, with default independent of exposure. Several sets may share one sweep. */
export function* seedDerivatives(setup: SimulationSetup, inputs: Inputs): PathJob<void> {
  if (setup.set.curves.size === 0) return;
  const settings = { ...setup.settings, engine: "fast", wrongWay: { model: "none" } } as const;
  const planner = new Planner({ ...setup, settings }, inputs);
  const { program } = planner.stage;
  const loss = followLoss(planner, new DefaultWriter(planner), setup.set);
  planner.write();
  loss();
  const { adjoints = [], paths } = yield planner.plan();
  const { positions, values } = program.tracked;
  for (let i = 0; i < positions.length; i++) inputs.tape.seed(values[i], adjoints[positions[i]] / paths);
}

function contribution({ strips, options }: ResolvedTrade, { netted }: Holding, inputs: Inputs): number {
  const flows = sum(strips, (strip) =>
    sum(strip.flows, (flow) => {
      const [fixed, floating] = netted.entriesOf(strip, flow);
      return flow.fixed * inputs.slopeOf(fixed) + (flow.floating?.amount ?? 0) * inputs.slopeOf(floating);
    }),
  );
  return flows + sum(options, (option) => option.position * inputs.slopeOf(option));
}

function* contributions(setup: SimulationSetup): PathJob<number[]> {
  const inputs = new Inputs(setup.market, "sizes");
  yield* seedDerivatives(setup, inputs);
  inputs.tape.sweep();
  return setup.set.holdings.flatMap((holding) => holding.trades.map((trade) => contribution(trade, holding, inputs)));
}

/**
 * Euler's allocation: each trade gets its size times the derivative to it, which is its mean value on the paths that
 * have exposure. Thresholds, wrong-way risk and the like add a part that no trade's size explains. That is shared out
 * as the trades share the CVA without collateral, so that the figures add up to the set's `cva`.
 */
export function* allocate(setup: SimulationSetup, cva: number): PathJob<number[]> {
  const { set } = setup;
  const own = yield* contributions(setup);
  const base = set.agreement
    ? yield* contributions({ ...setup, set: { ...set, agreement: undefined, calls: [] } })
    : own;
  const rest = cva - sum(own, (each) => each);
  const whole = sum(base, (each) => each);
  return own.map((each, k) => each + rest * (whole > 1e-9 * Math.abs(rest) ? base[k] / whole : 1 / own.length));
}
