/** The arguments of the convertible calculators. */
import { isBlankOrZero, show, type CellRange } from "../../../cells/cells";
import { readBoolean } from "../../../cells/choices";
import { readDate, readDateOrTenor } from "../../../cells/dates";
import { argument, Fields } from "../../../cells/fields";
import { refuseAbove } from "../../../cells/limits";
import { readNumber } from "../../../cells/numbers";
import {
  readLognormalVol,
  readNotional,
  readPositive,
  readRate,
  readZSpread,
  wholeNumber,
} from "../../../cells/quantities";
import { at, InputError } from "../../../errors";
import { issuerSpread, type ConvertibleMarket } from "../../../pricers/convertible/market";
import { flatCurve } from "../../../pricers/timeCurves";
import type { Convertible } from "../../../products/convertible";
import { isoDate, type Day } from "../../../time/day";
import { dayFrom, tenorYears } from "../../../time/tenor";
import { readCreditCurveTable } from "../../market/read/creditCurveTable";
import {
  commonDate,
  isOneCell,
  oneFilled,
  plainYears,
  readKeyed,
  readPaymentsPerYear,
  readRateOrCurve,
} from "./arguments";
import { RIGHT_KEYS } from "./convertibleRights";
import { datedLife, readConvertible, readCouponRate, readModel, type BondLife, type TermKey } from "./convertibleTerms";

const MOST_STEPS = 5000;
const MOST_WORK = 6000;

/** These may stand in `options` or in `terms`. */
const OPTIONS = {
  dividendYield: ["dividend", "dividends", "divYield"],
  discounting: ["method", "model"],
  callCash: [],
  steps: ["treeSteps"],
  refinement: [],
  asOf: ["valuationDate"],
} as const;

const TERMS = {
  face: ["faceValue", "par"],
  conversionRatio: ["ratio"],
  conversionPrice: [],
  conversionStart: ["conversionFrom"],
  years: ["maturity", "end", "maturityDate", "maturityYears"],
  start: ["issue", "issueDate"],
  coupon: ["couponRate"],
  frequency: ["couponsPerYear", "couponFrequency", "paymentsPerYear", "fixedFrequency"],
  redemption: ["redemptionRatio", "redemptionPrice"],
  callPrice: ["call", "callPrices"],
  callStart: ["callFrom", "firstCall", "firstCallDate", "hardCallEnd", "noCallUntil", "callProtection"],
  callEnd: ["callUntil"],
  callDates: ["callDate", "callYears", "callTimes", "callTime"],
  callTrigger: ["trigger", "softCallTrigger", "softCall"],
  softCallEnd: ["softCallUntil", "triggerEnd"],
  putPrice: ["put", "putPrices"],
  putDates: ["putDate", "putYears", "putTimes", "putTime"],
  notional: ["positionNominal", "nominal"],
  // The switches and figures that term sheets and older spreadsheets carry.
  issuerCall: ["callable"],
  holderPut: ["puttable", "putable"],
  hardCallProtection: [],
  softCallProvision: [],
  spot: ["sharePrice"],
  vol: ["volatility"],
  ...OPTIONS,
} as const;

type Key = keyof typeof TERMS;

function merged(terms: Fields<Key>, options: Fields<keyof typeof OPTIONS>): Fields<Key> {
  const inOptions = (key: Key): unknown => (key in OPTIONS ? options.cell(key as keyof typeof OPTIONS) : undefined);
  const twice = (Object.keys(OPTIONS) as Key[]).find(
    (key) => !isBlankOrZero(terms.cell(key)) && !isBlankOrZero(inOptions(key)),
  );
  if (twice) throw new InputError(`${twice} is in both terms and options. Keep one.`);
  const reading = {
    allowExtreme: options.reading.allowExtreme ?? terms.reading.allowExtreme,
    dateOrder: options.reading.dateOrder ?? terms.reading.dateOrder,
  };
  return new Fields((key) => (isBlankOrZero(inOptions(key)) ? terms.cell(key) : inOptions(key)), reading, terms.blanks);
}

/** The trigger's premium over the conversion price, which term sheets print as 25 or as 25%. */
function readProvision(cell: unknown): number {
  const premium = readPositive(cell);
  // From 1 to 3 it is more likely the trigger itself, as 130% is.
  if (premium >= 100 || (premium >= 1 && premium <= 3))
    throw new InputError(`${show(cell)} is not a premium over the conversion price. For a trigger at 130%, enter 30%.`);
  return 1 + (premium < 1 ? premium : premium / 100);
}

