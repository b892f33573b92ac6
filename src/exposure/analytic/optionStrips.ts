/**
 * A trade's discounted exposure on a date is the price of an option, expiring then, on what is left of it. This is exact
 * for a swap on its coupon dates, an FX forward and a bought option, and an upper bound for the rest. There is no netting.
 */
import { UnavailableError } from "../../errors";
import { factor } from "../../market/decayCurve";
import type { Market } from "../../market/market";
import { capVol, fxVolatility, swaptionVol } from "../../market/volatilities";
import { greatest, sum } from "../../math/arrays";
import { black } from "../../math/optionFormulas";
import { givenModel } from "../../models/calibration";
import { modelPricer } from "../../models/optionValue";
import { optionValue } from "../../pricers/optionValue";
import { curvesOf, expectedAmount, stripValue, type Strip } from "../../products/flows";
import type { Coupon } from "../../products/legs";
import { hasOnePayment } from "../../products/options";
import { rateOption } from "../../products/rateOption";
import type { ResolvedTrade } from "../../products/trade";
import { yearsBetween, type Day } from "../../time/day";

type Leg = Strip<Coupon>;

const after = (strip: Leg, date: Day): Leg => ({
  ...strip,
  flows: strip.flows.filter(({ payDate }) => payDate > date),
});

function annuityOf(strips: readonly Leg[], market: Market, counts: (coupon: Coupon) => boolean): number {
  return sum(strips, (strip) =>
    sum(
      strip.flows.filter(counts),
      ({ notional, accrual, payDate }) => notional * accrual * factor(curvesOf(strip, market).discounting, payDate),
    ),
  );
}

const floats = ({ floating }: Coupon): boolean => floating !== undefined;

/** The option on `sign` times the flows after `date`, all in one currency, as a swaption on the rate of those that float. */
function swaptionOn(whole: readonly Leg[], date: Day, sign: number, market: Market): number {
  const strips = whole.map((strip) => after(strip, date));
  const value = sign * sum(strips, (strip) => stripValue(strip, market));
  const floating = strips.flatMap(({ flows }) => flows.filter(floats));
  const size = annuityOf(strips, market, floats);
  const gross = sum(floating, ({ notional, accrual }) => Math.abs(notional) * accrual);
  if (date === market.asOf || !(Math.abs(size) > 0.02 * gross)) return Math.max(value, 0);

  // An option is quoted on the fixed leg's annuity, which day counts set a little apart from the floating leg's.
  const quoted = Math.abs(
    annuityOf(whole, market, ({ leg }) => leg === "fixed") / annuityOf(whole, market, ({ leg }) => leg === "floating"),
  );
  const annuity = Math.abs(size) * (quoted > 0.9 && quoted < 1.1 ? quoted : 1);
  const projected = sum(strips, (strip) => {
    const { projection, discounting } = curvesOf(strip, market);
    const rate = (coupon: Coupon): number =>
      expectedAmount(coupon, projection) - coupon.fixed - (coupon.floating?.amount ?? 0);
    return sum(strip.flows.filter(floats), (coupon) => rate(coupon) * factor(discounting, coupon.payDate));
  });
  const side = sign * size > 0 ? 1 : -1;
  const forward = (Math.sign(size) * projected) / annuity;
  const strike = forward - (side * value) / annuity;

  const { currency } = whole[0];
  const start = Math.max(date, -greatest(floating, (coupon) => -coupon.start));
  const end = greatest(floating, (coupon) => coupon.end);
  // Once its last rate is set, a trade's variance stops growing.
  const expiry = Math.min(
    date,
    greatest(floating, (coupon) => coupon.floating?.fixingDate ?? coupon.end),
  );
  const volatility = swaptionVol(market, currency, expiry, start, end) ?? capVol(market, currency, end);
  if (volatility) {
    const isCertain = volatility.type.law === "lognormal" && strike + volatility.type.shift <= 0;
    return isCertain
      ? Math.max(value, 0)
      : annuity * rateOption({ side, forward, strike, years: yearsBetween(market.asOf, expiry) }, volatility).value;
  }
  const model = givenModel(market, currency);
  if (!model)
    throw new UnavailableError(
      `The market has no ${currency} volatility. Add swaption rows, or meanReversion and sigma.`,
    );
  const signed = strips.map((strip) => ({
    ...strip,
    flows: strip.flows.map(({ payDate, fixed, floating }) => ({
      payDate,
      fixed: sign * fixed,
      floating: floating && { ...floating, amount: sign * floating.amount },
    })),
  }));
  return modelPricer(signed, expiry, market)(model);
}

