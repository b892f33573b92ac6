import { choice, readPosition } from "../../../cells/choices";
import { readIndex } from "../../../cells/conventions";
import { withArguments, type Fields } from "../../../cells/fields";
import { readOptions } from "../../../cells/options";
import { readRate } from "../../../cells/quantities";
import type { Market } from "../../../market/market";
import type { CurvePair } from "../../../market/rateCurve";
import { resolveCap, type CapPosition, type CapTerms } from "../../../products/cap";
import type { Coupon } from "../../../products/legs";
import { liveFlows } from "../../../products/swap";
import { readCurvePair } from "../../market/read/curveTable";
import { periodTerms, SWAP_KEYS, type SwapArguments, type SwapFields } from "./swapTerms";
import { ownVolatility, VOL_KEYS } from "./volatilityTerms";

export interface CapCall {
  readonly terms: CapTerms;
  readonly curves: CurvePair;
  readonly caplets: readonly Coupon[];
  readonly options: Fields<(typeof VOL_KEYS)[number]>;
}

export function readCap(args: Omit<SwapArguments, "side"> & Record<"kind" | "strike", unknown>): CapCall {
  const curves = readCurvePair(args.curve, args.discountCurve);
  const { index, asOf } = curves.projection;
  const fields = withArguments(readOptions(args.options, [...SWAP_KEYS, ...VOL_KEYS]), { ...args, side: args.kind });
  const side = fields.required("kind", choice<1 | -1>({ cap: 1, floor: -1 }));
  const terms = {
    ...periodTerms(fields, index.conventions, asOf, () => side),
    fixedRate: fields.required("strike", readRate),
  };
  return {
    terms,
    curves,
    options: fields,
    caplets: liveFlows(resolveCap(terms, curves.projection), side === 1 ? "cap" : "floor", asOf),
  };
}

/** `side` is +1 for a cap and -1 for a floor. The trade's own side is buy or sell. */
export function capTradeReader(side: 1 | -1) {
  return (
    fields: SwapFields<"underlying" | "strike" | "vol" | (typeof VOL_KEYS)[number]>,
    market: Market,
  ): CapPosition => {
    const index = fields.required("underlying", readIndex);
    const { side: position, ...terms } = periodTerms(fields, index.conventions, market.asOf, readPosition);
    const fixedRate = fields.required("strike", readRate);
    return { ...terms, side, fixedRate, index, position, volatility: ownVolatility(fields) };
  };
}
