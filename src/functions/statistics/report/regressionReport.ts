import {
  isBlankOrZero,
  isEmptyRange,
  summaryOf,
  tableOf,
  type CellRange,
  type ResultCell,
  type ResultTable,
} from "../../../cells/cells";
import { oneOf, readBoolean } from "../../../cells/choices";
import { refuseAbove } from "../../../cells/limits";
import { readOptions } from "../../../cells/options";
import { readConfidence } from "../../../cells/quantities";
import { InputError, UnavailableError } from "../../../errors";
import { fUpperTail, studentQuantile, studentUpperTail } from "../../../math/distributions";
import { regression, type Regression } from "../../../math/regression";
import { durbinWatson, jarqueBera } from "../../../math/timeSeries/diagnostics";
import { chooseColumn, readColumns, type Columns } from "../read/columns";
import {
  readSample,
  requireObservations,
  requireVariation,
  SAMPLE_KEYS,
  type Sample,
  type Variable,
} from "../read/sample";

const MOST_REGRESSORS = 64;

/** An exact fit has no t-ratios, and no residuals to test. */
const unlessExact = (fit: Regression, figure: () => number): ResultCell => (fit.unexplained > 0 ? figure() : "");

function fitStatistics(fit: Regression, hasConstant: boolean): Record<string, ResultCell> {
  const { residuals, degrees, rSquared, explained, unexplained } = fit;
  const slopes = fit.coefficients.length - Number(hasConstant);
  const normality = jarqueBera(residuals);
  return {
    observations: residuals.length,
    degreesOfFreedom: degrees,
    rSquared,
    adjustedRSquared: 1 - ((1 - rSquared) * (degrees + slopes)) / degrees,
    multipleR: Math.sqrt(rSquared),
    residualError: fit.residualError,
    ssRegression: explained,
    ssResidual: unexplained,
    fStatistic: unlessExact(fit, () => fit.fStatistic),
    fPValue: unlessExact(fit, () => fUpperTail(fit.fStatistic, slopes, degrees)),
    durbinWatson: unlessExact(fit, () => durbinWatson(residuals)),
    jarqueBera: unlessExact(fit, () => normality.statistic),
    jarqueBeraPValue: unlessExact(fit, () => normality.pValue),
  };
}

/** A row for each term, and under them the fit, whose figures are in the second column. */
export function regressionTable(
  fit: Regression,
  terms: readonly string[],
  hasConstant: boolean,
  confidence = 0.95,
): ResultTable {
  const width = -studentQuantile((1 - confidence) / 2, fit.degrees);
  const rows = terms.map((term, i) => ({ term, value: fit.coefficients[i], error: fit.errors[i] }));
  const table = tableOf(rows, {
    term: ({ term }) => term,
    coefficient: ({ value }) => value,
    error: ({ error }) => error,
    tRatio: ({ value, error }) => unlessExact(fit, () => value / error),
    pValue: ({ value, error }) => unlessExact(fit, () => 2 * studentUpperTail(Math.abs(value / error), fit.degrees)),
    lower: ({ value, error }) => value - width * error,
    upper: ({ value, error }) => value + width * error,
  });
  return [...table, ...summaryOf(fitStatistics(fit, hasConstant))];
}

export function residualTable(
  keys: Sample["keys"],
  isDated: boolean,
  observed: Float64Array,
  residuals: Float64Array,
): ResultTable {
  return [
    [isDated ? "date" : "row", "observed", "fitted", "residual"],
    ...keys.map((key, i) => [key, observed[i], observed[i] - residuals[i], residuals[i]]),
  ];
}

function checkAligned(y: Columns, x: Columns): void {
  if (y.isDated && !x.isDated)
    throw new InputError("y has dates, but x has none. Select dates with both, or with neither.");
  if (y.length !== x.length) {
    throw new InputError(
      `y has ${y.length} rows of values and x has ${x.length}, so they cannot be paired. Select the same rows of both.`,
    );
  }
}

/** The explained variable, then the regressors: the columns of `x`, or without it the other columns of `y`. */
function readVariables(y: Columns, x: Columns | undefined, column: unknown): Variable[] {
  const explained = x || !isBlankOrZero(column) ? chooseColumn(y, column) : (y.series.at(0) ?? chooseColumn(y, column));
  if (x) checkAligned(y, x);
  const isOther = (series: Variable["series"]): boolean =>
    y.isDated ? series.heading !== explained.heading : series !== explained;
  const regressors = x?.series ?? y.series.filter(isOther);
  if (regressors.length === 0)
    throw new InputError("x is empty, and y has no other column to explain it by. Select the regressors as x.");
  refuseAbove(MOST_REGRESSORS, regressors.length, (x ?? y).name, "regressors", "Put each variable in a column.");
  return [{ source: y, series: explained }, ...regressors.map((series) => ({ source: x ?? y, series }))];
}

export function regressionReport(inputs: { y: CellRange; x?: CellRange; options?: CellRange }): ResultTable {
  const options = readOptions(inputs.options, ["constant", "confidence", "show", ...SAMPLE_KEYS]);
  const hasConstant = options.optionalOrZero("constant", readBoolean) ?? true;
  const confidence = options.optional("confidence", readConfidence);
  const shown = options.optional("show", oneOf(["report", "coefficients", "summary", "residuals"])) ?? "report";
  const y = readColumns(inputs.y, "y", options.reading, "unlessHeaded");
  const x =
    inputs.x && !isEmptyRange(inputs.x)
      ? readColumns(inputs.x, "x", options.reading, y.isDated ? "dates" : "numbers")
      : undefined;
  const variables = readVariables(y, x, options.cell("column"));
  const { keys, columns, skipped } = readSample(variables, options);
  const [observed, ...regressors] = columns;
  const names = variables.slice(1).map(({ series }, j) => series.heading || `x${j + 1}`);
  const terms = hasConstant ? ["constant", ...names] : names;
  requireObservations("y", keys.length, terms.length + 1);
  if (hasConstant || observed[0] === 0) requireVariation("y", observed);

  const fit = regression(observed, regressors, hasConstant);
  if (!fit) {
    const culprit = names.find((_, j) => !regression(observed, regressors.slice(0, j + 1), hasConstant));
    throw new UnavailableError(`The regressor ${culprit} is constant, or a combination of those before it. Remove it.`);
  }
  if (shown === "residuals") return residualTable(keys, y.isDated, observed, fit.residuals);
  const report = [...regressionTable(fit, terms, hasConstant, confidence), ["skipped", skipped]];
  if (shown === "report") return report;
  return shown === "summary" ? report.slice(terms.length + 1) : report.slice(0, terms.length + 1);
}
