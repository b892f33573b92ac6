/** The numbers of a market, before anything is built from them. */
import type { Source } from "../errors";
import type { Day } from "../time/day";
import type { DayOrTenor, Tenor } from "../time/tenor";
import type { CreditInstrument, CreditQuote } from "./creditCurve";
import type { Interpolation } from "./decayCurve";
import type { SmilePoint } from "./fxSurface";
import type { RateIndex } from "./indices";
import type { CurveInputs } from "./rateCurve";

/** The law of a rate. A lognormal one applies to the rate plus `shift`. */
export type VolatilityType = { readonly law: "normal" } | { readonly law: "lognormal"; readonly shift: number };

export interface Volatility {
  readonly vol: number;
  readonly type: VolatilityType;
}

interface Sourced {
  /** The source names the quote in messages. */
  readonly source: Source;
}

/** A swaption is quoted at the money. */
export interface SwaptionQuote extends Volatility, Sourced {
  readonly expiry: DayOrTenor;
  readonly tenor: Tenor;
}

/** One volatility for all the caplets of an at-the-money cap from spot. */
export interface CapQuote extends Volatility, Sourced {
  readonly tenor: Tenor;
}

/** The parameters of a currency's short rate, or of a counterparty's default intensity. */
export interface ModelParameters {
  readonly meanReversion?: number;
  readonly sigma?: number;
}

export interface OptionQuotes {
  readonly swaptions: readonly SwaptionQuote[];
  readonly caps: readonly CapQuote[];
}

export interface CreditQuotes {
  readonly recovery?: number;
  /** Another name, whose quotes stand in. */
  readonly rating?: string;
  readonly quotes: ReadonlyMap<CreditInstrument, readonly CreditQuote[]>;
}

/** Forward points in pips, or the spread of a cross-currency basis swap. */
export interface ForwardQuote extends Sourced {
  readonly instrument: "points" | "basis";
  readonly tenor: DayOrTenor;
  readonly quote: number;
}

export interface FxVolQuote extends Sourced {
  /** No expiry means every expiry. */
  readonly expiry?: DayOrTenor;
  readonly point: SmilePoint;
  readonly vol: number;
}

/** A pegged pair moves by `weight` of what its anchor pair does. */
export interface BasketQuote {
  readonly anchor: string;
  readonly weight: number;
}

export interface CorrelationQuote extends Sourced {
  readonly factors: readonly [string, string];
  readonly value: number;
}

export interface ShareQuotes {
  readonly price?: number;
  /** A continuous yield. */
  readonly dividendYield?: number;
  /** Lognormal. One without an expiry serves them all. */
  readonly vols: readonly (Sourced & { readonly expiry?: DayOrTenor; readonly vol: number })[];
}

/** The names behind a credit index, a tranche or a basket. */
export interface PoolQuotes {
  /** The members include those that have defaulted. Only the ratios of the weights count. */
  readonly members: readonly (Sourced & { readonly name: string; readonly weight: number })[];
  /** How many names it began with. Without members they are alike, and have the credit curve of the pool's own name. */
  readonly names?: number;
  readonly defaults: readonly (Sourced & { readonly name: string; readonly recovery: number })[];
  readonly correlation?: number;
  readonly baseCorrelations: readonly (Sourced & { readonly detachment: number; readonly correlation: number })[];
}

/** The mean or the standard deviation of a degree-day index, over the season that has these dates. */
export interface WeatherQuote extends Sourced {
  readonly instrument: "hddMean" | "hddDeviation" | "cddMean" | "cddDeviation";
  readonly start?: Day;
  readonly end?: Day;
  readonly value: number;
}

/**
 * A look-up may fail on a bad row, but only on one under that name, so a slip in one curve does not stop trades that
 * never use it. A pair is six letters: base currency, then quote currency.
 */
export interface MarketQuotes {
  /** The currencies that have rows for an index, in the market's order. */
  currencies(): readonly string[];
  /** The indices of a currency, quoted or not. */
  indices(currency: string): RateIndex[];
  /** Whether anything but fixings is quoted for the index. */
  hasCurve(index: RateIndex): boolean;
  rates(index: RateIndex): Pick<CurveInputs, "quotes" | "fixings" | "convexity">;
  fixings(index: RateIndex): ReadonlyMap<Day, number>;
  parameters(name: string): ModelParameters;
  options(currency: string): OptionQuotes;
  credit(name: string): CreditQuotes;
  /** The pairs that have any of these rows, in the market's order. */
  pairs(...instruments: readonly ("spot" | "points" | "basis" | "vol" | "basket")[]): string[];
  /** Units of the quote currency for one of the base. */
  spot(pair: string): number | undefined;
  forwards(pair: string): ForwardQuote[];
  fxVols(pair: string): FxVolQuote[];
  basket(pair: string): BasketQuote | undefined;
  correlations(): CorrelationQuote[];
  share(name: string): ShareQuotes;
  pool(name: string): PoolQuotes;
  weather(station: string): WeatherQuote[];
}

export interface MarketSettings {
  readonly interpolation?: Interpolation;
  /** The currency in which every trade is taken to be collateralised, for discounting. */
  readonly collateral?: string;
  /** The least one-year probability of default. */
  readonly pdFloor?: number;
  /** Whether a past fixing that the market lacks is an error, or is taken to be today's projected rate. */
  readonly missingFixing?: "refuse" | "project";
}

/** A market's rows, of which some may be given other values, by their positions. */
export interface QuoteSource {
  readonly asOf: Day;
  /** `read` is told each name whose numbers are looked up. */
  quotes(changes: ReadonlyMap<number, number>, read: (name: string) => void): MarketQuotes;
  /** The name, as `read` is told it, that a row is under. */
  nameOf(row: number): string;
}
