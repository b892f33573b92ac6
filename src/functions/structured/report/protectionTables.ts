/** The calculators of credit indices, baskets and CDS with seller default, from cells to cells. */
import {
  isBlank,
  isBlankOrZero,
  summaryOf,
  type CellRange,
  type Reading,
  type ResultTable,
} from "../../../cells/cells";
import { oneOf, readBuyerOrSeller } from "../../../cells/choices";
import { argument, type Fields } from "../../../cells/fields";
import { refuseAbove } from "../../../cells/limits";
import { readCorrelation, readCreditSpread, readNotional, readRecovery, wholeNumber } from "../../../cells/quantities";
import { at, InputError, UnavailableError } from "../../../errors";
import { DEFAULT_RECOVERY } from "../../../market/creditCurve";
import { sum } from "../../../math/arrays";
import { firstDefaultLegs, type FirstDefault } from "../../../pricers/credit/firstDefault";
import { creditOf } from "../../../pricers/credit/marketPool";
import { refuseUnfitBasket } from "../../../pricers/credit/poolTrades";
import { indexLegs, type Credit, type Legs } from "../../../pricers/credit/premiums";
import { flatCurve } from "../../../pricers/timeCurves";
import type { Day } from "../../../time/day";
import { readCreditCurveTable } from "../../market/read/creditCurveTable";
import { MOST_NAMES, readCopulaCorrelation } from "../../market/read/structuredRows";
import { commonDate, isOneCell, oneFilled, readKeyed } from "../read/arguments";
import { readCouponRate } from "../read/convertibleTerms";
import {
  CREDIT_QUOTES,
  FREQUENCY,
  hazardReader,
  readCreditSetting,
  readPoolTable,
  type CreditSetting,
} from "../read/creditInputs";

const REFERENCE_COUPON = { referenceCoupon: ["referenceBondCoupon"] } as const;
const INDEX_NAMES = 125;
/** Pairs of names times premium dates, to which the work of a basket is proportional. */
const MOST_PAIR_DATES = 700_000;

interface Contract extends Record<"side" | "notional" | "coupon" | "years", unknown> {
  readonly rate: CellRange;
  readonly options?: CellRange;
}

/** Reads the contract, and gives the figures that all of these calculators start with. */
function valuer(args: Contract, reading: Reading): (legs: Legs, left?: number) => Record<string, number> {
  const side = argument("side", args.side, readBuyerOrSeller);
  const notional = argument("notional", args.notional, readNotional);
  const coupon = argument("coupon", args.coupon, readCreditSpread, reading);
  return ({ protection, riskyAnnuity }, left = 1) => ({
    mtm: side * notional * (protection - coupon * riskyAnnuity),
    protection: side * notional * protection,
    premium: -side * notional * coupon * riskyAnnuity,
    parSpread: protection / riskyAnnuity,
    parUpfront: (protection - coupon * riskyAnnuity) / left,
    riskyAnnuity: riskyAnnuity / left,
  });
}

const readDefaultTime = oneOf(["midpoint", "end"], { middle: "midpoint", payment: "end", paymentDate: "end" });
const QUOTE_KEYS = ["recovery", "names", "defaults"] as const;

export function cdsIndexValue(args: Contract & { readonly index: CellRange }): ResultTable {
  const keys = { ...FREQUENCY, ...REFERENCE_COUPON, defaultTime: [], recovery: [], names: [], defaults: ["defaulted"] };
  const options = readKeyed("options", args.options, keys);
  const { reading } = options;
  const value = valuer(args, reading);
  const defaultTime = options.optional("defaultTime", readDefaultTime);
  const referenceCoupon = options.optional("referenceCoupon", readCouponRate);
  const rules =
    (defaultTime ?? referenceCoupon)
      ? { defaultTime: defaultTime ?? "midpoint", referenceCoupon: referenceCoupon ?? 0 }
      : undefined;
  const setting = readCreditSetting(args, options, rules);

  let names: { weight: number; hazard: number; recovery: number }[];
  if (isOneCell(args.index)) {
    const recovery = options.optionalOrZero("recovery", readRecovery) ?? DEFAULT_RECOVERY;
    const count = options.optional("names", wholeNumber(1, MOST_NAMES)) ?? INDEX_NAMES;
    const weight = 1 - (options.optional("defaults", wholeNumber(0, count - 1)) ?? 0) / count;
    names = [
      {
        weight,
        recovery,
        hazard: argument("index", args.index.at(0)?.at(0), hazardReader("cds", recovery, setting), reading),
      },
    ];
  } else {
    const stray = QUOTE_KEYS.find((key) => !isBlankOrZero(options.cell(key)));
    if (stray) throw new InputError(`options: ${stray} goes with an index quote. A pool has it in its own rows.`);
    const listed = readPoolTable(args.index, setting, reading);
    const total = sum(listed, ({ weight }) => weight);
    names = listed
      .filter(({ hasDefaulted }) => !hasDefaulted)
      .map((name) => ({ ...name, weight: name.weight / total }));
    if (names.length === 0) throw new UnavailableError("Every name of the pool has defaulted.");
  }
  const left = sum(names, ({ weight }) => weight);
  return summaryOf({
    ...value(
      indexLegs(names, ({ hazard, recovery }) => setting.legsAt(hazard, recovery)),
      left,
    ),
    hazard: sum(names, ({ weight, hazard }) => weight * hazard) / left,
    outstanding: left * readNotional(args.notional),
  });
}

