import { keyword, readText, show, summaryOf } from "../../cells/cells";
import { oneOf, readBoolean } from "../../cells/choices";
import { argument, withArguments, type Fields } from "../../cells/fields";
import { readNumber } from "../../cells/numbers";
import { readOptions } from "../../cells/options";
import { readLognormalVol, readPositive, readRelativeShift } from "../../cells/quantities";
import { InputError, UnavailableError } from "../../errors";
import { anchorStrike, fxSurface, strikeOfDelta, type DeltaConvention, type FxExpiry } from "../../market/fxSurface";
import { sum } from "../../math/arrays";
import { regression } from "../../math/regression";
import { fxForward, type FxMarket } from "../../pricers/fxOption";
import { readSeries } from "../market/read/history";
import { readSmilePoint } from "../market/read/optionRows";
import { readSurface } from "../market/read/volTables";
import { readFxMarket } from "./read/fxTerms";

const DELTA_KEYS = ["deltaType", "premiumAdjusted"] as const;

function deltaConvention(options: Fields<(typeof DELTA_KEYS)[number]>): DeltaConvention {
  return {
    forward: options.optional("deltaType", oneOf(["spot", "forward"])) === "forward",
    premiumAdjusted: options.optional("premiumAdjusted", readBoolean) ?? false,
  };
}

function expiryOf(market: FxMarket, years = market.years): FxExpiry {
  return { years, forward: fxForward({ ...market, years }), foreignDiscount: Math.exp(-market.foreignRate * years) };
}

function readDelta(cell: unknown): number | "atm" {
  const point = /[a-z]/i.test(readText(cell)) ? readSmilePoint(cell) : { kind: "delta", delta: readNumber(cell) };
  if (point.kind === "atm") return "atm";
  if (point.kind === "delta" && point.delta !== 0 && Math.abs(point.delta) < 1) return point.delta;
  throw new InputError(`${show(cell)} is not a delta. Write 25C or 0.25 for a call, 25P or -0.25 for a put, or ATM.`);
}

function readStrike(cell: unknown): number | "atm" {
  return keyword(readText(cell)) === "atm" ? "atm" : readPositive(cell);
}

/**
 * The strike at which an FX option has a given delta. ATM is the delta-neutral straddle.
 * @customfunction FX.STRIKE
 * @param delta 0.25 or 25C for a call, -0.25 or 25P for a put, or ATM.
 * @param spot Units of domestic currency for one unit of foreign.
 * @param years The time to expiry.
 * @param domesticRate Continuously compounded, as a decimal.
 * @param foreignRate Continuously compounded, as a decimal.
 * @param vol Lognormal, at that delta.
 * @param [options] deltaType (spot, forward), premiumAdjusted (FALSE).
 */
export function fxStrike(
  delta: unknown,
  spot: unknown,
  years: unknown,
  domesticRate: unknown,
  foreignRate: unknown,
  vol: unknown,
  options?: unknown[][],
): number {
  const given = readOptions(options, DELTA_KEYS);
  const expiry = expiryOf(readFxMarket({ spot, years, domesticRate, foreignRate }, given.reading));
  return strikeOfDelta(
    argument("delta", delta, readDelta),
    argument("vol", vol, readLognormalVol, given.reading),
    expiry,
    deltaConvention(given),
  );
}

/**
 * An FX option's volatility, read off a surface: a cubic spline in strike, then variance linear in time.
 * @customfunction FX.VOL
 * @param surface Expiries down, and across either strikes or ATM, 25P, 25C, 25RR, 25BF and the like; or the columns expiry, strike and vol.
 * @param spot Units of domestic currency for one unit of foreign.
 * @param strike In the units of the spot, or ATM.
 * @param years The time to expiry.
 * @param domesticRate Continuously compounded, as a decimal.
 * @param foreignRate Continuously compounded, as a decimal.
 * @param [options] deltaType (spot, forward), premiumAdjusted (FALSE).
 */
export function fxVol(
  surface: unknown[][],
  spot: unknown,
  strike: unknown,
  years: unknown,
  domesticRate: unknown,
  foreignRate: unknown,
  options?: unknown[][],
): number {
  const given = readOptions(options, DELTA_KEYS);
  const market = readFxMarket({ spot, years, domesticRate, foreignRate }, given.reading);
  const volAt = fxSurface(
    readSurface(surface, given.reading),
    (time) => expiryOf(market, time),
    deltaConvention(given),
  );
  return volAt(market.years, argument("strike", strike, readStrike));
}