/** The terms as the switches leave them. */
function withSwitches(fields: Fields<Key>): Fields<TermKey> {
  const cells = new Map<TermKey, unknown>();
  const clear = (right: RegExp): void =>
    RIGHT_KEYS.filter((key) => right.test(key)).forEach((key) => cells.set(key, null));
  const replace = (key: TermKey, source: Key, cell: unknown): void => {
    if (!isBlankOrZero(fields.cell(key))) throw new InputError(`${key} and ${source} are both given. Keep one.`);
    cells.set(key, cell);
  };
  const provision = fields.optional("softCallProvision", readProvision);
  if (provision) replace("callTrigger", "softCallProvision", provision);

  // It is either when protection ends, or whether there is any: with no end, there is never a call.
  const protection = fields.cell("hardCallProtection");
  if (typeof protection !== "boolean" && /\d/.test(String(protection))) {
    if (protection !== 0) replace("callStart", "hardCallProtection", protection);
  } else if (fields.optional("hardCallProtection", readBoolean)) {
    if (isBlankOrZero(fields.cell("callStart")) && isBlankOrZero(fields.cell("callDates"))) clear(/call/i);
  }

  for (const [flag, price, right] of [
    ["issuerCall", "callPrice", /call/i],
    ["holderPut", "putPrice", /put/],
  ] as const) {
    const isOn = fields.optionalOrZero(flag, readBoolean);
    const isPriced = !isBlankOrZero(fields.cell(price));
    if (isOn && !isPriced) throw new InputError(`${flag} is TRUE, but ${price} is blank. Enter it.`);
    if (isPriced && fields.cell(flag) === 0) throw new InputError(`${flag} is 0 or blank. Enter TRUE or FALSE.`);
    if (isOn === false) clear(right);
  }
  return new Fields((key) => (cells.has(key) ? cells.get(key) : fields.cell(key)), fields.reading, fields.blanks);
}

function readLife(fields: Fields<Key>, asOf: Day | undefined): BondLife {
  if (isBlankOrZero(fields.cell("years")))
    throw new InputError("years is 0 or blank. Enter it, or a maturity date and asOf.");
  const start = fields.optional("start", readDate);
  const years = fields.required("years", (cell) => plainYears(cell));
  if (years !== undefined && !(years >= 1e-4)) throw new InputError(`years is ${show(years)}: the bond has matured.`);
  if (asOf === undefined && start !== undefined)
    throw new InputError("start is a date, so the terms need asOf. Add it.");
  if (years !== undefined) return { years, asOf, start };
  const when = at("maturity", () => readDateOrTenor(fields.cell("years"), fields.reading));
  if (asOf === undefined) {
    if (typeof when === "number")
      throw new InputError("maturity is a date, so the terms need asOf, or rate a curve. Add one.");
    if (when.count <= 0) throw new InputError("maturity must be longer than zero.");
    return { years: tenorYears(when) };
  }
  const end = dayFrom(start ?? asOf, when);
  if (end <= asOf)
    throw new InputError(`The bond has expired: it matured on ${isoDate(end)}, and asOf is ${isoDate(asOf)}.`);
  return datedLife(asOf, start, end);
}

export interface ConvertibleArguments {
  readonly terms: CellRange;
  readonly spot: unknown;
  readonly vol: unknown;
  readonly rate: CellRange;
  readonly spread: CellRange;
  readonly options?: CellRange;
}

export interface ConvertibleCall {
  readonly bond: Convertible;
  readonly market: ConvertibleMarket;
  /** The steps of the binomial tree, if that is to give the price. */
  readonly steps?: number;
  readonly refinement: number;
  /** The nominal of a position. */
  readonly notional?: number;
}

export function readConvertibleCall(args: ConvertibleArguments): ConvertibleCall {
  const fields = merged(readKeyed("terms", args.terms, TERMS), readKeyed("options", args.options, OPTIONS));
  const { reading } = fields;
  const given = {
    spot: argument("spot", args.spot, readPositive),
    vol: argument("vol", args.vol, readLognormalVol, reading),
  };
  for (const key of ["spot", "vol"] as const)
    if ((fields.optional(key, readNumber) ?? given[key]) !== given[key])
      throw new InputError(
        `terms gives ${key} as ${show(fields.cell(key))}, but the argument is ${show(given[key])}. Remove it from terms.`,
      );

  const rate = readRateOrCurve(args.rate, reading);
  const issuer = isOneCell(args.spread) ? undefined : at("spread", () => readCreditCurveTable(args.spread));
  const credit = issuer
    ? issuerSpread(issuer)
    : flatCurve(argument("spread", args.spread.at(0)?.at(0), readZSpread, reading));
  const asOf = commonDate({ asOf: fields.optional("asOf", readDate), rate: rate.curve?.asOf, spread: issuer?.asOf });
  oneFilled(fields, ["steps", "refinement"]);
  const bond = at("terms", () =>
    readConvertible(
      withSwitches(fields),
      readLife(fields, asOf),
      fields.optional("coupon", readCouponRate) ?? 0,
      fields.optional("frequency", readPaymentsPerYear) ?? 1,
    ),
  );
  const refinement = fields.optional("refinement", wholeNumber(1, 8)) ?? 1;
  const work = (bond.coupons.length + bond.calls.length + bond.puts.length) * refinement ** 2;
  refuseAbove(MOST_WORK, work, "The bond", "dates times the square of refinement", "Lower refinement.");
  return {
    bond,
    refinement,
    market: {
      ...given,
      ...readModel(fields),
      credit,
      riskless: rate.logs,
      dividendYield: fields.optional("dividendYield", readRate) ?? 0,
    },
    steps: fields.optional("steps", wholeNumber(1, MOST_STEPS)),
    notional: fields.optional("notional", readNotional),
  };
}
