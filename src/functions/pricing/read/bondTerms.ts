import { isBlank, isBlankOrZero, keyword, readText, type CellRange, type Reading } from "../../../cells/cells";
import { readPosition } from "../../../cells/choices";
import { readCurrency, readIndex } from "../../../cells/conventions";
import { readDate } from "../../../cells/dates";
import { argument, withArguments } from "../../../cells/fields";
import { readOptions } from "../../../cells/options";
import { readRate, readZSpread } from "../../../cells/quantities";
import { InputError } from "../../../errors";
import { plainIndex, type RateIndex } from "../../../market/indices";
import type { Market } from "../../../market/market";
import type { CurvePair } from "../../../market/rateCurve";
import {
  resolveBond,
  yieldProfile,
  type BondPosition,
  type BondTerms,
  type ResolvedBond,
  type YieldProfile,
} from "../../../products/bond";
import { liveFlows } from "../../../products/swap";
import type { Day } from "../../../time/day";
import { months } from "../../../time/tenor";
import { readCurvePair } from "../../market/read/curveTable";
import { periodTerms, SWAP_KEYS, type SwapArguments, type SwapFields } from "./swapTerms";

/** A fixed bond pays yearly, or twice a year on the US Treasury curve, and accrues ACT/ACT as ICMA defines it. */
function bondTerms(fields: SwapFields, coupon: BondTerms["coupon"], index: RateIndex, asOf: Day): BondTerms {
  if (coupon !== "floating" && !isBlankOrZero(fields.cell("spread")))
    throw new InputError("spread is a floating bond's margin. To discount a fixed bond at a spread, give zSpread.");
  const dayCount = fields.cell("fixedDayCount");
  const icma = isBlankOrZero(dayCount) || /^act.*act.*(icma|isma|bond)$|^icma$|^a006$/.test(keyword(String(dayCount)));
  const fixed = { roll: "following", fixedFrequency: months(index.government === "unitedStates" ? 6 : 12) } as const;
  const usual = { ...index.conventions, ...(coupon !== "floating" && fixed) };
  return {
    ...periodTerms(icma ? withArguments(fields, { fixedDayCount: null }) : fields, usual, asOf, readPosition),
    coupon,
    icma,
  };
}

function readCoupon(cell: unknown, reading: Reading): BondTerms["coupon"] {
  return /^float/.test(keyword(readText(cell))) ? "floating" : readRate(cell, reading);
}

export function readBond(args: Omit<SwapArguments, "side"> & { coupon: unknown }): {
  bond: ResolvedBond;
  curves: CurvePair;
  zSpread: number;
} {
  const curves = readCurvePair(args.curve, args.discountCurve);
  const { index, asOf } = curves.projection;
  const fields = withArguments(readOptions(args.options, [...SWAP_KEYS, "zSpread"]), { ...args, side: "buy" });
  const bond = resolveBond(
    bondTerms(fields, fields.required("coupon", readCoupon), index, asOf),
    asOf,
    curves.projection,
  );
  liveFlows(bond, "bond", asOf);
  return { bond, curves, zSpread: fields.optional("zSpread", readZSpread) ?? 0 };
}

/** A fixed bond on its settlement date, with no curve. */
export function readYieldBond(
  args: Record<"settlement" | "coupon" | "start" | "end", unknown> & { options?: CellRange },
): {
  profile: YieldProfile;
  settlement: Day;
  reading: Reading;
} {
  const keys = ["fixedFrequency", "fixedDayCount", "stub", "endOfMonth", "amortisation"] as const;
  const fields = withArguments(readOptions(args.options, keys), { ...args, side: "buy", notional: 100 });
  const settlement = argument("settlement", args.settlement, readDate, fields.reading);
  const terms = bondTerms(fields as SwapFields, fields.required("coupon", readRate), plainIndex("XXX"), settlement);
  const bond = resolveBond({ ...terms, conventions: { ...terms.conventions, roll: "unadjusted" } }, settlement);
  liveFlows(bond, "bond", settlement);
  return { profile: yieldProfile(bond), settlement, reading: fields.reading };
}

/** `underlying` is a currency, or a curve: a government's, which discounts the bond, or the index that a floating one pays. */
export function bondTradeReader(alwaysFloats: boolean) {
  return (fields: SwapFields<"underlying" | "strike" | "zSpread">, market: Market): BondPosition => {
    const isCurrency = fields.required("underlying", readText).length === 3 && !alwaysFloats;
    const index = isCurrency
      ? market.mainIndex(fields.required("underlying", readCurrency))
      : fields.required("underlying", readIndex);
    const mayFloat = !isCurrency && !index.government;
    if (alwaysFloats && !isBlankOrZero(fields.cell("strike")))
      throw new InputError("A floating bond has no strike. Give its margin as spread.");
    if (!alwaysFloats && mayFloat && fields.cell("strike") === 0) {
      throw new InputError(
        `strike is 0 or blank. For a floating bond write the type frn, and for a zero coupon the underlying ${index.currency}.`,
      );
    }
    const coupon =
      alwaysFloats || (mayFloat && isBlank(fields.cell("strike"))) ? "floating" : fields.required("strike", readRate);
    return {
      ...bondTerms(fields, coupon, index, market.asOf),
      index,
      isOnGovernmentCurve: index.government !== undefined && !isCurrency,
      zSpread: fields.optional("zSpread", readZSpread),
    };
  };
}
