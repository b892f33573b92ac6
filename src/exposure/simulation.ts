/** The main run: a netting set's exposure profile and CVA, with their standard errors and the model's own checks. */
import { innerProduct, sum } from "../math/arrays";
import { valueOf } from "../math/real";
import { estimate } from "../math/statistics";
import { stressedCredit, type Adjustments, type Profile } from "./adjustments";
import type { Grid } from "./defaultGrid";
import { chosenModel, defaultChoice, DefaultWriter, type PathDefaults } from "./defaultModels";
import { gridWeights } from "./grid";
import { Inputs } from "./inputs";
import type { PathJob } from "./job";
import { EXACTLY_ZERO, type GroupedEstimate } from "./machine/groups";
import type { Summary } from "./machine/plan";
import { readTail } from "./machine/tails";
import { checkMartingales, scoreOf, type MartingaleCheck } from "./martingales";
import { Planner, type Exposure } from "./planner";
import type { WrongWayModel } from "./settings";
import type { SimulationSetup } from "./setup";

// prettier-ignore
const COLUMNS = [
  "ee", "ene", "discountedEe", "discountedEne", "pfe", "shortfall",
  "discountedEeError", "discountedEneError", "discountedValue", "discountedValueError", "remainingValue",
] as const;

export type SimulatedProfile = Profile & Record<(typeof COLUMNS)[number], Float64Array>;

export interface SimulatedSet {
  readonly profile: SimulatedProfile;
  readonly wrongWay: WrongWayModel;
  /** The CVA under that model. */
  readonly cva: GroupedEstimate;
  readonly dva: GroupedEstimate;
  /** The other adjustments under that model, if default depends on the paths. */
  readonly linked?: Pick<Adjustments, "ftdCva" | "ftdDva" | "stressedCva">;
  /** The time average of the discounted value, less what it must be, in standard errors. */
  readonly martingaleScore: number;
  readonly checks: readonly MartingaleCheck[];
  /** What the market's prices of the set's options are above the model's, and their sum without signs. */
  readonly optionGap: { readonly net: number; readonly gross: number };
}

/** Where the kernel keeps one date's exposure, and what is known of it beforehand. */
interface Point {
  readonly statistic: number;
  readonly tail: number;
  readonly discount: number;
  readonly mean: number;
}

/** The columns share one array, which is quicker to send between threads. */
function emptyProfile(grid: Grid): SimulatedProfile {
  const count = grid.dates.length;
  const cells = new Float64Array(COLUMNS.length * count);
  const columns = COLUMNS.map((column, k) => [column, cells.subarray(k * count, (k + 1) * count)]);
  return { grid, ...(Object.fromEntries(columns) as Omit<SimulatedProfile, "grid">) };
}

function profileOf(grid: Grid, points: readonly Point[], summary: Summary, confidence: number): SimulatedProfile {
  const { moments, tails, paths } = summary;
  const profile = emptyProfile(grid);
  points.forEach(({ statistic, tail, discount, mean }, i) => {
    const { quantile, shortfall } = readTail(tails, tail, paths, confidence);
    profile.discountedEe[i] = moments.mean[statistic];
    profile.discountedEne[i] = moments.mean[statistic + 1];
    profile.discountedValue[i] = moments.mean[statistic + 2];
    profile.discountedEeError[i] = estimate(moments, statistic).error;
    profile.discountedEneError[i] = estimate(moments, statistic + 1).error;
    profile.discountedValueError[i] = estimate(moments, statistic + 2).error;
    profile.ee[i] = moments.mean[statistic + 3] / discount;
    profile.ene[i] = moments.mean[statistic + 4] / discount;
    profile.pfe[i] = quantile / discount;
    profile.shortfall[i] = shortfall / discount;
    profile.remainingValue[i] = mean;
  });
  return profile;
}

