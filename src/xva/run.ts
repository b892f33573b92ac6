/** The main calculation of a book, by any method, as plain data that cells, the pane and the command line all show. */
import { adjustmentsOf, type Adjustments, type Profile } from "../exposure/adjustments";
import { addOnProfile, gaussianProfile, optionProfile } from "../exposure/analytic/profiles";
import type { Agreement } from "../exposure/collateral";
import type { Job, PathJob } from "../exposure/job";
import { combined } from "../exposure/machine/groups";
import type { MartingaleCheck } from "../exposure/martingales";
import { creditOf, type NettingSet } from "../exposure/nettingSet";
import type { WrongWayModel } from "../exposure/settings";
import {
  engineOf,
  isCorrelated,
  nettingSetOf,
  prepareSetup,
  type EngineName,
  type SetTerms,
  type SimulationSetup,
} from "../exposure/setup";
import { simulate, type SimulatedProfile, type SimulatedSet } from "../exposure/simulation";
import { creditSource, defaultProbability } from "../market/creditCurve";
import type { Market } from "../market/market";
import { greatest, sum } from "../math/arrays";
import type { Estimate } from "../math/statistics";
import { noticesSoFar, notify, type Notice } from "../notices";
import { optionValue } from "../pricers/optionValue";
import { stripValue } from "../products/flows";
import type { Day } from "../time/day";
import { eachSet, toTarget } from "./batches";
import { setupOf, termsOf, type BookedSet, type XvaBook } from "./book";
import type { Method } from "./methods";
import { swaptionMiss } from "./modelFit";
import { describeModel, modelWarnings } from "./modelNotes";
import { bookedWarnings, fairValueWarnings, NO_DVA, raiseWarnings } from "./warnings";

export interface SetReport {
  readonly name: string;
  readonly counterparty: string;
  readonly trades: number;
  /** The kind of collateral agreement that was applied, if any. */
  readonly margin?: Agreement["margin"];
  readonly mtm: number;
  readonly notional: number;
  readonly discountCurves: readonly string[];
  readonly creditSource: string;
  readonly recovery: number;
  readonly ownRecovery?: number;
  /** For each date of the profile, the probability of their default by then, and of ours. */
  readonly pd: readonly number[];
  readonly ownPd?: readonly number[];
  readonly profile: Profile & Partial<SimulatedProfile>;
  /** The adjustments have `cva` with default independent of exposure, and the stressed and bilateral ones under `wrongWay`. */
  readonly adjustments: Adjustments;
  readonly cva: Estimate;
  readonly dva: Estimate;
  readonly wrongWay: WrongWayModel;
  readonly martingaleScore?: number;
  /** The worst of the checks on its currencies' bonds and forwards. */
  readonly marketScore?: number;
  readonly checks: readonly MartingaleCheck[];
  readonly model: string;
  /** The model's miss on the swaptions that matter to the set, as a share of their volatility. */
  readonly modelMiss?: number;
  /** What the market's prices of the set's options are above the model's. */
  readonly optionGap?: number;
  /** What a reader of the figures should know before booking them. */
  readonly warnings: readonly string[];
}

export interface XvaRun {
  readonly asOf: Day;
  /** The currency of every amount reported. */
  readonly currency: string;
  readonly method: Method;
  /** The engine that ran, if the method is a simulation. */
  readonly engine?: EngineName;
  /** `paths` are those that were used. */
  readonly settings: XvaBook["settings"];
  /** The sets are in the order of the trades table. */
  readonly sets: readonly SetReport[];
  readonly cva: Estimate;
  readonly dva: Estimate;
  /** The notices from reading the inputs, and the warnings of the sets. */
  readonly notices: readonly Notice[];
}

/** Chance alone takes a martingale check this far from zero once in some 150,000. */
const POOR_SCORE = 4.5;
/** In a book of more netting sets than this, each keeps only its worst check. */
const MOST_SETS_CHECKED = 100;
/** A gap in the options' prices is pointed out above this share of them, if it is also that share of the exposure. */
const POOR_GAP = 0.01;
/** A quantile with fewer paths than this beyond it is pointed out. */
const FEW_BEYOND = 10;

const METHOD_NOTES: Record<Exclude<Method, "montecarlo">, string> = {
  addon: "Current exposure method",
  options: "Option replication, trade by trade: an upper bound where trades net",
  sensitivity: "Normal exposure from today's deltas",
};

