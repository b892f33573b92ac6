import { plainKey, readText, show, type CellRange, type Reader } from "../../../cells/cells";
import { readFraSide, readSwapSide } from "../../../cells/choices";
import { CONVENTION_KEYS, conventionsFrom, readIndex, startReader } from "../../../cells/conventions";
import { readDateOrTenor } from "../../../cells/dates";
import { withArguments, type Fields } from "../../../cells/fields";
import { readNumber } from "../../../cells/numbers";
import { readOptions } from "../../../cells/options";
import { readNotional, readRate, readSpread } from "../../../cells/quantities";
import { InputError } from "../../../errors";
import type { RateIndex } from "../../../market/indices";
import type { Market } from "../../../market/market";
import type { CurvePair } from "../../../market/rateCurve";
import { resolveBasisSwap, type BasisPosition } from "../../../products/basisSwap";
import type { Amortisation, Coupon } from "../../../products/legs";
import { liveFlows, type SwapPosition, type SwapTerms } from "../../../products/swap";
import type { Day } from "../../../time/day";
import { checkSameDay, readCurvePair } from "../../market/read/curveTable";

/** The options of the swap functions, which are also optional columns of the trades table. */
export const SWAP_KEYS = [...CONVENTION_KEYS, "spread", "fixing", "nextFixing", "amortisation"] as const;
export type SwapKey = (typeof SWAP_KEYS)[number];

/** A calculator's arguments and options, or a trade's columns. */
export type SwapFields<K extends string = never> = Fields<SwapKey | "side" | "notional" | "start" | "end" | K>;

/** `linear`, or the notionals of the periods after the first, with bars between them. */
export function readAmortisation(cell: unknown): Amortisation {
  if (/^(linear|lineaire|straightline)$/.test(plainKey(readText(cell)))) return "linear";
  const notionals = readText(cell).split("|").map(readNumber);
  if (notionals.every((notional) => notional > 0)) return notionals;
  throw new InputError(
    `${show(cell)} has a notional that is not above zero. Write linear, or notionals such as 8m|5m|2m.`,
  );
}

/** A blank taken for a fixing of 0% would misprice the coupon unseen, so 0 counts only where blanks stay blank. */
export function readFixing<K extends string>(fields: Fields<K>, key: K): number | undefined {
  return fields.blanks === "kept" ? fields.optionalOrZero(key, readRate) : fields.optional(key, readRate);
}

/** The terms that every product of periods has. */
export function periodTerms(
  fields: SwapFields,
  usual: RateIndex["conventions"],
  asOf: Day,
  readSide: Reader<1 | -1>,
): Omit<SwapTerms, "fixedRate"> {
  const conventions = conventionsFrom(fields, usual);
  return {
    side: fields.required("side", readSide),
    notional: fields.required("notional", readNotional),
    start: fields.required("start", startReader(asOf, conventions)),
    end: fields.required("end", readDateOrTenor),
    conventions,
    spread: fields.optional("spread", readSpread),
    fixing: readFixing(fields, "fixing"),
    nextFixing: readFixing(fields, "nextFixing"),
    amortisation: fields.optional("amortisation", readAmortisation),
  };
}

/** The arguments that the swap functions share. */
export interface SwapArguments extends Record<"side" | "notional" | "start" | "end", unknown> {
  readonly curve: CellRange;
  readonly discountCurve?: CellRange;
  readonly options?: CellRange;
}

export function readSwap(
  args: SwapArguments & { fixedRate: unknown },
  readSide = readSwapSide,
): { terms: SwapTerms; curves: CurvePair } {
  const curves = readCurvePair(args.curve, args.discountCurve);
  const fields = withArguments(readOptions(args.options, SWAP_KEYS), args);
  const { index, asOf } = curves.projection;
  return {
    curves,
    terms: {
      ...periodTerms(fields, index.conventions, asOf, readSide),
      fixedRate: fields.required("fixedRate", readRate),
    },
  };
}

function linearTradeReader(readSide: Reader<1 | -1>) {
  return (fields: SwapFields<"underlying" | "strike">, market: Market): SwapPosition => {
    const index = fields.required("underlying", readIndex);
    // A spread would copy the terms of each of a large book's swaps.
    return Object.assign(periodTerms(fields, index.conventions, market.asOf, readSide), {
      fixedRate: fields.required("strike", readRate),
      index,
    });
  };
}

export const readSwapTrade = linearTradeReader(readSwapSide);
export const readFraTrade = linearTradeReader(readFraSide);

export const BASIS_KEYS = ["otherIndex", "otherFixing"] as const;

/** An overnight leg pays as often as the other, and with no lag. */
function basisConventions({ conventions, tenor }: RateIndex, other: RateIndex): RateIndex["conventions"] {
  return { ...conventions, paymentLag: 0, floatFrequency: tenor ?? other.tenor ?? conventions.floatFrequency };
}

/** Each leg, with the curves that it is valued on. */
export function readBasisSwap(
  args: SwapArguments & { otherCurve: CellRange; spread: unknown },
): { flows: readonly Coupon[]; curves: CurvePair }[] {
  const first = readCurvePair(args.curve, args.discountCurve);
  const second = readCurvePair(args.otherCurve, undefined, "otherCurve");
  checkSameDay(first, second);
  const { index, asOf } = first.projection;
  const fields = withArguments(
    readOptions(args.options, [...SWAP_KEYS.filter((key) => key !== "spread"), "otherFixing"]),
    args,
  );
  const terms = periodTerms(fields, basisConventions(index, second.projection.index), asOf, readSwapSide);
  const legs = resolveBasisSwap(
    { ...terms, otherFixing: readFixing(fields, "otherFixing") },
    first.projection,
    second.projection,
  );
  return [first, second].map(({ projection }, i) => ({
    flows: liveFlows(legs[i], "swap", asOf),
    curves: { ...first, projection },
  }));
}

/** The spread on the underlying's leg may be given as `strike` or as `spread`. */
export function readBasisTrade(
  fields: SwapFields<"underlying" | "strike" | (typeof BASIS_KEYS)[number]>,
  market: Market,
): BasisPosition {
  const index = fields.required("underlying", readIndex);
  const otherIndex = fields.required("otherIndex", readIndex);
  const terms = periodTerms(fields, basisConventions(index, otherIndex), market.asOf, readSwapSide);
  const strike = fields.optional("strike", readSpread);
  if (strike !== undefined && terms.spread !== undefined)
    throw new InputError("strike and spread both give a basis swap's spread. Keep one.");
  return {
    ...terms,
    index,
    otherIndex,
    spread: strike ?? terms.spread,
    otherFixing: readFixing(fields, "otherFixing"),
  };
}
