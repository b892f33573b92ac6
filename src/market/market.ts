import { InputError, UnavailableError } from "../errors";
import { notify } from "../notices";
import { addBusinessDays, adjust, advance } from "../time/calendar";
import type { Day } from "../time/day";
import { yearFraction } from "../time/dayCount";
import { Builds } from "./builds";
import {
  buildCreditCurve,
  CDS_CALENDAR,
  DEFAULT_RECOVERY,
  flooredCurve,
  type CreditCurve,
  type CreditInstrument,
  type CreditQuote,
} from "./creditCurve";
import { factor } from "./decayCurve";
import type { IndexHistory } from "./fixings";
import { impliedCurve } from "./fxCurve";
import { isOvernight, swapMarketRank, type RateIndex } from "./indices";
import { baseOf, byLiquidity, inverse, otherCurrency, quoteOf, routesFrom } from "./pairs";
import type { CreditQuotes, MarketQuotes, MarketSettings, QuoteSource } from "./quotes";
import { buildRateCurve, usualInterpolation, type CurvePair, type RateCurve } from "./rateCurve";

/** EUR-IN-USD discounts euros that are collateralised in dollars. It may go on -VIA-GBP, to be built from EURGBP. */
const IMPLIED_NAME = /^([A-Z]{3})-IN-([A-Z]{3})(?:-VIA-([A-Z]{3}))?$/;

/** Builds curves from quotes, by name. Which curve serves what depends only on which rows there are, never on their values. */
export class Market {
  readonly asOf: Day;
  readonly quotes: MarketQuotes;

  constructor(
    private readonly source: QuoteSource,
    readonly settings: MarketSettings = {},
    changes: ReadonlyMap<number, number> = new Map(),
    private readonly builds = new Builds(),
  ) {
    this.asOf = source.asOf;
    this.quotes = source.quotes(changes, builds.read);
  }

  /** The market with other values on some rows. It shares whatever this one has built that does not rest on them. */
  with(changes: ReadonlyMap<number, number>): Market {
    const moved = new Set([...changes.keys()].map((row) => this.source.nameOf(row)));
    return new Market(this.source, this.settings, changes, new Builds({ builds: this.builds, moved }));
  }

  /** Builds something from this market once. */
  once<T>(key: string, make: () => T): T {
    return this.builds.once(key, make);
  }

  /** What `read` gives, and the names of the quotes that it rests on. */
  traced<T>(read: () => T): { result: T; names: ReadonlySet<string> } {
    return this.builds.traced(read);
  }

  /** The name under which a row's quote is read. */
  nameOf(row: number): string {
    return this.source.nameOf(row);
  }

  /** The quoted indices of a currency, its main swap index first. */
  indicesOf(currency: string): RateIndex[] {
    return this.once(`the ${currency} indices`, () =>
      this.quotes
        .indices(currency)
        .filter((index) => this.quotes.hasCurve(index))
        .sort((a, b) => swapMarketRank(a) - swapMarketRank(b)),
    );
  }

  mainIndex(currency: string): RateIndex {
    const index = this.indicesOf(currency).at(0);
    if (index) return index;
    const example = this.quotes.indices(currency).at(0)?.name;
    throw new UnavailableError(
      `The market has no ${currency} curve. ${example ? `Add rows for an index, such as ${example}` : "Define an index for it, or add FX points"}.`,
      { reason: "missingQuote", subject: currency },
    );
  }

  history(index: RateIndex): IndexHistory {
    return this.once(`the ${index.name} fixings`, () => ({
      asOf: this.asOf,
      index,
      fixings: this.quotes.fixings(index),
      estimate: this.settings.missingFixing === "project" ? (): number => this.projectedFixing(index) : undefined,
    }));
  }

