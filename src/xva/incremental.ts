/** The pre-deal check: what one more trade adds to its netting set's CVA. */
import { partiesOf } from "../book/nettingSets";
import type { BookedTrade, Trades } from "../book/trades";
import type { Agreement } from "../exposure/collateral";
import type { Grid } from "../exposure/defaultGrid";
import { chosenModel } from "../exposure/defaultModels";
import { gridFor } from "../exposure/grid";
import { Holding } from "../exposure/holding";
import { inPieces, type Job, type PathJob } from "../exposure/job";
import { cvaMixes, setCva } from "../exposure/losses";
import { combined } from "../exposure/machine/groups";
import { creditOf, type NettingSet } from "../exposure/nettingSet";
import type {} from "../exposure/planner";
import { RoughRisk } from "../exposure/roughRisk";
import { prepareSetup, type SetTerms, type SimulationSetup } from "../exposure/setup";
import { factor, type DecayCurve } from "../market/decayCurve";
import type { Market } from "../market/market";
import { lastAtOrBefore, sortedUnique, sum } from "../math/arrays";
import type { Estimate } from "../math/statistics";
import { nameKey } from "../names";
import { expiryError } from "../products/swap";
import type { ResolvedTrade } from "../products/trade";
import { hasExpired } from "../products/tradeParts";
import { addMonths, yearsBetween, type Day } from "../time/day";
import { areQuick, costOf, toTarget } from "./batches";
import { checkValuable, refuseUnsimulated, type BookedSet, type XvaBook } from "./book";
import { riskFreeValue } from "./run";

/** The value of a spread of 1, paid until default: with the trade's coupons if it has any, and otherwise quarterly on its notional. */
function riskyAnnuity(trade: ResolvedTrade, credit: DecayCurve, market: Market, reporting: string): number {
  const firstStrip = trade.strips.find((strip) => strip.flows.length > 0) ?? trade.options[0].underlying[0];
  const { currency, discountCurve, flows } = firstStrip;
  const leg = ["fixed", "floating"]
    .map((name) => (trade.options.length > 0 ? [] : flows.filter((coupon) => coupon.leg === name)))
    .find((coupons) => coupons.length > 0);
  const quarters = Array.from({ length: Math.ceil(yearsBetween(market.asOf, trade.lastPayDate) * 4) }, (_, i) => {
    const [start, payDate] = [i, i + 1].map((n) => Math.min(addMonths(market.asOf, 3 * n), trade.lastPayDate));
    return { payDate, notional: trade.notional, accrual: yearsBetween(start, payDate) };
  });
  const value = sum(
    leg ?? quarters,
    ({ notional, accrual, payDate }) =>
      Math.abs(notional) * accrual * factor(market.curve(discountCurve), payDate) * factor(credit, payDate),
  );
  return value * market.exchangeRate(currency, reporting);
}

export interface IncrementalCva {
  readonly id: string | number;
  readonly nettingSet: string;
  readonly incremental: Estimate;
  /** The running spread that pays for it. */
  readonly spread: number;
  readonly standalone: number;
  readonly mtm: number;
}

interface Proposal {
  readonly id: string | number;
  readonly trade: ResolvedTrade;
  readonly parties: Omit<SetTerms, "holdings">;
  readonly existing?: BookedSet;
}

/** The agreement of a netting set that the book does not have yet. */
type AgreementOf = (nettingSet: string) => Agreement | undefined;

function proposalOf(booked: BookedTrade, book: XvaBook, agreementOf: AgreementOf): Proposal {
  const { market } = book;
  const { id, resolved: trade } = booked;
  const key = nameKey(booked.nettingSet ?? "");
  const existing = book.sets.find(({ name }) => nameKey(name) === key);
  refuseUnsimulated(booked);
  const parties = partiesOf(booked, "CVA", existing);
  checkValuable(trade, market);
  if (hasExpired(trade)) throw expiryError("trade", trade.lastPayDate, market.asOf);
  const agreement = existing ? existing.agreement : agreementOf(parties.name);
  return { id, trade, existing, parties: { ...parties, agreement } };
}

