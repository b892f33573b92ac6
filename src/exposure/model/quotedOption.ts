/** An option as the market prices it, in its trade's currency, and the deviation that the model needs to agree. */
import { groupBy, sum } from "../../math/arrays";
import { add, div, mul, valueOf, type Real } from "../../math/real";
import { slopeBonds } from "../../models/optionValue";
import type { Loadings } from "../../models/unitLaw";
import { optionValue } from "../../pricers/optionValue";
import type { Strip } from "../../products/flows";
import { hasOnePayment, type TradeOption } from "../../products/options";
import { yearsBetween, type Day } from "../../time/day";
import { claimSlope, growthSlope, partsOfStrip, type FlowPart } from "../claims";
import type { Inputs } from "../inputs";
import { exchangeDeviation, swapDeviation, type Implied } from "./impliedDeviation";

export type OptionLeg = FlowPart & { readonly currency: string };

/** What an option asks of its factor: of a rate, the deviation of x on a day, and of a pair, that of its logarithm. */
export interface OptionTarget {
  readonly date: Day;
  readonly deviation: Real;
  /** The size of the option, negative if we sold it: its notional, times its length in years if it is on rates. */
  readonly weight: number;
}

export interface QuotedOption extends Implied {
  readonly option: TradeOption;
  /** The strip in the trade's currency. */
  readonly strip: Strip;
  /** What the holder gets, converted at today's spot. */
  readonly legs: readonly OptionLeg[];
  /** A swaption's legs merged by slope. For the others, the leg that the holder receives and then the one that it pays. */
  readonly merged: readonly OptionLeg[];
  readonly price: Real;
  readonly target?: OptionTarget;
}

export function mergedBySlope<Part extends FlowPart>(parts: readonly Part[]): Part[] {
  const merged = groupBy(parts, ({ payDate, growth }) => {
    const bonds = slopeBonds(payDate, growth);
    return bonds.length === 1 ? bonds[0][0] : bonds.join();
  });
  return [...merged.values()].map((own) =>
    own.length === 1 ? own[0] : { ...own[0], value: own.map(({ value }) => value).reduce(add) },
  );
}

function targetOf(option: TradeOption, deviation: Real, loadings: Loadings, asOf: Day): OptionTarget | undefined {
  const { position, expiry, underlying } = option;
  const { flows } = underlying[0];
  const years = sum(flows, ({ leg, notional, start, end }) =>
    leg === "floating" ? Math.abs(notional) * yearsBetween(start, end) : 0,
  );
  switch (option.kind) {
    case "fxoption":
      return { date: expiry, deviation, weight: position * Math.abs(flows[0].fixed) };
    case "swaption":
      return { date: expiry, deviation, weight: position * years };
    case "caplet": {
      const { floating } = flows[0];
      if (!floating) return undefined;
      const { start, end, fixingDate } = floating;
      // A rate that compounds moves as much as one that is fixed a third of the way through its period.
      const date = fixingDate ?? Math.max(start, asOf) + Math.max(Math.round((end - start) / 3), 1);
      const slope = growthSlope(loadings, floating, Math.min(date, start));
      const decay = loadings.decay(Math.max(date - start, 0));
      return { date, deviation: div(mul(deviation, decay), slope), weight: position * years };
    }
  }
}

/** `loadings` are those of the trade's currency. */
export function quoteOption(option: TradeOption, inputs: Inputs, loadings: Loadings): QuotedOption {
  const { underlying, expiry } = option;
  const { asOf } = inputs.market;
  const strip = underlying[underlying.length - 1];
  const legs = underlying.flatMap((own) =>
    partsOfStrip(own, inputs).map(({ payDate, value, growth }) => ({
      payDate,
      value: mul(value, inputs.exchangeRate(own.currency, strip.currency)),
      growth,
      currency: own.currency,
    })),
  );
  const [price] = inputs.read((market) => [option.position * optionValue(option, market)]);
  const isSwap = !hasOnePayment(option);
  const merged = isSwap ? mergedBySlope(legs) : [...legs].sort((a, b) => valueOf(b.value) - valueOf(a.value));
  const values = merged.map(({ value }) => value);
  const slopesOf = (): Real[] => merged.map((leg) => claimSlope(loadings, leg, expiry));
  const { deviation, isSettled, residual } = isSwap
    ? swapDeviation(values, slopesOf(), price)
    : exchangeDeviation(values[0], mul(-1, values[1]), price);
  const target = isSettled && expiry > asOf ? targetOf(option, deviation, loadings, asOf) : undefined;
  return { option, strip, legs, merged, price, deviation, isSettled, residual, target };
}
