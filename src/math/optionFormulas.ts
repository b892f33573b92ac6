import { InputError, UnavailableError } from "../errors";
import { millsRatio, normalCdf, normalPdf } from "./normal";
import { findRoot } from "./solvers";

/** +1 for a call or a payer swaption, -1 for a put or a receiver. */
export type OptionSign = 1 | -1;

/** An undiscounted option on a forward, with its derivatives. */
export interface ForwardOption {
  readonly value: number;
  /** The derivative with respect to the forward. */
  readonly delta: number;
  readonly gamma: number;
  /** The derivative with respect to the strike. */
  readonly strikeDelta: number;
  /** The derivative with respect to the standard deviation, vol * sqrt(years). */
  readonly deviationVega: number;
}

function intrinsicValue(sign: OptionSign, forward: number, strike: number): number {
  return Math.max(sign * (forward - strike), 0);
}

/** With no variance left the payoff is certain; at the money, delta is the mean of its two sides. */
function certain(sign: OptionSign, forward: number, strike: number, atTheMoneyVega: number): ForwardOption {
  const delta = (sign + Math.sign(forward - strike)) / 2;
  const deviationVega = forward === strike ? atTheMoneyVega : 0;
  return { value: intrinsicValue(sign, forward, strike), delta, gamma: 0, strikeDelta: -delta, deviationVega };
}

/** Minus the slope of the Mills ratio. Times pdf(x), it is the expected excess of a standard normal over x. */
function millsDecay(x: number): number {
  return 1 - x * millsRatio(x);
}

/** R(centre - width / 2) - R(centre + width / 2) for the Mills ratio R. */
function millsDrop(centre: number, width: number): number {
  if (width > 0.02) return millsRatio(centre - width / 2) - millsRatio(centre + width / 2);
  // The two ratios would cancel, so integrate the slope between them (three-point Gauss-Legendre).
  const offset = (Math.sqrt(0.6) * width) / 2;
  return (width * (5 * millsDecay(centre - offset) + 8 * millsDecay(centre) + 5 * millsDecay(centre + offset))) / 18;
}

/**
 * Black's formula, for a positive forward and strike. The time value is that of the out-of-the-money side,
 * with the Gaussian density factored out of both its terms: it keeps its relative accuracy in the far tails.
 */
export function black(sign: OptionSign, forward: number, strike: number, deviation: number): ForwardOption {
  if (deviation === 0) return certain(sign, forward, strike, forward * normalPdf(0));
  const moneyness = Math.log(forward / strike) / deviation;
  const d1 = moneyness + deviation / 2;
  const d2 = moneyness - deviation / 2;
  const density = forward * normalPdf(d1);
  const distance = Math.abs(moneyness);
  const timeValue =
    deviation / 2 - distance < 1
      ? density * millsDrop(distance, deviation)
      : Math.min(forward, strike) * normalCdf(deviation / 2 - distance) -
        density * millsRatio(distance + deviation / 2);
  return {
    value: intrinsicValue(sign, forward, strike) + Math.max(timeValue, 0),
    delta: sign * normalCdf(sign * d1),
    gamma: density / (forward * forward * deviation),
    strikeDelta: -sign * normalCdf(sign * d2),
    deviationVega: density,
  };
}

/** Bachelier's formula: the forward is normal, so it and the strike may have any sign. */
export function bachelier(sign: OptionSign, forward: number, strike: number, deviation: number): ForwardOption {
  if (deviation === 0) return certain(sign, forward, strike, normalPdf(0));
  const d = (forward - strike) / deviation;
  const density = normalPdf(d);
  const delta = sign * normalCdf(sign * d);
  return {
    value: intrinsicValue(sign, forward, strike) + Math.max(deviation * density * millsDecay(Math.abs(d)), 0),
    delta,
    gamma: density / deviation,
    strikeDelta: -delta,
    deviationVega: density,
  };
}

/** The volatility at which `priceAt`, which rises with it, gives `price`. `typical` sets the scale of the search. */
export function impliedVolatility(priceAt: (vol: number) => number, price: number, typical: number): number {
  const show = (amount: number): string => String(Number(amount.toPrecision(8)));
  const floor = priceAt(0);
  const highest = 1000 * typical;
  const ceiling = priceAt(highest);
  if (!Number.isFinite(ceiling + floor))
    throw new UnavailableError("These inputs give no finite price. Check them for a rate that is far too large.");
  if (ceiling === floor) throw new InputError("The option expires today, so its price implies no volatility.");
  if (Math.abs(price - floor) <= 4 * Number.EPSILON * floor) return 0;
  if (price < floor) {
    throw new UnavailableError(
      `price ${show(price)} is below the intrinsic value ${show(floor)}, so no volatility gives it. Check the price and the side.`,
    );
  }
  const vol = price < ceiling ? findRoot((v) => priceAt(v) - price, typical, typical / 2, [0, highest]) : undefined;
  if (vol === undefined) {
    throw new UnavailableError(
      `price ${show(price)} is too high: no volatility gives more than ${show(ceiling)}. Check the units of the price.`,
    );
  }
  return vol;
}
