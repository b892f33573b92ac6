/** SA-CVA of a book: the derivatives of its CVA and of its hedges, taken to the regulatory risk factors. */
import { isFailure, KeelError } from "../errors";
import type { Job } from "../exposure/job";
import { creditDiscountOf } from "../exposure/nettingSet";
import type {} from "../exposure/planner";
import { Market } from "../market/market";
import { greatest, groupBy, remember } from "../math/arrays";
import { nameKey } from "../names";
import type { ResolvedTrade } from "../products/trade";
import { Portfolio } from "../risk/portfolio";
import { slopes, type MovableQuote } from "../risk/quoteRisk";
import type { XvaBook } from "../xva/book";
import { cvaSensitivities, type QuoteSensitivities } from "../xva/sensitivities";
import { factorMarket, factorQuotes, marketFactors, type CreditName } from "./factorMarket";
import { spreadNames } from "./protection";
import { factorLabel, type CvaRiskFactor } from "./riskFactors";
import { SA_CVA } from "./rules/cva";
import type { Sensitivity } from "./sacva";

const { leastMporDays } = SA_CVA.parameters;

/** For each name, the curve that discounts its CDS quotes: that of its first netting set, or else of its first hedge. */
export function creditDiscounts(book: XvaBook, hedges: readonly ResolvedTrade[] = []): (name: string) => string {
  const { market, sets } = book;
  const setsOf = groupBy(sets, ({ counterparty }) => nameKey(counterparty));
  const known = new Map<string, string>();
  const find = (key: string): string | undefined => {
    const set = setsOf.get(key)?.[0];
    if (set) return creditDiscountOf([set.trades.holding()], market);
    return hedges.find((trade) => spreadNames(trade, market).some((name) => nameKey(name) === key))?.discountCurves[0];
  };
  return (name) =>
    remember(known, nameKey(name), () => find(nameKey(name)) || market.discountName(market.quotes.currencies()[0]));
}

/** The book on a market whose rows are the factors, with the margin periods that the rule allows. */
export function onFactors(
  book: XvaBook,
  factors: readonly CvaRiskFactor[],
  hedges: readonly ResolvedTrade[] = [],
): XvaBook {
  const { market: base, reporting } = book;
  const sets = book.sets.map((set) => {
    const { agreement } = set;
    const isShort = agreement && agreement.margin !== "none" && agreement.mporDays < leastMporDays;
    return isShort ? { ...set, agreement: { ...agreement, mporDays: leastMporDays } } : set;
  });
  return {
    ...book,
    sets,
    market: factorMarket({ base, reporting, factors, discountOf: creditDiscounts(book, hedges) }),
  };
}

/** A factor that cannot move fails the whole, since the charge would be short of it. */
export function sensitivityValues(
  { values }: Pick<QuoteSensitivities, "values">,
  factors: readonly CvaRiskFactor[],
): number[] {
  return values.map((value, k) => {
    if (!isFailure(value)) return value;
    const advice = factors[k].party ? " A name with no risk of default needs the option pdFloor." : "";
    throw new KeelError(value.error, `${factorLabel(factors[k])}: ${value.message}${advice}`);
  });
}

/** What is left of a sensitivity that is really zero is rounding, far below those that count. */
function withoutRounding(values: readonly number[], quotes: readonly MovableQuote[]): number[] {
  const sizes = values.map((value, k) => Math.abs(value) * quotes[k].move);
  const least = 1e-7 * greatest(sizes, Number);
  return values.map((value, k) => (sizes[k] > least ? value : 0));
}

export interface FactorSensitivities {
  /** How the derivatives of the CVA were taken. */
  readonly method: string;
  /** The rows are only the factors that move something. `each` has the hedges one by one, if they were asked for so. */
  readonly rows: readonly (Sensitivity & { readonly each: readonly number[] })[];
}

/** The hedges are `trades`. `creditNameOf` places a name in its bucket. */
export function* factorSensitivities(
  plain: XvaBook,
  trades: readonly ResolvedTrade[],
  creditNameOf: (name: string) => CreditName,
  oneByOne = false,
): Job<FactorSensitivities> {
  const { reporting } = plain;
  const names = [
    ...plain.sets.map(({ counterparty }) => counterparty),
    ...trades.flatMap((trade) => spreadNames(trade, plain.market)),
  ];
  const distinct = [...groupBy(names, nameKey).values()].map(([name]) => creditNameOf(name));
  const factors = marketFactors(plain.market, reporting, distinct);
  const book = onFactors(plain, factors, trades);
  const quotes = factorQuotes(factors);

  const portfolios = (oneByOne ? trades.map((trade) => [trade]) : [trades]).map((own) => {
    const portfolio = new Portfolio(reporting);
    for (const trade of own) portfolio.add(trade, book.market);
    return portfolio;
  });
  const values = (on: Market): number[] => portfolios.map((portfolio) => portfolio.value(on));
  const base = values(book.market);
  const ofCva = yield* cvaSensitivities(book, quotes);
  const ofHedges = quotes.map((quote) => slopes(values, base, book.market, quote));
  const [cvas, ...columns] = [
    sensitivityValues(ofCva, factors),
    ...portfolios.map((_, j) => ofHedges.map((each) => each[j])),
  ].map((column) => withoutRounding(column, quotes));
  const moving = factors
    .map((factor, k) => ({ ...factor, cva: cvas[k], hedge: columns[0][k], each: columns.map((column) => column[k]) }))
    .filter(({ cva, each }) => cva !== 0 || each.some((value) => value !== 0));
  return { method: ofCva.method, rows: moving };
}
