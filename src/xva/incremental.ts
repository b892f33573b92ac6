/** The pre-deal check: what one more trade adds to its netting set's CVA. */
import { partiesOf } from "../book/nettingSets";
import type { BookedTrade, Trades } from "../book/trades";
import type { Agreement } from "../exposure/collateral";
import { gridFor, tradeGrid, type Grid } from "../exposure/grid";
import { Holding } from "../exposure/holding";
import { cvaMixes } from "../exposure/losses";
import type { Job } from "../exposure/planner";
import { creditOf } from "../exposure/planner";
import { isCorrelated, type SetTerms } from "../exposure/setup";
import { factor, type DecayCurve } from "../market/decayCurve";
import type { Market } from "../market/market";
import { lastAtOrBefore, sum } from "../math/arrays";
import type { Estimate } from "../math/statistics";
import { nameKey } from "../names";
import { expiryError } from "../products/swap";
import type { ResolvedTrade } from "../products/trade";
import { hasExpired } from "../products/tradeParts";
import { addMonths, yearsBetween } from "../time/day";
import { checkValuable, refuseUnsimulated, setupOf, type XvaBook } from "./book";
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

/** Where exposure has no memory, nothing changes after the trade ends, so the simulation stops there. */
function gridOf({ market, settings }: XvaBook, { holdings, agreement, counterparty }: SetTerms, added: Holding): Grid {
  const hasMemory =
    agreement !== undefined ||
    (settings.wrongWay.model ?? (isCorrelated(market, counterparty) ? "intensity" : "none")) !== "none";
  if (!hasMemory && settings.grid === undefined) return tradeGrid(added, market);
  const { dates, jumps } = gridFor(holdings, market, settings.grid, agreement);
  return { jumps, dates: hasMemory ? dates : dates.slice(0, lastAtOrBefore(dates, added.lastPayDate - 1) + 2) };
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
  /** The trade's netting set with the trade, without it, and with nothing else. */
  readonly terms: readonly SetTerms[];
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
  const before = existing?.holdings ?? [];
  const added = new Holding(true).add(trade);
  const agreement = existing ? existing.agreement : agreementOf(parties.name);
  const after = { ...parties, agreement, holdings: [...before, added] };
  const grid = gridOf(book, after, added);
  return { id, trade, terms: [after.holdings, before, [added]].map((holdings) => ({ ...after, grid, holdings })) };
}

/** Each proposed trade is added alone. */
export function* incrementalCva(book: XvaBook, proposed: Trades, agreementOf: AgreementOf): Job<IncrementalCva[]> {
  const { market, reporting } = book;
  const proposals: Proposal[] = [];
  proposed((booked) => void proposals.push(proposalOf(booked, book, agreementOf)));
  const setup = setupOf(
    book,
    proposals.flatMap(({ terms }) => terms),
  );
  const mixes = proposals.flatMap((_, i) => {
    const [after, before, alone] = setup.sets.slice(3 * i);
    // All three are seen in the terms of the set with the trade, so that they share their paths and their values.
    const [without, only] = [before, alone].map(({ holdings }) => ({ ...after, holdings }));
    return [
      new Map([[after, 1], ...(without.holdings.length > 0 ? [[without, -1] as const] : [])]),
      new Map([[only, 1]]),
    ];
  });
  const estimates = yield* cvaMixes(setup, mixes);
  return proposals.map(({ id, trade, terms }, i) => {
    const set = setup.sets[3 * i];
    const incremental = estimates[2 * i];
    const annuity = riskyAnnuity(trade, creditOf(market, set.counterparty, set), market, reporting);
    return {
      id,
      nettingSet: set.name,
      incremental,
      spread: incremental.value / (annuity || Infinity),
      standalone: estimates[2 * i + 1].value,
      mtm: riskFreeValue(terms[2], market, reporting),
    };
  });
}
