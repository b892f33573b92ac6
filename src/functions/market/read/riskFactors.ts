/** A movable market row as a risk factor: its class, how a past day's change carries over to it, and what it can be. */
import type { RiskFactor } from "../../../market/riskClasses";
import type { Instrument } from "./instruments";
import type { MarketRow } from "./marketShape";

const ANY = [-Infinity, Infinity] as const;
const NOT_NEGATIVE = [0, Infinity] as const;
const POSITIVE = [1e-12, Infinity] as const;
const BELOW_ONE = [0, 0.9999] as const;

const RATE: RiskFactor = { riskClass: "rates", shock: "absolute", bounds: ANY };
const SPREAD: RiskFactor = { riskClass: "credit", shock: "relative", bounds: NOT_NEGATIVE };
const VOLATILITY: RiskFactor = { riskClass: "volatility", shock: "relative", bounds: POSITIVE };
const DEFAULT_CORRELATION: RiskFactor = { riskClass: "correlation", shock: "absolute", bounds: BELOW_ONE };
const WEATHER_MEAN: RiskFactor = { riskClass: "weather", shock: "absolute", bounds: NOT_NEGATIVE };
const WEATHER_DEVIATION: RiskFactor = { riskClass: "weather", shock: "relative", bounds: NOT_NEGATIVE };

/** Null is for a row that does not move: history, a definition, or the make-up of a pool. */
const FACTORS: Readonly<Record<Instrument, RiskFactor | null>> = {
  deposit: RATE,
  fra: RATE,
  future: RATE,
  swap: RATE,
  ois: RATE,
  basis: RATE,
  zero: RATE,
  bill: RATE,
  par: RATE,
  yield: RATE,
  // A ratio of discount factors is a difference of zero rates, and forward points are a difference of two rates.
  discount: { riskClass: "rates", shock: "relative", bounds: POSITIVE },
  points: RATE,
  spot: { riskClass: "fx", shock: "relative", bounds: POSITIVE },
  cds: SPREAD,
  spread: SPREAD,
  hazard: SPREAD,
  pd: { ...SPREAD, bounds: BELOW_ONE },
  recovery: { riskClass: "credit", shock: "absolute", bounds: [0, 0.999] },
  share: { riskClass: "equity", shock: "relative", bounds: POSITIVE },
  dividend: { riskClass: "equity", shock: "absolute", bounds: ANY },
  vol: VOLATILITY,
  shareVol: VOLATILITY,
  swaption: VOLATILITY,
  cap: VOLATILITY,
  blackSwaption: VOLATILITY,
  blackCap: VOLATILITY,
  correlation: { riskClass: "correlation", shock: "absolute", bounds: [-1, 1] },
  baseCorrelation: DEFAULT_CORRELATION,
  hddMean: WEATHER_MEAN,
  cddMean: WEATHER_MEAN,
  hddDeviation: WEATHER_DEVIATION,
  cddDeviation: WEATHER_DEVIATION,
  convexity: { riskClass: "model", shock: "relative", bounds: NOT_NEGATIVE },
  sigma: { riskClass: "model", shock: "relative", bounds: NOT_NEGATIVE },
  meanReversion: { riskClass: "model", shock: "absolute", bounds: ANY },
  shift: { riskClass: "model", shock: "absolute", bounds: NOT_NEGATIVE },
  basket: { riskClass: "model", shock: "absolute", bounds: POSITIVE },
  fixing: null,
  define: null,
  holiday: null,
  rating: null,
  member: null,
  names: null,
  defaulted: null,
};

/** A risk reversal or a butterfly is a difference of volatilities, which may change sign. */
export function isVolSpread({ instrument, fields }: Pick<MarketRow, "fields"> & { instrument: string }): boolean {
  return instrument === "vol" && /(rr|bf|fly)\s*$/i.test(String(fields.cell("tenor")));
}

/** There is no risk factor for a row that does not move. */
export function riskFactorOf({ instrument, subject, fields }: MarketRow): RiskFactor | undefined {
  if (instrument === "correlation" && subject === "pool") return DEFAULT_CORRELATION;
  if (isVolSpread({ instrument, fields })) return { riskClass: "volatility", shock: "absolute", bounds: ANY };
  return FACTORS[instrument] ?? undefined;
}
