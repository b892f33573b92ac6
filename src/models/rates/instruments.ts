/** Bonds, bond options, caps and swaptions on one curve, with times in years, under any model. */
import { sum } from "../../math/arrays";
import { bachelier, black, type OptionSign } from "../../math/optionFormulas";
import type { Bond, RateModel } from "./model";

export type ModelInstrument =
  | { readonly kind: "bond"; readonly maturity: number }
  | {
      readonly kind: "bondOption" | "cap" | "swaption";
      /** +1 for a call, a cap or a payer. */
      readonly sign: OptionSign;
      /** A cap's expiry is its first fixing. */
      readonly expiry: number;
      readonly maturity: number;
      readonly strike: number | "atm";
      /** The length in years, of a cap's periods or a swap's fixed ones. */
      readonly period: number;
    };

export type OptionInstrument = Exclude<ModelInstrument, { kind: "bond" }>;
type Discount = RateModel["discount"];

/** The right to take some bonds. */
export interface Right {
  readonly expiry: number;
  readonly bonds: readonly Bond[];
}

/** The periods roll back from maturity, so that an odd period comes first. */
function periodsOf({ expiry, maturity, period }: OptionInstrument): { start: number; end: number }[] {
  const count = Math.max(Math.ceil((maturity - expiry) / period - 1e-6), 1);
  const date = (i: number): number => (i === 0 ? expiry : maturity - (count - i) * period);
  return Array.from({ length: count }, (_, i) => ({ start: date(i), end: date(i + 1) }));
}

/** The swaps that a cap or a swaption is made of, and its strike. */
function swapsOf(option: OptionInstrument, discount: Discount): { swaps: Swap[]; strike: number } {
  const periods = periodsOf(option);
  const swaps = (option.kind === "cap" ? periods.map((period) => [period]) : [periods]).map((own) => {
    const coupons = own.map(({ start, end }) => ({ maturity: end, value: (end - start) * discount(end) }));
    const { start } = own[0];
    const { end } = own[own.length - 1];
    return {
      start,
      end,
      coupons,
      annuity: sum(coupons, ({ value }) => value),
      floating: discount(start) - discount(end),
    };
  });
  const par = sum(swaps, ({ floating }) => floating) / sum(swaps, ({ annuity }) => annuity);
  return { swaps, strike: option.strike === "atm" ? par : option.strike };
}

interface Swap {
  readonly start: number;
  readonly end: number;
  /** The coupons of a rate of 1. */
  readonly coupons: readonly Bond[];
  readonly annuity: number;
  readonly floating: number;
}

export function strikeOf(option: OptionInstrument, discount: Discount): number {
  const { kind, strike, expiry, maturity } = option;
  if (strike !== "atm") return strike;
  return kind === "bondOption" ? discount(maturity) / discount(expiry) : swapsOf(option, discount).strike;
}

export function rightsOf(option: OptionInstrument, discount: Discount): Right[] {
  const { kind, sign, expiry, maturity } = option;
  if (kind === "bondOption") {
    const paid = { maturity: expiry, value: -sign * strikeOf(option, discount) * discount(expiry) };
    return [{ expiry, bonds: [paid, { maturity, value: sign * discount(maturity) }] }];
  }
  const { swaps, strike } = swapsOf(option, discount);
  return swaps.map(({ start, end, coupons }) => ({
    expiry: start,
    bonds: [
      { maturity: start, value: sign * discount(start) },
      ...coupons.map(({ maturity: paid, value }) => ({
        maturity: paid,
        value: -sign * (strike * value + (paid === end ? discount(end) : 0)),
      })),
    ],
  }));
}

export function rightsPrice(rights: readonly Right[], model: RateModel): number {
  return sum(rights, ({ expiry, bonds }) =>
    expiry === 0
      ? Math.max(
          sum(bonds, ({ value }) => value),
          0,
        )
      : model.option(expiry, bonds).price,
  );
}

/** The price for a unit of notional. */
export function instrumentPrice(instrument: ModelInstrument, model: RateModel): number {
  if (instrument.kind === "bond") return model.discount(instrument.maturity);
  return rightsPrice(rightsOf(instrument, model.discount), model);
}

/** The price at a volatility: of the rate for a cap or a swaption, and for a bond option the lognormal one of the bond. */
export function quotedPrice(
  option: OptionInstrument,
  discount: Discount,
  vol: number,
  lognormalShift?: number,
): number {
  const { kind, sign, expiry, maturity } = option;
  if (kind === "bondOption")
    return black(sign, discount(maturity), strikeOf(option, discount) * discount(expiry), vol * Math.sqrt(expiry))
      .value;
  const { swaps, strike } = swapsOf(option, discount);
  return sum(swaps, ({ start, annuity, floating }) => {
    const [formula, shift] = lognormalShift === undefined ? [bachelier, 0] : [black, lognormalShift];
    return annuity * formula(sign, floating / annuity + shift, strike + shift, vol * Math.sqrt(start)).value;
  });
}
