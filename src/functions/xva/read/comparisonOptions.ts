import { isBlank, keyword, type CellRange } from "../../../cells/cells";
import { splitOptions } from "../../../cells/options";
import type { ModelName } from "../../../models/rates/catalogue";
import { BOOK_KEYS } from "../../book/read/bookOptions";
import { readBookModel } from "../../models/read/bookModel";
import { listReader } from "../../models/read/modelSpec";

export type ComparisonSection = "summary" | "fans" | "profiles";

const USUAL_MODELS: readonly ModelName[] = ["hullwhite", "cir++", "hullwhite2", "lmm"];
/** Fewer than a CVA's, since several runs are made, and most outside the kernel. */
const USUAL_PATHS = 4096;

/** The models to compare, and the options that are left for the book. */
export function readComparisonOptions(range: CellRange | undefined): { models: ModelName[]; options: CellRange } {
  const [own, rest] = splitOptions(range, ["models"], BOOK_KEYS);
  const isSized = rest.some(([key, value]) => /^(paths|targeterror)$/.test(keyword(String(key))) && !isBlank(value));
  const options = isSized ? rest : [...rest, ["paths", USUAL_PATHS]];
  return { models: [...new Set(own.optional("models", listReader(readBookModel, 10)) ?? USUAL_MODELS)], options };
}
