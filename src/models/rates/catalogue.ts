/** Every rate model, by the name that users give it. */
import type { DecayCurve } from "../../market/decayCurve";
import { blackKarasinski, dothan, exponentialVasicek } from "./lognormal";
import { marketModel } from "./marketModel";
import { flatCurve, termStructure, type ModelDefinition, type RateModel, type Steps, type Values } from "./model";
import { hullWhite, vasicek } from "./oneFactor";
import { cir, cirPlusPlus } from "./squareRoot";
import { g2, twoFactorHullWhite } from "./twoFactor";

const DEFINITIONS = {
  vasicek,
  cir,
  hullwhite: hullWhite,
  "cir++": cirPlusPlus,
  hullwhite2: twoFactorHullWhite,
  "g2++": g2,
  lmm: marketModel,
  dothan,
  expvasicek: exponentialVasicek,
  blackkarasinski: blackKarasinski,
};

export type ModelName = keyof typeof DEFINITIONS;
export const MODELS: Readonly<Record<ModelName, ModelDefinition>> = DEFINITIONS;
export const MODEL_NAMES = Object.keys(MODELS) as ModelName[];

/** A model as plain data, which can cross to a worker. */
export interface ModelSpec {
  readonly name: ModelName;
  readonly values: Values;
  /** The steps stand in place of a constant sigma. */
  readonly steps?: Steps;
  readonly curve?: DecayCurve;
}

export function usualValues(name: ModelName): Record<string, number> {
  const all = Object.entries(MODELS[name].parameters);
  return Object.fromEntries(all.flatMap(([key, { usual }]) => (usual === undefined ? [] : [[key, usual]])));
}

export function buildModel({ name, values, steps, curve = flatCurve(0) }: ModelSpec): RateModel {
  return MODELS[name].build(values, termStructure(curve), steps ?? { times: [], sigmas: [values.sigma] });
}
