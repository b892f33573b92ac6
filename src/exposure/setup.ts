/** What is to be simulated, before any market numbers are read: the netting sets, the factors and the dates. */
import { InputError, placed, UnavailableError } from "../errors";
import type { Market } from "../market/market";
import { baseOf, inverse, quoteOf, routesFrom } from "../market/pairs";
import { greatest, sortedUnique } from "../math/arrays";
import { hasRateModel, type CalibrationSettings } from "../models/calibration";
import { orientation } from "../models/correlations";
import { calibrateEconomy, fxFactors, fxRoute, type EconomyShape } from "../models/economy";
import { addMonths, type Day } from "../time/day";
import { callDates, type Agreement } from "./collateral";
import { gridFor, type Grid, type GridChoice, type Integration } from "./grid";
import type { Holding } from "./holding";
import type { KernelName } from "./machine/builds";
import type { PathSampling } from "./machine/plan";
import { optionDates } from "./modelOption";
import { currenciesOf, referenceCurve, type NettingSet } from "./nettingSet";

/** Each date of each netting set holds about 2.4 kB for the whole run, so this is 4 GB. */
const MOST_SET_DATES = 1_700_000;

export type WrongWayModel = "none" | "intensity" | "value" | "underlying" | "backward";

export interface WrongWaySettings {
  /** The model is by default `intensity` for a counterparty that the market correlates with something, and otherwise none. */
  readonly model?: WrongWayModel;
  /** The slope of the logarithm of the hazard rate, per unit of the netting set's value. */
  readonly valueSlope?: number;
  /** A pair or a currency, whose rate drives default. */
  readonly driver?: string;
  readonly driverSlope?: number;
  readonly barrier?: number;
}

export interface SimulationSettings extends PathSampling {
  readonly engine: "fast" | "direct";
  readonly kernel?: KernelName;
  readonly seed: number;
  /** With `directJump`, each date has paths of its own. */
  readonly mode: "pathwise" | "directJump";
  /** The confidence of the potential future exposure. */
  readonly confidence: number;
  readonly grid?: GridChoice;
  readonly integration: Integration;
  readonly calibration: CalibrationSettings;
  readonly wrongWay: WrongWaySettings;
  /** Our own name in the market. */
  readonly self?: string;
}

export interface SimulationSetup {
  readonly market: Market;
  readonly reporting: string;
  readonly settings: SimulationSettings;
  readonly sets: readonly NettingSet[];
  readonly shape: EconomyShape;
  /** Every date that has states, from today. */
  readonly dates: readonly Day[];
}

/** A netting set as the book gives it. */
export interface SetTerms {
  readonly name: string;
  readonly counterparty: string;
  readonly holdings: readonly Holding[];
  readonly agreement?: Agreement;
  /** This grid stands in place of the set's own. */
  readonly grid?: Grid;
}

