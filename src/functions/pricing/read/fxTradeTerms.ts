/** Forwards, options and swaps between two currencies. */
import { isBlankOrZero, show, type Reader } from "../../../cells/cells";
import { choice, oneOf, readOptionType, readPosition } from "../../../cells/choices";
import { conventionsFrom, readIndex, readPair, startReader, type ConventionKey } from "../../../cells/conventions";
import { readDateOrTenor } from "../../../cells/dates";
import type { Fields } from "../../../cells/fields";
import { readLognormalVol, readNotional, readPositive, readRate, readSpread } from "../../../cells/quantities";
import { InputError } from "../../../errors";
import { marketPairConventions } from "../../../market/fxCurve";
import type { RateIndex, SwapConventions } from "../../../market/indices";
import type { Market } from "../../../market/market";
import { baseOf, quoteOf } from "../../../market/pairs";
import { spotDate } from "../../../market/periods";
import type { CrossCurrencyPosition, CrossCurrencyTerms, CurrencyLeg } from "../../../products/crossCurrencySwap";
import type { FxForwardTerms, FxOptionTerms } from "../../../products/fxForward";
import { advance, expiryDate } from "../../../time/calendar";
import { isoDate, type Day } from "../../../time/day";
import { months } from "../../../time/tenor";
import { periodTerms, readFixing, type SwapFields } from "./swapTerms";

/** A date stands as it is. A tenor counts from the start, or else from spot. */
export function deliveryDate(fields: Fields<"start" | "end">, asOf: Day, conventions: SwapConventions): Day {
  const end = fields.required("end", readDateOrTenor);
  return typeof end === "number"
    ? end
    : advance(
        fields.optional("start", startReader(asOf, conventions)) ?? spotDate(asOf, conventions),
        end,
        conventions,
      );
}

/** A strike the wrong way up would misvalue the trade by its whole notional. */
export function fxStrikeReader(pair: string, spot: number): Reader<number> {
  return (cell, { allowExtreme }) => {
    const strike = readPositive(cell);
    if (allowExtreme || Math.abs(Math.log(strike / spot)) < Math.log(5)) return strike;
    throw new InputError(
      `${show(strike)} is far from the ${pair} spot of ${show(spot)}. Give ${quoteOf(pair)} per ${baseOf(pair)}. If it is right, add the option allowExtreme=true.`,
    );
  };
}

type FxColumn = ConventionKey | "underlying" | "side" | "notional" | "strike" | "start" | "end";

function pairOf(
  fields: Fields<"underlying" | "strike">,
  market: Market,
): { pair: string; strike: number; usual: SwapConventions } {
  const pair = fields.required("underlying", readPair);
  const strike = fields.required("strike", fxStrikeReader(pair, market.exchangeRate(baseOf(pair), quoteOf(pair))));
  return {
    pair,
    strike,
    usual: marketPairConventions(market, pair),
  };
}

export function readFxForwardTrade(
  fields: Fields<FxColumn>,
  market: Market,
): FxForwardTerms & { conventions: SwapConventions } {
  const { pair, strike, usual } = pairOf(fields, market);
  const conventions = conventionsFrom(fields, usual);
  const side = fields.required("side", readPosition);
  const notional = fields.required("notional", readNotional);
  return { pair, side, notional, strike, conventions, delivery: deliveryDate(fields, market.asOf, conventions) };
}

export function readFxOptionTrade(
  fields: Fields<FxColumn | "optionType" | "expiry" | "vol">,
  market: Market,
): FxOptionTerms {
  const terms = readFxForwardTrade(fields, market);
  const given = fields.optional("expiry", readDateOrTenor) ?? terms.delivery;
  const expiry = expiryDate(market.asOf, given, terms.conventions);
  if (expiry > terms.delivery)
    throw new InputError(
      `expiry, ${isoDate(expiry)}, is after the delivery on ${isoDate(terms.delivery)}. Check both.`,
    );
  return {
    ...terms,
    expiry,
    sign: fields.required("optionType", readOptionType),
    vol: fields.optional("vol", readLognormalVol),
  };
}

export const XCCY_KEYS = ["baseSpread", "quoteSpread", "baseFixing", "quoteFixing", "exchange"] as const;
type XccyFields = SwapFields<(typeof XCCY_KEYS)[number] | "baseRate" | "quoteRate">;

const readXccySide = choice<1 | -1>({ buy: 1, sell: -1 }, { receiveBase: 1, payBase: -1, achat: 1, vente: -1 });

/** A fixed leg pays yearly on 30/360. A floating one follows its index, and an overnight index pays quarterly. */
export function crossCurrencyTerms(
  fields: XccyFields,
  strike: number,
  usual: SwapConventions,
  asOf: Day,
  indexOf: (leg: 0 | 1, name: unknown) => RateIndex,
): CrossCurrencyTerms {
  const terms = periodTerms(fields, usual, asOf, readXccySide);
  const stray = (["spread", "fixing", "nextFixing"] as const).find((key) => terms[key]);
  if (stray)
    throw new InputError(
      `${stray} does not say which leg it is for. Use baseSpread, quoteSpread, baseFixing or quoteFixing.`,
    );
  const { conventions } = terms;
  const leg = (i: 0 | 1, prefix: "base" | "quote"): CurrencyLeg => {
    const key = `${prefix}Rate` as const;
    if (fields.cell(key) === 0 && fields.blanks === "zeroed")
      throw new InputError(`${key} is 0 or blank. Enter an index, or a rate (0bp for zero).`);
    const rate = fields.required(key, (cell, reading) =>
      typeof cell === "string" && /^\s*\p{L}/u.test(cell) ? indexOf(i, cell) : readRate(cell, reading),
    );
    const common = {
      rate,
      spread: fields.optional(`${prefix}Spread`, readSpread),
      fixing: readFixing(fields, `${prefix}Fixing`),
      fixingName: `${prefix}Fixing`,
    };
    if (typeof rate === "number")
      return { ...common, frequency: conventions.fixedFrequency, dayCount: conventions.fixedDayCount };
    return {
      ...common,
      frequency: isBlankOrZero(fields.cell("floatFrequency")) ? (rate.tenor ?? months(3)) : conventions.floatFrequency,
      dayCount: isBlankOrZero(fields.cell("floatDayCount")) ? rate.dayCount : conventions.floatDayCount,
    };
  };
  return {
    ...terms,
    strike,
    legs: [leg(0, "base"), leg(1, "quote")],
    exchange: fields.optional("exchange", oneOf(["both", "final", "none"])) ?? "both",
  };
}

export function readCrossCurrencyTrade(
  fields: XccyFields & Fields<"underlying" | "strike">,
  market: Market,
): CrossCurrencyPosition {
  const { pair, strike, usual } = pairOf(fields, market);
  const indexOf = (leg: 0 | 1, name: unknown): RateIndex => {
    const index = readIndex(name, fields.reading);
    const currency = leg === 0 ? baseOf(pair) : quoteOf(pair);
    if (index.currency === currency) return index;
    throw new InputError(`${index.name} is not a ${currency} index. Check the order of the legs.`);
  };
  return { ...crossCurrencyTerms(fields, strike, usual, market.asOf, indexOf), pair };
}
