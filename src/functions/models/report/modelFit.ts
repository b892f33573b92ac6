/** MODEL.CALIBRATE: a model fitted to a curve, to bond prices or to options. */
import { show, tableOf, type CellRange, type Reading, type ResultCell, type ResultTable } from "../../../cells/cells";
import { oneOf, readBoolean } from "../../../cells/choices";
import { argument, type Fields } from "../../../cells/fields";
import { refuseAbove } from "../../../cells/limits";
import { readOptions } from "../../../cells/options";
import {
  readLognormalVol,
  readNormalVol,
  readPositive,
  readRate,
  readShift,
  readTime,
} from "../../../cells/quantities";
import { at, attempt, InputError, type Source } from "../../../errors";
import { greatest, lastAtOrBefore, sum } from "../../../math/arrays";
import { impliedVolatility } from "../../../math/optionFormulas";
import { MODELS, usualValues, type ModelName } from "../../../models/rates/catalogue";
import { fitModel, type FitTarget } from "../../../models/rates/fit";
import {
  instrumentPrice,
  quotedPrice,
  rightsOf,
  strikeOf,
  type ModelInstrument,
} from "../../../models/rates/instruments";
import { discountOn, termStructure, type RateModel } from "../../../models/rates/model";
import { yearsBetween } from "../../../time/day";
import { readCurveTable } from "../../market/read/curveTable";
import { readInstruments, readPeriod, type InstrumentRow } from "../read/instrumentsTable";
import {
  listReader,
  parameterRows,
  readModelCurve,
  readModelName,
  readParameters,
  type ModelInputs,
} from "../read/modelSpec";

const COLUMNS = ["price", "vol", "rate", "weight", "volType", "shift"] as const;
const KEYS = ["show", "fit", "steps", "smoothing", "feller", "horizon", "frequency", "volType", "shift"] as const;
const readVolType = oneOf(["normal", "lognormal"], { black: "lognormal", bachelier: "normal", shifted: "lognormal" });
const MOST_QUOTES = 200;
const MOST_JOINT_STEPS = 40;
/** The most flows of all the quotes together, by whether the model is slow. */
const MOST_FLOWS = { closedForm: 5000, lattice: 60 };

type Discount = RateModel["discount"];

interface Quote extends FitTarget {
  readonly label: string;
  readonly instrument: ModelInstrument;
  readonly price: number;
  /** A bond's continuous zero rate, or an option's volatility, at a price. */
  readonly quoteOf: (price: number) => number;
}

function bondQuote(source: Source, label: string, maturity: number, price: number, weight = 1): Quote {
  const error = (model: RateModel): number => model.discount(maturity) - price;
  const quoteOf = (at: number): number => -Math.log(at) / maturity;
  return { source, label, maturity, price, weight, error, quoteOf, instrument: { kind: "bond", maturity } };
}

function quoteOf(
  row: InstrumentRow<(typeof COLUMNS)[number]>,
  options: Fields<(typeof KEYS)[number]>,
  market?: Discount,
): Quote {
  const { source, label, instrument, fields } = row;
  const given = fields.optional("price", readPositive);
  const weight = fields.optional("weight", readPositive) ?? 1;
  const { maturity } = instrument;
  if (instrument.kind === "bond") {
    if (given !== undefined && fields.optional("rate", readRate) !== undefined)
      throw new InputError("give a price or a rate, but not both.");
    if (given !== undefined && given > 5)
      throw new InputError(`price ${show(given)} is implausible for a bond that pays 1. Enter ${show(given / 100)}.`);
    return bondQuote(source, label, maturity, given ?? Math.exp(-maturity * fields.required("rate", readRate)), weight);
  }
  if (!market) throw new InputError("an option needs the curve on which it is quoted. Give the argument curve.");
  if (instrument.expiry === 0 && instrument.kind !== "cap")
    throw new InputError("it expires today, so it says nothing of volatility. Remove it.");
  const isLognormal =
    instrument.kind === "bondOption" ||
    (fields.optional("volType", readVolType) ?? options.optional("volType", readVolType)) === "lognormal";
  const shift = fields.optional("shift", readShift) ?? options.optional("shift", readShift) ?? 0;
  const priceAt = (vol: number): number => quotedPrice(instrument, market, vol, isLognormal ? shift : undefined);
  const volOf = (price: number): number => impliedVolatility(priceAt, price, isLognormal ? 0.1 : 0.01);
  const quoted = fields.optional("vol", isLognormal ? readLognormalVol : readNormalVol);
  if ((given === undefined) === (quoted === undefined)) throw new InputError("give either a price or a vol.");
  if (Number.isNaN(priceAt(0.01)))
    throw new InputError(
      "a lognormal volatility needs its strike and forward above zero. Give a shift, or use a normal one.",
    );
  const vol = quoted ?? volOf(given ?? 0);
  const price = given ?? priceAt(vol);
  const vega = (priceAt(1.0001 * vol) - priceAt(0.9999 * vol)) / 0.0002;
  if (!(vega > 1e-12))
    throw new InputError("its price hardly depends on volatility, so it cannot be fitted. Remove it.");
  // A strike at the money is the market's, whatever the model's own curve says.
  const struck = { ...instrument, strike: strikeOf(instrument, market) };
  const expiry = greatest(rightsOf(struck, market), (right) => right.expiry);
  const error = (model: RateModel): number => (instrumentPrice(struck, model) - price) / vega;
  return { source, label, instrument: struck, maturity, expiry, price, weight, error, quoteOf: volOf };
}

