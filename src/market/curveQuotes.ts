/** The quotes that a rate curve is built from. */
import type { Source } from "../errors";
import type { Day } from "../time/day";
import type { DayOrTenor } from "../time/tenor";
import type { Pillar } from "./bootstrap";
import type { DecayCurve } from "./decayCurve";
import type { IndexHistory } from "./fixings";
import type { RateIndex, SwapConventions } from "./indices";

/** Overnight, tomorrow-next and spot-next: one business day each. */
export type OneDayDeposit = "ON" | "TN" | "SN";

export type QuotedInstrument =
  | { readonly instrument: "deposit"; readonly tenor: DayOrTenor | OneDayDeposit }
  | { readonly instrument: "fra"; readonly tenor: { readonly startMonths: number; readonly endMonths: number } }
  | { readonly instrument: "future"; readonly tenor: Day }
  | { readonly instrument: "basis"; readonly tenor: DayOrTenor; readonly versus?: RateIndex }
  | { readonly instrument: "swap" | "ois" | "discount" | "zero" | "bill" | "par"; readonly tenor: DayOrTenor };

export type RateQuote = QuotedInstrument & {
  readonly quote: number;
  /** The source names the quote in messages. */
  readonly source: Source;
};

export interface IndexCurve extends DecayCurve {
  readonly index: RateIndex;
}

export interface QuoteSetting extends IndexHistory {
  readonly conventions: SwapConventions;
  /** Discounts the quoted swaps. Without it the curve discounts them itself. */
  readonly discountCurve?: DecayCurve;
  /** The normal volatility of the short rate, for the convexity of futures. */
  readonly convexity?: number;
  /** The curve of a basis swap's other leg: of the index that the quote names, or else the usual one. */
  readonly versus?: (index?: RateIndex) => IndexCurve;
}

export type CurveInstrument = Pick<Pillar, "date" | "implied">;
