import type { SwapConventions } from "../market/indices";
import type { Volatility } from "../market/quotes";
import type { Day } from "../time/day";
import type { Strip } from "./flows";
import type { Coupon } from "./legs";

/** The kinds of option, and the facts about each that valuation and exposure go by. A new kind must state them all. */
/** The right to take some flows. */
interface OptionOnFlows {
  /** +1 if we hold the right, -1 if we sold it. */
  readonly position: 1 | -1;
  /** +1 for a call on its rate, such as a payer swaption or a caplet, and -1 for a put. */
  readonly sign: 1 | -1;
  readonly strike: number;
  /** The last day on which its payoff is uncertain. */
  readonly expiry: Day;
  /** What the holder gets. */
  readonly underlying: readonly Strip<Coupon>[];
  /** Whether the flows are delivered on exercise. If not, their value is paid at expiry. */
  readonly delivers: boolean;
}

/** `cash` is at the par yield, and `collateralizedCashPrice` at the swap's own value. */
export type SwaptionSettlement = "physical" | "cash" | "collateralizedCashPrice";

export interface OptionOnSwap extends OptionOnFlows {
  readonly kind: "swaption";
  readonly settlement: SwaptionSettlement;
  readonly conventions: SwapConventions;
  /** The trade's own volatility, which replaces the market's. */
  readonly volatility?: Volatility;
}

export interface OptionOnCoupon extends OptionOnFlows {
  readonly kind: "caplet";
  /** The last payment of its cap, whose volatility it takes. */
  readonly capEnd: Day;
  /** The trade's own volatility, which replaces the market's. */
  readonly volatility?: Volatility;
}

export interface OptionOnCurrency extends OptionOnFlows {
  readonly kind: "fxoption";
  readonly pair: string;
  /** The trade's own lognormal volatility, which replaces the market's. */
  readonly vol?: number;
}

export type TradeOption = OptionOnSwap | OptionOnCoupon | OptionOnCurrency;
export type OptionKind = TradeOption["kind"];

interface OptionFacts {
  /** Whether the holder gets one payment, so that the option keeps a value of its own until that is made. If not, it gets a swap. */
  readonly hasOnePayment: boolean;
  /** Whether the holder decides at expiry. If not, the payoff is whatever its rate fixes at. */
  readonly isExercised: boolean;
  /** The rows of a market that quote its volatility. */
  readonly quotedAs: "swaption" | "cap" | "vol";
}

export const OPTION_FACTS: Readonly<Record<OptionKind, OptionFacts>> = {
  swaption: { hasOnePayment: false, isExercised: true, quotedAs: "swaption" },
  caplet: { hasOnePayment: true, isExercised: false, quotedAs: "cap" },
  fxoption: { hasOnePayment: true, isExercised: true, quotedAs: "vol" },
};

interface OfKind {
  readonly kind: OptionKind;
}

export const hasOnePayment = ({ kind }: OfKind): boolean => OPTION_FACTS[kind].hasOnePayment;
export const isExercised = ({ kind }: OfKind): boolean => OPTION_FACTS[kind].isExercised;

/** Whether exercise leaves a swap behind, on which either side may come to owe. */
export function deliversSwap(option: OfKind & { readonly delivers: boolean }): boolean {
  return option.delivers && !hasOnePayment(option);
}