export function riskFreeValue({ holdings }: Pick<SetTerms, "holdings">, market: Market, reporting: string): number {
  return sum(holdings, ({ strips, options }) => {
    const flows = sum(strips, (strip) => stripValue(strip, market) * market.exchangeRate(strip.currency, reporting));
    return (
      flows +
      sum(
        options,
        (option) =>
          optionValue(option, market) *
          market.exchangeRate(option.underlying[option.underlying.length - 1].currency, reporting),
      )
    );
  });
}

/** The methods that need no model do without its calibration. */
export function analyticProfile(
  book: XvaBook,
  method: Exclude<Method, "montecarlo">,
  terms: SetTerms,
): { set: NettingSet; profile: Profile } {
  if (method === "sensitivity") {
    const setup = prepareSetup(terms, book);
    return { set: setup.set, profile: gaussianProfile(setup) };
  }
  const set = nettingSetOf(terms, book);
  return { set, profile: (method === "addon" ? addOnProfile : optionProfile)(set, book.market, book.reporting) };
}

function setWarnings(set: BookedSet, pd: readonly number[]): string[] {
  const isRiskless = pd.length > 1 && pd[pd.length - 1] === 0;
  const riskless = `${set.counterparty} has no probability of default, so no CVA: the option pdFloor sets a least one.`;
  return [...bookedWarnings(set), ...(isRiskless ? [riskless] : [])];
}

/** The run, with every warning that any of its reports carries raised as a notice. */
function withNotices(run: Omit<XvaRun, "notices">): XvaRun {
  raiseWarnings(
    run.sets.map(({ name, warnings, creditSource }) => ({
      name,
      warnings: [...warnings, ...fairValueWarnings(creditSource)],
    })),
  );
  if (run.settings.self === undefined) notify({ reason: "result", message: NO_DVA });
  return { ...run, notices: noticesSoFar() };
}

function report(
  book: XvaBook,
  booked: BookedSet,
  set: NettingSet,
  profile: Profile,
  own: Partial<SetReport> & Pick<SetReport, "model" | "warnings">,
): SetReport {
  const { market, reporting, settings } = book;
  const credit = creditOf(market, set.counterparty, set);
  const ownCredit = settings.self === undefined ? undefined : creditOf(market, settings.self, set);
  const adjustments = adjustmentsOf(profile, set, market, settings);
  const pd = set.grid.dates.map((date) => defaultProbability(credit, date));
  return {
    name: set.name,
    counterparty: set.counterparty,
    trades: booked.ids.length,
    margin: booked.agreement?.margin,
    mtm: riskFreeValue(set, market, reporting),
    notional: booked.notional,
    discountCurves: [
      ...new Set([
        ...set.curves.values(),
        ...set.holdings.flatMap(({ curves }) => [...curves.values()].flatMap((names) => [...names])),
      ]),
    ],
    creditSource: creditSource(credit),
    recovery: credit.recovery,
    ownRecovery: ownCredit?.recovery,
    pd,
    ownPd: ownCredit && set.grid.dates.map((date) => defaultProbability(ownCredit, date)),
    profile,
    adjustments,
    cva: { value: adjustments.cva, error: 0 },
    dva: { value: adjustments.dva, error: 0 },
    wrongWay: "none",
    checks: [],
    ...own,
    warnings: [...setWarnings(booked, pd), ...own.warnings],
  };
}

function simulationWarnings({ settings }: XvaBook, simulated: SimulatedSet, worstScore: number): string[] {
  const { profile, optionGap } = simulated;
  const warnings: string[] = [];
  const size = greatest(profile.ee.keys(), (i) => profile.discountedEe[i] - profile.discountedEne[i]);
  if (Math.abs(optionGap.net) > POOR_GAP * Math.max(optionGap.gross, size))
    warnings.push("The model does not give its options their market prices: see optionGap.");
  if (worstScore > POOR_SCORE) warnings.push("A martingale check fails: use more paths.");
  if (
    settings.paths * (1 - settings.confidence) < FEW_BEYOND &&
    profile.discountedValueError.some((error) => error > 0)
  )
    warnings.push(`Its PFE rests on fewer than ${FEW_BEYOND} paths: use more of them.`);
  return warnings;
}

