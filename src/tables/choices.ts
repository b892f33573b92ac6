import { distance } from "fastest-levenshtein";
import { InputError } from "../errors";
import { keyword, readText, show, type Reader } from "./cells";

/** Edits between two keywords, where swapping two neighbouring letters counts as one. */
function edits(typed: string, known: string): number {
  const plain = distance(typed, known);
  const first = [...typed].findIndex((letter, i) => letter !== known[i]);
  const swapped = typed.slice(0, first) + typed.charAt(first + 1) + typed.charAt(first) + typed.slice(first + 2);
  return plain === 2 && swapped === known ? 1 : plain;
}

export function nearest(text: string, names: readonly string[]): string {
  const typed = keyword(text.slice(0, 100));
  let [best, least] = ["", Infinity];
  for (const name of names) {
    const gap = edits(typed, keyword(name)) - (keyword(name).includes(typed) ? 100 : 0);
    if (gap < least) [best, least] = [name, gap];
  }
  return best;
}

/** Whether `text` is probably a slip for `name`: a letter or two out, or cut short. */
export function isNearMiss(text: string, name: string): boolean {
  const [typed, known] = [keyword(text), keyword(name)];
  if (known.length < 4) return typed.length === known.length + 1 && typed.startsWith(known);
  if (typed.length > known.length + 7) return false;
  const cutShort = typed.length >= 7 && known.startsWith(typed);
  const withSuffix = typed.startsWith(known) && /^(bps?|pct|percent)$/.test(typed.slice(known.length));
  return cutShort || withSuffix || edits(typed, known) <= (known.length >= 8 ? 2 : 1);
}

/** Reads one of the keys of `choices`, which messages list, or of `synonyms`, which they do not. */
export function choice<const T>(
  choices: Readonly<Record<string, T>>,
  synonyms: Readonly<Record<string, NoInfer<T>>> = {},
): Reader<T> {
  // A keyword has no sign or point, and -1 must not pass for 1.
  const keyOf = (text: string): string => (/^[-+]?\d*[.,]?\d$/.test(text) ? text : keyword(text));
  const known = new Map(Object.entries({ ...synonyms, ...choices }).map(([name, value]) => [keyOf(name), value]));
  const names = Object.keys(choices);
  return (cell) => {
    const text = typeof cell === "boolean" ? String(cell) : readText(cell);
    const value = known.get(keyOf(text));
    if (value !== undefined) return value;
    const guess = nearest(text, names);
    const likely = isNearMiss(text, guess) || (text.length > 2 && keyword(guess).includes(keyword(text)));
    throw new InputError(
      `${show(cell)} is not known.${likely ? ` Did you mean ${guess}?` : ""} ${names.length > 24 ? `Use one such as ${listOf(names.slice(0, 5))}` : `Use ${listOf(names)}`}.`,
    );
  };
}

export function oneOf<const T extends string>(
  names: readonly T[],
  synonyms?: Readonly<Record<string, NoInfer<T>>>,
): Reader<T> {
  return choice<T>(Object.fromEntries(names.map((name) => [name, name])), synonyms);
}

export function listOf(names: readonly string[], conjunction = "or"): string {
  return names.length > 1
    ? `${names.slice(0, -1).join(", ")} ${conjunction} ${names[names.length - 1]}`
    : names.join("");
}

export const readBoolean: Reader<boolean> = choice<boolean>(
  { TRUE: true, FALSE: false },
  { yes: true, no: false, on: true, off: false, y: true, n: false, 1: true, 0: false },
);

/** Long and short are left out: desks disagree on which side of a swap is long. */
// prettier-ignore
const PAY_OR_RECEIVE = {
  pay: 1, p: 1, payFixed: 1, payFix: 1, fixedPayer: 1, payerSwap: 1, receiveFloat: 1, receiveFloating: 1,
  receive: -1, r: -1, rec: -1, rcv: -1, recv: -1, receiveFixed: -1, recFixed: -1, recFix: -1, fixedReceiver: -1,
  receiverSwap: -1, payFloat: -1, payFloating: -1,
} as const;
const BUY_OR_SELL = { buy: 1, b: 1, buyer: 1, bought: 1, sell: -1, s: -1, seller: -1, sold: -1 } as const;

export const readSwapSide: Reader<1 | -1> = choice<1 | -1>({ payer: 1, receiver: -1 }, PAY_OR_RECEIVE);

export const readBuyerOrSeller: Reader<1 | -1> = choice<1 | -1>(
  { buyer: 1, seller: -1 },
  { ...BUY_OR_SELL, buyProtection: 1, protectionBuyer: 1, sellProtection: -1, protectionSeller: -1 },
);

/** The buyer of an FRA pays the fixed rate. */
export const readFraSide: Reader<1 | -1> = choice<1 | -1>(
  { payer: 1, receiver: -1, buyer: 1, seller: -1 },
  { ...PAY_OR_RECEIVE, ...BUY_OR_SELL },
);

export const readOptionType: Reader<1 | -1> = choice<1 | -1>({ call: 1, put: -1 }, { c: 1, p: -1 });

/** +1 for a thing that we have bought, -1 for one that we have sold. */
export const readPosition: Reader<1 | -1> = choice<1 | -1>(
  { buy: 1, sell: -1 },
  { ...BUY_OR_SELL, long: 1, short: -1, written: -1 },
);
