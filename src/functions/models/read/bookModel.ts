/** The options by which a book is simulated under another rate model. */
import { readText } from "../../../cells/cells";
import type { Fields } from "../../../cells/fields";
import { InputError } from "../../../errors";
import { MODEL_NAMES, MODELS, type ModelName, type ModelSpec } from "../../../models/rates/catalogue";
import { listOf } from "../../../names";
import { readModelName, readParameters } from "./modelSpec";

export function readBookModel(cell: unknown): ModelName {
  const name = readModelName(cell);
  if ("forBook" in MODELS[name]) return name;
  throw new InputError(
    `${MODELS[name].title} cannot simulate a book. Use ${listOf(MODEL_NAMES.filter((each) => "forBook" in MODELS[each]))}.`,
  );
}

/** There is no other model for Hull-White, which the market's own rows describe. */
export function readOtherModel(options: Fields<"model" | "modelParameters">, method: string): ModelSpec | undefined {
  const name = options.optional("model", readBookModel) ?? "hullwhite";
  const text = options.optional("modelParameters", readText);
  if (name === "hullwhite") {
    if (text)
      throw new InputError(
        "options: modelParameters needs another model. Hull-White's are the market's meanReversion and sigma rows.",
      );
    return undefined;
  }
  if (method !== "montecarlo")
    throw new InputError(`options: model=${name} needs a simulation. Remove method=${method}.`);
  const pairs = text?.replace(/,?\s*\b([a-z]\w*)\s*:/gi, ";$1=");
  return { name, ...readParameters(name, [[pairs]], options.reading, "modelParameters") };
}
