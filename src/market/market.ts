import { InputError, UnavailableError } from "../errors";
import { remember } from "../math/arrays";
import type { Day } from "../time/day";
import type { DayOrTenor, Tenor } from "../time/tenor";
import { buildCreditCurve, CDS_CALENDAR, DEFAULT_RECOVERY } from "./creditCurve";
import type { CreditCurve, CreditInstrument, CreditQuote } from "./creditCurve";
import { INDICES, isOvernight, type RateIndex } from "./indices";
import { buildRateCurve, type CurveInputs, type CurvePair, type RateCurve } from "./rateCurve";

export interface SwaptionQuote {
  readonly expiry: DayOrTenor;
  readonly tenor: Tenor;
  /** At the money, normal. */
  readonly vol: number;
  /** Names the quote in messages. */
  readonly source: string;
}

/** What the market says about the Hull-White model of one currency. */
export interface ModelQuotes {
  readonly meanReversion?: number;
  readonly sigma?: number;
  readonly swaptions: readonly SwaptionQuote[];
}

export interface CreditQuotes {
  readonly recovery?: number;
  readonly quotes: ReadonlyMap<CreditInstrument, readonly CreditQuote[]>;
}

/**
 * The numbers of a market, looked up by name. A look-up may fail on a bad row, but only on one under that name,
 * so a slip in one curve does not stop trades that never use it.
 */
export interface MarketQuotes {
  readonly asOf: Day;
  /** Whether anything but fixings is quoted for the index. */
  hasCurve(index: RateIndex): boolean;
  rates(index: RateIndex): Pick<CurveInputs, "quotes" | "fixings">;
  model(currency: string): ModelQuotes;
  credit(name: string): CreditQuotes;
  /** Units of the pair's second currency for one of its first. */
  spot(pair: string): number | undefined;
  correlation(first: string, second: string): number;
}

/** Builds curves from quotes, each once and only when it is first needed. */
export class Market {
  readonly asOf: Day;
  private readonly curves = new Map<RateIndex, () => RateCurve>();
  private readonly creditCurves = new Map<string, CreditCurve>();

  constructor(readonly quotes: MarketQuotes) {
    this.asOf = quotes.asOf;
  }

  /** The quoted indices of a currency, the usual underlying of its swaptions first. */
  indicesOf(currency: string): RateIndex[] {
    return INDICES.filter((index) => index.currency === currency && this.quotes.hasCurve(index));
  }

  /** A trade is discounted on its currency's overnight curve if there is one, and otherwise on its own index. */
  curvesFor(index: RateIndex): CurvePair {
    const projection = this.curve(index);
    return { projection, discounting: projection.discountCurve ?? projection };
  }

  creditCurve(name: string, discounting: RateCurve): CreditCurve {
    return remember(this.creditCurves, `${discounting.index.name} ${name}`, () => {
      const { recovery = DEFAULT_RECOVERY, quotes } = this.quotes.credit(name);
      const kinds = [...quotes];
      if (kinds.length === 0) {
        throw new UnavailableError(
          `The market has no credit curve for ${name}. Add cds, hazard or pd rows under that name.`,
        );
      }
      if (kinds.length > 1) {
        throw new InputError(`The market has both ${kinds[0][0]} and ${kinds[1][0]} rows for ${name}. Keep one kind.`);
      }
      const [[instrument, given]] = kinds;
      return buildCreditCurve(
        { asOf: this.asOf, instrument, quotes: given, recovery, calendar: CDS_CALENDAR },
        discounting,
      );
    });
  }

  /** Units of `to` for one of `from`, from the pair quoted either way or crossed through a third currency. */
  exchangeRate(from: string, to: string): number {
    const quoted = (base: string, terms: string): number =>
      base === terms ? 1 : (this.quotes.spot(base + terms) ?? 1 / (this.quotes.spot(terms + base) ?? NaN));
    for (const via of [to, "USD", "EUR", "GBP"]) {
      const rate = quoted(from, via) * quoted(via, to);
      if (!Number.isNaN(rate)) return rate;
    }
    throw new UnavailableError(
      `The market has no rate to convert ${from} into ${to}. Add a spot row for ${from}${to} or ${to}${from}.`,
    );
  }

  private curve(index: RateIndex): RateCurve {
    const build = (): RateCurve => {
      const overnight = isOvernight(index) ? undefined : this.indicesOf(index.currency).find(isOvernight);
      const discountCurve = overnight && this.curve(overnight);
      return buildRateCurve({
        asOf: this.asOf,
        index,
        conventions: index.conventions,
        discountCurve,
        ...this.quotes.rates(index),
      });
    };
    return remember(this.curves, index, () => settle(build))();
  }
}

/** Runs `action` now and replays its outcome, so that a curve that fails is not attempted again for every trade. */
function settle<T>(action: () => T): () => T {
  try {
    const value = action();
    return () => value;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}
