/** A CIR default intensity fitted to CDS spreads, from cells to cells. */
import { show, summaryOf, tableOf, type CellRange, type Reader, type ResultTable } from "../../../cells/cells";
import { oneOf, readBoolean } from "../../../cells/choices";
import { calendarFrom } from "../../../cells/conventions";
import { argument } from "../../../cells/fields";
import { refuseAbove } from "../../../cells/limits";
import { readNumber } from "../../../cells/numbers";
import { readOptions } from "../../../cells/options";
import { readHazard, readRecovery } from "../../../cells/quantities";
import { at, clashOf, InputError, refusalAt } from "../../../errors";
import { CDS_CALENDAR, creditQuoteDate } from "../../../market/creditCurve";
import { sum } from "../../../math/arrays";
import { CIR_KEYS, CIR_RANGES, fellerMargin, fitCir, type CirFit, type CirKey } from "../../../models/default/cirFit";
import { listOf } from "../../../names";
import { isoDate } from "../../../time/day";
import { readCurveTable } from "../../market/read/curveTable";
import { tenorCell } from "../../market/read/quoteRows";
import { readCreditQuotes } from "../../market/read/quotesTable";
import { CURVE_KEYS, CURVE_VIEWS, curveView, horizonOf, VIEW_SYNONYMS } from "./modelCurveTables";

const MOST_QUOTES = 40;

/** The parameters' names in cells. */
const NAMES = { start: "intensity", meanReversion: "meanReversion", longRun: "longRun", sigma: "sigma" } as const;

const parameterReader =
  (key: CirKey): Reader<number> =>
  (cell, reading) => {
    const value = key === "start" || key === "longRun" ? readHazard(cell, reading) : readNumber(cell);
    if (value >= 0 && value <= CIR_RANGES[key][1]) return value;
    throw new InputError(`${show(cell)} must be from 0 to ${CIR_RANGES[key][1]}.`);
  };

function warningsOf(
  { cir, assumed, unidentified, atLimit }: CirFit,
  misses: readonly number[],
  quotes: readonly number[],
): string[] {
  const named = (keys: readonly CirKey[]): string => listOf(keys.map((key) => NAMES[key]), "and"); // prettier-ignore
  const worst = Math.max(...misses.map(Math.abs));
  return [
    assumed.length > 0 && `Not identified by so few quotes, and assumed: ${named(assumed)}.`,
    unidentified.length > 0 &&
      `Not identified: ${named(unidentified)}. Other values fit the quotes about as well; fix some in the options.`,
    atLimit.length > 0 && `At a limit of the search: ${named(atLimit)}.`,
    fellerMargin(cir) < 0 && "The Feller condition fails, so the intensity can reach zero.",
    misses.some((miss, i) => Math.abs(miss) > Math.max(2e-4, 0.02 * quotes[i])) &&
      `The model misses a quote by ${(1e4 * worst).toFixed(1)} bp. CREDIT.BOOTSTRAP fits them exactly.`,
  ].filter((warning) => warning !== false);
}

export function intensityReport(inputs: {
  discountCurve: CellRange;
  quotes: CellRange;
  recovery: unknown;
  options?: CellRange;
}): ResultTable {
  const options = readOptions(inputs.options, [
    ...CURVE_KEYS,
    ...Object.values(NAMES),
    "feller",
    "calendar",
    "holidays",
  ]);
  const view = options.optional("show", oneOf([...CURVE_VIEWS, "residuals"], VIEW_SYNONYMS)) ?? "summary";
  const discounting = readCurveTable("discountCurve", inputs.discountCurve);
  const credit = {
    asOf: discounting.asOf,
    instrument: "cds",
    quotes: readCreditQuotes(
      inputs.quotes,
      "cds",
      options.reading,
      argument("recovery", inputs.recovery, readRecovery, options.reading),
    ),
    recovery: argument("recovery", inputs.recovery, readRecovery, options.reading),
    calendar: calendarFrom(options, CDS_CALENDAR),
  } as const;
  refuseAbove(MOST_QUOTES, credit.quotes.length, "quotes", "rows", "Select the quotes of one name and one day.");
  const quotes = credit.quotes
    .map((quoted) => ({ ...quoted, maturity: at(quoted.source, () => creditQuoteDate(credit, quoted)) }))
    .sort((a, b) => a.maturity - b.maturity);
  quotes.forEach(({ source, tenor, maturity }, i) => {
    if (tenor === undefined && quotes.length > 1) throw refusalAt(source, "tenor is blank. Enter one such as 5Y.");
    if (maturity <= credit.asOf || maturity > credit.asOf + 37_000)
      throw refusalAt(source, `it ends on ${isoDate(maturity)}, which is not in the next 100 years. Remove it.`);
    if (maturity === quotes[i - 1]?.maturity)
      throw clashOf(quotes[i - 1].source, source, `both end on ${isoDate(maturity)}. Keep one of them.`);
  });

  const given = Object.fromEntries(
    CIR_KEYS.map((key) => [key, options.optionalOrZero(NAMES[key], parameterReader(key))]),
  );
  const keepsFeller = options.optional("feller", readBoolean) ?? false;
  if (keepsFeller && given.sigma !== undefined)
    throw new InputError(
      "options: feller keeps the condition by limiting sigma, so sigma cannot be given too. Keep one.",
    );
  const fit = fitCir({ ...credit, discounting, quotes }, { given, keepsFeller, horizon: horizonOf(options) });
  const { cir, errors, spreads } = fit;
  const misses = spreads.map((spread, i) => spread - quotes[i].quote);

  if (view === "residuals") {
    return tableOf([...quotes.entries()], {
      tenor: ([, { tenor }]) => (tenor === undefined ? "" : tenorCell(tenor)),
      maturity: ([, { maturity }]) => maturity,
      quote: ([, { quote }]) => quote,
      model: ([i]) => spreads[i],
      residual: ([i]) => misses[i],
    });
  }
  if (view !== "summary") {
    // These rows drive wrong-way risk, so a figure that the quotes do not support must not pass into them.
    const doubtful = [...fit.assumed, ...fit.unidentified, ...fit.atLimit];
    const keys = ["meanReversion", "sigma"] as const;
    const sound = keys.filter((key) => given[key] !== undefined || !keys.some((each) => doubtful.includes(each)));
    return curveView(view, fit.curve, options, Object.fromEntries(sound.map((key) => [key, cir[key]])));
  }
  return [
    ...CIR_KEYS.map((key) => [NAMES[key], cir[key]]),
    ...CIR_KEYS.map((key) => [`${NAMES[key]}Error`, Number.isFinite(errors[key]) ? (errors[key] ?? "") : ""]),
    ...summaryOf({
      feller: fellerMargin(cir) >= 0,
      fellerMargin: fellerMargin(cir),
      rmsError: Math.sqrt(sum(misses, (miss) => miss * miss) / misses.length),
      warnings: warningsOf(fit, misses, quotes.map(({ quote }) => quote)).join(" "), // prettier-ignore
    }),
  ];
}