/** Discounted exposure in the trade's currency, by its source. */
export interface StripExposure {
  readonly rates: number;
  readonly fx: number;
}

/**
 * One leg, a fixed one if there is one, is mirrored into the other's currency at the contract's rate. That leaves a swap
 * in one currency, and a strip of FX forwards. The option on a sum is worth no more than the sum of the options.
 */
function twoCurrencies([base, quote]: readonly Leg[], date: Day, sign: number, market: Market): StripExposure {
  const pair = base.currency + quote.currency;
  const [mirrored, other] = quote.flows.some(floats) && !base.flows.some(floats) ? [base, quote] : [quote, base];
  const notionalOf = ({ flows }: Leg): number =>
    Math.abs((flows.find(({ leg }) => leg !== "principal") ?? flows[0]).notional);
  const contract = notionalOf(other) / notionalOf(mirrored);
  const own = curvesOf(mirrored, market);
  const others = curvesOf(other, market);
  const [ownRate, otherRate] = [mirrored, other].map(({ currency }) => market.exchangeRate(currency, quote.currency));

  const amounts = mirrored.flows.map((flow) => ({ flow, amount: expectedAmount(flow, own.projection) }));
  const copy = amounts.map(({ flow, amount }) => ({
    ...flow,
    notional: flow.notional * contract,
    fixed: amount * contract,
    floating: undefined,
  }));
  const swap = [{ ...other, flows: [...other.flows, ...copy] }];
  const rates = mirrored.flows.some(floats)
    ? Math.max(sign * stripValue(after(swap[0], date), market), 0)
    : swaptionOn(swap, date, sign, market);

  const years = yearsBetween(market.asOf, date);
  const deviation =
    years > 0 ? fxVolatility(market, pair)(years, mirrored === quote ? 1 / contract : contract) * Math.sqrt(years) : 0;
  const fx = sum(amounts, ({ flow: { payDate }, amount }) => {
    if (payDate <= date || amount === 0) return 0;
    const kept = ownRate * factor(own.discounting, payDate);
    const given = otherRate * contract * factor(others.discounting, payDate);
    return Math.abs(amount) * black(sign * amount > 0 ? 1 : -1, kept, given, deviation).value;
  });
  return { rates: rates * otherRate, fx };
}

/** The counterparty's debt to us (`sign` +1), or ours to them (-1), as a function of the date. */
export function stripExposure(trade: ResolvedTrade, sign: 1 | -1, market: Market): (date: Day) => StripExposure {
  const prices = trade.options.map((option) => Math.max(sign * optionValue(option, market), 0));
  const legs = trade.strips.filter(({ flows }) => flows.length > 0);
  return (date) => {
    const optional = sum(trade.options.entries(), ([i, option]) => {
      const { expiry, delivers, position, underlying } = option;
      if (hasOnePayment(option)) return date < underlying[0].flows[0].payDate ? prices[i] : 0;
      // What exercise delivers is at most the whole swap.
      if (date < expiry) return prices[i];
      return delivers ? swaptionOn(underlying, date, sign * position, market) : 0;
    });
    if (trade.assetClass !== "fx")
      return { rates: optional + (legs.length > 0 ? swaptionOn(legs, date, sign, market) : 0), fx: 0 };
    return legs.length === 2 ? twoCurrencies(legs, date, sign, market) : { rates: 0, fx: optional };
  };
}
