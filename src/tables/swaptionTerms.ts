import { InputError } from "../errors";
import type { CurvePair } from "../market/rateCurve";
import type { SwaptionTerms, VolatilityType } from "../products/swaption";
import { keyword, type Range, type Reading } from "./cells";
import { oneOf, readSwapSide } from "./choices";
import { CONVENTION_KEYS, conventionsFrom } from "./conventions";
import { readCurvePair } from "./curveTable";
import { readDateOrTenor } from "./dates";
import { argument, type Fields } from "./fields";
import { readOptions } from "./options";
import { readLognormalVol, readNormalVol, readNotional, readRate, readShift, readSpread } from "./quantities";

/** The arguments that the swaption functions share. */
export interface SwaptionArguments extends Record<"side" | "notional" | "strike" | "expiry" | "tenor", unknown> {
  readonly curve: Range;
  readonly discountCurve?: Range;
  readonly options?: Range;
}

export interface SwaptionCall {
  readonly terms: SwaptionTerms;
  readonly curves: CurvePair;
  readonly volType: VolatilityType;
  /** Reads a `vol` argument as the kind of volatility that the options name. */
  readonly readVol: (cell: unknown) => number;
}

function readStrike(cell: unknown, reading: Reading): number | "atm" {
  return typeof cell === "string" && keyword(cell) === "atm" ? "atm" : readRate(cell, reading);
}

function volatilityType(options: Fields<"volType" | "shift">): VolatilityType {
  const readLaw = oneOf(["normal", "lognormal", "shifted"], {
    bachelier: "normal",
    black: "lognormal",
    shiftedLognormal: "shifted",
  });
  const law = options.optional("volType", readLaw) ?? "normal";
  const shift = options.optional("shift", readShift);
  if (law === "normal" && shift)
    throw new InputError("shift applies to a lognormal volatility. Add volType=lognormal, or remove shift.");
  if (law === "shifted" && shift === undefined)
    throw new InputError("A shifted volatility needs its shift. Add it, such as shift=0.02.");
  return law === "normal" ? { law } : { law: "lognormal", shift: shift ?? 0 };
}

export function readSwaption(args: SwaptionArguments): SwaptionCall {
  const curves = readCurvePair(args.curve, args.discountCurve);
  const options = readOptions(args.options, [...CONVENTION_KEYS, "spread", "volType", "shift", "settlement"]);
  const { reading } = options;
  const volType = volatilityType(options);
  return {
    curves,
    volType,
    readVol: (cell) => argument("vol", cell, volType.law === "normal" ? readNormalVol : readLognormalVol, reading),
    terms: {
      side: argument("side", args.side, readSwapSide),
      notional: argument("notional", args.notional, readNotional),
      strike: argument("strike", args.strike, readStrike, reading),
      expiry: argument("expiry", args.expiry, readDateOrTenor, reading),
      tenor: argument("tenor", args.tenor, readDateOrTenor, reading),
      conventions: conventionsFrom(options, curves.projection.index),
      spread: options.optional("spread", readSpread),
      settlement: options.optional("settlement", oneOf(["physical", "cash"])) ?? "physical",
    },
  };
}
