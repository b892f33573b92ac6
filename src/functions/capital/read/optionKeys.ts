/** The capital functions' own options. A book function takes those of every book too. */
import type { CellRange } from "../../../cells/cells";
import type { Fields } from "../../../cells/fields";
import { readOptions, splitOptions } from "../../../cells/options";
import { BOOK_KEYS, type BookInputs } from "../../book/read/bookOptions";

export const SACCR_KEYS = ["show", "alpha", "offset"] as const;
export const EAD_KEYS = ["ead", "alpha", "offset", "shift"] as const;
export const WEIGHT_KEYS = ["valueWeight", "mitigationWeight", "collateralWeight"] as const;
export const DEFAULT_KEYS = ["show", "type2", ...WEIGHT_KEYS] as const;
export const VAR_KEYS = ["multiplier", "quantile", "shock", "window", "overlap", "stressEnd"] as const;
export const ADVANCED_KEYS = ["show", "stress", "rate", ...VAR_KEYS] as const;
export const COVARIANCE_KEYS = ["horizon", "window", "missing"] as const;
export const HEDGE_KEYS = [
  "mCva",
  "maxVolatility",
  "maxCapital",
  "points",
  "hedge",
  "from",
  "to",
  ...COVARIANCE_KEYS,
] as const;

const OWN_KEYS = {
  saccr: [...SACCR_KEYS, "shift"],
  schedule: ["show"],
  basic: ["show", ...EAD_KEYS],
  advanced: [...ADVANCED_KEYS, "units"],
  sacva: ["show", "mCva"],
  solvency: DEFAULT_KEYS,
  comparison: [...EAD_KEYS, "mCva", ...WEIGHT_KEYS, ...VAR_KEYS, "units"],
} as const;

type Report = keyof typeof OWN_KEYS;

/** `options` holds only the book's, and `allOptions` is the argument as it was given. */
export interface CapitalInputs extends BookInputs {
  readonly allOptions?: CellRange;
  readonly parties?: CellRange;
  readonly hedges?: CellRange;
}

export function withOwnOptions<I extends CapitalInputs>(report: Report, inputs: I): I {
  const [, options] = splitOptions(inputs.options, OWN_KEYS[report], BOOK_KEYS);
  return { ...inputs, options, allOptions: inputs.options };
}

export function ownOptions<R extends Report>(report: R, inputs: CapitalInputs): Fields<(typeof OWN_KEYS)[R][number]> {
  return readOptions<string>(inputs.allOptions, [...OWN_KEYS[report], ...BOOK_KEYS]);
}
