import { summaryOf, tableOf, type CellRange, type Reading } from "../../cells/cells";
import { readBoolean } from "../../cells/choices";
import { argument, type Fields } from "../../cells/fields";
import { readOptions } from "../../cells/options";
import { readConfidence } from "../../cells/quantities";
import { UnavailableError } from "../../errors";
import { aggregation } from "../../risk/charges";
import type { Measures } from "../../risk/historicalVar";
import {
  DAILY_DECAY,
  ewmaLaw,
  holdingLaws,
  lawMeasures,
  sampleLaw,
  unitMeasures,
  type Law,
} from "../../risk/parametric";
import { callerOf } from "../invocation";
import { runValuation } from "./calls";
import { readFigures } from "./read/figures";
import { readHoldings } from "./read/holdings";
import { LAW_KEYS, readDecay, readDegrees, readHorizon } from "./read/varOptions";

const KEYS = ["horizon", ...LAW_KEYS] as const;

function measurer(confidence: unknown, given: Fields<(typeof KEYS)[number]>): (law: Law) => Measures {
  const unit = unitMeasures(argument("confidence", confidence, readConfidence, given.reading), readDegrees(given));
  const horizon = readHorizon(given);
  return (law) => lawMeasures(law, unit, horizon);
}

function readSample(pnl: CellRange, reading: Reading): readonly number[] {
  const { values } = readFigures(pnl, "pnl", "pnl", reading);
  if (values.length < 2) throw new UnavailableError("pnl needs at least two days for a variance. Extend the range.");
  return values;
}

/**
 * A summary of the variance-covariance VaR and expected shortfall of linear positions, and their aggregation benefit.
 * @customfunction VAR.PARAMETRIC
 * @param exposures A column of amounts, or a table of name, exposure and, if you like, daily vol and mean.
 * @param matrix The covariances of daily returns, such as VAR.COVARIANCE gives. With a vol column, their correlations.
 * @param confidence A decimal, such as 0.99.
 * @param [options] horizon in days, distribution (normal, student), degrees.
 */
export function varParametric(
  exposures: unknown[][],
  matrix: unknown[][],
  confidence: unknown,
  options?: unknown[][],
): unknown[][] {
  const given = readOptions(options, KEYS);
  const measure = measurer(confidence, given);
  const { whole, alone } = holdingLaws(readHoldings(exposures, matrix, given.reading));
  const { sum, benefit } = aggregation(
    alone.map((law) => measure(law).var),
    measure(whole).var,
  );
  return summaryOf({
    ...measure(whole),
    sigma: whole.sigma,
    mean: whole.mean,
    standaloneVar: sum,
    aggregationBenefit: benefit,
  });
}

/**
 * A table of each position's own variance-covariance VaR and expected shortfall, and its contributions, which add up to the total.
 * @customfunction VAR.COMPONENTS
 * @param exposures A column of amounts, or a table of name, exposure and, if you like, daily vol and mean.
 * @param matrix The covariances of daily returns, such as VAR.COVARIANCE gives. With a vol column, their correlations.
 * @param confidence A decimal, such as 0.99.
 * @param [options] horizon in days, distribution (normal, student), degrees.
 */
export function varComponents(
  exposures: unknown[][],
  matrix: unknown[][],
  confidence: unknown,
  options?: unknown[][],
): unknown[][] {
  const given = readOptions(options, KEYS);
  const measure = measurer(confidence, given);
  const holdings = readHoldings(exposures, matrix, given.reading);
  const { alone, shares } = holdingLaws(holdings);
  return tableOf([...alone.keys()], {
    name: (i) => holdings.names[i],
    exposure: (i) => holdings.exposures[i],
    var: (i) => measure(alone[i]).var,
    es: (i) => measure(alone[i]).es,
    varContribution: (i) => measure(shares[i]).var,
    esContribution: (i) => measure(shares[i]).es,
  });
}

/**
 * The covariance matrix of the daily returns of a history's columns, equally weighted or EWMA. Dates that any column lacks are dropped.
 * @customfunction VAR.COVARIANCE
 * @param history Dates in any order, then a headed column of prices for each series.
 * @param [options] decay (such as 0.94, for EWMA), changes (simple, log, absolute), window, start, end, dateOrder.
 * @param invocation Lets Excel cancel the call.
 * @cancelable
 */
export function varCovariance(
  history: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return runValuation("covarianceTable", { history, options }, callerOf(invocation));
}

/**
 * A summary of VaR and expected shortfall from the sample variance of a P&L series, under the normal law or Student's.
 * @customfunction VAR.VARIANCE
 * @param pnl One-day gains and losses: a column, or a table of date and pnl such as VAR.PNL gives.
 * @param confidence A decimal, such as 0.99.
 * @param [options] mean=true to count the sample's mean, horizon in days, distribution (normal, student), degrees.
 */
export function varVariance(pnl: unknown[][], confidence: unknown, options?: unknown[][]): unknown[][] {
  const given = readOptions(options, [...KEYS, "mean"]);
  const values = readSample(pnl, given.reading);
  const { sigma, mean } = sampleLaw(values);
  const law = { sigma, mean: given.optional("mean", readBoolean) ? mean : 0 };
  return summaryOf({ ...measurer(confidence, given)(law), ...law, days: values.length });
}

/**
 * A summary of VaR and expected shortfall for the day after a P&L series, from its exponentially weighted variance, as in RiskMetrics.
 * @customfunction VAR.EWMA
 * @param pnl One-day gains and losses: a column, oldest first, or a table of date and pnl such as VAR.PNL gives.
 * @param confidence A decimal, such as 0.99.
 * @param [options] decay (0.94), mean=true to smooth a mean too, horizon in days, distribution (normal, student), degrees.
 */
export function varEwma(pnl: unknown[][], confidence: unknown, options?: unknown[][]): unknown[][] {
  const given = readOptions(options, [...KEYS, "mean", "decay"]);
  const values = readSample(pnl, given.reading);
  const decay = given.optional("decay", readDecay) ?? DAILY_DECAY;
  const { sigma, mean } = ewmaLaw(values, decay, given.optional("mean", readBoolean) ?? false);
  return summaryOf({ ...measurer(confidence, given)({ sigma, mean }), sigma, mean, days: values.length, decay });
}
