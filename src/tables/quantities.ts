/** Numbers with a meaning: what each can be at all, and what it can plausibly be when given as a decimal. */
import { InputError } from "../errors";
import { tenorYears } from "../time/tenor";
import { show, type Reader, type Reading } from "./cells";
import { parseTenor } from "./dates";
import { readNumber, readTypedNumber } from "./numbers";

interface Quantity {
  readonly noun: string;
  /** Outside this range a bare decimal was probably meant in percent or basis points. */
  readonly plausible: readonly [number, number];
  /** No option lets a value through that fails this. */
  readonly possible?: { readonly test: (value: number) => boolean; readonly rule: string };
  /** The unit that such numbers are usually quoted in, which is offered first. */
  readonly usualUnit?: "%" | "bp";
  readonly hint?: string;
}

const NOT_NEGATIVE = { test: (value: number): boolean => value >= 0, rule: "cannot be negative" };

function quantity({ noun, plausible: [low, high], possible, usualUnit = "%", hint = "" }: Quantity): Reader<number> {
  const units = usualUnit === "%" ? (["%", "bp"] as const) : (["bp", "%"] as const);
  const isPlausible = (value: number): boolean => value >= low && value <= high;
  return (cell, { allowExtreme }) => {
    const { value, scaled } = readTypedNumber(cell);
    const allowed = possible?.test(value) ?? true;
    if (allowed && (isPlausible(value) || scaled || allowExtreme)) return value;

    const meanings = units.map((unit) => ({ unit, value: value / (unit === "%" ? 100 : 10_000) }));
    // Under 1, a figure is in percent whatever the usual unit: nobody quotes 0.8 basis points.
    const likely = meanings.find(
      (meaning) => isPlausible(meaning.value) && (Math.abs(value) >= 5 || meaning.unit === "%"),
    );
    const offer =
      likely && !scaled ? ` Did you mean ${show(value)}${likely.unit}? Then enter ${show(likely.value)}.` : "";
    throw new InputError(
      allowed
        ? `${show(value)} means ${show(100 * value)}%, which is implausible for ${noun}.${offer}${hint} If it is right, add the option allowExtreme=true.`
        : `${show(cell)} is not possible: ${noun} ${possible?.rule ?? ""}.${offer}`,
    );
  };
}

export const readRate = quantity({ noun: "an interest rate", plausible: [-0.1, 0.3] });
/** FX options are written on currencies whose rates are far above those of the indices. */
export const readFxRate = quantity({ noun: "an interest rate", plausible: [-0.2, 0.99] });
export const readSpread = quantity({ noun: "a spread", plausible: [-0.09, 0.09], usualUnit: "bp" });
export const readZSpread = quantity({ noun: "a spread", plausible: [-0.09, 0.3], usualUnit: "bp" });
export const readShift = quantity({ noun: "a shift", plausible: [0, 0.3], possible: NOT_NEGATIVE });
export const readLognormalVol = quantity({ noun: "a lognormal volatility", plausible: [0, 3], possible: NOT_NEGATIVE });
export const readNormalVol = quantity({
  noun: "a normal volatility",
  plausible: [0, 0.05],
  possible: NOT_NEGATIVE,
  usualUnit: "bp",
  hint: " A lognormal one needs volType=lognormal.",
});
export const readMarketVol = quantity({
  noun: "a normal volatility",
  plausible: [0, 0.05],
  possible: NOT_NEGATIVE,
  usualUnit: "bp",
});
/** A risk reversal or a butterfly. */
export const readVolSpread = quantity({ noun: "a difference of volatilities", plausible: [-0.15, 0.15] });
export const readRelativeShift = quantity({ noun: "a shift", plausible: [-1, 1] });
export const readStress = quantity({ noun: "a rise in spreads", plausible: [0, 5], possible: NOT_NEGATIVE });
export const readWeight = quantity({
  noun: "a basket weight",
  plausible: [0, 1],
  possible: { test: (value) => value > 0, rule: "is above zero" },
});
export const readMeanReversion = quantity({ noun: "a mean reversion", plausible: [-0.2, 2] });
export const readCreditSpread = quantity({
  noun: "a CDS spread",
  plausible: [0, 0.5],
  possible: NOT_NEGATIVE,
  usualUnit: "bp",
});
export const readHazard = quantity({ noun: "a hazard rate", plausible: [0, 0.99], possible: NOT_NEGATIVE });

const FRACTION = { test: (value: number): boolean => value >= 0 && value < 1, rule: "is at least 0 and below 1" };
export const readRecovery = quantity({ noun: "a recovery rate", plausible: [0, 0.999], possible: FRACTION });
export const readProbability = quantity({ noun: "a default probability", plausible: [0, 1], possible: FRACTION });
export const readConfidence = quantity({
  noun: "a confidence level",
  plausible: [0.5, 1],
  possible: { test: (value) => value > 0 && value < 1, rule: "is above 0 and below 1" },
  hint: " For a 1% tail, enter 0.99.",
});

export function readPositive(cell: unknown): number {
  const value = readNumber(cell);
  if (!(value > 0)) throw new InputError(`${show(cell)} must be above zero.`);
  return value;
}

export function readNotional(cell: unknown): number {
  const value = readNumber(cell);
  if (!(value > 0)) throw new InputError(`${show(cell)} must be above zero. The side gives the direction.`);
  return value;
}

export function readYears(cell: unknown): number {
  if (typeof cell === "string" && /[mk]\s*$/i.test(cell)) {
    throw new InputError(`${show(cell)} is not a number of years. For 6 months, enter 0.5.`);
  }
  const years = readNumber(cell);
  if (years < 0) throw new InputError(`${show(cell)} is negative: the option has expired.`);
  if (years > 100) throw new InputError(`${show(cell)} is more than 100. Enter years, not days or a date.`);
  return years;
}

export function wholeNumber(least: number, most: number): Reader<number> {
  return (cell) => {
    const value = readNumber(cell);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InputError(`${show(cell)} must be a whole number from ${least} to ${most}.`);
  };
}

export function readCorrelation(cell: unknown): number {
  const value = readNumber(cell);
  if (Math.abs(value) <= 1) return value;
  throw new InputError(
    `${show(cell)} is not a correlation, which is from -1 to 1.${Math.abs(value) <= 100 ? ` For ${value}%, enter ${show(value / 100)}.` : ""}`,
  );
}

/** Per 100. */
export function readFuturesPrice(cell: unknown, { allowExtreme }: Reading): number {
  const price = readNumber(cell);
  if (allowExtreme || (price >= 70 && price <= 110)) return price;
  throw new InputError(
    `${show(cell)} is implausible for a futures price. Enter 100 less the rate in percent, such as 97.85.`,
  );
}

/** A number of years, or a tenor. */
export function readTime(cell: unknown): number {
  const tenor = typeof cell === "string" ? parseTenor(cell.trim()) : undefined;
  return readYears(tenor ? tenorYears(tenor) : cell);
}

export function readBondPrice(cell: unknown, { allowExtreme }: Reading): number {
  const price = readPositive(cell);
  if (allowExtreme || (price >= 3 && price <= 500)) return price;
  throw new InputError(
    `${show(cell)} is implausible for a price per 100. Enter one such as 98.5, or add the option allowExtreme=true.`,
  );
}

/** 10 or 10D. A month has no agreed number of business days, and must not be read as a million. */
export function readDays(least: number, most: number): Reader<number> {
  return (cell, reading) =>
    wholeNumber(least, most)(typeof cell === "string" ? cell.replace(/\s*d(ays?)?$/i, "") : cell, reading);
}
