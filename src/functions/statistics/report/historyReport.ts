/** A short-rate model fitted to a history, from cells to cells. */
import {
  isEmptyRange,
  show,
  summaryOf,
  tableOf,
  type CellRange,
  type Reader,
  type ResultTable,
} from "../../../cells/cells";
import { oneOf } from "../../../cells/choices";
import { argument, type Fields } from "../../../cells/fields";
import { readOptions } from "../../../cells/options";
import { readPositive, readRate } from "../../../cells/quantities";
import { InputError, UnavailableError } from "../../../errors";
import { decayRate } from "../../../market/decayCurve";
import { sum } from "../../../math/arrays";
import { durbinWatson, jarqueBera } from "../../../math/timeSeries/diagnostics";
import { fitHistory } from "../../../math/timeSeries/meanReversion";
import { fitRiskPremium, vasicekYield, type Vasicek } from "../../../models/rates/riskPremium";
import { isoDate, yearsBetween, type Day } from "../../../time/day";
import { readCurveTable } from "../../market/read/curveTable";
import { parameterRows } from "../../models/read/modelSpec";
import { chooseColumn, readColumns } from "../read/columns";
import { readSample, requireObservations, requireVariation, SAMPLE_KEYS } from "../read/sample";
import { historyWarnings, unitRootStatistic } from "./historyWarnings";
import { readPositiveTime } from "./modelCurveTables";
import { regressionTable, residualTable } from "./regressionReport";

const KEYS = ["show", "stepsPerYear", "meanReversion", "r0", "horizon", ...SAMPLE_KEYS] as const;
type Options = Fields<(typeof KEYS)[number]>;

const LEAST_STEPS = 10;
/** A curve that the model misses by more than this, in root mean square, gets a warning. */
const POOR_FIT = 0.002;

const within =
  (least: number, most: number): Reader<number> =>
  (cell) => {
    const value = readPositive(cell);
    if (value >= least && value <= most) return value;
    throw new InputError(`${show(cell)} must be from ${least} to ${most}.`);
  };

interface Steps {
  readonly isDated: boolean;
  /** The date or row of each of `later`. */
  readonly keys: readonly number[];
  readonly earlier: Float64Array;
  readonly later: Float64Array;
  readonly latest: { readonly date?: Day; readonly rate: number };
  readonly stepsPerYear: number;
  readonly skipped: number;
  readonly warnings: readonly string[];
}

/** Each rate paired with the next. A pair across a hole in the dates is not one step, and is left out. */
function readSteps(range: CellRange, options: Options): Steps {
  const source = readColumns(range, "history", options.reading);
  const series = chooseColumn(source, options.cell("column")).as(readRate);
  const { keys, columns, skipped } = readSample([{ source, series }], options);
  const [rates] = columns;
  const { isDated } = source;
  requireObservations("history", rates.length, LEAST_STEPS + 1);
  requireVariation("history", rates);
  const given = options.optional("stepsPerYear", within(1, 100_000));
  if (!isDated && given === undefined)
    throw new InputError(
      "history has no dates. Select them too, or add the option stepsPerYear, such as 252 for business days.",
    );

  const gaps = keys.slice(1).map((key, i) => key - keys[i]);
  const median = [...gaps].sort((a, b) => a - b)[gaps.length >> 1];
  const kept = gaps.flatMap((gap, i) => (gap <= Math.max(1.5 * median, median + 5) ? [i] : []));
  requireObservations("history, without the holes in its dates,", kept.length + 1, LEAST_STEPS + 1);
  const dated = (365 * kept.length) / sum(kept, (i) => gaps[i]);
  const warnings = [];
  if (kept.length < gaps.length)
    warnings.push(`Left out ${gaps.length - kept.length} of the steps, which cross holes in the history.`);
  if (isDated && given !== undefined && Math.abs(given / dated - 1) > 0.1)
    warnings.push(`stepsPerYear is ${given}, but the dates give ${dated.toFixed(0)}.`);
  return {
    isDated,
    keys: kept.map((i) => keys[i + 1]),
    earlier: Float64Array.from(kept, (i) => rates[i]),
    later: Float64Array.from(kept, (i) => rates[i + 1]),
    latest: { date: isDated ? keys[keys.length - 1] : undefined, rate: rates[rates.length - 1] },
    stepsPerYear: given ?? dated,
    skipped,
    warnings,
  };
}

interface Pillar {
  readonly date?: Day;
  readonly years: number;
  readonly zero: number;
}