/** The dates on which a set is valued: those of its grid and of its margin calls. */
export function valuationDates({ grid, agreement }: NettingSet): { dates: Day[]; calls: Day[] } {
  const calls = agreement ? callDates(agreement, grid.dates) : [];
  return { calls, dates: sortedUnique([...grid.dates, ...calls]) };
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

export function nettingSetOf(
  terms: SetTerms,
  market: Market,
  reporting: string,
  choice: GridChoice | undefined,
  pairs: readonly string[],
): NettingSet {
  const { holdings, agreement, grid = gridFor(holdings, market, choice, agreement) } = terms;
  const currencies = currenciesOf(holdings);
  const measure = measureOf(currencies, reporting, market, pairs);
  const curves = new Map(
    [...currencies, ...(currencies.length > 0 ? [measure] : [])].map((currency) => [
      currency,
      referenceCurve(currency, holdings, market),
    ]),
  );
  return { ...terms, grid, measure, curves, creditDiscount: curves.values().next().value ?? "" };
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
  return market.quotes
    .correlations()
    .some(
      ({ factors, value }) => value !== 0 && factors.some((name) => orientation(name, { kind: "credit", name: party })),
    );
}

/** A driver of default is a currency, for its short rate, or a pair. */
function currenciesOfDriver(driver: string): string[] {
  return driver.length === 3 ? [driver] : [baseOf(driver), quoteOf(driver)];
}

export function prepareSetup(
  terms: readonly SetTerms[],
  market: Market,
  reporting: string,
  settings: SimulationSettings,
): SimulationSetup {
  const { asOf } = market;
  checkCorrelationNames(market);
  const holdings = terms.flatMap((each) => each.holdings);
  const candidates = fxFactors(
    market,
    holdings.flatMap(({ pairs }) => [...pairs]),
  );
  let dateCount = 0;
  const sets = terms.map((each) => {
    const set = nettingSetOf(each, market, reporting, settings.grid, candidates);
    dateCount += set.grid.dates.length;
    if (dateCount <= MOST_SET_DATES) return set;
    throw new InputError(
      `The grids of these ${terms.length} netting sets have more than ${MOST_SET_DATES} dates in all, which is the limit. Run fewer sets at a time, or add the option grid=3M.`,
    );
  });
  const live = sets.filter(({ curves }) => curves.size > 0);

  const { model, driver } = settings.wrongWay;
  const driven = driver === undefined ? [] : currenciesOfDriver(driver);
  const used = new Set(
    live.flatMap((set) =>
      [...set.curves.keys(), ...driven].flatMap((currency) => fxRoute(candidates, set.measure, currency)),
    ),
  );
  const pairs = candidates.filter((pair) => used.has(pair) || used.has(inverse(pair)));
  const currencies = [
    ...new Set([
      ...live.flatMap(({ curves }) => [...curves.keys()]),
      ...driven,
      ...pairs.flatMap((pair) => [baseOf(pair), quoteOf(pair)]),
    ]),
  ].sort();
  const horizon = greatest(sets, ({ grid }) => grid.dates[grid.dates.length - 1]);
  const rates = currencies.map((currency) => {
    const end = greatest(holdings, ({ ends }) => ends.get(currency) ?? -Infinity);
    return {
      currency,
      calibration: { ...settings.calibration, terminal: settings.calibration.terminal ?? (end > asOf ? end : horizon) },
    };
  });
  const byName = new Map(live.map(({ counterparty }) => [counterparty.toUpperCase(), counterparty]));
  const parties = model === "none" ? [] : [...byName.values()].filter((party) => isCorrelated(market, party));
  const shape = {
    rates,
    pairs,
    parties,
    horizon: Math.max(
      horizon,
      greatest(holdings, ({ lastPayDate }) => lastPayDate),
    ),
  };

  if (
    settings.mode === "directJump" &&
    (parties.length > 0 ||
      (model ?? "none") !== "none" ||
      sets.some(({ agreement }) => agreement && agreement.margin !== "none"))
  ) {
    throw new InputError(
      "Margin calls and wrong-way risk follow each path through time, which mode=directJump does not. Remove that option.",
    );
  }
  const steps = calibrateEconomy(market, shape).factors.flatMap((factor) => factor.steps);
  // An intensity is stepped by Euler's rule, so at least monthly.
  const monthly =
    parties.length > 0 ? Array.from({ length: Math.ceil((horizon - asOf) / 28) }, (_, i) => addMonths(asOf, i)) : [];
  const dates = [
    asOf,
    ...steps,
    ...monthly,
    ...sets.flatMap((set) => valuationDates(set).dates),
    ...holdings.flatMap(optionDates),
  ];
  return {
    market,
    reporting,
    settings,
    sets,
    shape,
    dates: sortedUnique(dates).filter((date) => date >= asOf && date <= horizon),
  };
}

export type EngineName = SimulationSettings["engine"] | "otherModel";

/** The engine that values a setup's trades. A rate model other than Hull-White has its own, whichever was asked for. */
export function engineOf({ settings, shape }: SimulationSetup): EngineName {
  return settings.calibration.otherModel && shape.rates.length > 0 ? "otherModel" : settings.engine;
}
