import { keyword, plainKey, readText, type CellRange, type Reading } from "../../../cells/cells";
import { choice, oneOf, readPosition, readSwapSide, spellings } from "../../../cells/choices";
import { CONVENTION_KEYS, conventionsFrom, readIndex, startReader } from "../../../cells/conventions";
import { readDateOrTenor } from "../../../cells/dates";
import { withArguments, type Fields } from "../../../cells/fields";
import { readOptions } from "../../../cells/options";
import { readNotional, readRate, readSpread } from "../../../cells/quantities";
import { InputError, unlessRefused } from "../../../errors";
import type { RateIndex } from "../../../market/indices";
import type { Market } from "../../../market/market";
import type { CurvePair } from "../../../market/rateCurve";
import type { SwaptionPosition, SwaptionTerms } from "../../../products/swaption";
import { addBusinessDays, adjust } from "../../../time/calendar";
import { readCurvePair } from "../../market/read/curveTable";
import { readAmortisation } from "./swapTerms";
import { ownVolatility, VOL_KEYS } from "./volatilityTerms";

export const SWAPTION_KEYS = [...CONVENTION_KEYS, ...VOL_KEYS, "spread", "amortisation", "settlement"] as const;
type SwaptionKey = (typeof SWAPTION_KEYS)[number];

function readStrike(cell: unknown, reading: Reading): number | "atm" {
  return typeof cell === "string" && keyword(cell) === "atm" ? "atm" : readRate(cell, reading);
}

/** Cash at the collateralised price is what the swap is worth at expiry, so today it is valued as the swap is. */
const readSettlement = oneOf(["physical", "cash", "collateralizedCashPrice"], {
  ...spellings("physical", "delivery, physical cleared, cleared physical, physical OTC, physique, livraison"),
  ...spellings("cash", "par yield, par yield curve, par yield curve unadjusted, espèces"),
  ...spellings("collateralizedCashPrice", "collateralisedCashPrice, cashPrice"),
});

function commonTerms(
  fields: Fields<SwaptionKey | "notional">,
  index: RateIndex,
): Omit<SwaptionTerms, "side" | "strike" | "expiry" | "tenor"> {
  return {
    notional: fields.required("notional", readNotional),
    conventions: conventionsFrom(fields, index.conventions),
    spread: fields.optional("spread", readSpread),
    amortisation: fields.optional("amortisation", readAmortisation),
    settlement: fields.optional("settlement", readSettlement) ?? "physical",
  };
}

/** The arguments that the swaption functions share. */
export interface SwaptionArguments extends Record<"side" | "notional" | "strike" | "expiry" | "tenor", unknown> {
  readonly curve: CellRange;
  readonly discountCurve?: CellRange;
  readonly options?: CellRange;
}

export function readSwaption(args: SwaptionArguments): {
  terms: SwaptionTerms;
  curves: CurvePair;
  options: Fields<SwaptionKey>;
} {
  const curves = readCurvePair(args.curve, args.discountCurve);
  const fields = withArguments(readOptions(args.options, SWAPTION_KEYS), args);
  const terms = {
    side: fields.required("side", readSwapSide),
    ...commonTerms(fields, curves.projection.index),
    strike: fields.required("strike", readStrike),
    expiry: fields.required("expiry", readDateOrTenor),
    tenor: fields.required("tenor", readDateOrTenor),
  };
  return { curves, terms, options: fields };
}

const readKind = choice<1 | -1>(
  { payer: 1, receiver: -1 },
  { call: 1, put: -1, pay: 1, receive: -1, rec: -1, payeur: 1, payeuse: 1, receveur: -1, receveuse: -1, PF: 1, RF: -1 },
);

type Column =
  | SwaptionKey
  | "underlying"
  | "side"
  | "notional"
  | "strike"
  | "start"
  | "end"
  | "expiry"
  | "optionType"
  | "position"
  | "vol";

/** Either `side` is payer or receiver and `position` may say that we sold it, or `side` is buy or sell and `optionType` says which. */
export function readSwaptionTrade(fields: Fields<Column>, market: Market): SwaptionPosition {
  const index = fields.required("underlying", readIndex);
  const common = commonTerms(fields, index);
  const sideIsKind =
    /^(pay|rec)/.test(plainKey(fields.required("side", readText))) ||
    unlessRefused(() => fields.required("side", readSwapSide)) !== undefined;
  const side = sideIsKind ? fields.required("side", readSwapSide) : fields.required("optionType", readKind);
  const position = sideIsKind
    ? (fields.optional("position", readPosition) ?? 1)
    : fields.required("side", readPosition);
  if (
    (fields.optional("optionType", readKind) ?? side) !== side ||
    (fields.optional("position", readPosition) ?? position) !== position
  ) {
    throw new InputError("side, optionType and position disagree. Keep side and one of the others.", {
      reason: "contradiction",
      field: "side",
    });
  }

  const { calendar, spotLag } = common.conventions;
  const given = fields.optional("expiry", readDateOrTenor);
  const start =
    given !== undefined && keyword(String(fields.cell("start"))) === "spot"
      ? undefined
      : fields.optional("start", startReader(market.asOf, common.conventions));
  const expiry =
    given ??
    (start === undefined ? undefined : addBusinessDays(adjust(start, calendar, "following"), -spotLag, calendar));
  if (expiry === undefined)
    throw new InputError("expiry and start are both blank. Enter the expiry.", { reason: "blank", field: "expiry" });
  return {
    ...common,
    side,
    expiry,
    start,
    strike: fields.required("strike", readRate),
    tenor: fields.required("end", readDateOrTenor),
    index,
    position,
    volatility: ownVolatility(fields),
  };
}
