/** What a call assumed, in words. The figures come from the readers that the functions themselves use. */
import { keyword, type CellRange } from "../../cells/cells";
import { conventionsFrom, formatConventions } from "../../cells/conventions";
import { readOptions } from "../../cells/options";
import { readCurvePair, readCurveTable } from "../../functions/market/read/curveTable";
import { SWAP_KEYS } from "../../functions/pricing/read/swapTerms";
import { SWAPTION_KEYS } from "../../functions/pricing/read/swaptionTerms";
import { volatilityType } from "../../functions/pricing/read/volatilityTerms";
import { INDICES, type SwapConventions } from "../../market/indices";
import type { RateCurve } from "../../market/rateCurve";
import { isoDate } from "../../time/day";
import type { Named } from "../calls";

export type Fact = readonly [name: string, text: string];

const holds = (value: unknown, title: string): value is CellRange =>
  Array.isArray(value) && (value as CellRange).slice(0, 20).some((row) => row.includes(title));

export const isRateCurve = (value: unknown): boolean => holds(value, "Keel curve");
export const isCreditCurve = (value: unknown): boolean => holds(value, "Keel credit curve");

/** The facts, under the names of the options that change them. */
function swapFacts(conventions: SwapConventions): Fact[] {
  return formatConventions(conventions)
    .split("; ")
    .map((entry) => entry.split("=") as [string, string]);
}

function curveFacts({ asOf, index, interpolation }: RateCurve, discounting: RateCurve): Fact[] {
  return [
    ["asOf", isoDate(asOf)],
    ["index", index.name],
    ["discounted on", discounting.index.name],
    ["interpolation", interpolation],
  ];
}

function tradeFacts(fn: string, args: Named): Fact[] {
  const { projection, discounting } = readCurvePair(
    args.curve as CellRange,
    args.discountCurve as CellRange | undefined,
  );
  const facts = curveFacts(projection, discounting);
  if (!/^(SWAP|SWAPTION|CAP)\./.test(fn)) return facts;
  const options = readOptions(args.options as CellRange | undefined, [...SWAP_KEYS, ...SWAPTION_KEYS]);
  const type = volatilityType(options);
  const volType = type.law === "normal" ? type.law : `${type.law}, shift ${type.shift}`;
  return [
    ...facts,
    ...swapFacts(conventionsFrom(options, projection.index.conventions)),
    ...(fn.startsWith("SWAP.") ? [] : [["volType", volType] as const]),
  ];
}

function bookFacts(trades: CellRange): Fact[] {
  const words = new Set(trades.flatMap((row) => row.filter((cell) => typeof cell === "string")));
  const keys = new Set([...words].map(keyword));
  return INDICES.filter(({ name }) => keys.has(keyword(name))).map(({ name, conventions }) => [
    name,
    formatConventions(conventions),
  ]);
}

/** The facts for a call that gave `result`. */
export function factsOf(fn: string, args: Named, result: CellRange): Fact[] {
  if (isRateCurve(result)) {
    const curve = readCurveTable("curve", result);
    return [...curveFacts(curve, curve.discountCurve ?? curve), ...swapFacts(curve.conventions)];
  }
  if (isRateCurve(args.curve)) return tradeFacts(fn, args);
  return args.trades ? bookFacts(args.trades as CellRange) : [];
}

/** What holds for a family of functions unless an option says otherwise. docs/conventions.md has the whole. */
// prettier-ignore
const NOTES: readonly (readonly [RegExp, string])[] = [
  [/^DATE\.(ADVANCE|ADJUST|SCHEDULE)/, "Dates roll modified following, and whole months from a month's last business day land on last business days."],
  [/^(CURVE\.|MARKET\.)/, "Curve time is ACT/365F. Each pillar is on its instrument's last payment date, and the last forward rate is extended."],
  [/^(SWAP|BASIS|XCCY|BOOK)\.|^BOND\.(VALUE|CASH)/, "Values are to us and dirty. A flow paid on the valuation date is gone. A floating period is projected over its own accrual dates."],
  [/^FRA\./, "An FRA settles at its start, discounted at its own fixing, and is worth nothing from that day."],
  [/^SWAP\.DV01/, "DV01 is the gain when the quotes rise by one basis point and the curves are rebuilt."],
  [/^SWAPTION\./, "European, and physically settled. The swap starts a spot lag after expiry. Option time is ACT/365F."],
  [/^CAP\./, "Every period counts, the first included. Option time is ACT/365F."],
  [/^BOND\./, "Fixed coupons are annual, ACT/ACT ICMA, rolled following; semiannual on USD-GOVT."],
  [/^FX\.(GK|GREEKS|IMPLIEDVOL|STRIKE|FORWARD)/, "Garman-Kohlhagen, with continuous rates. Prices are in domestic currency per unit of foreign, and Greeks per unit change and per year."],
  [/^(FX\.MTM|XCCY\.)/, "The value is in the quote currency. The spot is taken as today's rate."],
  [/^CDS\.(MATURITY|SPREAD|MTM|UPFRONT)|^CREDIT\.BOOTSTRAP/, "The ISDA standard model: quarterly on the 20th, semiannual roll, piecewise-constant hazard rate, accrual on default. A CDS's value is clean."],
  [/^(BOOK|XVA)\.|^CVA$|^VAR\.BOOK/, "A trade is discounted on its currency's overnight curve if the market has one, and otherwise on its own index. A trade's columns override its index's conventions."],
  [/^XVA\.|^CVA$/, "CVA is unilateral and positive. Rates follow Hull-White and FX is lognormal. Exposure on a date excludes the flows paid on it. Recovery is 40% unless the market gives it."],
  [/^VAR\.(HISTORICAL|ES|PRICES|BOOK)/, "A loss is positive. VaR is the loss at rank n × (1 − confidence) from the worst, interpolated, over one day."],
];

export function notesOf(fn: string): string[] {
  return NOTES.filter(([pattern]) => pattern.test(fn)).map(([, note]) => note);
}
