/** The results of a simulation, as the tables that cells, the pane and the command line all show. */
import type { SimulationSettings } from "../exposure/plan";
import type { SetResult, SimulationResult } from "../exposure/summary";
import { greatest, lastAtOrBefore, sum } from "../math/arrays";
import type { RateModel } from "../models/calibration";
import type { Day } from "../time/day";
import { formatTenor } from "../time/tenor";
import { summaryOf, tableOf, type ResultTable } from "./cells";

/** A calibration that misses a quote by more than this share of it is pointed out. */
const POOR_FIT = 0.1;
/** Chance alone takes the martingale check this far from zero once in some 16,000 runs. */
const POOR_MARTINGALE_SCORE = 4;

export interface SetDescription {
  readonly name: string;
  readonly counterparty: string;
  /** Of its trades. */
  readonly currency: string;
  readonly trades: number;
  readonly expired: number;
  readonly mtm: number;
  readonly discountCurves: readonly string[];
  readonly creditSource: string;
  readonly recovery: number;
}

export interface RunDescription {
  readonly asOf: Day;
  /** Of every amount reported. */
  readonly currency: string;
  readonly self?: string;
  readonly settings: SimulationSettings;
  /** In the order of the trades table. */
  readonly sets: readonly SetDescription[];
  readonly models: ReadonlyMap<string, RateModel>;
}

export interface XvaRun {
  readonly description: RunDescription;
  readonly result: SimulationResult;
}

export type SetOutcome = SetDescription & SetResult & { readonly rates: RateModel };

export function setOutcomes({ description, result }: XvaRun): SetOutcome[] {
  return description.sets.map((set) => {
    const [simulated, rates] = [result.sets.get(set.name), description.models.get(set.currency)];
    if (!simulated || !rates) throw new Error(`netting set ${set.name} was not simulated`);
    return { ...set, ...simulated, rates };
  });
}

function describeModel({ model: { meanReversion, sigmas }, meanReversionSource, fits }: RateModel): string {
  const round = (value: number): number => Number(value.toPrecision(4));
  const sigma = [...new Set([Math.min(...sigmas), Math.max(...sigmas)].map(round))].join(" to ");
  const source = fits.length > 0 ? `fitted to ${fits.length} swaption${fits.length > 1 ? "s" : ""}` : "given";
  return `Hull-White: meanReversion ${Number(meanReversion.toFixed(5))} (${meanReversionSource}), sigma ${sigma} (${source})`;
}

/** What a reader of the figures should know before booking them. */
export function warningsOf({ expired, rates, martingaleScore }: SetOutcome): string[] {
  const miss = greatest(rates.fits, ({ quote, modelVol }) => Math.abs(modelVol / quote.vol - 1));
  return [
    expired > 0 ? `${expired} of its trades ${expired > 1 ? "have" : "has"} expired.` : "",
    miss > POOR_FIT
      ? `The model misses a swaption by ${Math.round(100 * miss)}% of its volatility: see XVA.CALIBRATION.`
      : "",
    Math.abs(martingaleScore) > POOR_MARTINGALE_SCORE ? "The martingale check fails: use more paths." : "",
  ].filter((warning) => warning !== "");
}

export function reportTable(run: XvaRun): ResultTable {
  const { currency, self } = run.description;
  return tableOf(setOutcomes(run), {
    nettingSet: (set) => set.name,
    mtm: (set) => set.mtm,
    cva: (set) => set.cva.value,
    cvaError: (set) => set.cva.error,
    dva: (set) => set.dva.value,
    dvaError: (set) => set.dva.error,
    peakPfe: (set) => greatest(set.profile, (point) => point.pfe),
    currency: () => currency,
    counterparty: (set) => set.counterparty,
    trades: (set) => set.trades,
    martingaleScore: (set) => set.martingaleScore,
    discountCurve: (set) => set.discountCurves.join(", "),
    creditSource: (set) => set.creditSource,
    recovery: (set) => set.recovery,
    model: (set) => describeModel(set.rates),
    note: (set) => [...warningsOf(set), ...(self === undefined ? ["No DVA without the option self."] : [])].join(" "),
  });
}

export function profileTable(run: XvaRun): ResultTable {
  const points = setOutcomes(run).flatMap(({ name, profile }) => profile.map((point) => ({ name, ...point })));
  return tableOf(points, {
    nettingSet: (point) => point.name,
    date: (point) => point.date,
    ee: (point) => point.ee.value,
    discountedEe: (point) => point.discountedEe.value,
    discountedEeError: (point) => point.discountedEe.error,
    ene: (point) => point.ene.value,
    pfe: (point) => point.pfe,
    discountedEne: (point) => point.discountedEne.value,
    discountedEneError: (point) => point.discountedEne.error,
    discountedValue: (point) => point.discountedValue.value,
    discountedValueError: (point) => point.discountedValue.error,
    remainingValue: (point) => point.remainingValue,
  });
}

/** The totals, and every setting that it takes to repeat the run. */
export function summaryTable({ description, result }: XvaRun): ResultTable {
  const { asOf, currency, self, settings, sets } = description;
  return summaryOf({
    cva: result.cva.value,
    cvaError: result.cva.error,
    dva: result.dva.value,
    dvaError: result.dva.error,
    mtm: sum(sets, (set) => set.mtm),
    currency,
    asOf,
    trades: sum(sets, (set) => set.trades),
    nettingSets: sets.length,
    paths: settings.paths,
    seed: settings.seed,
    engine: settings.engine,
    grid: settings.grid ? formatTenor(settings.grid) : "",
    integration: settings.integration,
    confidence: settings.confidence,
    self: self ?? "",
  });
}

export function calibrationTable(currency: string, { model, fits }: RateModel): ResultTable {
  return tableOf(fits, {
    currency: () => currency,
    swaption: ({ quote }) => `${formatTenor(quote.expiry)}x${formatTenor(quote.tenor)}`,
    expiry: (fit) => fit.expiry,
    marketVol: (fit) => fit.quote.vol,
    modelVol: (fit) => fit.modelVol,
    residual: (fit) => fit.modelVol - fit.quote.vol,
    meanReversion: () => model.meanReversion,
    sigma: (fit) => model.sigmas[lastAtOrBefore(model.steps, fit.expiry - 1) + 1],
  });
}
