/** What is to be simulated for one netting set: its factors, its model and its dates. */
import { InputError, placed, UnavailableError } from "../errors";
import type { Market } from "../market/market";
import { baseOf, inverse, quoteOf, routesFrom } from "../market/pairs";
import { greatest, lastAtOrBefore, sortedUnique, sum } from "../math/arrays";
import { hasRateModel } from "../models/calibration";
import { correlatedNames, orientation } from "../models/correlations";
import { fxFactors, fxRoute } from "../models/economy";
import { addMonths, type Day } from "../time/day";
import type { Agreement } from "./collateral";
import { defaultGrid, type Grid } from "./defaultGrid";
import { gridFor } from "./grid";
import type { Holding } from "./holding";
import { Inputs } from "./inputs";
import { callDates } from "./marginCalls";
import { fitSetModel, type EconomyShape, type ModelBasis, type SetModel } from "./model/setModel";
import { optionDates } from "./modelOption";
import { creditDiscountOf, currenciesOf, referenceCurve, valuationDates, type NettingSet } from "./nettingSet";
import { RoughRisk } from "./roughRisk";
import type { SimulationSettings } from "./settings";

/** A step that is longer than this is split where a sigma changes, since running coupons take each as constant. */
const LONGEST_MIXED_STEP = 280;
/** A barrier is watched on at least this many dates. */
const BARRIER_DATES = 120;

export interface SimulationSetup extends ModelBasis {
  readonly market: Market;
  readonly reporting: string;
  readonly settings: SimulationSettings;
  readonly set: NettingSet;
  /** The set on the grid on which its default is followed. It is the set itself, unless a barrier needs a finer one. */
  readonly watched: NettingSet;
  /** The model on `market`. */
  readonly model: SetModel;
  /** Every date that has states, from today. */
  readonly dates: readonly Day[];
}

/** A netting set as the book gives it. */
export interface SetTerms {
  readonly name: string;
  readonly counterparty: string;
  readonly holdings: readonly Holding[];
  readonly agreement?: Agreement;
  /** This makes a grid to stand in place of the set's own. */
  readonly gridOf?: (risk: RoughRisk) => Grid;
}

/** A set in one foreign currency does without the exchange rate's model if the market has none, and converts at spot. */
function measureOf(currencies: readonly string[], reporting: string, market: Market, pairs: readonly string[]): string {
  if (currencies.length === 0 || currencies.includes(reporting)) return reporting;
  const route = routesFrom(reporting, pairs).get(currencies[0]);
  const isModelled = route?.every((pair) =>
    [baseOf(pair), quoteOf(pair)].every((each) => hasRateModel(market, each) && market.indicesOf(each).length > 0),
  );
  return isModelled ? reporting : currencies[0];
}

/** `pairs` are those that can be simulated. */
export function nettingSetOf(
  terms: SetTerms,
  { market, reporting, settings }: Pick<SimulationSetup, "market" | "reporting" | "settings">,
  pairs: readonly string[] = [],
  risk = new RoughRisk(terms.holdings, market, reporting),
): NettingSet {
  const { name, counterparty, holdings, agreement } = terms;
  const grid = terms.gridOf?.(risk) ?? gridFor(risk, settings.grid, agreement);
  const currencies = currenciesOf(holdings);
  const measure = measureOf(currencies, reporting, market, pairs);
  const curves = new Map(
    [...currencies, ...(currencies.length > 0 ? [measure] : [])].map((currency) => [
      currency,
      referenceCurve(currency, holdings, market),
    ]),
  );
  const calls = agreement ? callDates(agreement, grid.dates, risk) : [];
  const creditDiscount = creditDiscountOf(holdings, market);
  return { name, counterparty, holdings, agreement, grid, calls, measure, curves, creditDiscount };
}

/** The set on its default grid, with even steps between, whatever grid was asked for. */
function watchedClosely(set: NettingSet, risk: RoughRisk): NettingSet {
  const { asOf } = risk;
  const last = set.grid.dates[set.grid.dates.length - 1];
  const step = Math.min(Math.ceil((last - asOf) / BARRIER_DATES), 30);
  const even = Array.from({ length: Math.ceil((last - asOf) / step) }, (_, i) => asOf + i * step);
  const own = defaultGrid(risk, set.agreement);
  const dates = sortedUnique([...even, ...own.dates, last]).filter((date) => date <= last);
  return {
    ...set,
    grid: { dates, jumps: own.jumps },
    calls: set.agreement ? callDates(set.agreement, dates, risk) : [],
  };
}

/** A correlation under a misspelt name would be dropped unseen. */
function checkCorrelationNames(market: Market): void {
  const pairs = market.quotes.pairs("spot", "vol", "basket");
  for (const { source, factors } of market.quotes.correlations()) {
    const unknown = factors.find((name) => {
      const { quotes, rating } = market.quotes.credit(name);
      const isCurrency =
        pairs.some((pair) => [baseOf(pair), quoteOf(pair)].includes(name.toUpperCase())) ||
        market.quotes.currencies().includes(name.toUpperCase());
      return (
        !isCurrency &&
        quotes.size === 0 &&
        rating === undefined &&
        !pairs.some((pair) => orientation(name, { kind: "fx", name: pair }))
      );
    });
    if (unknown !== undefined)
      throw placed(
        source,
        new UnavailableError(`${unknown} is no currency, pair or counterparty of the market. Check its spelling.`),
      );
  }
}

export function isCorrelated(market: Market, party: string): boolean {
  return correlatedNames(market, true).has(party.toUpperCase());
}

/** A driver of default is a currency, for its short rate, or a pair. */
function currenciesOfDriver(driver: string): string[] {
  return driver.length === 3 ? [driver] : [baseOf(driver), quoteOf(driver)];
}