/** Follows default along the paths, as the market has it and under stress. There is nothing to follow if it is independent. */
function linkedDefaults(planner: Planner, stress: number): PathDefaults[] {
  const { setup } = planner;
  const model = chosenModel(setup);
  if (model === "none") return [];
  const writer = new DefaultWriter(planner);
  const credits = [undefined, stressedCredit(setup.market, setup.set, stress)];
  return credits.map((credit) => writer.start(setup.watched, defaultChoice(model, setup), credit));
}

/** `stress` is the share by which the counterparty's spreads rise for the stressed CVA. */
export function* simulate(setup: SimulationSetup, stress: number): PathJob<SimulatedSet> {
  const { set, watched, settings } = setup;
  const { grid } = set;
  const { dates } = grid;
  const wrongWay = chosenModel(setup);
  if (set.curves.size === 0) {
    const nothing = { cva: EXACTLY_ZERO, dva: EXACTLY_ZERO, martingaleScore: 0, optionGap: { net: 0, gross: 0 } };
    return { ...nothing, profile: emptyProfile(grid), wrongWay, checks: [] };
  }
  const planner = new Planner(setup, Inputs.of(setup.market));
  const { program } = planner.stage;
  const linked = linkedDefaults(planner, stress);
  const observeLinked = (exposure: Exposure): void => linked.forEach(({ observe }) => observe(exposure));
  const [onCva, onDva] = [set.counterparty, settings.self].map((party) =>
    party === undefined ? dates.map(() => 0) : planner.lossWeights(set, party).map(valueOf),
  );
  const life = dates[dates.length - 1] - dates[0];
  const onTime = gridWeights(grid, "average", (step) => (dates[step] - dates[step - 1]) / life).map(valueOf);

  const cvaSums = program.pairSums();
  const dvaSums = program.pairSums();
  const valueSums = program.pairSums();
  const points: Point[] = [];
  planner.follow(set, (exposure) => {
    const { step, theirs, ours, value, deflator, discount, mean } = exposure;
    const { statistic, tail } = program.measure(
      [theirs, ours, value, deflator, cvaSums, dvaSums, valueSums],
      [onCva[step], -onDva[step], onTime[step]],
    );
    points.push({ statistic, tail, discount: valueOf(discount), mean });
    if (watched === set) observeLinked(exposure);
  });
  if (watched !== set) planner.follow(watched, observeLinked);
  const checks = checkMartingales(planner);
  planner.write();
  const cva = planner.keepTotal(linked.at(0)?.result("pairSums") ?? cvaSums);
  const dva = settings.self === undefined ? undefined : planner.keepTotal(dvaSums);
  const averageValue = program.observe(valueSums, "pairSums");
  const others =
    linked.length > 0 ? [linked[0].result("ftdCva"), linked[0].result("ftdDva"), linked[1].result("pairSums")] : [];
  const statistics = others.map((row) => program.observe(row, "pairSums"));
  const gaps = planner.optionGaps();

  const summary = yield planner.plan(cva.statistic);
  const profile = profileOf(grid, points, summary, settings.confidence);
  const average = (values: Float64Array): number => innerProduct(onTime, values);
  const simulated = estimate(summary.moments, averageValue);
  const size = average(profile.discountedEe) - average(profile.discountedEne) + Math.abs(simulated.value);
  const [ftdCva, ftdDva, stressedCva] = statistics.map((statistic) => summary.moments.mean[statistic]);
  return {
    profile,
    wrongWay,
    cva: cva.read(summary),
    dva: dva?.read(summary) ?? EXACTLY_ZERO,
    linked: linked.length > 0 ? { ftdCva, ftdDva, stressedCva } : undefined,
    martingaleScore: scoreOf(simulated, average(profile.remainingValue), 1e-4 * size + 1e-6),
    checks: checks(summary.moments),
    optionGap: { net: sum(gaps, ({ gap }) => gap), gross: sum(gaps, ({ price }) => Math.abs(price)) },
  };
}
