/** Runs that measure only the loss on the counterparty's default: comparisons of sets and of models, and its distribution. */
import { valueOf } from "../math/real";
import { estimate, type Estimate } from "../math/statistics";
import type { Day } from "../time/day";
import { chosenModel, defaultChoice, DefaultWriter, hasIntensity } from "./defaultModels";
import { Inputs } from "./inputs";
import type { PathJob } from "./job";
import { EXACTLY_ZERO, type GroupedEstimate } from "./machine/groups";
import type { PairSums, PathRow } from "./machine/program";
import type { NettingSet } from "./nettingSet";
import { Planner } from "./planner";
import type { WrongWayModel } from "./settings";
import type { SimulationSetup } from "./setup";

/** Returns the function that gives a set's loss under its chosen model, once the program is written. */
export function followLoss(planner: Planner, defaults: DefaultWriter, set: NettingSet): () => PairSums {
  const { program, inputs } = planner.stage;
  const model = chosenModel(planner.setup);
  if (model !== "none") {
    const linked = defaults.start(set, defaultChoice(model, planner.setup));
    planner.follow(set, linked.observe);
    return () => linked.result("pairSums");
  }
  const weights = planner.lossWeights(set, set.counterparty);
  const total = program.pairSums();
  const losses: { date: Day; weight: number; theirs: PathRow }[] = [];
  const account = planner.follow(set, ({ step, date, theirs }) => {
    if (weights[step] === 0) return;
    program.loss(weights[step], theirs, total);
    losses.push({ date, weight: valueOf(weights[step]), theirs });
  });
  return () => {
    if (inputs.tracking === "market") account?.differentiateDecisions(losses);
    return total;
  };
}

/** Each mix gives some parts of the setup's set a weight, and gets that sum of their CVAs under the whole set's model. */
export function* cvaMixes(
  setup: SimulationSetup,
  mixes: readonly ReadonlyMap<NettingSet, number>[],
  market = setup.market,
): PathJob<GroupedEstimate[]> {
  const planner = new Planner(setup, Inputs.of(market));
  const { program } = planner.stage;
  const defaults = new DefaultWriter(planner);
  const results = [...new Set(mixes.flatMap((mix) => [...mix.keys()]))].map(
    (set) => [set, followLoss(planner, defaults, set)] as const,
  );
  planner.write();
  const losses = new Map(results.map(([set, result]) => [set, result()]));
  const totals = mixes.map((mix) => {
    const rows = [...mix.keys()].flatMap((set) => losses.get(set) ?? []);
    return planner.keepTotal(program.pairSums([...mix.values()], rows));
  });
  const summary = yield planner.plan(totals[0].statistic);
  return totals.map(({ read }) => read(summary));
}

export function* setCva(setup: SimulationSetup, market = setup.market): PathJob<GroupedEstimate> {
  if (setup.set.curves.size === 0) return EXACTLY_ZERO;
  const [cva] = yield* cvaMixes(setup, [new Map([[setup.watched, 1]])], market);
  return cva;
}

export interface ModelComparison {
  readonly nettingSet: string;
  readonly model: WrongWayModel;
  readonly cva: Estimate;
  readonly independent: Estimate;
  /** What the model changes without any dependence: the close-out under `backward`, the probability of default under `underlying`. */
  readonly conventionGap: Estimate;
  /** The rest of the difference. */
  readonly wrongWay: Estimate;
}

/** Every model that has its inputs, beside the independent CVA on the same paths. */
export function* compareDefaultModels(setup: SimulationSetup): PathJob<ModelComparison[]> {
  const set = setup.watched;
  if (set.curves.size === 0) return [];
  const planner = new Planner(setup, Inputs.of(setup.market));
  const { program } = planner.stage;
  const defaults = new DefaultWriter(planner);
  const { valueSlope, driver } = setup.settings.wrongWay;
  const given = {
    intensity: hasIntensity(setup),
    value: valueSlope !== undefined,
    underlying: driver !== undefined,
    backward: true,
  };
  const models = (Object.keys(given) as (keyof typeof given)[]).filter((model) => given[model]);
  const [independent, closedOut] = (["riskFree", "risky"] as const).map((closeOut) =>
    defaults.start(set, { link: "market", closeOut }),
  );
  const linked = models.map((model) => defaults.start(set, defaultChoice(model, setup)));
  planner.follow(set, (exposure) => [independent, closedOut, ...linked].forEach(({ observe }) => observe(exposure)));
  planner.write();
  const statistics = models.map((model, i) => {
    const cva = linked[i].result("pairSums");
    const plain = independent.result("pairSums");
    let unlinked = plain;
    if (model === "backward") unlinked = closedOut.result("pairSums");
    if (model === "underlying") unlinked = linked[i].result("unlinkedPairSums");
    return [cva, plain, program.pairSums([1, -1], [unlinked, plain]), program.pairSums([1, -1], [cva, unlinked])].map(
      (row) => program.observe(row, "pairSums"),
    );
  });
  const { moments } = yield planner.plan();
  return models.map((model, i) => {
    const [cva, plain, conventionGap, wrongWay] = statistics[i].map((statistic) => estimate(moments, statistic));
    return { nettingSet: set.name, model, cva, independent: plain, conventionGap, wrongWay };
  });
}

/** Each path's loss, weighted by the probability of default along it. A path has the same place for every netting set. */
export function* pathLossSample(setup: SimulationSetup): PathJob<Float64Array> {
  const set = setup.watched;
  const losses = new Float64Array(setup.settings.paths);
  if (set.curves.size === 0) return losses;
  const planner = new Planner(setup, Inputs.of(setup.market));
  const { program } = planner.stage;
  const linked = new DefaultWriter(planner).start(set, defaultChoice(chosenModel(setup), setup));
  planner.follow(set, linked.observe);
  planner.write();
  const row = linked.result("paths");
  program.host(planner.addTask({ kind: "sample" }), 0, [row]);
  const { samples } = yield planner.plan(program.observe(row, "row"));
  let filled = 0;
  for (const chunk of samples[0]) {
    losses.set(chunk, filled);
    filled += chunk.length;
  }
  return losses;
}