/** The pairs that are traded, the largest first. */
function tradedPairs(holdings: readonly Holding[], risk: RoughRisk): string[] {
  const sizeOf = (pair: string): number =>
    risk.rateOf(baseOf(pair)) * sum(holdings, ({ pairs }) => pairs.get(pair) ?? 0);
  return [...new Set(holdings.flatMap(({ pairs }) => [...pairs.keys()]))].sort((a, b) => sizeOf(b) - sizeOf(a));
}

/** The end of the longest swap that has more than a sliver of a currency's rate risk. */
export function mainEnd(risk: RoughRisk, currency: string): Day {
  const ladder = [...risk.ladderOf(currency, true)];
  const sizeOf = ([end, notional]: [Day, number]): number => Math.abs(notional) * (end - risk.asOf);
  const least = Math.max(greatest(ladder, sizeOf) / 100, 0);
  const ends = ladder.filter((entry) => sizeOf(entry) > least).map(([end]) => end);
  return ends.length > 0 ? greatest(ends, Number) : risk.lastPayDate;
}

function shapeOf(
  set: NettingSet,
  risk: RoughRisk,
  candidates: readonly string[],
  market: Market,
  { wrongWay, calibration }: SimulationSettings,
): EconomyShape {
  const horizon = Math.max(set.grid.dates[set.grid.dates.length - 1], risk.lastPayDate);
  if (set.curves.size === 0) return { rates: [], pairs: [], parties: [], horizon };
  const driven = wrongWay.driver === undefined ? [] : currenciesOfDriver(wrongWay.driver);
  const needed = [...set.curves.keys(), ...driven];
  const used = new Set(needed.flatMap((currency) => fxRoute(candidates, set.measure, currency)));
  const pairs = candidates.filter((pair) => used.has(pair) || used.has(inverse(pair)));
  const currencies = new Set([...needed, ...pairs.flatMap((pair) => [baseOf(pair), quoteOf(pair)])]);
  const rates = [...currencies].sort().map((currency) => {
    const own = greatest(set.holdings, ({ ends }) => ends.get(currency) ?? -Infinity);
    // The other models are fitted to one strip of swaptions, as Hull-White is on request.
    const isStrip = calibration.otherModel !== undefined || calibration.basket === "coterminal";
    const terminal = calibration.terminal ?? (isStrip ? mainEnd(risk, currency) : undefined);
    const end = own > market.asOf && !driven.includes(currency) ? own : horizon;
    return { currency, end, calibration: { ...calibration, terminal } };
  });
  const hasIntensity = wrongWay.model !== "none" && isCorrelated(market, set.counterparty);
  return { rates, pairs, parties: hasIntensity ? [set.counterparty] : [], horizon };
}

function refuseDirectJump(
  { mode, wrongWay }: SimulationSettings,
  { agreement }: NettingSet,
  shape: EconomyShape,
): void {
  const isMargined = agreement !== undefined && agreement.margin !== "none";
  if (mode === "directJump" && (isMargined || shape.parties.length > 0 || (wrongWay.model ?? "none") !== "none"))
    throw new InputError(
      "Margin calls and wrong-way risk follow each path through time, which mode=directJump does not. Remove that option.",
    );
}

function simulatedDates(sets: readonly NettingSet[], shape: EconomyShape, { economy }: SetModel): Day[] {
  const { asOf } = economy;
  const valued = sortedUnique(sets.flatMap(valuationDates));
  const last = valued[valued.length - 1];
  // An intensity is stepped by Euler's rule, so at least monthly.
  const months = shape.parties.length > 0 ? Math.ceil((last - asOf) / 28) : 0;
  const monthly = Array.from({ length: months }, (_, i) => addMonths(asOf, i));
  const isInLongStep = (date: Day): boolean => {
    const before = lastAtOrBefore(valued, date);
    return valued[before + 1] - valued[before] > LONGEST_MIXED_STEP;
  };
  const steps = economy.factors.slice(0, shape.rates.length).flatMap((factor) => factor.steps.filter(isInLongStep));
  const decided = sets[0].holdings.flatMap((holding) => optionDates(holding, valued));
  return sortedUnique([...valued, ...monthly, ...steps, ...decided]).filter((date) => date >= asOf && date <= last);
}

export function prepareSetup(
  terms: SetTerms,
  given: Pick<SimulationSetup, "market" | "reporting" | "settings">,
): SimulationSetup {
  const { market, reporting, settings } = given;
  market.once("the check of the correlations' names", () => checkCorrelationNames(market));
  const risk = new RoughRisk(terms.holdings, market, reporting);
  const candidates = fxFactors(market, tradedPairs(terms.holdings, risk));
  const set = nettingSetOf(terms, given, candidates, risk);
  const shape = shapeOf(set, risk, candidates, market, settings);
  refuseDirectJump(settings, set, shape);
  const { barrier, model: defaultModel } = settings.wrongWay;
  const isWatched = barrier !== undefined && defaultModel !== "none" && set.grid.dates.length > 1;
  const watched = isWatched ? watchedClosely(set, risk) : set;
  const model = fitSetModel(Inputs.of(market), { set, risk, shape });
  const dates = simulatedDates(isWatched ? [set, watched] : [set], shape, model);
  return { market, reporting, settings, set, watched, risk, shape, model, dates };
}

export type EngineName = SimulationSettings["engine"] | "otherModel";

/** The engine that values the trades. A rate model other than Hull-White has its own, whichever was asked for. */
export function engineOf({ calibration, engine }: SimulationSettings): EngineName {
  return calibration.otherModel ? "otherModel" : engine;
}
