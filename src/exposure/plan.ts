/** A plan is a simulation with all its set-up done, as plain data that can be sent to a worker. */
import { InputError } from "../errors";
import type { CreditCurve } from "../market/creditCurve";
import { factor, logFactor } from "../market/decayCurve";
import { greatest, groupBy, lastAtOrBefore, sortedUnique, sum } from "../math/arrays";
import { mergeClaims } from "../models/claims";
import { ModelTable, transition, type HullWhite, type Transition } from "../models/hullWhite";
import type { FlowStrip } from "../products/flows";
import { isoDate, type Day } from "../time/day";
import type { Tenor } from "../time/tenor";
import { planBridge, type Bridge } from "./bridge";
import { observationDates } from "./directEngine";
import { collapse, type ClaimStrip, type Collapsed } from "./fastEngine";
import { defaultGrid, gridWeights, regularGrid, type Grid, type Integration } from "./grid";
import type { NettingSet } from "./nettingSet";

/** Beyond this standard deviation of the log discount factor, its mean rests on paths too rare to be drawn. */
const GREATEST_DISCOUNT_DEVIATION = 4;

export interface SimulationSettings {
  readonly engine: "fast" | "direct";
  /** Even: paths come in antithetic pairs. */
  readonly paths: number;
  readonly seed: number;
  /** Of the potential future exposure. */
  readonly confidence: number;
  readonly grid?: Tenor;
  readonly integration: Integration;
}

export interface SetPlan {
  readonly name: string;
  readonly dates: readonly Day[];
  readonly valuation: { readonly collapsed: readonly Collapsed[] } | { readonly trades: readonly FlowStrip[] };
  readonly exchangeRate: number;
  /** Times exp(-y), the path's discount factor. */
  readonly discounts: readonly number[];
  /** Today's value of the flows after each date, in the reporting currency: what the mean discounted value must be. */
  readonly remainingValues: readonly number[];
  /** What each date's discounted exposure counts for in CVA and DVA, and in an average over time. */
  readonly weights: Readonly<Record<"cva" | "dva" | "time", readonly number[]>>;
}

/** The netting sets of one currency, which share its scenarios. */
export interface EconomyPlan {
  readonly currency: string;
  /** Every set's dates. */
  readonly dates: readonly Day[];
  /** To each date after the first. */
  readonly steps: readonly Transition[];
  /** By the date that each ends on. */
  readonly bridges: ReadonlyMap<Day, Bridge>;
  /** The last date to read a day's state, where that is later than the day. */
  readonly neededUntil: ReadonlyMap<Day, Day>;
  readonly model: HullWhite;
  readonly sets: readonly SetPlan[];
}

export interface Plan {
  readonly settings: SimulationSettings;
  readonly economies: readonly EconomyPlan[];
}

export function planSimulation(
  sets: readonly NettingSet[],
  modelOf: (currency: string) => HullWhite,
  settings: SimulationSettings,
): Plan {
  const currencies = [...groupBy(sets, (set) => set.currency)];
  return {
    settings,
    economies: currencies.map(([currency, own]) => planEconomy(currency, own, modelOf(currency), settings)),
  };
}

function planEconomy(
  currency: string,
  sets: readonly NettingSet[],
  model: HullWhite,
  settings: SimulationSettings,
): EconomyPlan {
  const { asOf } = model;
  const grids = sets.map(({ trades }) => {
    const last = Math.max(
      greatest(trades, (trade) => trade.lastPayDate),
      asOf,
    );
    return settings.grid
      ? regularGrid(asOf, last, settings.grid)
      : defaultGrid(
          asOf,
          last,
          trades.flatMap((trade) => trade.flows),
        );
  });
  const dates = sortedUnique(grids.flatMap((grid) => grid.dates));
  const table = new ModelTable(model);
  const horizon = dates[dates.length - 1];
  if (!(table.covariance(horizon).yy <= GREATEST_DISCOUNT_DEVIATION ** 2)) {
    throw new InputError(
      `The ${currency} model spreads rates too widely by ${isoDate(horizon)} for a simulation to be trusted. Lower sigma or raise meanReversion.`,
    );
  }

  const plans = sets.map((set, i) => planSet(set, grids[i], dates, table, settings));
  const neededUntil = statesNeeded(plans);
  const between = sortedUnique(neededUntil.keys()).filter(
    (day) => day < horizon && dates[lastAtOrBefore(dates, day)] !== day,
  );
  const bridges = [...groupBy(between, (day) => lastAtOrBefore(dates, day))].map(
    ([i, stops]) => [dates[i + 1], planBridge(model, dates[i], stops, dates[i + 1])] as const,
  );
  const steps = dates.slice(1).map((date, i) => transition(model, dates[i], date));
  return { currency, dates, steps, bridges: new Map(bridges), neededUntil, model, sets: plans };
}

function planSet(
  set: NettingSet,
  grid: Grid,
  simulated: readonly Day[],
  table: ModelTable,
  settings: SimulationSettings,
): SetPlan {
  const { name, trades, discounting, exchangeRate } = set;
  const { dates } = grid;
  const strips: ClaimStrip[] = [...groupBy(trades, (trade) => trade.discounting)].map(([curve, own]) => ({
    discounting: curve,
    claims: mergeClaims({ flows: own.flatMap((trade) => trade.flows), discounting: curve }),
  }));
  const remainingValue = (date: Day): number =>
    sum(strips, (strip) => {
      const unpaid = strip.claims.reduce((total, claim) => (claim.payDate > date ? total + claim.value : total), 0);
      return (unpaid * factor(discounting, date)) / factor(strip.discounting, date);
    });
  const lossWeights = (credit?: CreditCurve): number[] =>
    gridWeights(grid, settings.integration, (date) =>
      credit ? (credit.recovery - 1) * Math.expm1(logFactor(credit, date)) : 0,
    );
  const life = dates[dates.length - 1] - dates[0];

  return {
    name,
    dates,
    valuation:
      settings.engine === "fast"
        ? { collapsed: dates.map((date) => collapse(strips, date, simulated, table)) }
        : { trades: trades.map(({ flows, discounting }) => ({ flows, discounting })) },
    exchangeRate,
    discounts: dates.map((date) => factor(discounting, date) * Math.exp(-table.covariance(date).yy / 2)),
    remainingValues: dates.map((date) => exchangeRate * remainingValue(date)),
    weights: {
      cva: lossWeights(set.credit),
      dva: lossWeights(set.ownCredit),
      time: gridWeights(grid, "average", (date) => date / life),
    },
  };
}

function statesNeeded(sets: readonly SetPlan[]): Map<Day, Day> {
  const neededUntil = new Map<Day, Day>();
  const need = (day: Day, until: Day): void => void neededUntil.set(day, Math.max(until, neededUntil.get(day) ?? day));
  for (const { dates, valuation } of sets) {
    if ("collapsed" in valuation) {
      valuation.collapsed.forEach(({ fixings }, i) =>
        fixings?.anchors.forEach((anchor) => need(anchor.date, dates[i])),
      );
      continue;
    }
    for (const { payDate, floating } of valuation.trades.flatMap((trade) => trade.flows)) {
      if (floating) observationDates(floating).forEach((day) => need(day, payDate));
    }
  }
  return neededUntil;
}
