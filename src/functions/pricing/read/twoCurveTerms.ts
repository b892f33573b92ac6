/** The calculators that take a curve in each of two currencies. */
import { keyword, readText, show, type CellRange } from "../../../cells/cells";
import { readPosition } from "../../../cells/choices";
import { CONVENTION_KEYS, conventionsFrom } from "../../../cells/conventions";
import { withArguments, type Fields } from "../../../cells/fields";
import { readOptions } from "../../../cells/options";
import { readNotional, readPositive } from "../../../cells/quantities";
import { InputError } from "../../../errors";
import { pairConventions } from "../../../market/fxCurve";
import { INDICES, type SwapConventions } from "../../../market/indices";
import type { CurvePair } from "../../../market/rateCurve";
import { resolveCrossCurrency } from "../../../products/crossCurrencySwap";
import { principal, type Coupon } from "../../../products/legs";
import { liveFlows } from "../../../products/swap";
import type { Day } from "../../../time/day";
import { checkSameDay, readCurvePair } from "../../market/read/curveTable";
import { crossCurrencyTerms, deliveryDate, fxStrikeReader, XCCY_KEYS } from "./fxTradeTerms";
import { SWAP_KEYS } from "./swapTerms";

export interface ValuedLeg {
  readonly flows: readonly Coupon[];
  readonly curves: CurvePair;
  /** Into the quote currency. */
  readonly exchangeRate: number;
}

interface TwoCurves extends Record<"spot" | "side" | "notional" | "strike" | "end", unknown> {
  readonly baseCurve: CellRange;
  readonly quoteCurve: CellRange;
  readonly baseDiscount?: CellRange;
  readonly quoteDiscount?: CellRange;
  readonly options?: CellRange;
}

interface PairSetting {
  readonly asOf: Day;
  readonly strike: number;
  readonly usual: SwapConventions;
  readonly curves: readonly CurvePair[];
  readonly valued: (legs: readonly Coupon[][], lastPayDate: Day, noun: string) => ValuedLeg[];
}

function readPairSetting(args: TwoCurves, fields: Fields<"spot" | "strike">): PairSetting {
  const curves = [
    readCurvePair(args.baseCurve, args.baseDiscount, "baseCurve"),
    readCurvePair(args.quoteCurve, args.quoteDiscount, "quoteCurve"),
  ];
  checkSameDay(curves[0], curves[1]);
  const { asOf } = curves[0].projection;
  const indices = curves.map(({ projection }) => projection.index);
  const pair = indices[0].currency + indices[1].currency;
  if (indices[0].currency === indices[1].currency)
    throw new InputError(`Both curves are in ${indices[0].currency}. Give one for each currency.`);
  const spot = fields.required("spot", readPositive);
  return {
    asOf,
    curves,
    strike: fields.required("strike", fxStrikeReader(pair, spot)),
    usual: pairConventions(pair, (currency) => [...INDICES, ...indices].filter((index) => index.currency === currency)),
    valued: (legs, lastPayDate, noun) =>
      legs.map((flows, i) => ({
        flows: liveFlows({ flows, lastPayDate }, noun, asOf),
        curves: curves[i],
        exchangeRate: i === 0 ? spot : 1,
      })),
  };
}

export function readFxForward(args: TwoCurves): ValuedLeg[] {
  const fields = withArguments(readOptions(args.options, CONVENTION_KEYS), { ...args, start: null });
  const { asOf, strike, usual, valued } = readPairSetting(args, fields);
  const delivery = deliveryDate(fields, asOf, conventionsFrom(fields, usual));
  const amount = fields.required("side", readPosition) * fields.required("notional", readNotional);
  return valued(
    [amount, -amount * strike].map((each) => principal(delivery, each, asOf)),
    delivery,
    "forward",
  );
}

export function readCrossCurrency(args: TwoCurves & Record<"start" | "baseRate" | "quoteRate", unknown>): ValuedLeg[] {
  const fields = withArguments(readOptions(args.options, [...SWAP_KEYS, ...XCCY_KEYS]), args);
  const { asOf, strike, usual, curves, valued } = readPairSetting(args, fields);
  const terms = crossCurrencyTerms(fields, strike, usual, asOf, (i, word) => {
    const { projection } = curves[i];
    if (["floating", keyword(projection.index.name)].includes(keyword(readText(word)))) return projection.index;
    throw new InputError(
      `${show(word)} is neither a rate nor the curve's index, ${projection.index.name}. Enter a rate, or floating.`,
    );
  });
  const { legs, lastPayDate } = resolveCrossCurrency(terms, asOf, (_, leg) => curves[leg].projection);
  return valued(legs, lastPayDate, "swap");
}
