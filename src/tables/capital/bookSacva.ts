/** SA-CVA of a book: the derivatives of its CVA and of its hedges, taken to the regulatory risk factors. */
import { InputError, isFailure, KeelError } from "../../errors";
import { factorMarket, factorQuotes, marketFactors } from "../../capital/factorMarket";
import { spreadNames } from "../../capital/protection";
import { factorLabel, type RiskFactor } from "../../capital/riskFactors";
import { SA_CVA } from "../../capital/rules/cva";
import type { Sensitivity } from "../../capital/sacva";
import { valueIn } from "../../capital/tradePositions";
import { nettingSetOf } from "../../exposure/study";
import type { Job } from "../../exposure/planner";
import type { Market } from "../../market/market";
import { greatest, groupBy, remember } from "../../math/arrays";
import type { ResolvedTrade } from "../../products/trade";
import { Portfolio } from "../../risk/portfolio";
import { slopes, type MovableQuote } from "../../risk/quoteRisk";
import { nameKey, tableOf, type ResultTable } from "../cells";
import { refuseAbove } from "../limits";
import { cvaSlopes, type Slopes } from "../xva/sensitivityTable";
import { readXvaBook, type XvaBook } from "../xva/xvaBook";
import type { KeyedInputs } from "../xva/xvaRun";
import { readHedgeTrades } from "./bookHedges";
import { refuseUnmappedTrades } from "./capitalBook";
import { readView } from "./codes";
import { hedgeHeading, MOST_HEDGES } from "./hedgeTables";
import { Parties } from "./partiesTable";
import { readMultiplier, SACVA_VIEWS, sacvaResult } from "./sacvaTables";
import { FACTOR_COLUMNS } from "./sensitivitiesTable";
import { ownOptions, type CapitalInputs } from "./optionKeys";

const { leastMporDays } = SA_CVA.parameters;

/** For each name, the curve that discounts its CDS quotes: that of its first netting set, or else of its first hedge. */
export function creditDiscounts(book: XvaBook, hedges: readonly ResolvedTrade[] = []): (name: string) => string {
  const { market, reporting, sets } = book;
  const setsOf = groupBy(sets, ({ counterparty }) => nameKey(counterparty));
  const known = new Map<string, string>();
  const find = (key: string): string | undefined => {
    const set = setsOf.get(key)?.[0];
    if (set)
      return nettingSetOf({ ...set, grid: { dates: [], jumps: new Set() } }, market, reporting, undefined, [])
        .creditDiscount;
    return hedges.find((trade) => spreadNames(trade, market).some((name) => nameKey(name) === key))?.discountCurves[0];
  };
  return (name) =>
    remember(known, nameKey(name), () => find(nameKey(name)) || market.discountName(market.quotes.currencies()[0]));
}

/** The book on a market whose rows are the factors, with the margin periods that the rule allows. */
export function onFactors(
  book: XvaBook,
  factors: readonly RiskFactor[],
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
export function slopeValues({ values }: Slopes, factors: readonly RiskFactor[]): number[] {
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

interface BookSensitivities {
  readonly book: XvaBook;
  readonly method: string;
  readonly hedges: readonly { readonly id: string | number; readonly trade: ResolvedTrade }[];
  /** Only the factors that move something. `each` has the hedges one by one, if they were asked for so. */
  readonly rows: readonly (Sensitivity & { readonly each: readonly number[] })[];
}

function* bookSensitivities(inputs: KeyedInputs & CapitalInputs, oneByOne: boolean): Job<BookSensitivities> {
  const plain = readXvaBook(inputs);
  refuseUnmappedTrades(inputs, plain);
  const { reporting, table } = plain;
  const parties = new Parties(inputs.parties, table.reading);
  const setting = { market: plain.market, reporting, reading: table.reading };
  const hedges = readHedgeTrades(inputs.hedges, setting, "SA-CVA", undefined, (trade, id) => {
    valueIn(trade, setting);
    return { id, trade };
  });
  if (oneByOne && hedges.length === 0)
    throw new InputError("hedges has no live trade. Give one for each hedge to choose from.");
  if (oneByOne) refuseAbove(MOST_HEDGES, hedges.length, "hedges", "trades", "Choose among fewer at a time.");

  const trades = hedges.map(({ trade }) => trade);
  const names = [
    ...plain.sets.map(({ counterparty }) => counterparty),
    ...trades.flatMap((trade) => spreadNames(trade, plain.market)),
  ];
  const distinct = [...groupBy(names, nameKey).values()].map(([name]) => parties.creditName(name));
  const factors = marketFactors(plain.market, reporting, distinct);
  const [book, quotes] = [onFactors(plain, factors, trades), factorQuotes(factors)];

  const portfolios = (oneByOne ? trades.map((trade) => [trade]) : [trades]).map((own) => {
    const portfolio = new Portfolio(reporting);
    for (const trade of own) portfolio.add(trade, book.market);
    return portfolio;
  });
  const values = (on: Market): number[] => portfolios.map((portfolio) => portfolio.value(on));
  const base = values(book.market);
  const ofCva = yield* cvaSlopes(book, quotes);
  const ofHedges = quotes.map((quote) => slopes(values, base, book.market, quote));
  const [cvas, ...columns] = [
    slopeValues(ofCva, factors),
    ...portfolios.map((_, j) => ofHedges.map((each) => each[j])),
  ].map((column) => withoutRounding(column, quotes));
  const moving = factors
    .map((factor, k) => ({ ...factor, cva: cvas[k], hedge: columns[0][k], each: columns.map((column) => column[k]) }))
    .filter(({ cva, each }) => cva !== 0 || each.some((value) => value !== 0));
  return { book, method: ofCva.method, hedges, rows: moving };
}

const NAMING_COLUMNS = { id: factorLabel, ...FACTOR_COLUMNS };

export function* bookSacvaTable(inputs: KeyedInputs & CapitalInputs): Job<ResultTable> {
  const options = ownOptions("sacva", inputs);
  const [view, mCva] = [readView(options, [...SACVA_VIEWS, "sensitivities"]), readMultiplier(options)];
  const { book, rows, method } = yield* bookSensitivities(inputs, false);
  if (view === "sensitivities")
    return tableOf(rows, { ...NAMING_COLUMNS, cva: (row) => row.cva, hedge: (row) => row.hedge });
  const source =
    book.options.method === "montecarlo" ? method : `method=${book.options.method}, which the rule does not accept`;
  return sacvaResult(rows, book.reporting, mCva, view, [`Sensitivities by ${source}.`]);
}

/** The input of the trade-off. A hedge's column is for one unit of its notional, so that its amounts are notionals. */
export function* hedgeSensitivityTable(inputs: KeyedInputs & CapitalInputs): Job<ResultTable> {
  const { rows, hedges } = yield* bookSensitivities(inputs, true);
  const perUnit = hedges.map(({ id, trade }, j): [string, (row: (typeof rows)[number]) => number] => [
    hedgeHeading(id),
    ({ each }) => each[j] / trade.notional,
  ]);
  return tableOf(rows, { ...NAMING_COLUMNS, cva: (row) => row.cva, ...Object.fromEntries(perUnit) });
}