/**
 * The volatility of a pair that is pegged to a basket, from its anchor pair's surface: vol, anchorStrike and anchorVol.
 * @customfunction FX.PROXYVOL
 * @param surface The anchor pair's, as for FX.VOL.
 * @param weight The pegged pair's move for a move of 1 in the anchor: 0.4 for EURMAD, and -0.6 for USDMAD, in a basket of 60% EUR.
 * @param forward The pegged pair's forward rate; with strikeMap=spotRatio, its spot.
 * @param strike Of the pegged pair's option.
 * @param spot The anchor pair's.
 * @param years The time to expiry.
 * @param domesticRate The anchor pair's, continuously compounded.
 * @param foreignRate The anchor pair's, continuously compounded.
 * @param [options] strikeMap (basket, spotRatio), deltaType, premiumAdjusted.
 */
export function fxProxyVol(
  surface: unknown[][],
  weight: unknown,
  forward: unknown,
  strike: unknown,
  spot: unknown,
  years: unknown,
  domesticRate: unknown,
  foreignRate: unknown,
  options?: unknown[][],
): unknown[][] {
  const fields = withArguments(readOptions(options, [...DELTA_KEYS, "strikeMap"]), { weight, forward, strike });
  const market = readFxMarket({ spot, years, domesticRate, foreignRate }, fields.reading);
  const elasticity = fields.required("weight", readRelativeShift);
  if (elasticity === 0)
    throw new InputError("weight is 0 or blank, so the pair would not move at all. Enter its basket weight.");
  const map = fields.optional("strikeMap", oneOf(["basket", "spotRatio"])) ?? "basket";
  const level = map === "basket" ? fxForward(market) : market.spot;
  const mapped = anchorStrike(
    fields.required("strike", readPositive),
    fields.required("forward", readPositive),
    level,
    elasticity,
    map,
  );
  const anchorVol = fxSurface(
    readSurface(surface, fields.reading),
    (time) => expiryOf(market, time),
    deltaConvention(fields),
  )(market.years, mapped);
  return summaryOf({ vol: Math.abs(elasticity) * anchorVol, anchorStrike: mapped, anchorVol });
}

/**
 * A currency's basket weights, by regressing one pair's levels on others with the same base currency: a table of term, weight, coefficient, error and tRatio, then the fit.
 * @customfunction FX.BASKET
 * @param history A table with dates in its first column, and a column for each pair.
 * @param column The heading of the pegged pair's column. Every other column explains it.
 * @param [options] dateOrder.
 */
export function fxBasket(history: unknown[][], column: unknown, options?: unknown[][]): unknown[][] {
  const { names, series } = readSeries(history, column, readOptions(options, []).reading);
  const [pegged, ...others] = series;
  const count = pegged.length;
  if (others.length === 0 || count < others.length + 3) {
    throw new UnavailableError(
      `history has ${count} days with every price, and ${others.length} other pairs. Add pairs or days.`,
    );
  }
  const fit = regression(pegged, others);
  if (!fit) throw new UnavailableError("One of the pairs is constant, or a combination of the others. Remove it.");
  const mean = (values: readonly number[]): number => sum(values, (value) => value) / count;
  const terms = fit.coefficients.map((coefficient, i) => {
    const weight = (coefficient * (i === 0 ? 1 : mean(others[i - 1]))) / mean(pegged);
    return [
      i === 0 ? "base currency" : names[i],
      weight,
      coefficient,
      fit.errors[i],
      fit.errors[i] > 0 ? coefficient / fit.errors[i] : "",
    ];
  });
  const statistics = {
    observations: count,
    rSquared: fit.rSquared,
    fStatistic: Number.isFinite(fit.fStatistic) ? fit.fStatistic : "",
    residualError: fit.residualError,
  };
  return [
    ["term", "weight", "coefficient", "error", "tRatio"],
    ...terms,
    ...Object.entries(statistics).map(([name, value]) => [name, "", value]),
  ];
}
