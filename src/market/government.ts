/** Bills and par bonds, as the Moroccan and United States Treasuries quote them. Both settle on the valuation date. */
import { clashOf, InputError, refusalAt, type Source } from "../errors";
import { sum } from "../math/arrays";
import { interpolate } from "../math/interpolation";
import { addMonths, type Day } from "../time/day";
import { dayFrom, formatTenor, tenorYears, type DayOrTenor } from "../time/tenor";
import type { CurveInstrument, QuoteSetting, RateQuote } from "./curveQuotes";
import { factor } from "./decayCurve";

export function governmentInstrument(
  kind: "bill" | "par",
  tenor: DayOrTenor,
  { asOf, index }: QuoteSetting,
): CurveInstrument {
  if (!index.government)
    throw new InputError(`${kind} quotes belong to a government curve, such as USD-GOVT or MAD-GOVT.`);
  const isMoroccan = index.government === "morocco";
  // Morocco's years all have 365 days.
  const inYears = typeof tenor !== "number" && tenor.unit === "M" && tenor.count % 12 === 0;
  const date = isMoroccan && inYears ? asOf + 365 * tenorYears(tenor) : dayFrom(asOf, tenor);
  const days = date - asOf;
  const simple = (basis: number): CurveInstrument => ({
    date,
    implied: (curve) => ((1 / factor(curve, date) - 1) * basis) / days,
  });

  // A Moroccan bill has a money-market yield, and a US bill a rate of discount.
  if (kind === "bill")
    return isMoroccan ? simple(360) : { date, implied: (curve) => ((1 - factor(curve, date)) * 360) / days };
  if (!isMoroccan && date <= addMonths(asOf, 6)) return simple(365);

  const couponDate = (n: number): Day => (isMoroccan ? asOf + 365 * n : addMonths(asOf, 6 * n));
  const coupons: Day[] = [];
  while ((coupons.at(-1) ?? asOf) < date) coupons.push(couponDate(coupons.length + 1));
  if (coupons.at(-1) !== date) {
    throw new InputError(
      `${formatTenor(tenor)} is not a whole number of coupon periods. Give a par yield in whole years.`,
    );
  }
  const perYear = isMoroccan ? 1 : 2;
  return {
    date,
    implied: (curve) => (perYear * (1 - factor(curve, date))) / sum(coupons, (day) => factor(curve, day)),
  };
}

/** A line of Bank Al-Maghrib's table: a money-market rate up to 365 days, and an annual yield beyond. */
export interface YieldLine {
  readonly days: number;
  readonly rate: number;
  /** The source names the line in messages. */
  readonly source: Source;
}

/** Whether lines on the other side of one year are first restated in a pillar's own basis. */
export type MixedBasis = "convert" | "raw";

const SHORT_PILLARS = [1, 7, 15, 30, 90, 180, 270];

/** The quotes on the standard pillars, up to the first that reaches the last line, each interpolated linearly in days. */
export function moroccanPillars(given: readonly YieldLine[], mixedBasis: MixedBasis): RateQuote[] {
  const lines = [...given].sort((a, b) => a.days - b.days);
  lines.forEach(({ days, source }, i) => {
    if (days < 1) throw refusalAt(source, "it has matured. Remove it.");
    if (days === lines[i - 1]?.days) throw clashOf(lines[i - 1].source, source, `both run for ${days} days. Keep one.`);
  });
  const abscissae = lines.map(({ days }) => days);
  const longest = abscissae[abscissae.length - 1];
  const years = Array.from({ length: Math.ceil(longest / 365) }, (_, i) => 365 * (i + 1));
  const pillars = [...SHORT_PILLARS, ...years].filter((_, i, all) => i === 0 || all[i - 1] < longest);

  return pillars.map((pillar) => {
    const isBill = pillar <= 365;
    const restated = ({ days, rate }: YieldLine): number => {
      if (mixedBasis === "raw" || days <= 365 === isBill) return rate;
      return isBill ? (((1 + rate) ** (days / 365) - 1) * 360) / days : (1 + (rate * days) / 360) ** (365 / days) - 1;
    };
    return {
      instrument: isBill ? "bill" : "par",
      tenor: { count: pillar, unit: "D" },
      quote: interpolate(abscissae, (i) => restated(lines[i]), pillar),
      source: { label: `the pillar at ${pillar} days` },
    };
  });
}