  /** The index's rate for a period that starts as soon as one can. */
  private projectedFixing(index: RateIndex): number {
    const { calendar, fixingLag, tenor, dayCount, conventions } = index;
    const start = addBusinessDays(adjust(this.asOf, calendar, "following"), fixingLag, calendar);
    const end = tenor ? advance(start, tenor, { ...conventions, calendar }) : addBusinessDays(start, 1, calendar);
    const curve = this.curve(index.name);
    const rate = (factor(curve, start) / factor(curve, end) - 1) / yearFraction(start, end, dayCount);
    const message = `Missing ${index.name} fixings are estimated at ${(100 * rate).toFixed(3)}%, which its curve projects for today.`;
    notify({ reason: "estimate", message });
    return rate;
  }

  curve(name: string): RateCurve {
    return this.once(name, () => {
      const implied = IMPLIED_NAME.exec(name);
      if (implied) return this.buildImplied(name, implied[1], implied[2], implied.at(3));
      const index = this.quotes.indices(name.slice(0, 3)).find((each) => each.name === name);
      if (index) return this.buildIndexCurve(index);
      throw new InputError(
        `There is no curve ${name}. Name an index, such as EUR-ESTR, or an implied curve, such as EUR-IN-USD.`,
      );
    });
  }

  /** The curves on which an index's own quotes, and the options quoted on it, are priced. */
  curvesFor(index: RateIndex): CurvePair {
    const projection = this.curve(index.name);
    return { projection, discounting: projection.discountCurve ?? projection };
  }

  /**
   * The name of the curve that discounts a trade in one currency: the currency's overnight curve if there is one, and
   * otherwise the trade's own index. Under collateral in another currency, it is the curve that FX quotes imply.
   */
  discountName(currency: string, index?: RateIndex): string {
    const { collateral = currency } = this.settings;
    return collateral === currency ? this.domesticName(currency, index) : `${currency}-IN-${collateral}`;
  }

  /** The same for the two currencies of an FX trade, so that its forward rate is the market's wherever that is quoted. */
  pairDiscountNames(pair: string): string[] {
    const names = this.once(`the ${pair} discount curves`, () => this.pairSides(pair));
    return (names[0].currency === baseOf(pair) ? names : [...names].reverse()).map(({ name }) => name);
  }

  /** The pair's two curves, the one that is nearer to the collateral currency first: the pair's quotes build the other on it. */
  pairSides(pair: string): { currency: string; name: string }[] {
    const linked = this.quotes.pairs("points", "basis");
    const [base, quote] = [baseOf(pair), quoteOf(pair)].map((currency) => {
      const reached = [...routesFrom(currency, linked).keys()].sort(byLiquidity);
      const pivot = this.settings.collateral ?? reached.find((each) => this.indicesOf(each).length > 0) ?? currency;
      const route = routesFrom(pivot, linked).get(currency) ?? [];
      return {
        currency,
        pivot,
        route,
        name: pivot === currency ? this.domesticName(currency) : `${currency}-IN-${pivot}`,
      };
    });
    // A pair with quotes of its own follows them, even if each of its currencies has a shorter route to the pivot.
    const own = linked.find((each) => each === pair || each === inverse(pair));
    const [near, far] = [base, quote].sort(
      (a, b) => a.route.length - b.route.length || byLiquidity(a.currency, b.currency),
    );
    if (own && far.route.length > 0 && far.route.at(-1) !== own) far.name += `-VIA-${near.currency}`;
    return [near, far];
  }

  /** The one kind of quote that gives a name's credit: its own, or those of its grade. */
  creditKind(name: string): { instrument: CreditInstrument; quotes: readonly CreditQuote[]; graded?: CreditQuotes } {
    const { rating, quotes: own } = this.creditQuotes(name);
    const graded = rating === undefined || own.size > 0 ? undefined : this.creditQuotes(rating);
    const kinds = [...(graded?.quotes ?? own)];
    if (kinds.length === 0) {
      throw new UnavailableError(
        graded
          ? `${name} is rated ${rating}, but the market has no rows for that grade. Add a pd row under the name ${rating}.`
          : `The market has no credit curve for ${name}. Add cds, spread, hazard, pd or rating rows under that name.`,
        { reason: "missingQuote", subject: name },
      );
    }
    if (kinds.length > 1) {
      throw new InputError(
        `The market has both ${kinds[0][0]} and ${kinds[1][0]} rows for ${graded ? rating : name}. Keep one kind.`,
      );
    }
    const [[instrument, quotes]] = kinds;
    return { instrument, quotes, graded };
  }