/** Whether a part of a set would have the whole set's model if it stood alone, as it does where every sigma is given. */
function sharesModel(whole: SimulationSetup, part: SimulationSetup): boolean {
  const textOf = ({ model, set }: SimulationSetup): string =>
    JSON.stringify([model.economy, set.measure, ...set.curves]);
  return chosenModel(whole) === "none" && textOf(whole) === textOf(part);
}

/** Under one model and without collateral, nothing changes after a trade ends, so the simulation stops there. */
function endingWith(setup: SimulationSetup, end: Day): SimulationSetup {
  if (setup.set.agreement) return setup;
  const { dates, jumps } = setup.set.grid;
  const kept = dates.slice(0, lastAtOrBefore(dates, end - 1) + 2);
  const set = { ...setup.set, grid: { dates: kept, jumps } };
  return { ...setup, set, watched: set, dates: setup.dates.filter((date) => date <= kept[kept.length - 1]) };
}

/** The set with the trade and without it each have their own model, as two full runs would, but share their dates and paths. */
function* difference(
  book: XvaBook,
  { parties, trade }: Proposal,
  before: Holding,
  alone: SimulationSetup,
): PathJob<{ incremental: Estimate; standalone: Estimate }> {
  const gridOf = (risk: RoughRisk): Grid => gridFor(risk, book.settings.grid, parties.agreement, alone.risk);
  const after = prepareSetup({ ...parties, holdings: [before, ...alone.set.holdings], gridOf }, book);
  const without = prepareSetup({ ...parties, holdings: [before], gridOf: () => after.set.grid }, book);
  if (sharesModel(after, without)) {
    const setup = endingWith(after, trade.lastPayDate);
    const partOf = ({ set }: SimulationSetup): NettingSet => ({ ...setup.set, holdings: set.holdings });
    const mixes = [new Map<NettingSet, number>().set(setup.set, 1).set(partOf(without), -1)];
    if (sharesModel(after, alone) && book.settings.grid === undefined) mixes.push(new Map([[partOf(alone), 1]]));
    const estimates = yield* cvaMixes(setup, mixes);
    return { incremental: estimates[0], standalone: estimates.at(1) ?? (yield* setCva(alone)) };
  }
  const dates = sortedUnique([...after.dates, ...without.dates]);
  const sides = [yield* setCva({ ...after, dates }), yield* setCva({ ...without, dates })];
  return { incremental: combined(sides, [1, -1]), standalone: yield* setCva(alone) };
}

function* priceProposal(book: XvaBook, proposal: Proposal): PathJob<IncrementalCva> {
  const { market, reporting } = book;
  const { id, trade, parties, existing } = proposal;
  const alone = prepareSetup({ ...parties, holdings: [new Holding(true).add(trade)] }, book);
  const before = existing?.ids.length ? existing.trades.holding() : undefined;
  const together = before && (yield* difference(book, proposal, before, alone));
  const { value, error } = together?.incremental ?? (yield* setCva(alone));
  const annuity = riskyAnnuity(trade, creditOf(market, parties.counterparty, alone.set), market, reporting);
  return {
    id,
    nettingSet: parties.name,
    incremental: { value, error },
    spread: value / (annuity || Infinity),
    standalone: together?.standalone.value ?? value,
    mtm: riskFreeValue(alone.set, market, reporting),
  };
}

/** Each proposed trade is added alone. A target error applies to the first. */
export function* incrementalCva(book: XvaBook, proposed: Trades, agreementOf: AgreementOf): Job<IncrementalCva[]> {
  const proposals: Proposal[] = [];
  proposed((booked) => void proposals.push(proposalOf(booked, book, agreementOf)));
  if (proposals.length === 0) return [];
  const costs = proposals.map(({ existing }) => (existing ? costOf(existing) : 1));
  // Another worker would first have to read the whole book.
  const isQuick = proposals.length > Math.max(book.sets.length / 16, 1);
  const run = (fixed: XvaBook): Job<IncrementalCva[]> =>
    inPieces({ costs, isQuick: isQuick && areQuick(fixed) }, (i) => priceProposal(fixed, proposals[i]));
  return yield* toTarget(book, run, ([first]) => first.incremental);
}
