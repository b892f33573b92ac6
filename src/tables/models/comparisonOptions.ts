import type { ModelName } from "../../models/rates/catalogue";
import { BOOK_KEYS } from "../book/bookOptions";
import type { Range } from "../cells";
import { splitOptions } from "../options";
import { readBookModel } from "./bookModel";
import { listReader } from "./modelSpec";

export type Section = "summary" | "fans" | "profiles";

const USUAL_MODELS: readonly ModelName[] = ["hullwhite", "cir++", "hullwhite2", "lmm"];

/** The models to compare, and the options that are left for the book. */
export function readComparisonOptions(range: Range | undefined): { models: ModelName[]; options: Range } {
  const [own, options] = splitOptions(range, ["models"], BOOK_KEYS);
  return { models: [...new Set(own.optional("models", listReader(readBookModel, 10)) ?? USUAL_MODELS)], options };
}
