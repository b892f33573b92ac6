/** A convertible's calls and puts, from a calculator's terms or a trade's columns. */
import { isBlankOrZero, readText, show, type Reader } from "../../../cells/cells";
import type { Fields } from "../../../cells/fields";
import { readTypedNumber } from "../../../cells/numbers";
import { readPositive } from "../../../cells/quantities";
import { InputError } from "../../../errors";
import { INSTANT, type CallPeriod, type Convertible } from "../../../products/convertible";
import { oneFilled } from "./arguments";

// prettier-ignore
export const RIGHT_KEYS = [
  "callPrice", "callStart", "callEnd", "callDates", "callTrigger", "softCallEnd", "putPrice", "putDates",
] as const;
type RightFields = Fields<(typeof RIGHT_KEYS)[number]>;

const MOST_DATES = 400;

/** What the rights are read against. */
export interface RightsBasis extends Pick<Convertible, "face" | "maturity" | "redemption"> {
  /** Reads a time as years from the valuation date. */
  readonly readTime: Reader<number>;
}

/** An amount per bond, or a share of face: with a percent sign, or too small to be an amount, as 1.05 is. */
export function priceReader(face: number): Reader<number> {
  return (cell, { allowExtreme }) => {
    const price = readPositive(cell);
    const isNear = (share: number): boolean => share >= 0.3 && share <= 3;
    if (readTypedNumber(cell).scaled || (isNear(price) && !isNear(price / face))) return price * face;
    if (allowExtreme || isNear(price / face) || !isNear(price / 100)) return price;
    throw new InputError(
      `${show(cell)} is an amount per bond, but the face is ${show(face)}. Did you mean ${show(price)}% of it? Then enter ${show((price * face) / 100)}.`,
    );
  };
}

function readTrigger(cell: unknown): number {
  const multiple = readPositive(cell);
  if (multiple >= 0.5 && multiple <= 10) return multiple;
  throw new InputError(`${show(cell)} is not a multiple of the conversion price. For 130% of it, enter 1.3.`);
}

/** Commas that may part entries. 2,4 could also be a decimal; 2,1 and 0,5 could be nothing else. */
function refuseCommas(text: string): void {
  const [, first, second] = /^([1-9]\d?),([1-9]\d?)$/.exec(text) ?? [];
  if (Number(second) > Number(first))
    throw new InputError(`${show(text)} could be one number or two. Write ${first}.${second}, or ${first}|${second}.`);
  if (/^[\d.-]+[YM%]?(, |,[\d.-]+[YM%]?,)/i.test(text))
    throw new InputError(`${show(text)} looks like a list. Put bars between its entries, as in 2|4.`);
}

/** One value, or several with bars between them. */
function listReader(reader: Reader<number>): Reader<number[]> {
  return (cell, reading) => {
    const parts = typeof cell === "string" ? readText(cell).split("|") : [cell];
    if (typeof cell === "string" && parts.length === 1) refuseCommas(readText(cell));
    if (parts.length > MOST_DATES)
      throw new InputError(`it has ${parts.length} entries, and the limit is ${MOST_DATES}.`);
    return parts.map((part) => reader(part, reading));
  };
}

/** Dates in order, each with its own price or all with one. */
function schedule(
  fields: RightFields,
  [priceKey, timeKey]: readonly ["callPrice" | "putPrice", "callStart" | "callDates" | "putDates"],
  { face, maturity, readTime }: RightsBasis,
  usual?: number[],
): { time: number; price: number }[] {
  const prices = fields.required(priceKey, listReader(priceReader(face)));
  const times = fields.optional(timeKey, listReader(readTime)) ?? usual;
  if (!times) throw new InputError(`${timeKey} is blank. Say when ${priceKey} applies.`);
  if (prices.length > 1 && prices.length !== times.length)
    throw new InputError(
      `${priceKey} has ${prices.length} prices, but ${timeKey} has not as many dates. Give one for each.`,
    );
  if (times.some((time, i) => time <= times[i - 1] + INSTANT))
    throw new InputError(`${timeKey} is not in order. Put the earliest first.`);
  if (times[times.length - 1] > maturity + INSTANT)
    throw new InputError(`${timeKey} goes beyond maturity. Check both.`);
  return times.map((time, i) => ({ time, price: prices[i % prices.length] }));
}

export function readPuts(fields: RightFields, frame: RightsBasis): Convertible["puts"] {
  if (isBlankOrZero(fields.cell("putPrice")) && isBlankOrZero(fields.cell("putDates"))) return [];
  if (isBlankOrZero(fields.cell("putPrice"))) throw new InputError("putPrice is blank. Enter it, or clear putDates.");
  return schedule(fields, ["putPrice", "putDates"], frame).filter(({ time }) => time >= 0);
}

function callPeriods(fields: RightFields, frame: RightsBasis): Omit<CallPeriod, "trigger">[] {
  const { maturity, redemption, readTime } = frame;
  oneFilled(fields, ["callDates", "callEnd"]);
  if (oneFilled(fields, ["callDates", "callStart"]) === "callDates") {
    const dates = schedule(fields, ["callPrice", "callDates"], frame);
    if (dates.some(({ time, price }) => time > maturity - INSTANT && price < redemption))
      throw new InputError("callDates has a call at maturity, below the redemption. Enter that price as redemption.");
    return dates
      .filter(({ time }) => time >= 0 && time < maturity - INSTANT)
      .map(({ time, price }) => ({ from: time, to: time, price }));
  }
  const steps = schedule(fields, ["callPrice", "callStart"], frame, [-Infinity]);
  const end = Math.min(fields.optional("callEnd", readTime) ?? maturity, maturity);
  if (end < maturity && end <= steps[steps.length - 1].time)
    throw new InputError("callEnd is not after callStart. For a call on one day, give it as callDates.");
  return steps
    .map(({ time, price }, i) => ({ from: Math.max(time, 0), to: steps.at(i + 1)?.time ?? end, price }))
    .filter(({ from, to }) => to > from + INSTANT);
}

/** A trigger holds until `softCallEnd`, after which the call is hard. */
export function readCalls(fields: RightFields, frame: RightsBasis): CallPeriod[] {
  if (isBlankOrZero(fields.cell("callPrice"))) {
    const stray = RIGHT_KEYS.find((key) => /call/i.test(key) && !isBlankOrZero(fields.cell(key)));
    if (stray) throw new InputError(`callPrice is blank. Enter it, or clear ${stray}.`);
    return [];
  }
  const trigger = frame.face * (fields.optional("callTrigger", readTrigger) ?? 0);
  const softEnd = fields.optional("softCallEnd", frame.readTime) ?? Infinity;
  if (trigger === 0 && softEnd < Infinity)
    throw new InputError("callTrigger is blank. Enter it, or clear softCallEnd.");
  return callPeriods(fields, frame).flatMap((call) => {
    if (call.to <= softEnd + INSTANT) return [{ ...call, trigger }];
    if (call.from >= softEnd - INSTANT) return [{ ...call, trigger: 0 }];
    return [
      { ...call, to: softEnd, trigger },
      { ...call, from: softEnd, trigger: 0 },
    ];
  });
}
