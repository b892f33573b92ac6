/** The main calculation of a book, by any method, as plain data that cells, the pane and the command line all show. */
import { adjustmentsOf, type Adjustments, type Profile } from "../exposure/adjustments";
import { addOnProfile, gaussianProfiles, optionProfile } from "../exposure/analytic/profiles";
import type { Agreement } from "../exposure/collateral";
import type { NettingSet } from "../exposure/nettingSet";
import { creditOf, type Job } from "../exposure/planner";
import {
  engineOf,
  isCorrelated,
  nettingSetOf,
  type EngineName,
  type SetTerms,
  type SimulationSetup,
  type WrongWayModel,
} from "../exposure/setup";
import { simulate, type MartingaleCheck, type SimulatedProfile, type SimulatedSet } from "../exposure/simulation";
import { creditSource, defaultProbability } from "../market/creditCurve";
import type { Market } from "../market/market";
import { greatest, sum } from "../math/arrays";
import type { Estimate } from "../math/statistics";
import { noticesSoFar, notify, type Notice } from "../notices";
import { optionValue } from "../pricers/optionValue";
import { stripValue } from "../products/flows";
import type { Day } from "../time/day";
import { setupOf, type BookedSet, type XvaBook } from "./book";
import type { Method } from "./methods";
import { describeModel, modelWarnings } from "./modelFit";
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
  /** The adjustments, with default independent of exposure. */
  readonly adjustments: Adjustments;
  readonly cva: Estimate;
  readonly dva: Estimate;
  readonly wrongWay: WrongWayModel;
  readonly martingaleScore?: number;
  /** The worst of the checks on its currencies' bonds and forwards. */
  readonly marketScore?: number;
  readonly model: string;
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
  readonly checks: readonly MartingaleCheck[];
  /** The notices from reading the inputs, and the warnings of the sets. */
  readonly notices: readonly Notice[];
}

/** Chance alone takes a martingale check this far from zero once in some 150,000. */
const POOR_SCORE = 4.5;

const METHOD_NOTES: Record<Exclude<Method, "montecarlo">, string> = {
  addon: "Current exposure method",
  options: "Option replication, trade by trade: an upper bound where trades net",
  sensitivity: "Normal exposure from today's deltas",
};

export function riskFreeValue({ holdings }: SetTerms, market: Market, reporting: string): number {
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
export function analyticProfiles(
  book: XvaBook,
  method: Exclude<Method, "montecarlo">,
  terms: readonly SetTerms[],
): { set: NettingSet; profile: Profile }[] {
  const { market, reporting, settings } = book;
  if (method === "sensitivity") {
    const setup = setupOf(book, terms);
    return gaussianProfiles(setup).map((profile, i) => ({ set: setup.sets[i], profile }));
  }
  return terms.map((each) => {
    const set = nettingSetOf(each, market, reporting, settings.grid, []);
    return { set, profile: (method === "addon" ? addOnProfile : optionProfile)(set, market, reporting) };
  });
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
  own: Partial<SimulatedSet> & Pick<SetReport, "model" | "warnings" | "marketScore">,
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
    ...own,
    warnings: [...setWarnings(booked, pd), ...own.warnings],
  };
}

function simulatedReport(
  book: XvaBook,
  setup: SimulationSetup,
  position: number,
  simulated: SimulatedSet,
  checks: readonly MartingaleCheck[],
): SetReport {
  const set = setup.sets[position];
  const own = checks.filter(({ measure, currency }) => measure === set.measure && set.curves.has(currency));
  const marketScore = Math.max(
    greatest(own, ({ score }) => Math.abs(score)),
    0,
  );
  const fails = Math.max(marketScore, Math.abs(simulated.martingaleScore)) > POOR_SCORE;
  const warnings = [...modelWarnings(setup, set), ...(fails ? ["A martingale check fails: use more paths."] : [])];
  return report(book, book.sets[position], set, simulated.profile, {
    ...simulated,
    marketScore,
    warnings,
    model: describeModel(setup, set),
  });
}

export function* calculateXva(book: XvaBook): Job<XvaRun> {
  const { method } = book;
  if (method !== "montecarlo") {
    const warnings =
      book.sets.some(({ counterparty }) => isCorrelated(book.market, counterparty)) || book.settings.wrongWay.model
        ? ["Only method=montecarlo takes wrong-way risk into account."]
        : [];
    const sets = analyticProfiles(book, method, book.sets).map(({ set, profile }, i) =>
      report(book, book.sets[i], set, profile, { model: METHOD_NOTES[method], warnings }),
    );
    const total = (kind: "cva" | "dva"): Estimate => ({ value: sum(sets, (set) => set[kind].value), error: 0 });
    return withNotices({
      asOf: book.market.asOf,
      currency: book.reporting,
      method,
      settings: { ...book.settings, paths: 0 },
      sets,
      cva: total("cva"),
      dva: total("dva"),
      checks: [],
    });
  }
  return yield* simulatedRun(book, setupOf(book));
}

export function* simulatedRun(book: XvaBook, setup: SimulationSetup): Job<XvaRun> {
  const { sets, paths, ...totals } = yield* simulate(setup);
  return withNotices({
    asOf: book.market.asOf,
    currency: book.reporting,
    method: "montecarlo",
    ...totals,
    engine: engineOf(setup),
    settings: { ...book.settings, paths },
    sets: sets.map((set, i) => simulatedReport(book, setup, i, set, totals.checks)),
  });
}

/** The setup of a whole book, with the warnings on its models raised as notices. */
export function warnedSetupOf(book: XvaBook): SimulationSetup {
  const setup = setupOf(book);
  raiseWarnings(setup.sets.map((set) => ({ name: set.name, warnings: modelWarnings(setup, set) })));
  return setup;
}
