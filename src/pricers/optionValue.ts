/** What an option on flows is worth, at the trade's own volatility or else the market's. */
import { UnavailableError } from "../errors";
import type { Market } from "../market/market";
import { baseOf, quoteOf } from "../market/pairs";
import { capVol, fxVolatility, swaptionVol } from "../market/volatilities";
import { black } from "../math/optionFormulas";
import { givenModel } from "../models/calibration";
import { modelPricer } from "../models/optionValue";
import { capletValue } from "../products/cap";
import { curvesOf, stripValue } from "../products/flows";
import {
  OPTION_FACTS,
  type OptionOnCoupon,
  type OptionOnCurrency,
  type OptionOnSwap,
  type TradeOption,
} from "../products/options";
import { rateOption } from "../products/rateOption";
import { forwardAndAnnuity } from "../products/swaption";
import { yearsBetween } from "../time/day";

function swaptionValue(option: OptionOnSwap, market: Market): number | undefined {
  const { sign: side, strike, expiry } = option;
  const [strip] = option.underlying;
  const { currency, flows } = strip;
  const volatility =
    option.volatility ?? swaptionVol(market, currency, expiry, flows[0].start, flows[flows.length - 1].end);
  if (!volatility) return undefined;
  const { forward, annuity } = forwardAndAnnuity(flows, option, curvesOf(strip, market));
  const years = yearsBetween(market.asOf, expiry);
  return annuity * rateOption({ side, forward, strike, years }, volatility).value;
}

/** Where the market quotes no caps, a caplet takes the volatility of its shortest swaptions. */
function capletPrice(option: OptionOnCoupon, market: Market): number | undefined {
  const { sign, strike, expiry, capEnd } = option;
  const [strip] = option.underlying;
  const [caplet] = strip.flows;
  const volatility =
    option.volatility ??
    capVol(market, strip.currency, capEnd) ??
    swaptionVol(market, strip.currency, expiry, caplet.start, caplet.end);
  if (!volatility) return undefined;
  return capletValue(caplet, { side: sign, fixedRate: strike }, curvesOf(strip, market), volatility).price;
}

function fxOptionValue({ pair, sign, strike, expiry, underlying, vol: own }: OptionOnCurrency, market: Market): number {
  const [base, quote] = underlying.map((strip) => Math.abs(stripValue(strip, market)));
  const years = yearsBetween(market.asOf, expiry);
  const vol = own ?? (years > 0 ? fxVolatility(market, pair)(years, strike) : 0);
  return black(sign, base * market.exchangeRate(baseOf(pair), quoteOf(pair)), quote, vol * Math.sqrt(years)).value;
}

/** The price to the holder, in the trade's currency. There is none if the market has no volatility for it. */
function quotedPrice(option: TradeOption, market: Market): number | undefined {
  switch (option.kind) {
    case "swaption":
      return swaptionValue(option, market);
    case "caplet":
      return capletPrice(option, market);
    case "fxoption":
      return fxOptionValue(option, market);
  }
}

/** An option on rates for which nothing is quoted is priced by the market's Hull-White parameters, if it gives them. */
export function optionValue(option: TradeOption, market: Market): number {
  const quoted = quotedPrice(option, market);
  if (quoted !== undefined) return option.position * quoted;
  const [strip] = option.underlying;
  const model = givenModel(market, strip.currency);
  if (model) return option.position * modelPricer([strip], option.expiry, market)(model);
  throw new UnavailableError(
    `The market has no ${strip.currency} volatility for this ${option.kind}. Add ${OPTION_FACTS[option.kind].quotedAs} rows, or give the trade a vol.`,
  );
}
