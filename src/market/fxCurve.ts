/** The discount curve of one currency that FX forwards and cross-currency basis swaps imply from another's. */
import { at, UnavailableError } from "../errors";
import { advance, jointCalendar, makeCalendar } from "../time/calendar";
import type { Day } from "../time/day";
import { months } from "../time/tenor";
import { bootstrap, type Pillar } from "./bootstrap";
import type { CurveInstrument } from "./curveQuotes";
import { factor, type DecayCurve } from "./decayCurve";
import { isOvernight, plainIndex, type RateIndex, type SwapConventions } from "./indices";
import { baseOf, byLiquidity, otherCurrency, quoteOf } from "./pairs";
import { legPeriods, spotDate } from "./periods";
import type { ForwardQuote, MarketQuotes, MarketSettings } from "./quotes";
import { FORWARD_SEARCH, type RateCurve } from "./rateCurve";
import { annuity, floatingLegValue } from "./rateQuotes";

/** A pair settles in two business days, on days when both its currencies do. Its swaps pay quarterly. */
export function pairConventions(pair: string, indicesOf: (currency: string) => readonly RateIndex[]): SwapConventions {
  const calendars = [baseOf(pair), quoteOf(pair)].map((currency) => {
    const own = indicesOf(currency).at(0)?.conventions.calendar ?? makeCalendar([]);
    // Dollars are paid on the Federal Reserve's days, not the bond market's.
    return makeCalendar(
      own.markets.map((market) => (market === "SOFR" ? "USNY" : market)),
      own.holidays,
    );
  });
  return {
    ...plainIndex(pair).conventions,
    calendar: jointCalendar(...calendars),
    floatFrequency: months(3),
    fixedDayCount: "30/360",
  };
}

/** The part of a market that an implied curve is built from. */
export interface CurveMarket {
  readonly asOf: Day;
  readonly quotes: MarketQuotes;
  readonly settings: MarketSettings;
  curve(name: string): RateCurve;
  exchangeRate(from: string, to: string): number;
  indicesOf(currency: string): readonly RateIndex[];
  once<T>(key: string, make: () => T): T;
}

/** The same, on the calendars of a market's own indices. */
export function marketPairConventions(market: CurveMarket, pair: string): SwapConventions {
  return market.once(`the ${pair} conventions`, () =>
    pairConventions(pair, (currency) => market.quotes.indices(currency)),
  );
}

/** Pips in one unit of the quote currency. */
export function pipsPerUnit(pair: string): number {
  return quoteOf(pair) === "JPY" ? 100 : 10_000;
}

/** A pair's basis swaps exchange the two 3M indices if the market has both, and otherwise the overnight ones. */
function basisIndices(market: CurveMarket, currencies: readonly string[]): RateIndex[] {
  const quoted = currencies.map((currency) => market.indicesOf(currency));
  const quarterly = quoted.map((indices) => indices.find(({ tenor }) => tenor?.count === 3));
  return quoted.map((indices, i) => {
    const index =
      (quarterly.includes(undefined) ? indices.find(isOvernight) : quarterly[i]) ?? quarterly[i] ?? indices.at(0);
    if (index) return index;
    throw new UnavailableError(
      `The market has no ${currencies[i]} curve to project this swap's ${currencies[i]} leg on. Add one.`,
    );
  });
}

/** One pillar for each of a pair's quotes, on the curve of the currency that `known` is not in. */
export function forwardPillars(market: CurveMarket, pair: string, known: RateCurve): (Pillar & ForwardQuote)[] {
  const conventions = marketPairConventions(market, pair);
  const start = spotDate(market.asOf, conventions);
  const currencies = [known.index.currency, otherCurrency(pair, known.index.currency)];

  const points = ({ tenor }: ForwardQuote): CurveInstrument => {
    const date = advance(start, tenor, conventions);
    const spot = market.exchangeRate(baseOf(pair), quoteOf(pair));
    const power = currencies[1] === baseOf(pair) ? 1 : -1;
    return {
      date,
      implied: (curve) => spot * ((factor(curve, date) / factor(known, date)) ** power - 1) * pipsPerUnit(pair),
    };
  };

  /** Notionals are exchanged at today's spot and never reset. The spread is on the less liquid currency. */
  const basis = ({ tenor }: ForwardQuote): CurveInstrument => {
    const [near, far] = basisIndices(market, currencies).map((index) => {
      const periods = legPeriods("float", start, tenor, {
        ...conventions,
        floatFrequency: index.tenor ?? months(3),
        floatDayCount: index.dayCount,
      });
      const projection = market.curve(index.name);
      const end = periods[periods.length - 1].payDate;
      const value = (curve: DecayCurve): number =>
        floatingLegValue(periods, index, projection, curve) + factor(curve, end) - factor(curve, start);
      return { periods, end, value };
    });
    const nearValue = near.value(known);
    const nearAnnuity = annuity(near.periods, known);
    const onFar = byLiquidity(currencies[0], currencies[1]) < 0;
    return {
      date: far.end,
      implied: (curve) => (nearValue - far.value(curve)) / (onFar ? annuity(far.periods, curve) : -nearAnnuity),
    };
  };

  return market.quotes.forwards(pair).map((quoted) => ({
    ...quoted,
    ...at(quoted.source, () => (quoted.instrument === "points" ? points(quoted) : basis(quoted))),
  }));
}

/** The curve's nodes stand as its quotes, so that it can be stored and used like any other curve. */
export function impliedCurve(name: string, market: CurveMarket, pair: string, known: RateCurve): RateCurve {
  // In units of spot, points reprice to the same tolerance as rates.
  const pillars = forwardPillars(market, pair, known).map((pillar): Pillar => {
    const scale =
      pillar.instrument === "points" ? pipsPerUnit(pair) * market.exchangeRate(baseOf(pair), quoteOf(pair)) : 1;
    return { ...pillar, quote: pillar.quote / scale, implied: (curve) => pillar.implied(curve) / scale };
  });
  const curve = bootstrap(market.asOf, pillars, FORWARD_SEARCH, market.settings.interpolation);
  const index = plainIndex(name);
  const quotes = curve.dates
    .slice(1)
    .map(
      (date) => ({ instrument: "discount", tenor: date, quote: factor(curve, date), source: { label: name } }) as const,
    );
  return { ...curve, index, conventions: index.conventions, quotes, fixings: new Map() };
}
