/** The mid of a bid and an ask. */
import { at, InputError } from "../errors";
import { isBlank, isBlankOrZero, show, type Reading } from "./cells";
import { readTypedNumber, shiftPoint } from "./numbers";
import { powerOf } from "./units";

/** A yield falls as a price rises, so its bid is above its ask. */
export type Quoted = "rate" | "yield" | "price";

/** The width is as a decimal. Sides of a rate that are further apart than this, and one several times the other, are not one market. */
const WIDEST_RATE = 0.005;
const WIDEST_YIELD = 0.0025;
const LARGEST_RATIO = 3;

export function mid(bid: unknown, ask: unknown, quoted: Quoted, reading: Reading): unknown {
  if (bid === ask || (isBlankOrZero(bid) && isBlankOrZero(ask))) return isBlank(bid) ? ask : bid;
  if (isBlankOrZero(bid) || isBlankOrZero(ask)) {
    const [side, other] = isBlankOrZero(bid) ? ["bid", ask] : ["ask", bid];
    // A rating, or a term of an index, has one side only.
    if (typeof other === "string" && /^\s*\p{L}/u.test(other)) return other;
    const problem = `${side} is blank or 0, so there is no mid. Give both sides, and a zero as 0bp.`;
    throw new InputError(problem, { reason: "blank", field: "quote" });
  }
  const low = at("bid", () => readTypedNumber(bid));
  const high = at("ask", () => readTypedNumber(ask));
  const refuse = (problem: string): never => {
    const details = { reason: "contradiction", field: "quote" } as const;
    throw new InputError(`the bid ${show(bid)} and the ask ${show(ask)} ${problem}`, details);
  };
  const [least, most] = [Math.abs(low.value), Math.abs(high.value)].sort((a, b) => a - b);
  if (least > 0 && (low.scaled !== high.scaled || (most > 50 * least && most > 0.1)))
    refuse("are not in one unit. Write them alike.");

  const width = shiftPoint(high.value - low.value, low.scaled ? 0 : powerOf("rate", reading));
  const isCrossed = width < (quoted === "yield" ? -WIDEST_YIELD : 0);
  const isWide = most > LARGEST_RATIO * least && (quoted === "price" ? least > 5 : Math.abs(width) > WIDEST_RATE);
  if (!reading.allowExtreme && (isCrossed || isWide))
    refuse(
      `are ${isCrossed ? "crossed" : "too far apart for a mid"}. Check both, or add the option allowExtreme=true.`,
    );

  const value = Number(((low.value + high.value) / 2).toPrecision(15));
  return (low.scaled && low.value !== 0) || (high.scaled && high.value !== 0) ? `${shiftPoint(value, 2)}%` : value;
}
