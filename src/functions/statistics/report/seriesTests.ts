/** The tests of one series, from cells to cells. */
import {
  keyword,
  summaryOf,
  tableOf,
  type CellRange,
  type Reader,
  type ResultCell,
  type ResultTable,
} from "../../../cells/cells";
import { oneOf } from "../../../cells/choices";
import { readOptions } from "../../../cells/options";
import { readConfidence, wholeNumber } from "../../../cells/quantities";
import { InputError } from "../../../errors";
import { normalQuantile } from "../../../math/normal";
import { correlogram, durbinWatson, jarqueBera } from "../../../math/timeSeries/diagnostics";
import { mostLags, testSequence, type LagRule, type UnitRootTest } from "../../../math/timeSeries/dickeyFuller";
import { TRENDS } from "../../../math/timeSeries/mackinnon";
import { readOneSeries, SERIES_KEYS } from "../read/sample";
import { regressionTable } from "./regressionReport";

interface SeriesInputs {
  readonly series: CellRange;
  readonly options?: CellRange;
}

const MOST_ADF_LAGS = 100;
const MOST_CORRELOGRAM_LAGS = 1000;

const readTrend = oneOf(["auto", ...TRENDS], {
  n: "none",
  nc: "none",
  c: "constant",
  drift: "constant",
  intercept: "constant",
  ct: "trend",
  constantTrend: "trend",
  constantAndTrend: "trend",
});
const readCriterion = oneOf(["schwarz", "akaike"], { bic: "schwarz", sic: "schwarz", aic: "akaike" });

function lagsReader(most: number, count: number): Reader<number | undefined> {
  return (cell, reading) => {
    if (typeof cell === "string" && keyword(cell) === "auto") return undefined;
    const lags = wholeNumber(0, MOST_ADF_LAGS)(cell, reading);
    if (lags > most) throw new InputError(`${lags} is too many for ${count} observations. Use at most ${most}.`);
    return lags;
  };
}

const UNIT_ROOT_COLUMNS: Record<string, (test: UnitRootTest) => ResultCell> = {
  trend: ({ trend }) => trend,
  statistic: ({ statistic }) => statistic,
  pValue: ({ pValue }) => pValue,
  critical1: ({ critical1 }) => critical1,
  critical5: ({ critical5 }) => critical5,
  critical10: ({ critical10 }) => critical10,
  stationary: ({ stationary }) => stationary,
  lags: ({ lags }) => lags,
  observations: ({ observations }) => observations,
  gamma: ({ fit, trend }) => fit.coefficients[TRENDS.indexOf(trend)],
  termTRatio: ({ term }) => term?.tRatio ?? "",
  termBound: ({ term }) => term?.bound ?? "",
};

/** Student's p-values and intervals do not hold for the level and the deterministic terms, so they are left out. */
function testRegression({ fit, trend, lags }: UnitRootTest): ResultTable {
  const terms = [
    ...TRENDS.slice(1, TRENDS.indexOf(trend) + 1),
    "level(-1)",
    ...Array.from({ length: lags }, (_, j) => `change(-${j + 1})`),
  ];
  return regressionTable(fit, terms, trend !== "none")
    .filter(([key]) => key !== "fPValue")
    .map((row) => row.slice(0, 4));
}

export function unitRootReport(inputs: SeriesInputs): ResultTable {
  const options = readOptions(inputs.options, ["trend", "lags", "maxLags", "criterion", "show", ...SERIES_KEYS]);
  const shown = options.optional("show", oneOf(["summary", "variants", "regression"])) ?? "summary";
  const trend = options.optional("trend", readTrend) ?? "auto";
  const trends = trend === "auto" ? [...TRENDS].reverse() : [trend];
  const { values, skipped } = readOneSeries(inputs.series, "series", options, 10);
  const readLags = lagsReader(mostLags(values.length, trends[0]), values.length);
  const rule: LagRule = {
    lags: options.optionalOrZero("lags", readLags),
    maxLags: options.optionalOrZero("maxLags", readLags),
    criterion: options.optional("criterion", readCriterion),
  };
  if (rule.lags !== undefined && (rule.maxLags ?? rule.criterion) !== undefined)
    throw new InputError(
      "options: lags fixes the lags, and maxLags and criterion search for them. Keep one or the other.",
    );

  const tests = testSequence(values, trends, rule);
  const chosen = tests[tests.length - 1];
  if (shown === "regression") return testRegression(chosen);
  if (shown === "variants") {
    const rest = trends.slice(tests.length).flatMap((each) => testSequence(values, [each], rule));
    return tableOf([...tests, ...rest], { ...UNIT_ROOT_COLUMNS, chosen: (test) => test === chosen });
  }
  return [
    ...Object.entries(UNIT_ROOT_COLUMNS).map(([key, cellOf]) => [key, cellOf(chosen)]),
    ...summaryOf({ skipped, source: "Critical values: MacKinnon (2010). P-value: MacKinnon (1994), asymptotic." }),
  ];
}

export function correlogramReport(inputs: SeriesInputs): ResultTable {
  const options = readOptions(inputs.options, ["lags", "confidence", "fittedTerms", ...SERIES_KEYS]);
  const { values } = readOneSeries(inputs.series, "series", options, 4);
  const count = values.length;
  const lags =
    options.optional("lags", wholeNumber(1, Math.min(count - 1, MOST_CORRELOGRAM_LAGS))) ??
    Math.floor(Math.min(10 * Math.log10(count), count / 2));
  const confidence = options.optional("confidence", readConfidence) ?? 0.95;
  const band = -normalQuantile((1 - confidence) / 2) / Math.sqrt(count);
  return tableOf(correlogram(values, lags, options.optional("fittedTerms", wholeNumber(0, MOST_ADF_LAGS))), {
    lag: ({ lag }) => lag,
    acf: ({ acf }) => acf,
    pacf: ({ pacf }) => pacf,
    band: () => band,
    ljungBox: ({ ljungBox }) => ljungBox,
    pValue: ({ pValue }) => pValue ?? "",
  });
}

export function durbinWatsonReport({ series, options }: SeriesInputs): ResultTable {
  return [[durbinWatson(readOneSeries(series, "residuals", readOptions(options, SERIES_KEYS), 2).values)]];
}

export function normalityReport({ series, options }: SeriesInputs): ResultTable {
  const { values, skipped } = readOneSeries(series, "series", readOptions(options, SERIES_KEYS), 4);
  return summaryOf({ ...jarqueBera(values), observations: values.length, skipped });
}