/** A set's report, with what it takes to add its errors to those of other sets. */
type SimulatedReport = SetReport & Pick<SimulatedSet, "cva" | "dva">;

function* simulatedReport(book: XvaBook, booked: BookedSet): PathJob<SimulatedReport> {
  const setup = setupOf(book, booked);
  const simulated = yield* simulate(setup, book.settings.stress);
  const { profile, cva, dva, wrongWay, martingaleScore, checks, linked } = simulated;
  const worst = checks
    .filter(({ score }) => checks.every((other) => Math.abs(other.score) <= Math.abs(score)))
    .slice(0, 1);
  const marketScore = Math.abs(worst.at(0)?.score ?? 0);
  const modelMiss = swaptionMiss(setup);
  const worstScore = Math.max(marketScore, Math.abs(martingaleScore));
  const own = report(book, booked, setup.set, profile, {
    wrongWay,
    martingaleScore,
    marketScore,
    checks: book.sets.length > MOST_SETS_CHECKED ? worst : checks,
    model: describeModel(setup),
    modelMiss,
    optionGap: simulated.optionGap.gross > 0 ? simulated.optionGap.net : undefined,
    warnings: [...modelWarnings(setup, modelMiss), ...simulationWarnings(book, simulated, worstScore)],
  });
  return { ...own, cva, dva, adjustments: { ...own.adjustments, ...linked } };
}

/** A set's key stands for all that its report takes from the book. */
function keyOf({ reporting, settings, sets }: XvaBook, set: BookedSet): string {
  const { name, counterparty, agreement, expired, notional, trades } = set;
  const ofBook = [reporting, settings.paths, settings.calibration.otherModel, sets.length > MOST_SETS_CHECKED];
  return JSON.stringify([ofBook, name, counterparty, agreement, expired, notional, trades.fingerprint]);
}

function* simulatedRun(book: XvaBook): Job<Omit<XvaRun, "notices">> {
  const { market, reporting: currency, settings } = book;
  const keys = book.sets.map((set) => keyOf(book, set));
  const reports = yield* eachSet(book, (set) => simulatedReport(book, set), { keys, currency });
  const plain = ({ value, error }: Estimate): Estimate => ({ value, error });
  return {
    asOf: market.asOf,
    currency,
    method: "montecarlo",
    engine: engineOf(settings),
    settings,
    sets: reports.map((set) => ({ ...set, cva: plain(set.cva), dva: plain(set.dva) })),
    cva: combined(reports.map(({ cva }) => cva)),
    dva: combined(reports.map(({ dva }) => dva)),
  };
}

function analyticRun(book: XvaBook, method: Exclude<Method, "montecarlo">): Omit<XvaRun, "notices"> {
  const { market, reporting: currency, settings } = book;
  const hasWrongWay =
    book.sets.some(({ counterparty }) => isCorrelated(market, counterparty)) || settings.wrongWay.model;
  const warnings = hasWrongWay ? ["Only method=montecarlo takes wrong-way risk into account."] : [];
  const sets = book.sets.map((booked) => {
    const { set, profile } = analyticProfile(book, method, termsOf(booked));
    return report(book, booked, set, profile, { model: METHOD_NOTES[method], warnings });
  });
  const total = (kind: "cva" | "dva"): Estimate => ({ value: sum(sets, (set) => set[kind].value), error: 0 });
  const totals = { cva: total("cva"), dva: total("dva") };
  return { asOf: market.asOf, currency, method, settings: { ...settings, paths: 0 }, sets, ...totals };
}

export function* calculateXva(book: XvaBook): Job<XvaRun> {
  const { method } = book;
  if (method !== "montecarlo") return withNotices(analyticRun(book, method));
  return withNotices(yield* toTarget(book, simulatedRun, ({ cva }) => cva));
}

/** Does some work on each set of a book, and raises the warnings on their models as notices. */
export function* eachWarnedSet<T>(
  book: XvaBook,
  work: (setup: SimulationSetup, set: BookedSet) => PathJob<T>,
): Job<T[]> {
  const outcomes = yield* eachSet(book, function* (set): PathJob<{ name: string; warnings: string[]; result: T }> {
    const setup = setupOf(book, set);
    return { name: set.name, result: yield* work(setup, set), warnings: modelWarnings(setup) };
  });
  raiseWarnings(outcomes);
  return outcomes.map(({ result }) => result);
}
