/** How a type of trade is valued if it is neither flows nor options on them. */
import type { Market } from "../market/market";
import type { Day } from "../time/day";

/** A part of such a trade's value, such as its protection leg. */
export interface ValueLine {
  readonly leg: string;
  readonly payDate: Day;
  readonly value: number;
}

export interface OwnPricer<Terms> {
  /** The parts of the value to us. `discountCurve` is the name that the trade was given when it was resolved. */
  readonly lines: (terms: Terms, market: Market, discountCurve: string) => readonly ValueLine[];
  /** What the value assumes, where the market leaves a choice. */
  readonly note?: (terms: Terms, market: Market) => string;
}
