/**
 * The augmented Dickey-Fuller test of a unit root. With d the change of x, it regresses
 *
 *     d(t) = [constant] + [slope t] + gamma x(t - 1) + psi_1 d(t - 1) + ... + psi_p d(t - p),
 *
 * and the statistic is the t-ratio of gamma.
 */
import { UnavailableError } from "../../errors";
import { studentQuantile } from "../distributions";
import { regression, type Regression } from "../regression";
import { criticalValues, TRENDS, unitRootPValue, type CriticalValues, type Trend } from "./mackinnon";

export interface LagRule {
  /** If the lags are given, they are not searched for. */
  readonly lags?: number;
  readonly maxLags?: number;
  readonly criterion?: "schwarz" | "akaike";
}

export interface UnitRootTest extends CriticalValues {
  readonly trend: Trend;
  readonly statistic: number;
  readonly pValue: number;
  /** Whether the unit root is rejected at 5%. */
  readonly stationary: boolean;
  readonly lags: number;
  readonly observations: number;
  /** The t-ratio of the last deterministic term, and the size above which it is significant at 5%. */
  readonly term?: { readonly tRatio: number; readonly bound: number };
  /** The regression's terms are in the order of the equation. */
  readonly fit: Regression;
}

/** Under a unit root these t-ratios are not Student's: Dickey and Fuller's (1981) 5% bounds. */
const UNIT_ROOT_BOUNDS = { constant: 2.53, trend: 2.79 };

/** The most lags that leave the regression degrees of freedom to spare. */
export function mostLags(count: number, trend: Trend): number {
  return Math.floor(count / 2) - TRENDS.indexOf(trend) - 2;
}

/** There is no fit if the regressors are collinear or leave no residual. */
function fitLags(series: Float64Array, trend: Trend, lags: number): Regression | undefined {
  const changes = series.subarray(1).map((value, t) => value - series[t]);
  const lagged = (of: Float64Array, lag: number): Float64Array => of.subarray(lags - lag, changes.length - lag);
  const levels = lagged(series, 0);
  const regressors = [
    ...(trend === "trend" ? [levels.map((_, t) => t + 1)] : []),
    levels,
    ...Array.from({ length: lags }, (_, j) => lagged(changes, j + 1)),
  ];
  const fit = regression(lagged(changes, 0), regressors, trend !== "none");
  return fit && fit.unexplained > 1e-20 * (fit.unexplained + fit.gains.reduce((a, b) => a + b)) ? fit : undefined;
}

/** Every candidate is judged on the sample of the longest, whose factorisation holds all their sums of squares. */
function chooseLags(series: Float64Array, trend: Trend, { maxLags, criterion }: LagRule): number {
  const schwert = Math.floor(12 * (series.length / 100) ** 0.25);
  for (let most = maxLags ?? Math.min(schwert, mostLags(series.length, trend)); most > 0; most >>= 1) {
    // A rate that seldom moves can make the longer lags collinear.
    const fit = fitLags(series, trend, most);
    if (!fit) continue;
    const count = fit.residuals.length;
    const penalty = criterion === "akaike" ? 2 : Math.log(count);
    let best = most;
    let least = Infinity;
    let unexplained = fit.unexplained;
    for (let lags = most; lags >= 0; lags--) {
      const score = count * Math.log(unexplained) + penalty * lags;
      if (score <= least) {
        best = lags;
        least = score;
      }
      unexplained += fit.gains[TRENDS.indexOf(trend) + lags];
    }
    return best;
  }
  return 0;
}

/** There is no test for a series without noise. */
export function dickeyFuller(series: Float64Array, trend: Trend, rule: LagRule = {}): UnitRootTest | undefined {
  const lags = rule.lags ?? chooseLags(series, trend, rule);
  const fit = fitLags(series, trend, lags);
  if (!fit) return undefined;
  const tRatio = (position: number): number => fit.coefficients[position] / fit.errors[position];
  const position = TRENDS.indexOf(trend);
  const statistic = tRatio(position);
  const observations = fit.residuals.length;
  const critical = criticalValues(trend, observations);
  const stationary = statistic < critical.critical5;
  const term =
    trend === "none"
      ? undefined
      : {
          tRatio: tRatio(position - 1),
          bound: stationary ? studentQuantile(0.975, fit.degrees) : UNIT_ROOT_BOUNDS[trend],
        };
  const pValue = unitRootPValue(trend, statistic);
  return { trend, statistic, pValue, ...critical, stationary, lags, observations, term, fit };
}

/** The tests from the most general down to the first whose last deterministic term is significant, which is the conclusion. */
export function testSequence(series: Float64Array, trends: readonly Trend[], rule: LagRule): UnitRootTest[] {
  const tests: UnitRootTest[] = [];
  for (const trend of trends) {
    const test = dickeyFuller(series, trend, rule);
    if (!test) {
      throw new UnavailableError(
        "series follows its own past exactly, or hardly ever moves, so there is no noise to test. Check the range, or use fewer lags.",
      );
    }
    tests.push(test);
    if (test.term && Math.abs(test.term.tRatio) > test.term.bound) break;
  }
  return tests;
}
