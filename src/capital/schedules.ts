/** The two rules that read a share of notional off a schedule: the current exposure method, and initial margin. */
import { nettingOf } from "../exposure/analytic/addOn";
import { sum } from "../math/arrays";
import { CEM, IM_SCHEDULE } from "./rules/exposure";

/** Gold goes with FX in the current exposure method only. */
export type Category = keyof typeof CEM.parameters.factors | "gold" | "rateBasis";

export interface ScheduledTrade {
  readonly id: string | number;
  readonly category: Category;
  readonly notional: number;
  readonly value: number;
  /** The maturity is in years. */
  readonly maturity: number;
}

export interface Scheduled extends Record<"value" | "gross" | "ngr" | "net", number> {
  readonly trades: readonly { readonly trade: ScheduledTrade; readonly factor: number; readonly amount: number }[];
}

function scheduled(
  given: readonly ScheduledTrade[],
  years: readonly number[],
  factorsOf: (category: Category) => readonly number[],
): Scheduled {
  const trades = given.map((trade) => {
    const factor = factorsOf(trade.category)[years.filter((limit) => trade.maturity > limit).length];
    return { trade, factor, amount: factor * trade.notional };
  });
  const values = given.map(({ value }) => value);
  const gross = sum(trades, ({ amount }) => amount);
  const { ngr, share } = nettingOf(values);
  return { trades, value: sum(values, Number), gross, ngr, net: gross * share };
}

/** A swap of two floating rates in one currency has no add-on. */
export function currentExposureMethod(
  trades: readonly ScheduledTrade[],
  collateral: number,
): Scheduled & Record<"rc" | "ead", number> {
  const { years, factors } = CEM.parameters;
  const addOns = scheduled(trades, years, (category) =>
    category === "rateBasis" ? [0, 0, 0] : factors[category === "gold" ? "fx" : category],
  );
  const rc = Math.max(addOns.value - collateral, 0);
  return { ...addOns, rc, ead: rc + addOns.net };
}

const MARGIN_CLASSES: Partial<Record<Category, keyof typeof IM_SCHEDULE.parameters.factors>> = {
  rates: "rates",
  rateBasis: "rates",
  credit: "credit",
  qualifyingCredit: "credit",
  fx: "fx",
};

/** `net` is what we collect. What we post is netted on the values as the counterparty sees them. */
export function scheduleMargin(trades: readonly ScheduledTrade[]): Scheduled & { readonly posted: number } {
  const { years, factors } = IM_SCHEDULE.parameters;
  const margin = scheduled(trades, years, (category) => factors[MARGIN_CLASSES[category] ?? "other"]);
  return { ...margin, posted: margin.gross * nettingOf(trades.map(({ value }) => -value)).share };
}
