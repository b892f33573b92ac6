/** Numbers with a meaning: what each can be at all, and what it can plausibly be when given as a decimal. */
import { InputError } from "../errors";
import { tenorYears } from "../time/tenor";
import { show, type Reader, type Reading } from "./cells";
import { parseTenor } from "./dates";
import { readNumber, readTypedNumber } from "./numbers";
import { powerOf, readInUnits, unitsOption, type Scale } from "./units";

interface Quantity {
  readonly noun: string;
  /** Outside this range a bare decimal was probably meant in percent or basis points. */
  readonly plausible: readonly [number, number];
  /** No option lets a value through that fails this. */
  readonly possible?: { readonly test: (value: number) => boolean; readonly rule: string };
  /** The unit that such numbers are usually quoted in, which is offered first. */
  readonly usualUnit?: "%" | "bp";
  readonly hint?: string;
  /** How the option `units` applies to it in a table. Without one, it is always a decimal. */
  readonly scale?: Scale;
  /** The least that it plausibly is, other than zero, in a table with `units`. */
  readonly least?: number;
}

const NOT_NEGATIVE = { test: (value: number): boolean => value >= 0, rule: "cannot be negative" };

/** Under a unit, a figure this small was probably left as a decimal. */
function refuseTiny(cell: unknown, value: number, power: number, { noun, least = 0 }: Quantity): void {
  if (value !== 0 && Math.abs(value) < (power === -4 ? Math.max(least, 1e-5) : least)) {
    throw new InputError(
      `${show(cell)} in ${power === -4 ? "basis points" : "percent"} is implausibly small for ${noun}. Write it with its own % or bp, or add the option allowExtreme=true.`,
    );
  }
}

function quantity(described: Quantity): Reader<number> {
  const { noun, plausible, possible, scale, usualUnit = "%", hint = "" } = described;
  const [low, high] = plausible;
  const units = usualUnit === "%" ? (["%", "bp"] as const) : (["bp", "%"] as const);
  const isPlausible = (value: number): boolean => value >= low && value <= high;
  return (cell, reading) => {
    const { value, scaled } = readInUnits(cell, scale, reading);
    const power = scaled ? 0 : powerOf(scale, reading);
    if (power !== 0 && !reading.allowExtreme) refuseTiny(cell, value, power, described);
    const allowed = possible?.test(value) ?? true;
    if (allowed && (isPlausible(value) || scaled || reading.allowExtreme)) return value;
    if (power !== 0) {
      throw new InputError(
        `${show(cell)} in these units is ${show(100 * value)}%, which is ${allowed ? "implausible" : "not possible"} for ${noun}. Write it with its own % or bp. With units=quoted, rates are in percent and spreads in basis points.`,
        { reason: "implausible" },
      );
    }

    const meanings = units.map((unit) => ({ unit, value: value / (unit === "%" ? 100 : 10_000) }));
    // Under 1, a figure is in percent whatever the usual unit: nobody quotes 0.8 basis points.
    const likely = meanings.find(
      (meaning) => isPlausible(meaning.value) && (Math.abs(value) >= 5 || meaning.unit === "%"),
    );
    const fix = scale && reading.table && likely && !scaled ? unitsOption(reading.table, likely.unit) : undefined;
    const forAll = fix === undefined ? "" : ` For a whole table, add the option ${fix}.`;
    const offer =
      likely && !scaled ? ` Did you mean ${show(value)}${likely.unit}? Then enter ${show(likely.value)}.${forAll}` : "";
    throw new InputError(
      allowed
        ? `${show(value)} means ${show(100 * value)}%, which is implausible for ${noun}.${offer}${hint} If it is right, add the option allowExtreme=true.`
        : `${show(cell)} is not possible: ${noun} ${possible?.rule ?? ""}.${offer}`,
      { reason: "implausible", fix },
    );
  };
}

export const readRate = quantity({ noun: "an interest rate", scale: "rate", plausible: [-0.1, 0.3] });
/** FX options are written on currencies whose rates are far above those of the indices. */
export const readFxRate = quantity({ noun: "an interest rate", scale: "rate", plausible: [-0.2, 0.99] });
export const readSpread = quantity({ noun: "a spread", scale: "spread", plausible: [-0.09, 0.09], usualUnit: "bp" });
export const readZSpread = quantity({ noun: "a spread", scale: "spread", plausible: [-0.09, 0.3], usualUnit: "bp" });
export const readShift = quantity({ noun: "a shift", scale: "rate", plausible: [0, 0.3], possible: NOT_NEGATIVE });
export const readLognormalVol = quantity({
  noun: "a lognormal volatility",
  scale: "vol",
  least: 0.003,
  plausible: [0, 3],
  possible: NOT_NEGATIVE,
});
const NORMAL_VOL = {
  noun: "a normal volatility",
  scale: "spread",
  least: 3e-4,
  plausible: [0, 0.05],
  possible: NOT_NEGATIVE,
  usualUnit: "bp",
} as const;
export const readNormalVol = quantity({ ...NORMAL_VOL, hint: " A lognormal one needs volType=lognormal." });
export const readMarketVol = quantity(NORMAL_VOL);
/** A risk reversal or a butterfly. */
export const readVolSpread = quantity({ noun: "a difference of volatilities", scale: "vol", plausible: [-0.15, 0.15] });
export const readRelativeShift = quantity({ noun: "a shift", plausible: [-1, 1] });
/** A scenario's move of a lognormal volatility, of any quote by a share of itself, and of a spread. */
export const readVolMove = quantity({ noun: "a shift", scale: "vol", plausible: [-1, 1] });
export const readRelativeMove = quantity({ noun: "a shift", scale: "rate", plausible: [-1, 1] });
export const readSpreadMove = quantity({ noun: "a shift", scale: "spread", plausible: [-0.1, 0.3] });
export const readStress = quantity({ noun: "a rise in spreads", plausible: [0, 5], possible: NOT_NEGATIVE });
export const readWeight = quantity({
  noun: "a basket weight",
  plausible: [0, 1],
  possible: { test: (value) => value > 0, rule: "is above zero" },
});
export const readMeanReversion = quantity({ noun: "a mean reversion", plausible: [-0.2, 2] });
export const readCreditSpread = quantity({
  noun: "a CDS spread",
  scale: "spread",
  least: 3e-4,
  plausible: [0, 0.5],
  possible: NOT_NEGATIVE,
  usualUnit: "bp",
});
export const readHazard = quantity({
  noun: "a hazard rate",
  scale: "rate",
  plausible: [0, 0.99],
  possible: NOT_NEGATIVE,
});

const FRACTION = { test: (value: number): boolean => value >= 0 && value < 1, rule: "is at least 0 and below 1" };
const readDecimalRecovery = quantity({ noun: "a recovery rate", plausible: [0, 0.999], possible: FRACTION });
/** A table in percent may give a recovery as 40 or as 0.4, since nobody assumes 0.4%. */
export const readRecovery: Reader<number> = (cell, reading) => {
  const isPercent = powerOf("vol", reading) !== 0 && readTypedNumber(cell).value > 1;
  return readDecimalRecovery(isPercent ? readInUnits(cell, "vol", reading).value : cell, reading);
};
export const readProbability = quantity({
  noun: "a default probability",
  scale: "rate",
  plausible: [0, 1],
  possible: FRACTION,
});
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

/** A future's price is per 100. */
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
