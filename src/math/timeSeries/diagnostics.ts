/** Whether a series, most often a regression's residuals, is independent and normal. None is defined for a constant series. */
import { innerProduct, sum } from "../arrays";
import { chiSquareUpperTail } from "../chiSquare";

function centred(series: Float64Array): Float64Array {
  const mean = sum(series, (value) => value) / series.length;
  return series.map((value) => value - mean);
}

/** Near 2 without first-order autocorrelation, and near 2 (1 - rho) with it. */
export function durbinWatson(residuals: Float64Array): number {
  const steps = residuals.subarray(1).map((value, t) => value - residuals[t]);
  return innerProduct(steps, steps) / innerProduct(residuals, residuals);
}

export interface Normality {
  readonly statistic: number;
  readonly pValue: number;
  readonly skewness: number;
  /** 3 for a normal distribution. */
  readonly kurtosis: number;
}

/** The moments are divided by the number of observations, with no correction for a small sample. */
export function jarqueBera(series: Float64Array): Normality {
  const gaps = centred(series);
  const deviation = Math.sqrt(innerProduct(gaps, gaps) / gaps.length);
  const [skewness, kurtosis] = [3, 4].map((power) => sum(gaps, (gap) => (gap / deviation) ** power) / gaps.length);
  const statistic = (gaps.length / 6) * (skewness ** 2 + (kurtosis - 3) ** 2 / 4);
  return { statistic, pValue: Math.exp(-statistic / 2), skewness, kurtosis };
}

export interface CorrelogramRow {
  readonly lag: number;
  readonly acf: number;
  readonly pacf: number;
  /** The Ljung-Box statistic of all the lags up to this one. */
  readonly ljungBox: number;
  /** There is no p-value until the lags outnumber the fitted terms. */
  readonly pValue?: number;
}

/** Partial autocorrelations are by the Durbin-Levinson recursion. Each ARMA term fitted to the series costs Ljung-Box a degree of freedom. */
export function correlogram(series: Float64Array, lags: number, fittedTerms = 0): CorrelogramRow[] {
  const gaps = centred(series);
  const count = gaps.length;
  const squares = innerProduct(gaps, gaps);
  const rows: CorrelogramRow[] = [];
  let weights: number[] = [];
  let unpredicted = 1;
  let ljungBox = 0;
  for (let lag = 1; lag <= lags; lag++) {
    const acf = innerProduct(gaps.subarray(lag), gaps) / squares;
    const pacf = weights.reduce((left, weight, j) => left - weight * rows[lag - 2 - j].acf, acf) / unpredicted;
    weights = [...weights.map((weight, j, all) => weight - pacf * all[lag - 2 - j]), pacf];
    unpredicted *= 1 - pacf * pacf;
    ljungBox += (count * (count + 2) * acf * acf) / (count - lag);
    const pValue = lag > fittedTerms ? chiSquareUpperTail(ljungBox, lag - fittedTerms) : undefined;
    rows.push({ lag, acf, pacf, ljungBox, pValue });
  }
  return rows;
}
