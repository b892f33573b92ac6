/** The volatility that a market gives an option. */
import { clashOf, InputError, refusalAt, UnavailableError, type Source } from "../errors";
import { groupBy } from "../math/arrays";
import { interpolate, type Extrapolation } from "../math/interpolation";
import { advance, expiryDate } from "../time/calendar";
import { yearsBetween, type Day } from "../time/day";
import { months, tenorYears, type DayOrTenor } from "../time/tenor";
import { factor } from "./decayCurve";
import { marketPairConventions } from "./fxCurve";
import { anchorStrike, fxSurface, SPOT_DELTA, type FxExpiry, type FxSurface } from "./fxSurface";
import type { Market } from "./market";
import { baseOf, hasCurrency, inverse, quoteOf } from "./pairs";
import type { Volatility } from "./quotes";

/** Times are in years. */
export interface MatrixPoint {
  readonly expiry: number;
  readonly tenor: number;
  readonly vol: number;
  /** The source names the quote in messages. */
  readonly source: Source;
}

export type VolMatrix = (expiry: number, tenor: number) => number;

/** Linear in tenor at each quoted expiry, then linear in expiry: bilinear on a full matrix, and at home with gaps. */
export function volMatrix(points: readonly MatrixPoint[], beyond: Extrapolation = "flat"): VolMatrix {
  const rows = [...groupBy(points, ({ expiry }) => expiry).values()].map((row) =>
    row.sort((a, b) => a.tenor - b.tenor),
  );
  rows.sort((a, b) => a[0].expiry - b[0].expiry);
  for (const row of rows) {
    const twin = row.findIndex(({ tenor }, j) => tenor === row[j - 1]?.tenor);
    if (twin > 0) throw clashOf(row[twin - 1].source, row[twin].source, "are the same point. Keep one.");
  }
  const expiries = rows.map(([{ expiry }]) => expiry);
  const tenors = rows.map((row) => row.map(({ tenor }) => tenor));
  return (expiry, tenor) =>
    Math.max(
      interpolate(expiries, (i) => interpolate(tenors[i], (j) => rows[i][j].vol, tenor, beyond), expiry, beyond),
      0,
    );
}

/** Whole months count as twelfths, so that a swap's few days of rolling do not move it off its quote. */
function swapYears(start: Day, end: Day): number {
  const inMonths = (12 * (end - start)) / 365.25;
  return (Math.abs(inMonths - Math.round(inMonths)) < 0.2 ? Math.round(inMonths) : inMonths) / 12;
}

/** The volatility for an option that expires on `expiry`, on the rate from `start` to `end`. There is none without swaption rows. */
export function swaptionVol(
  market: Market,
  currency: string,
  expiry: Day,
  start: Day,
  end: Day,
): Volatility | undefined {
  const { asOf } = market;
  const { matrix, type } = market.once(`the ${currency} swaption matrix`, () => {
    const { swaptions } = market.quotes.options(currency);
    const rules = { ...market.mainIndex(currency).conventions, endOfMonth: false };
    const points = swaptions.map((quoted) => ({
      ...quoted,
      expiry: yearsBetween(asOf, advance(asOf, quoted.expiry, rules)),
      tenor: tenorYears(quoted.tenor),
    }));
    return { matrix: volMatrix(points), type: swaptions.at(0)?.type };
  });
  return type && { type, vol: matrix(yearsBetween(asOf, expiry), swapYears(start, end)) };
}

/** The flat volatility of a cap that ends on `end`, linear between maturities. There is none without cap rows. */
export function capVol(market: Market, currency: string, end: Day): Volatility | undefined {
  const { matrix, type } = market.once(`the ${currency} cap volatilities`, () => {
    const { caps } = market.quotes.options(currency);
    return {
      matrix: volMatrix(caps.map((quoted) => ({ ...quoted, expiry: 0, tenor: tenorYears(quoted.tenor) }))),
      type: caps.at(0)?.type,
    };
  });
  return type && { type, vol: matrix(0, swapYears(market.asOf + 2, end)) };
}

/** The forward rate of a pair, and its base currency's discount factor, so many years from today. */
export function fxExpiry(market: Market, pair: string, years: number): FxExpiry {
  const [base, quote] = market
    .pairDiscountNames(pair)
    .map((name) => factor(market.curve(name), market.asOf + 365 * years));
  return { years, forward: (market.exchangeRate(baseOf(pair), quoteOf(pair)) * base) / quote, foreignDiscount: base };
}

/** How a pegged pair moves with its anchor: with it if they share a base or a quote currency, and otherwise against it. */
export function pegOf(market: Market, pair: string): { anchor: string; elasticity: number } | undefined {
  const basket = market.quotes.fxVols(pair).length === 0 ? market.quotes.basket(pair) : undefined;
  if (!basket) return undefined;
  const { anchor, weight } = basket;
  if (hasCurrency(anchor, baseOf(pair)) === hasCurrency(anchor, quoteOf(pair))) {
    throw new InputError(
      `The basket of ${pair} is anchored to ${anchor}, but the two pairs must share one currency. Check its tenor cell.`,
    );
  }
  return {
    anchor,
    elasticity: baseOf(anchor) === baseOf(pair) || quoteOf(anchor) === quoteOf(pair) ? weight : -weight,
  };
}

/** The volatility comes from the pair's own quotes, its inverse's, or its anchor's if it is pegged. Deltas are spot deltas, without the premium. */
export function fxVolatility(market: Market, pair: string): FxSurface {
  return market.once(`the ${pair} volatility`, (): FxSurface => {
    const { asOf } = market;
    const quoted = market.quotes.pairs("vol", "basket");
    if (!quoted.includes(pair)) {
      if (!quoted.includes(inverse(pair)))
        throw new UnavailableError(`The market has no volatility for ${pair}. Add a vol row for it.`);
      const surface = fxVolatility(market, inverse(pair));
      return (years, strike) => surface(years, strike === "atm" ? strike : 1 / strike);
    }
    const peg = pegOf(market, pair);
    if (peg) {
      const surface = fxVolatility(market, peg.anchor);
      // Read now, so that the surface is known to rest on the pair's curves and spot.
      fxExpiry(market, pair, 1);
      return (years, strike) => {
        const forward = (of: string): number => fxExpiry(market, of, years).forward;
        const mapped =
          strike === "atm"
            ? strike
            : anchorStrike(strike, forward(pair), forward(peg.anchor), peg.elasticity, "basket");
        return Math.abs(peg.elasticity) * surface(years, mapped);
      };
    }
    const quotes = market.quotes.fxVols(pair).map((quote) => {
      const years = yearsBetween(asOf, fxExpiryDate(market, pair, quote.expiry ?? months(12)));
      if (years <= 0) throw refusalAt(quote.source, "it has expired. Remove it.");
      return { ...quote, years };
    });
    return fxSurface(quotes, (years) => fxExpiry(market, pair, years), SPOT_DELTA);
  });
}

/** A date stands as it is. A tenor counts from the valuation date, to a day on which both currencies trade. */
export function fxExpiryDate(market: Market, pair: string, expiry: DayOrTenor): Day {
  return expiryDate(market.asOf, expiry, marketPairConventions(market, pair));
}
