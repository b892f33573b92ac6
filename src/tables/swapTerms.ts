import type { RateIndex } from "../market/indices";
import type { CurvePair } from "../market/rateCurve";
import type { SwapTerms } from "../products/swap";
import type { Range } from "./cells";
import { readSwapSide } from "./choices";
import { CONVENTION_KEYS, conventionsFrom, startReader } from "./conventions";
import { readCurvePair } from "./curveTable";
import { readDateOrTenor } from "./dates";
import { argument, type Fields } from "./fields";
import { readOptions } from "./options";
import { readNotional, readRate, readSpread } from "./quantities";

/** The options of the swap functions, which are also optional columns of the trades table. */
export const SWAP_KEYS = [...CONVENTION_KEYS, "spread", "fixing", "nextFixing"] as const;
export type SwapKey = (typeof SWAP_KEYS)[number];

export function swapOverrides(
  fields: Fields<SwapKey>,
  index: RateIndex,
): Pick<SwapTerms, "conventions" | "spread" | "fixing" | "nextFixing"> {
  // A blank taken for a fixing of 0% would misprice the coupon unseen, so 0 counts only where blanks stay blank.
  const fixing = (key: SwapKey): number | undefined =>
    fields.blanks === "kept" ? fields.optionalOrZero(key, readRate) : fields.optional(key, readRate);
  return {
    conventions: conventionsFrom(fields, index),
    spread: fields.optional("spread", readSpread),
    fixing: fixing("fixing"),
    nextFixing: fixing("nextFixing"),
  };
}

/** The arguments that the swap functions share. */
export interface SwapArguments extends Record<"side" | "notional" | "fixedRate" | "start" | "end", unknown> {
  readonly curve: Range;
  readonly discountCurve?: Range;
  readonly options?: Range;
}

export function readSwap(args: SwapArguments): { terms: SwapTerms; curves: CurvePair } {
  const curves = readCurvePair(args.curve, args.discountCurve);
  const options = readOptions(args.options, SWAP_KEYS);
  const overrides = swapOverrides(options, curves.projection.index);
  const { reading } = options;
  const terms = {
    ...overrides,
    side: argument("side", args.side, readSwapSide),
    notional: argument("notional", args.notional, readNotional),
    fixedRate: argument("fixedRate", args.fixedRate, readRate, reading),
    start: argument("start", args.start, startReader(curves.projection.asOf, overrides.conventions), reading),
    end: argument("end", args.end, readDateOrTenor, reading),
  };
  return { terms, curves };
}