  /** `discountName` names the curve for CDS quotes. */
  creditCurve(name: string, discountName: () => string): CreditCurve {
    const { rating, recovery: ownRecovery } = this.creditQuotes(name);
    const { instrument, quotes, graded } = this.creditKind(name);
    const on = instrument === "cds" ? discountName() : "";
    return this.once(`the credit of ${name} on ${on}`, () => {
      // Read again, so that the curve is known to rest on these rows.
      for (const each of [name, rating ?? name]) this.creditQuotes(each);
      const recovery = ownRecovery ?? graded?.recovery ?? DEFAULT_RECOVERY;
      const inputs = {
        asOf: this.asOf,
        instrument,
        quotes,
        recovery,
        calendar: CDS_CALENDAR,
        rating: graded && rating,
      };
      return flooredCurve(
        buildCreditCurve(inputs, () => this.curve(on)),
        this.settings.pdFloor ?? 0,
      );
    });
  }

  /** Units of `to` for one of `from`, from the pair quoted either way or crossed through other currencies. */
  exchangeRate(from: string, to: string): number {
    if (from === to) return 1;
    return this.once(`the ${from}${to} rate`, () => {
      const route = routesFrom(from, this.quotes.pairs("spot")).get(to);
      if (!route) {
        throw new UnavailableError(
          `The market has no rate to convert ${from} into ${to}. Add a spot row for ${from}${to} or ${to}${from}.`,
          { reason: "missingQuote", subject: from + to },
        );
      }
      let rate = 1;
      let currency = from;
      for (const pair of route) {
        const spot = this.quotes.spot(pair) ?? NaN;
        rate = baseOf(pair) === currency ? rate * spot : rate / spot;
        currency = otherCurrency(pair, currency);
      }
      return rate;
    });
  }

  private creditQuotes(name: string): CreditQuotes {
    return this.once(`the credit quotes of ${name}`, () => this.quotes.credit(name));
  }

  private domesticName(currency: string, index?: RateIndex): string {
    return (this.indicesOf(currency).find(isOvernight) ?? index ?? this.mainIndex(currency)).name;
  }

  private buildIndexCurve(index: RateIndex): RateCurve {
    const others = this.indicesOf(index.currency).filter((each) => each !== index && !each.government);
    const overnight = isOvernight(index) || index.government ? undefined : others.find(isOvernight);
    const versus = (named = others.at(0)): RateCurve => {
      if (named) return this.curve(named.name);
      throw new UnavailableError(
        `A basis swap needs a second ${index.currency} curve, and the market has none. Add one.`,
      );
    };
    return buildRateCurve({
      asOf: this.asOf,
      index,
      conventions: index.conventions,
      interpolation: this.settings.interpolation ?? usualInterpolation(index),
      ...this.quotes.rates(index),
      discountCurve: overnight && this.curve(overnight.name),
      versus,
    });
  }

  private buildImplied(name: string, currency: string, pivot: string, via?: string): RateCurve {
    const linked = this.quotes.pairs("points", "basis");
    const pair = via
      ? linked.find((each) => [currency + via, via + currency].includes(each))
      : routesFrom(pivot, linked).get(currency)?.at(-1);
    if (!pair) {
      throw new UnavailableError(
        `${name} needs points or basis rows for ${currency}${via ?? pivot}, and the market has none. Add them; a basis of 0 will do.`,
      );
    }
    const near = otherCurrency(pair, currency);
    return impliedCurve(
      name,
      this,
      pair,
      this.curve(near === pivot ? this.domesticName(pivot) : `${near}-IN-${pivot}`),
    );
  }
}