/** A curve's own pillars, or whole years at one continuous rate. There are none without a curve. */
function readPillars(range: CellRange | undefined, options: Options): { asOf?: Day; pillars: Pillar[] } | undefined {
  const horizon = options.optional("horizon", readPositiveTime);
  if (range?.length === 1 && range[0].length === 1 && !isEmptyRange(range)) {
    const zero = argument("curve", range[0][0], readRate, options.reading);
    return { pillars: Array.from({ length: Math.floor(horizon ?? 10) }, (_, i) => ({ years: i + 1, zero })) };
  }
  if (!range || isEmptyRange(range)) return undefined;
  const curve = readCurveTable("curve", range);
  const { asOf } = curve;
  const pillars = curve.dates
    .slice(1)
    .map((date) => ({ date, years: yearsBetween(asOf, date), zero: decayRate(curve, asOf, date) }));
  // A 10Y swap's last payment is some days after ten years.
  return { asOf, pillars: pillars.filter(({ years }) => years <= (horizon ?? Infinity) + 0.06) };
}

interface CurveFit {
  readonly premium: ReturnType<typeof fitRiskPremium>;
  readonly curveError: number;
  readonly table: ResultTable;
}

function fitCurve(model: Vasicek, pillars: readonly Pillar[]): CurveFit {
  const premium = fitRiskPremium(model, pillars);
  const rows = pillars.map((pillar) => ({ ...pillar, fitted: vasicekYield(model, pillar.years, premium.value) }));
  const curveError = Math.sqrt(sum(rows, ({ fitted, zero }) => (fitted - zero) ** 2) / rows.length);
  const table = tableOf(rows, {
    date: ({ date }) => date ?? "",
    years: ({ years }) => years,
    market: ({ zero }) => zero,
    model: ({ fitted }) => fitted,
    residual: ({ fitted, zero }) => fitted - zero,
    withoutPremium: ({ years }) => vasicekYield(model, years),
  });
  return { premium, curveError, table };
}

export function historyReport(inputs: {
  model: unknown;
  history: CellRange;
  curve?: CellRange;
  options?: CellRange;
}): ResultTable {
  const options = readOptions(inputs.options, KEYS);
  argument("model", inputs.model, oneOf(["vasicek"]));
  const view =
    options.optional("show", oneOf(["summary", "parameters", "residuals", "regression", "curve"])) ?? "summary";
  const steps = readSteps(inputs.history, options);
  const market = readPillars(inputs.curve, options);
  const givenSpeed = options.optionalOrZero("meanReversion", within(0.0001, 1000));
  const fit = fitHistory(steps.earlier, steps.later, 1 / steps.stepsPerYear, givenSpeed);
  const { meanReversion, sigma, errors, regression } = fit;
  const givenStart = options.optionalOrZero("r0", readRate);
  const historical = { r0: givenStart ?? steps.latest.rate, meanReversion, longRun: fit.longRun, sigma };
  const priced = market && fitCurve(historical, market.pillars);
  const parameters = { ...historical, longRun: fit.longRun - (priced?.premium.value ?? 0) / meanReversion };

  if (view === "parameters") return parameterRows({ name: "vasicek", values: parameters });
  if (view === "residuals") return residualTable(steps.keys, steps.isDated, steps.later, regression.residuals);
  if (view === "regression") {
    if (givenSpeed !== undefined)
      throw new InputError("show=regression has no slope to report when meanReversion is given. Remove one of them.");
    return regressionTable(regression, ["constant", "rate(-1)"], true);
  }
  if (view === "curve") {
    if (priced) return priced.table;
    throw new UnavailableError("show=curve compares the model with a curve. Give one as the third argument.");
  }

  const warnings = [...historyWarnings(fit, priced !== undefined), ...steps.warnings];
  if (priced && priced.curveError > POOR_FIT)
    warnings.push(
      `The model misses the curve by ${(1e4 * priced.curveError).toFixed(0)} bp: one risk premium cannot give its shape. See show=curve.`,
    );
  const last = steps.latest.date;
  const asOf = market?.asOf;
  if (last !== undefined && asOf !== undefined && givenStart === undefined && (last > asOf || last < asOf - 7))
    warnings.push(
      `r0 is the rate of ${isoDate(last)}, but the curve is of ${isoDate(asOf)}. Set the option r0 or end.`,
    );
  const hasNoise = regression.unexplained > 0;
  return summaryOf({
    ...parameters,
    historicalLongRun: fit.longRun,
    riskPremium: priced?.premium.value ?? "",
    marketPriceOfRisk: priced && hasNoise ? priced.premium.value / sigma : "",
    meanReversionError: errors.meanReversion ?? "",
    historicalLongRunError: errors.longRun,
    sigmaError: errors.sigma,
    riskPremiumError: priced?.premium.error ?? "",
    curveError: priced?.curveError ?? "",
    halfLife: Math.LN2 / meanReversion,
    slope: fit.rho,
    residualError: regression.residualError,
    dickeyFuller: unitRootStatistic(fit) ?? "",
    durbinWatson: hasNoise ? durbinWatson(regression.residuals) : "",
    jarqueBeraPValue: hasNoise ? jarqueBera(regression.residuals).pValue : "",
    observations: steps.later.length,
    skipped: steps.skipped,
    stepsPerYear: steps.stepsPerYear,
    warnings: warnings.join(" "),
  });
}
