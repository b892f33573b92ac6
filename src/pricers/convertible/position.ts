import { clashOf, refusalAt, UnavailableError } from "../../errors";
import type { Market } from "../../market/market";
import type { ShareQuotes } from "../../market/quotes";
import { interpolate } from "../../math/interpolation";
import type { ConvertiblePosition } from "../../products/convertible";
import { yearsBetween, type Day } from "../../time/day";
import { dayFrom } from "../../time/tenor";
import type { OwnPricer } from "../ownPricer";
import { flatCurve, inYears } from "../timeCurves";
import { convertiblePrice } from "./grid";
import { bondFloor, issuerSpread, type ConvertibleMarket } from "./market";

/** Variance is linear in time between expiries, and the volatility flat beyond them. */
function volTo(years: number, { vols }: ShareQuotes, asOf: Day): number {
  const points = vols
    .map(({ source, expiry, vol }) => {
      const time = expiry === undefined ? years : yearsBetween(asOf, dayFrom(asOf, expiry));
      if (time <= 0) throw refusalAt(source, "it has expired. Remove it.");
      return { source, time, vol };
    })
    .sort((a, b) => a.time - b.time);
  const times = points.map(({ time }) => time);
  const twin = times.findIndex((time, i) => time === times[i + 1]);
  if (twin >= 0) throw clashOf(points[twin].source, points[twin + 1].source, "expire on one day. Keep one.");
  const time = Math.min(Math.max(years, times[0]), times[times.length - 1]);
  return Math.sqrt(interpolate(times, (i) => points[i].vol ** 2 * times[i], time) / time);
}

/** The share is taken to be quoted in the bond's currency. */
function marketOf(terms: ConvertiblePosition, market: Market, discountCurve: string): ConvertibleMarket {
  const { bond, share, issuer, vol, spread, discounting, callCash } = terms;
  const quotes = market.quotes.share(share);
  if (quotes.price === undefined)
    throw new UnavailableError(`The market has no price for ${share}. Add a share row under that name.`);
  if (vol === undefined && quotes.vols.length === 0)
    throw new UnavailableError(
      `The market has no volatility for ${share}. Add a shareVol row, or give the trade a vol.`,
    );
  return {
    spot: quotes.price,
    vol: vol ?? volTo(bond.maturity, quotes, market.asOf),
    dividendYield: quotes.dividendYield ?? 0,
    riskless: inYears(market.curve(discountCurve)),
    credit: spread === undefined ? issuerSpread(market.creditCurve(issuer, () => discountCurve)) : flatCurve(spread),
    discounting,
    callCash,
  };
}

/** A convertible's value is dirty, as a bond's is. */
export const CONVERTIBLE_PRICER: OwnPricer<ConvertiblePosition> = {
  lines(terms, market, discountCurve) {
    const { bond, maturity, nominal } = terms;
    const inputs = marketOf(terms, market, discountCurve);
    const bonds = nominal / bond.face;
    const floor = bondFloor(bond, inputs);
    return [
      { leg: "bondFloor", payDate: maturity, value: bonds * floor },
      { leg: "options", payDate: maturity, value: bonds * (convertiblePrice(bond, inputs) - floor) },
    ];
  },
};
