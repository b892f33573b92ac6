/** A CIR default intensity, dx = k (theta - x) dt + sigma sqrt(x) dW, fitted by least squares to par CDS spreads. */
import type { CreditCurve } from "../../market/creditCurve";
import { factor, type DecayCurve } from "../../market/decayCurve";
import { parSpread } from "../../market/isdaModel";
import { sum } from "../../math/arrays";
import { leastSquares, parameterErrors } from "../../math/leastSquares";
import type { Calendar } from "../../time/calendar";
import { yearsBetween, type Day } from "../../time/day";
import { ASSUMED, cirLogSurvival, type Cir } from "../intensity";
import { curveNodes, modelCurve, type CurveNode } from "./modelCurve";

export const CIR_KEYS = ["start", "meanReversion", "longRun", "sigma"] as const;
export type CirKey = (typeof CIR_KEYS)[number];

/** The ranges of mean reversion and sigma are within what a market table takes. */
export const CIR_RANGES: Record<CirKey, readonly [number, number]> = {
  start: [0, 5],
  meanReversion: [0, 2],
  longRun: [0, 5],
  sigma: [0, 2],
};

/** No quote is trusted to better than this when judging whether a parameter is identified. */
const QUOTE_NOISE = 0.5e-4;
const START_SPEEDS = [0.3, 0.05, 1.2];
/** The step is in days. The curve's own nodes move spreads by hundredths of a basis point, which would be enough to bias sigma. */
const FINE_STEP = 10;
const MOST_CORRECTIONS = 8;

export interface CdsQuotes {
  readonly discounting: DecayCurve;
  readonly recovery: number;
  readonly calendar: Calendar;
  /** The quotes are in order of maturity. */
  readonly quotes: readonly { readonly maturity: Day; readonly quote: number }[];
}

export interface CirSettings {
  readonly given: Partial<Cir>;
  readonly keepsFeller: boolean;
  /** The horizon of the curve, in years. It always reaches the last quote. */
  readonly horizon: number;
}

export interface CirFit {
  readonly cir: Cir;
  readonly curve: CreditCurve;
  /** The curve's par spreads on the ISDA model. */
  readonly spreads: readonly number[];
  /** Standard errors of those that were fitted. */
  readonly errors: Partial<Cir>;
  /** The parameters that there were too few quotes for; those whose error exceeds half their size; and those that the search stopped at. */
  readonly assumed: readonly CirKey[];
  readonly unidentified: readonly CirKey[];
  readonly atLimit: readonly CirKey[];
}

/** 2 k theta - sigma^2. Unless it is negative, the intensity never reaches zero. */
export function fellerMargin({ meanReversion, longRun, sigma }: Cir): number {
  const margin = 2 * meanReversion * longRun - sigma * sigma;
  return Math.abs(margin) < 1e-14 * sigma * sigma ? 0 : margin;
}

/** Par spreads with a continuous premium: within a percent of the ISDA model's, and far cheaper to search with. */
function roughSpreads(
  { discounting, recovery, quotes }: CdsQuotes,
  nodes: readonly CurveNode[],
): (cir: Cir) => number[] {
  const { asOf } = discounting;
  const dates = [asOf, ...nodes.map(({ date }) => date)];
  const discounts = nodes.map(({ date }, i) => factor(discounting, (dates[i] + date) / 2));
  return (cir) => {
    let i = 0;
    let log = 0;
    let protection = 0;
    let annuity = 0;
    return quotes.map(({ maturity }) => {
      for (; dates[i] < maturity; i++) {
        const hazard = log - cirLogSurvival(cir, yearsBetween(asOf, dates[i + 1]));
        const weight = discounts[i] * Math.exp(log);
        const defaulted = -Math.expm1(-hazard);
        protection += weight * defaulted;
        annuity += (weight * (hazard === 0 ? 1 : defaulted / hazard) * (dates[i + 1] - dates[i])) / 360;
        log -= hazard;
      }
      return ((1 - recovery) * protection) / annuity;
    });
  };
}

