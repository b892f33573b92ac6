/** The default models that start from a firm's balance sheet, from cells to cells. */
import { isBlankOrZero, show, summaryOf, type CellRange, type Reader, type ResultTable } from "../../../cells/cells";
import { oneOf, readBoolean } from "../../../cells/choices";
import { readDate } from "../../../cells/dates";
import { argument, Fields } from "../../../cells/fields";
import { readOptions } from "../../../cells/options";
import { readLognormalVol, readPositive, readRate } from "../../../cells/quantities";
import { InputError } from "../../../errors";
import { assetsFromEquity, mertonDefaultBy, mertonValues, type VolatileValue } from "../../../models/default/merton";
import { curveNodes, modelCurve } from "../../../models/default/modelCurve";
import { assetsOverBarrier, barrierDefaultBy } from "../../../models/default/randomBarrier";
import {
  CURVE_KEYS,
  CURVE_VIEWS,
  curveView,
  horizonOf,
  readPositiveTime,
  recoveryOf,
  VIEW_SYNONYMS,
} from "./modelCurveTables";

interface FirmInputs {
  readonly asOf: unknown;
  readonly parameters: CellRange;
  readonly options?: CellRange;
}

const FIRM_KEYS = ["assets", "assetVol", "equity", "equityVol", "debt", "years"] as const;
const readView = oneOf(CURVE_VIEWS, VIEW_SYNONYMS);

/** Beyond this ratio, the firm's value and its debt are in different units. */
const WIDEST_RATIO = 1e4;

const readVol: Reader<number> = (cell, reading) => {
  const vol = readLognormalVol(cell, reading);
  if (vol < 1e-8 || vol > 10)
    throw new InputError(`${show(cell)} is not possible here. Enter a volatility such as 0.25.`);
  return vol;
};

const readBarrier: Reader<number> = (cell, { allowExtreme }) => {
  const share = readPositive(cell);
  if (share <= 1 || allowExtreme) return share;
  throw new InputError(
    `${show(cell)} is more than the whole debt. Enter a share of it, such as 0.5, or add the option allowExtreme=true.`,
  );
};

/** The parameters are read as the options say, so that allowExtreme may be in either. */
function readParameters<const K extends string>(
  range: CellRange,
  keys: readonly K[],
  options: Fields<never>,
): Fields<K> {
  const { cell, reading, blanks } = readOptions(range, keys, "parameters");
  return new Fields(cell, { allowExtreme: reading.allowExtreme ?? options.reading.allowExtreme }, blanks);
}

/** The assets as given, or else solved from the equity. */
function readAssets(
  fields: Fields<(typeof FIRM_KEYS)[number]>,
  debt: number,
  solve: (equity: VolatileValue) => VolatileValue,
): VolatileValue {
  const has = (...keys: (typeof FIRM_KEYS)[number][]): boolean => keys.some((key) => !isBlankOrZero(fields.cell(key)));
  const isEquity = has("equity", "equityVol");
  if (isEquity === has("assets", "assetVol"))
    throw new InputError("parameters: give assets and assetVol, or else equity and equityVol.");
  const [valueKey, volKey] = isEquity ? (["equity", "equityVol"] as const) : (["assets", "assetVol"] as const);
  const given = { value: fields.required(valueKey, readPositive), vol: fields.required(volKey, readVol) };
  if (Math.abs(Math.log(given.value / debt)) > Math.log(WIDEST_RATIO) && !fields.reading.allowExtreme) {
    throw new InputError(
      `${valueKey} is ${show(given.value)} and debt is ${show(debt)}. Give both in total or both per share, or add the option allowExtreme=true.`,
    );
  }
  return isEquity ? solve(given) : given;
}

export function mertonReport(inputs: FirmInputs): ResultTable {
  const options = readOptions(inputs.options, [...CURVE_KEYS, "recovery", "shape"]);
  const asOf = argument("asOf", inputs.asOf, readDate, options.reading);
  const fields = readParameters(inputs.parameters, [...FIRM_KEYS, "rate"], options);
  const debt = {
    face: fields.required("debt", readPositive),
    years: fields.required("years", readPositiveTime),
    rate: fields.required("rate", readRate),
  };
  const assets = readAssets(fields, debt.face, (equity) => assetsFromEquity(equity, debt));
  const values = mertonValues(assets, debt);
  const view = options.optional("show", readView) ?? "summary";
  const horizon = horizonOf(options);
  const recovery = recoveryOf(options);
  const isFlat = options.optional("shape", oneOf(["term", "flat"])) === "flat";
  if (view === "summary") return summaryOf({ assets: assets.value, assetVol: assets.vol, ...values });

  if (!isFlat && assets.value <= debt.face) {
    throw new InputError(
      `The assets, ${show(assets.value)}, do not cover the debt, so the curve would put every default in its first month. Add the option shape=flat.`,
    );
  }
  const atFlatHazard = (years: number): number =>
    -Math.expm1((Math.log1p(-values.defaultProbability) * years) / debt.years);
  const nodes = curveNodes(asOf, horizon, [asOf + Math.round(365 * debt.years)]);
  return curveView(
    view,
    modelCurve(asOf, nodes, isFlat ? atFlatHazard : mertonDefaultBy(assets, debt), recovery),
    options,
  );
}

export function barrierReport(inputs: FirmInputs): ResultTable {
  const options = readOptions(inputs.options, [...CURVE_KEYS, "recovery", "conditional"]);
  const asOf = argument("asOf", inputs.asOf, readDate, options.reading);
  const fields = readParameters(inputs.parameters, [...FIRM_KEYS, "barrier", "barrierVol"], options);
  const debt = fields.required("debt", readPositive);
  const barrier = {
    level: debt * (fields.optionalOrZero("barrier", readBarrier) ?? 0.5),
    vol: fields.optionalOrZero("barrierVol", readLognormalVol) ?? 0.3,
  };
  const assets = readAssets(fields, debt, (equity) => assetsOverBarrier(equity, barrier));
  if (assets.value <= barrier.level) {
    throw new InputError(
      `assets: ${show(assets.value)} is not above the mean barrier, ${show(barrier.level)}, so the firm is in default. Check assets, debt and barrier.`,
    );
  }
  const years = fields.optional("years", readPositiveTime) ?? 5;
  const unconditional = barrierDefaultBy(assets, barrier);
  const immediateDefault = unconditional(0);
  const past = options.optional("conditional", readBoolean) ? immediateDefault : 0;
  const defaultBy = (time: number): number => (unconditional(time) - past) / (1 - past);
  const view = options.optional("show", readView) ?? "summary";
  const horizon = horizonOf(options);
  const recovery = recoveryOf(options);
  if (view !== "summary") {
    const nodes = curveNodes(asOf, horizon, [asOf + Math.round(365 * years)]);
    return curveView(view, modelCurve(asOf, nodes, defaultBy, recovery), options);
  }
  const defaultProbability = defaultBy(years);
  return summaryOf({
    assets: assets.value,
    assetVol: assets.vol,
    barrierLevel: barrier.level,
    years,
    survival: 1 - defaultProbability,
    defaultProbability,
    immediateDefault,
    warnings:
      immediateDefault - past > 0.01
        ? "The barrier may well be above the assets already, and the curve puts that in its first month. For a firm that is alive, add conditional=true."
        : "",
  });
}
