/** The main run: every netting set's exposure profile and CVA, with their standard errors and the model's own checks. */
import { factor } from "../market/decayCurve";
import { normalQuantile } from "../math/normal";
import { valueOf } from "../math/real";
import { estimate, type Estimate, type Moments } from "../math/statistics";
import type { Day } from "../time/day";
import type { Profile } from "./adjustments";
import { chosenModel, defaultChoice, DefaultWriter } from "./defaultModels";
import { gridWeights } from "./grid";
import { Inputs } from "./inputs";
import type { PairSums } from "./machine/program";
import { curveOf, type NettingSet } from "./nettingSet";
import { Planner, type Job } from "./planner";
import type { SimulationSetup, WrongWayModel } from "./setup";

type Simulated =
  | "pfe"
  | "shortfall"
  | "discountedEeError"
  | "discountedEneError"
  | "discountedValue"
  | "discountedValueError"
  | "remainingValue";

export type SimulatedProfile = Profile & Record<Simulated, Float64Array>;

export interface SimulatedSet {
  readonly profile: SimulatedProfile;
  readonly wrongWay: WrongWayModel;
  /** The CVA under that model. */
  readonly cva: Estimate;
  readonly dva: Estimate;
  /** The time average of the discounted value, less what it must be, in standard errors. */
  readonly martingaleScore: number;
}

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

export interface Simulation {
  readonly sets: readonly SimulatedSet[];
  /** The CVA of the whole book. Sets share scenarios and so have correlated errors, which is why these are not derived from theirs. */
  readonly cva: Estimate;
  readonly dva: Estimate;
  readonly checks: readonly MartingaleCheck[];
  readonly paths: number;
}

const NOTHING: Estimate = { value: 0, error: 0 };
const CHECKS_PER_CURRENCY = 4;
const CHECKED_BOND_DAYS = 1826;

/** A gap under this share of the amounts is no failure, however small the standard error. */
function scoreOf({ value, error }: Estimate, expected: number, tolerance: number): number {
  return value === expected ? 0 : (value - expected) / Math.hypot(error, tolerance, 1e-300);
}

interface Followed {
  readonly totals: () => [cva: PairSums, dva: PairSums];
  readonly read: (moments: Moments) => SimulatedSet;
}

function follow(planner: Planner, defaults: DefaultWriter, set: NettingSet): Followed {
  const { setup, stage } = planner;
  const { program } = stage;
  const { confidence, self } = setup.settings;
  const { grid } = set;
  const { dates } = grid;
  const wrongWay = chosenModel(setup, set);
  const linked = wrongWay === "none" ? undefined : defaults.start(set, defaultChoice(wrongWay, setup, set));
  const [onCva, onDva] = [set.counterparty, self].map((party) =>
    party === undefined ? dates.map(() => 0) : planner.lossWeights(set, party).map(valueOf),
  );
  const onTime = gridWeights(
    grid,
    "average",
    (step) => (dates[step] - dates[step - 1]) / (dates[dates.length - 1] - dates[0]),
  ).map(valueOf);
  const guess = normalQuantile(confidence) - 0.35;

  const sums = [program.pairSums(), program.pairSums(), program.pairSums()];
  const points: { statistic: number; discount: number; mean: number }[] = [];
  planner.follow(set, (exposure) => {
    const { step, theirs, ours, value, deflator, discount, mean } = exposure;
    const statistic = program.measure(
      [theirs, ours, value, deflator, ...sums],
      [onCva[step], -onDva[step], onTime[step], confidence, guess],
    );
    points.push({ statistic, discount: valueOf(discount), mean });
    linked?.observe(exposure);
  });

  let statistics: number[] = [];
  return {
    totals: () => {
      const totals = [linked?.result("pairSums") ?? sums[0], sums[1], sums[2]];
      statistics = totals.map((row) => program.observe(row, "pairSums"));
      return [totals[0], totals[1]];
    },
    read: (moments) => {
      const column = (cell: (point: (typeof points)[number]) => number): Float64Array =>
        Float64Array.from(dates, (_, i) => (points.length > 0 ? cell(points[i]) : 0));
      const mean = (k: number): Float64Array =>
        column(({ statistic, discount }) => moments.mean[statistic + k] / (k < 3 ? 1 : discount));
      const error = (k: number): Float64Array => column(({ statistic }) => estimate(moments, statistic + k).error);
      const profile = {
        grid,
        ...{ discountedEe: mean(0), discountedEne: mean(1), discountedValue: mean(2), ee: mean(3), ene: mean(4) },
        ...{ pfe: mean(5).map((quantile) => Math.max(quantile, 0)), shortfall: mean(6) },
        ...{ discountedEeError: error(0), discountedEneError: error(1), discountedValueError: error(2) },
        remainingValue: column((point) => point.mean),
      };
      const average = (values: Float64Array): number =>
        values.reduce((total, value, i) => total + onTime[i] * value, 0);
      const [cva, dva, averageValue] = statistics.map((statistic) => estimate(moments, statistic));
      const size = average(profile.discountedEe) - average(profile.discountedEne) + Math.abs(averageValue.value);
      return {
        profile,
        wrongWay,
        cva,
        dva,
        martingaleScore: scoreOf(averageValue, average(profile.remainingValue), 1e-4 * size + 1e-6),
      };
    },
  };
}

