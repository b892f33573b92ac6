/** A convertible bond, from a calculator's terms or a trade's columns. */
import { isBlank, keyword, readText, show, type Reader, type Reading } from "../../../cells/cells";
import { oneOf, readPosition } from "../../../cells/choices";
import { readDate, readDateOrTenor } from "../../../cells/dates";
import type { Fields } from "../../../cells/fields";
import { readLognormalVol, readNotional, readPositive, readRate, readZSpread } from "../../../cells/quantities";
import { InputError } from "../../../errors";
import type { Market } from "../../../market/market";
import {
  INSTANT,
  type Convertible,
  type ConvertibleCoupon,
  type ConvertiblePosition,
  type CreditTreatment,
} from "../../../products/convertible";
import { addMonths, isoDate, yearsBetween, type Day } from "../../../time/day";
import { dayFrom, tenorYears } from "../../../time/tenor";
import { tradeCurrency, type CdsColumn } from "../../pricing/read/cdsTerms";
import { oneFilled, plainYears, readPaymentsPerYear } from "./arguments";
import { priceReader, readCalls, readPuts, RIGHT_KEYS } from "./convertibleRights";

const TERM_KEYS = [
  "face",
  "conversionRatio",
  "conversionPrice",
  "conversionStart",
  "redemption",
  ...RIGHT_KEYS,
] as const;
export type TermKey = (typeof TERM_KEYS)[number];
export const CONVERTIBLE_COLUMNS = [...TERM_KEYS, "issuer", "discounting", "callCash"] as const;

/** A bond's life: in years alone, or by its dates. */
export interface BondLife {
  readonly years: number;
  readonly asOf?: Day;
  /** When interest began to accrue, if that is known. */
  readonly start?: Day;
  readonly end?: Day;
}

export function datedLife(asOf: Day, start: Day | undefined, end: Day): BondLife {
  if (start !== undefined && start >= end)
    throw new InputError(`The end, ${isoDate(end)}, is not after the start, ${isoDate(start)}. Check both dates.`);
  if (end - asOf > 36_600) throw new InputError(`The end, ${isoDate(end)}, is more than 100 years away. Check it.`);
  return { years: yearsBetween(asOf, end), asOf, start, end };
}

/** A number is years from the valuation date. A tenor counts from the start, or else from the valuation date. */
function timeReader({ asOf, start, end }: BondLife): Reader<number> {
  return (cell, reading) => {
    const years = plainYears(cell);
    if (years !== undefined) return years;
    const when = readDateOrTenor(cell, reading);
    if (typeof when !== "number" && end === undefined) return tenorYears(when);
    if (asOf === undefined)
      throw new InputError(`${show(cell)} is a date, so the terms need asOf. Add it, or enter years.`);
    return yearsBetween(asOf, dayFrom(start ?? asOf, when));
  };
}

/** The coupons roll back from maturity, unadjusted. Each accrues evenly over its period, and a short first one pays its share. */
function couponsOf({ years, asOf, start, end }: BondLife, amount: number, perYear: number): ConvertibleCoupon[] {
  const timeOf = (back: number): number =>
    asOf === undefined || end === undefined
      ? years - back / perYear
      : yearsBetween(asOf, addMonths(end, (-12 * back) / perYear));
  const issue = asOf === undefined || start === undefined ? -Infinity : yearsBetween(asOf, start);
  const coupons: ConvertibleCoupon[] = [];
  for (let back = 0; amount > 0 && timeOf(back) > Math.max(issue, 0) + INSTANT; back++) {
    const regular = timeOf(back + 1);
    const time = timeOf(back);
    const from = Math.max(regular, issue);
    coupons.unshift({ start: from, time, amount: (amount * (time - from)) / (time - regular) });
  }
  return coupons;
}

export function readCouponRate(cell: unknown, reading: Reading): number {
  const rate = readRate(cell, reading);
  if (rate < 0) throw new InputError(`${show(cell)} is negative, which a coupon cannot be.`);
  return rate;
}

/** With a conversion price, `face` may be left out, and prices are then per 100. */
export function readConvertible(fields: Fields<TermKey>, life: BondLife, coupon: number, perYear: number): Convertible {
  const price = fields.optional("conversionPrice", readPositive);
  const ratio = fields.optional("conversionRatio", readPositive);
  if (price === undefined && ratio === undefined)
    throw new InputError("conversionRatio is 0 or blank. Enter the shares for one bond, or a conversionPrice.");
  const face = fields.optional("face", readPositive) ?? (ratio === undefined ? 100 : undefined);
  if (face === undefined)
    throw new InputError("face is blank. Enter the nominal of the bond that conversionRatio is for.");
  if (price && ratio && Math.abs((price * ratio) / face - 1) > 1e-4)
    oneFilled(fields, ["conversionRatio", "conversionPrice"]);

  const readTime = timeReader(life);
  const redemption = fields.optional("redemption", priceReader(face)) ?? face;
  const frame = { face, redemption, maturity: life.years, readTime };
  const conversionStart = fields.optional("conversionStart", readTime) ?? 0;
  if (conversionStart > Math.max(life.years, 0) + INSTANT)
    throw new InputError("conversionStart is after maturity. Check both.");
  return {
    face,
    redemption,
    conversionStart,
    maturity: life.years,
    conversionRatio: ratio ?? face / (price ?? NaN),
    coupons: couponsOf(life, (face * coupon) / perYear, perYear),
    calls: readCalls(fields, frame),
    puts: readPuts(fields, frame),
  };
}

const readDiscounting = oneOf(["split", "single"], {
  tf: "split",
  tsiveriotisFernandes: "split",
  singleRate: "single",
  risky: "single",
  riskyRate: "single",
});

export function readModel(fields: Fields<"discounting" | "callCash">): CreditTreatment {
  return {
    discounting: fields.optional("discounting", readDiscounting) ?? "split",
    callCash: fields.optional("callCash", oneOf(["risky", "riskless"])) ?? "risky",
  };
}

/** `underlying` is the share, `notional` the nominal and `strike` the coupon. */
export function readConvertibleTrade(
  fields: Fields<CdsColumn | (typeof CONVERTIBLE_COLUMNS)[number] | "fixedFrequency" | "vol" | "zSpread">,
  market: Market,
): ConvertiblePosition {
  const { asOf } = market;
  const start = fields.optional("start", (cell, reading) =>
    keyword(readText(cell)) === "spot" ? asOf : readDate(cell, reading),
  );
  const maturity = dayFrom(start ?? asOf, fields.required("end", readDateOrTenor));
  if (isBlank(fields.cell("strike"))) throw new InputError("strike is blank. Enter the coupon there, or 0 for none.");
  const bond = readConvertible(
    fields,
    datedLife(asOf, start, maturity),
    fields.required("strike", readCouponRate),
    fields.optional("fixedFrequency", readPaymentsPerYear) ?? 1,
  );
  const share = fields.required("underlying", readText);
  return {
    bond,
    maturity,
    share,
    nominal: fields.required("side", readPosition) * fields.required("notional", readNotional),
    currency: tradeCurrency(fields, market, "convertible"),
    issuer: fields.optional("issuer", readText) ?? share,
    vol: fields.optional("vol", readLognormalVol),
    spread: fields.optional("zSpread", readZSpread),
    ...readModel(fields),
  };
}