function readQuotes(
  name: ModelName,
  { quotes, curve }: FitInputs,
  options: Fields<(typeof KEYS)[number]>,
  reading: Reading,
): Quote[] {
  if (quotes.some(([first]) => typeof first === "string" && first.startsWith("Keel curve"))) {
    const { asOf, dates, logs } = readCurveTable("quotes", quotes);
    const years = dates.map((date) => yearsBetween(asOf, date));
    return years
      .map((maturity, i) => bondQuote({ label: "quotes" }, `bond ${maturity.toFixed(3)}`, maturity, Math.exp(logs[i])))
      .slice(1);
  }
  const shape = {
    name: "quotes",
    most: MOST_QUOTES,
    period: options.optional("frequency", readPeriod),
    columns: COLUMNS,
  };
  const given = readModelCurve(curve ? "hullwhite" : name, curve, reading);
  const market = given && discountOn(termStructure(given));
  return readInstruments(quotes, shape, reading).map((row) => at(row.source, () => quoteOf(row, options, market)));
}

interface FitInputs extends ModelInputs {
  readonly quotes: CellRange;
}

export function modelFitTable(inputs: FitInputs): ResultTable {
  const options = readOptions(inputs.options, KEYS);
  const { reading } = options;
  const name = argument("model", inputs.model, readModelName);
  const { parameters, fitsCurve, hasSteps, isSlow, title } = MODELS[name];
  const horizon = options.optional("horizon", readTime) ?? Infinity;
  const quotes = readQuotes(name, inputs, options, reading).filter(({ maturity }) => maturity <= horizon + 0.02);
  if (quotes.length === 0)
    throw new InputError(`options: no quote matures within the horizon of ${horizon} years. Lengthen it.`);
  if (fitsCurve && quotes.some(({ expiry }) => expiry === undefined))
    throw new InputError(
      `${title} matches the curve whatever its parameters, so bonds cannot calibrate it. Give only options as quotes.`,
    );
  const flows = sum(quotes, ({ instrument }) =>
    instrument.kind === "bond"
      ? 1
      : sum(
          rightsOf(instrument, () => 1),
          ({ bonds }) => bonds.length,
        ),
  );
  refuseAbove(isSlow ? MOST_FLOWS.lattice : MOST_FLOWS.closedForm, flows, "quotes", "flows", `Use fewer for ${title}.`);

  const given = readParameters(name, inputs.parameters, reading);
  const values = { ...usualValues(name), ...given.values };
  const fittable = Object.keys(parameters).filter((key) => parameters[key].search);
  const asked = options.optional("fit", listReader(oneOf(fittable), 10)) ?? [];
  const free = fittable.filter((key) => asked.includes(key) || !(key in values));
  const steps =
    options.optional("steps", oneOf(["none", "joint", "bootstrap"])) ??
    (name === "lmm" && free.includes("sigma") ? "joint" : "none");
  if (steps !== "none" && !(hasSteps && free.includes("sigma")))
    throw new InputError(
      `options: steps needs a sigma that is fitted and may change with time, as in hullwhite and lmm.`,
    );
  if (steps === "joint")
    refuseAbove(
      MOST_JOINT_STEPS,
      new Set(quotes.map(({ expiry }) => expiry)).size,
      "quotes",
      "expiries",
      "Use steps=bootstrap.",
    );
  const feller = options.optional("feller", readBoolean);
  if (feller && !(MODELS[name].fellerSigma && free.includes("sigma")))
    throw new InputError("options: feller holds down the fitted sigma of cir or cir++. Remove it.");

  const from = {
    name,
    values,
    steps: free.includes("sigma") ? undefined : given.steps,
    curve: readModelCurve(name, inputs.curve, reading),
  };
  const smoothing = options.optional("smoothing", readPositive);
  if (smoothing && steps !== "joint") throw new InputError("options: smoothing needs steps=joint.");
  const { spec, model, warnings } = fitModel(from, quotes, {
    free,
    steps: steps === "none" ? undefined : steps,
    smoothing,
    feller,
  });
  const rows = quotes.map((quote) => {
    const modelPrice = instrumentPrice(quote.instrument, model);
    const market = quote.quoteOf(quote.price);
    const implied = attempt(quote.source, () => quote.quoteOf(modelPrice));
    return {
      ...quote,
      modelPrice,
      market,
      implied,
      residual: typeof implied === "number" ? implied - market : implied,
    };
  });

  const shown = options.optional("show", oneOf(["summary", "parameters", "residuals"]));
  if (shown === "parameters") return parameterRows(spec);
  if (shown === "residuals") {
    const sigmaOf = ({ expiry = 0 }: Quote): ResultCell =>
      spec.steps?.sigmas.at(lastAtOrBefore(spec.steps.times, expiry - 1e-9) + 1) ?? "";
    return tableOf(rows, {
      instrument: (row) => row.label,
      marketPrice: (row) => row.price,
      modelPrice: (row) => row.modelPrice,
      marketQuote: (row) => row.market,
      modelQuote: (row) => row.implied,
      residual: (row) => row.residual,
      ...(spec.steps && { sigma: sigmaOf }),
    });
  }
  const misses = rows.map(({ residual, market }) => (typeof residual === "number" ? Math.abs(residual) : market));
  const bound = MODELS[name].fellerSigma?.(spec.values);
  return [
    ["model", name],
    ...parameterRows(spec),
    ["quotes", rows.length],
    ["rmse", Math.sqrt(sum(misses, (miss) => miss * miss) / rows.length)],
    ["maxResidual", greatest(misses, Number)],
    ...(bound === undefined ? [] : [["fellerMargin", bound ** 2 - spec.values.sigma ** 2]]),
    ["warnings", warnings.join(" ")],
  ];
}