/** Checks martingales on a few dates, for each currency as each set sees it: a unit paid that day, which tests the FX forward, and a five-year bond. */
function checkMartingales(planner: Planner): ((moments: Moments) => MartingaleCheck)[] {
  const { stage, setup } = planner;
  const { market } = stage.inputs;
  const readers: ((moments: Moments) => MartingaleCheck)[] = [];
  const views = new Map(
    setup.sets.flatMap((set) =>
      [...set.curves.keys()].map((currency) => [set.measure + currency, { set, currency }] as const),
    ),
  );
  const later = setup.dates.slice(1);
  const dates = new Set(
    Array.from(
      { length: Math.min(CHECKS_PER_CURRENCY, later.length) },
      (_, i) => later[Math.ceil(((i + 1) * later.length) / CHECKS_PER_CURRENCY) - 1],
    ),
  );
  for (const { set, currency } of views.values()) {
    const { measure } = set;
    const frame = planner.frame(measure);
    for (const date of dates) {
      planner.on(date, () => {
        for (const maturity of [date, date + CHECKED_BOND_DAYS]) {
          const expected =
            market.exchangeRate(currency, measure) * factor(market.curve(curveOf(set, currency)), maturity);
          const statistic = stage.program.observe(
            planner.otherModel?.bond(date, maturity, expected) ??
              frame.lognormal(expected, frame.claimLoads(currency, { payDate: maturity }, date)),
            "row",
          );
          readers.push((moments) => {
            const simulated = estimate(moments, statistic);
            return {
              measure,
              currency,
              date,
              maturity,
              expected,
              simulated,
              score: scoreOf(simulated, expected, 1e-7 * expected),
            };
          });
        }
      });
    }
  }
  return readers;
}

export function* simulate(setup: SimulationSetup, market = setup.market): Job<Simulation> {
  const planner = new Planner(setup, new Inputs(market));
  const { program } = planner.stage;
  const defaults = new DefaultWriter(planner);
  const followed = setup.sets.map((set) => follow(planner, defaults, set));
  const checks = checkMartingales(planner);
  planner.write();
  const totals = followed.map((each) => each.totals());
  const [cva, dva] = [0, 1].map((k) =>
    program.observe(
      program.pairSums(
        totals.map(() => 1),
        totals.map((rows) => rows[k]),
      ),
      "pairSums",
    ),
  );

  const { moments, paths } = yield planner.plan(cva);
  return {
    sets: followed.map(({ read }) => read(moments)),
    cva: estimate(moments, cva),
    dva: setup.settings.self === undefined ? NOTHING : estimate(moments, dva),
    checks: checks.map((read) => read(moments)),
    paths,
  };
}