export function fitCir(market: CdsQuotes, { given, keepsFeller, horizon }: CirSettings): CirFit {
  const { discounting, recovery, calendar, quotes } = market;
  const { asOf } = discounting;
  const maturities = quotes.map(({ maturity }) => maturity);
  const nodes = curveNodes(asOf, Math.max(horizon, yearsBetween(asOf, Math.max(...maturities))), maturities);
  const steps = Array.from(
    { length: (Math.max(...maturities) - asOf) / FINE_STEP + 2 },
    (_, i) => asOf + FINE_STEP * i,
  );
  const fineNodes = curveNodes(asOf, 0, [...steps, ...maturities]);
  const curveOf = (cir: Cir, on: readonly CurveNode[]): CreditCurve =>
    modelCurve(asOf, on, (years) => -Math.expm1(cirLogSurvival(cir, years)), recovery, calendar);
  const exactSpreads = (survival: CreditCurve): number[] =>
    maturities.map((date) => parSpread({ ...market, survival }, date));
  const rough = roughSpreads(market, nodes);

  const hazards = quotes.map(({ quote }) => Math.min(quote / (1 - recovery), CIR_RANGES.start[1]));
  const level = sum(hazards, (hazard) => hazard) / hazards.length;
  const typical: Cir = {
    start: Math.max(level, 1e-4),
    meanReversion: ASSUMED.meanReversion,
    longRun: Math.max(level, 1e-4),
    sigma: ASSUMED.relativeVolatility * Math.sqrt(Math.max(level, 1e-4)),
  };
  // In the order in which quotes can tell them.
  const open = (["start", "longRun", "meanReversion", "sigma"] as const).filter((key) => given[key] === undefined);
  const free = open.slice(0, quotes.length);
  const assumed = open.slice(quotes.length);

  // The search is over sigma squared, which spreads are nearly linear in; or over its share of the Feller bound.
  const cirOf = (values: readonly number[]): Cir => {
    const searched = (key: CirKey): number | undefined => values[free.indexOf(key)];
    const [start, meanReversion, longRun, sigma] = CIR_KEYS.map((key) => given[key] ?? searched(key) ?? typical[key]);
    const bound = keepsFeller ? 2 * meanReversion * longRun : 1;
    const givenVariance = keepsFeller ? Math.min(sigma * sigma, bound) : undefined;
    const variance = free.includes("sigma") ? sigma * bound : givenVariance;
    return { start, meanReversion, longRun, sigma: variance === undefined ? sigma : Math.sqrt(Math.max(variance, 0)) };
  };
  const rangeOf = (key: CirKey): readonly [number, number] =>
    key === "sigma" ? [0, keepsFeller ? 1 : CIR_RANGES.sigma[1] ** 2] : CIR_RANGES[key];
  const variance = keepsFeller ? 0.5 : typical.sigma ** 2;
  const ranges = free.map(rangeOf);
  const scales = free.map((key) => ({ ...typical, sigma: variance })[key]);
  const starts = START_SPEEDS.map((meanReversion) =>
    free.map(
      (key) => ({ start: hazards[0], longRun: hazards[hazards.length - 1], meanReversion, sigma: variance })[key],
    ),
  );

  // The rough spreads are fitted with their gaps from the exact ones added, until those gaps stop changing.
  let gaps = quotes.map(() => 0);
  const missesOf = (cir: Cir): number[] => rough(cir).map((spread, i) => spread + gaps[i] - quotes[i].quote);
  const problem = { residuals: (each: readonly number[]): number[] => missesOf(cirOf(each)), ranges, scales };
  let values: readonly number[] = starts[0];
  for (let round = 0; round < MOST_CORRECTIONS && free.length > 0; round++) {
    const exact = exactSpreads(curveOf(cirOf(values), fineNodes));
    const near = rough(cirOf(values));
    const change = Math.max(...gaps.map((gap, i) => Math.abs(exact[i] - near[i] - gap)));
    gaps = exact.map((spread, i) => spread - near[i]);
    if (round > 1 && change < 1e-13) break;
    const fits = (round < 2 ? starts : [values]).map((start) => leastSquares(problem, start));
    ({ values } = fits.reduce((best, fit) => (fit.cost < best.cost ? fit : best)));
  }

  const cir = cirOf(values);
  const curve = curveOf(cir, nodes);
  const spreads = exactSpreads(curve);
  const squares = sum(quotes.entries(), ([i, { quote }]) => (spreads[i] - quote) ** 2);
  const noise = Math.max(Math.sqrt(squares / Math.max(quotes.length - free.length, 1)), QUOTE_NOISE);
  const byKey = (numbers: readonly number[]): Partial<Cir> =>
    Object.fromEntries(free.map((key, i) => [key, numbers[i]]));
  const inOwnTerms = {
    residuals: (each: readonly number[]): number[] => missesOf({ ...cir, ...byKey(each) }),
    ranges: free.map((key) => CIR_RANGES[key]),
    scales: free.map((key) => typical[key]),
  };
  const fitted = free.map((key) => cir[key]);
  const errors = parameterErrors(inOwnTerms, fitted).map((error) => noise * error);
  const unidentified = free.filter((key, i) => !(2 * errors[i] < Math.max(cir[key], typical[key] / 2)));
  const atLimit = free.filter(
    (key, i) => !unidentified.includes(key) && (values[i] <= ranges[i][0] || values[i] >= ranges[i][1]),
  );
  return { cir, curve, spreads, errors: byKey(errors), assumed, unidentified, atLimit };
}