/** The summary, with the same figures for a seller who cannot default. */
function firstDefaultSummary(
  args: Contract,
  reading: Reading,
  terms: FirstDefault,
  { schedule }: CreditSetting,
): ResultTable {
  const value = valuer(args, reading);
  const legs = firstDefaultLegs(terms, schedule);
  const risky = value(legs);
  const safe = value(terms.seller ? firstDefaultLegs({ ...terms, seller: undefined }, schedule) : legs);
  return summaryOf({
    ...risky,
    triggerProbability: legs.triggered,
    sellerFirstProbability: legs.sellerFirst,
    safeSellerMtm: safe.mtm,
    safeSellerSpread: safe.parSpread,
  });
}

const SELLER_QUOTES = { sellerHazard: "hazard", sellerSpread: "spread", sellerCds: "cds" } as const;

function basketSeller(
  options: Fields<keyof typeof SELLER_QUOTES | "sellerRecovery">,
  setting: CreditSetting,
): Credit | undefined {
  const key = oneFilled(options, ["sellerHazard", "sellerSpread", "sellerCds"]);
  const recovery = options.optionalOrZero("sellerRecovery", readRecovery) ?? DEFAULT_RECOVERY;
  return (
    key && { recovery, survival: flatCurve(options.required(key, hazardReader(SELLER_QUOTES[key], recovery, setting))) }
  );
}

export function ftdValue(args: Contract & { readonly pool: CellRange; readonly correlation: unknown }): ResultTable {
  const keys = {
    ...FREQUENCY,
    ...REFERENCE_COUPON,
    sellerHazard: [],
    sellerSpread: [],
    sellerCds: [],
    sellerRecovery: [],
  };
  const options = readKeyed("options", args.options, keys);
  const setting = readCreditSetting(args, options);
  const names = readPoolTable(args.pool, setting, options.reading, true);
  refuseUnfitBasket("pool", names, names.find(({ hasDefaulted }) => hasDefaulted)?.label);
  const work = names.length ** 2 * setting.schedule.periods.length;
  refuseAbove(MOST_PAIR_DATES, work, "The basket", "pairs of names times premium dates", "Use fewer names or dates.");
  const terms = {
    names,
    seller: basketSeller(options, setting),
    correlation: argument("correlation", args.correlation, readCopulaCorrelation),
    referenceCoupon: options.optional("referenceCoupon", readCouponRate),
  };
  return firstDefaultSummary(args, options.reading, terms, setting);
}

export function riskyCdsValue(
  args: Contract & { readonly reference: CellRange; readonly seller: CellRange; readonly correlation: unknown },
): ResultTable {
  const keys = { ...FREQUENCY, ...REFERENCE_COUPON, quotes: ["quote"], recovery: [], sellerRecovery: [] };
  const options = readKeyed("options", args.options, keys);
  const setting = readCreditSetting(args, options);
  const kind = options.optional("quotes", oneOf(CREDIT_QUOTES)) ?? "cds";
  const party = (name: "reference" | "seller", recoveryKey: "recovery" | "sellerRecovery"): Credit & { asOf?: Day } => {
    if (isOneCell(args[name])) {
      const recovery = options.optionalOrZero(recoveryKey, readRecovery) ?? DEFAULT_RECOVERY;
      const hazard = argument(name, args[name].at(0)?.at(0), hazardReader(kind, recovery, setting), options.reading);
      return { recovery, survival: flatCurve(hazard) };
    }
    if (!isBlank(options.cell(recoveryKey)))
      throw new InputError(`options: the curve of ${name} has its own recovery. Remove ${recoveryKey}.`);
    const curve = at(name, () => readCreditCurveTable(args[name]));
    return { ...creditOf(curve), asOf: curve.asOf };
  };
  const reference = party("reference", "recovery");
  const seller = party("seller", "sellerRecovery");
  commonDate({ rate: setting.asOf, reference: reference.asOf, seller: seller.asOf });
  const terms = {
    names: [reference],
    seller,
    correlation: argument("correlation", args.correlation, readCorrelation),
    referenceCoupon: options.optional("referenceCoupon", readCouponRate),
  };
  return firstDefaultSummary(args, options.reading, terms, setting);
}
