import { InputError } from "../errors";
import type { Volatility } from "../market/quotes";
import { bachelier, black, type ForwardOption } from "../math/optionFormulas";

export interface RateOptionTerms {
  /** +1 for the right to pay the strike, -1 to receive it. */
  readonly side: 1 | -1;
  readonly forward: number;
  readonly strike: number;
  readonly years: number;
}

/** The value is per unit of annuity. */
export function rateOption(
  { side, forward, strike, years }: RateOptionTerms,
  { vol, type }: Volatility,
): ForwardOption {
  const deviation = vol * Math.sqrt(years);
  if (type.law === "normal" || years === 0) return bachelier(side, forward, strike, deviation);
  const lowest = Math.min(strike, forward);
  if (lowest + type.shift > 0) return black(side, forward + type.shift, strike + type.shift, deviation);

  const percent = (value: number): string => `${Number((100 * value).toFixed(4))}%`;
  const found =
    strike + type.shift > 0 ? `forward rate is ${percent(forward)}` : `strike is ${strike} (${percent(strike)})`;
  const floor = type.shift === 0 ? "zero" : `minus the shift of ${percent(type.shift)}`;
  throw new InputError(
    `The ${found}, but a lognormal volatility needs it above ${floor}. ` +
      `Use a normal volatility (volType=normal), or a shifted one with a shift above ${percent(-lowest)}.`,
  );
}
