/** Derivatives of CVA by one sweep back through the paths and the set-up: to the market, and to the size of each trade. */
import type { Market } from "../market/market";
import { sum } from "../math/arrays";
import { deliversSwap } from "../products/options";
import type { ResolvedTrade } from "../products/trade";
import { hasMemory } from "./collateral";
import { chosenModel, DefaultWriter } from "./defaultModels";
import type { Holding } from "./holding";
import { Inputs } from "./inputs";
import { followLoss } from "./losses";
import type { NettingSet } from "./nettingSet";
import { Planner, type Job } from "./planner";
import type { SimulationSetup } from "./setup";

/** The tape grows with the dates of the sets that are on it, so a large book is swept in parts of about this many. */
const DATES_PER_SWEEP = 4000;

/** What makes a set's loss on a path jump as the market moves, if anything does. */
export function whyLossJumps(setup: SimulationSetup, set: NettingSet): string | undefined {
  if (chosenModel(setup, set) !== "none" && setup.settings.wrongWay.barrier !== undefined) return "a default barrier";
  if (set.agreement && hasMemory(set.agreement)) return "a minimum transfer or maintenance margin";
  const exercises = set.holdings.some(({ options }) => options.some(deliversSwap));
  return exercises ? "physical exercise" : undefined;
}

/** Why a set's CVA has no adjoint, if it has none: its loss jumps, or is not the kernel's work. */
export function whyNotDifferentiable(setup: SimulationSetup, set: NettingSet): string | undefined {
  if (setup.settings.engine === "direct") return "the direct engine";
  return chosenModel(setup, set) === "none" ? whyLossJumps(setup, set) : "wrong-way risk";
}

function batches(sets: readonly NettingSet[]): NettingSet[][] {
  const parts: NettingSet[][] = [];
  let dates = Infinity;
  for (const set of sets) {
    dates += set.grid.dates.length;
    if (dates > DATES_PER_SWEEP) {
      parts.push([]);
      dates = set.grid.dates.length;
    }
    parts[parts.length - 1].push(set);
  }
  return parts;
}

/** Leaves on the inputs' tape the derivatives of the sets' total CVA, with default independent of exposure. */
function* sweep(setup: SimulationSetup, sets: readonly NettingSet[], inputs: Inputs): Job<void> {
  const settings = { ...setup.settings, engine: "fast", targetError: undefined, wrongWay: { model: "none" } } as const;
  const planner = new Planner({ ...setup, settings }, inputs);
  const { program } = planner.stage;
  for (const set of sets) followLoss(planner, new DefaultWriter(planner), set);
  planner.write();
  const { adjoints = [], paths } = yield planner.plan();
  program.tracked.positions.forEach((position, i) =>
    inputs.tape.seed(program.tracked.values[i], adjoints[position] / paths),
  );
  inputs.tape.sweep();
}

/** Returns the function that gives the first-order change in the sets' CVA on a market that has moved a little. */
export function* marketDerivatives(
  setup: SimulationSetup,
  sets: readonly NettingSet[],
): Job<(moved: Market) => number> {
  const parts: ((moved: Market) => number)[] = [];
  for (const batch of batches(sets)) {
    const inputs = new Inputs(setup.market, "market");
    yield* sweep(setup, batch, inputs);
    parts.push(inputs.changes());
  }
  return (moved) => sum(parts, (change) => change(moved));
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

function* contributions(setup: SimulationSetup, sets: readonly NettingSet[]): Job<number[][]> {
  const results = [];
  for (const batch of batches(sets)) {
    const inputs = new Inputs(setup.market, "sizes");
    yield* sweep(setup, batch, inputs);
    results.push(
      ...batch.map(({ holdings }) =>
        holdings.flatMap((holding) => holding.trades.map((trade) => contribution(trade, holding, inputs))),
      ),
    );
  }
  return results;
}

/**
 * Euler's allocation: each trade gets its size times the derivative to it, which is its mean value on the paths that
 * have exposure. Thresholds, wrong-way risk and the like add a part that no trade's size explains. That is shared out
 * as the trades share the CVA without collateral, so that each set's figures add up to its entry in `totals`.
 */
export function* allocate(setup: SimulationSetup, totals: readonly number[]): Job<number[][]> {
  const own = yield* contributions(setup, setup.sets);
  const secured = setup.sets.filter(({ agreement }) => agreement);
  const unsecured = yield* contributions(
    setup,
    secured.map((set) => ({ ...set, agreement: undefined })),
  );
  return setup.sets.map((set, i) => {
    const trades = own[i];
    const base = set.agreement ? unsecured[secured.indexOf(set)] : own[i];
    const rest = totals[i] - sum(trades, (each) => each);
    const whole = sum(base, (each) => each);
    return trades.map((each, k) => each + rest * (whole > 1e-9 * Math.abs(rest) ? base[k] / whole : 1 / trades.length));
  });
}
