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
  const gap = (name: string): number =>
    edits(keyword(text), keyword(name)) - (keyword(name).includes(keyword(text)) ? 100 : 0);
  return names.reduce((best, name) => (gap(name) < gap(best) ? name : best));
}

/** Whether `text` is probably a slip for `name`: a letter or two out, or cut short. */
export function isNearMiss(text: string, name: string): boolean {
  const [typed, known] = [keyword(text), keyword(name)];
  if (known.length < 4) return typed.length === known.length + 1 && typed.startsWith(known);
  const cutShort = typed.length >= 7 && known.startsWith(typed);
  const withSuffix = typed.startsWith(known) && /^(bps?|pct|percent)$/.test(typed.slice(known.length));
  return cutShort || withSuffix || edits(typed, known) <= (known.length >= 8 ? 2 : 1);
}

/** Reads one of the keys of `choices`, which messages list, or of `synonyms`, which they do not. */
export function choice<const T>(
  choices: Readonly<Record<string, T>>,
  synonyms: Readonly<Record<string, NoInfer<T>>> = {},
): Reader<T> {
  const known = new Map(Object.entries({ ...synonyms, ...choices }).map(([name, value]) => [keyword(name), value]));
  const names = Object.keys(choices);
  return (cell) => {
    const text = typeof cell === "boolean" ? String(cell) : readText(cell);
    const value = known.get(keyword(text));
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

export const readSwapSide: Reader<1 | -1> = choice<1 | -1>(
  { payer: 1, receiver: -1 },
  { pay: 1, payFixed: 1, receive: -1, rec: -1, receiveFixed: -1 },
);

export const readBuyerOrSeller: Reader<1 | -1> = choice<1 | -1>({ buyer: 1, seller: -1 }, { buy: 1, sell: -1 });

/** The buyer of an FRA pays the fixed rate. */
export const readFraSide: Reader<1 | -1> = choice<1 | -1>(
  { payer: 1, receiver: -1, buyer: 1, seller: -1 },
  { pay: 1, receive: -1, buy: 1, sell: -1 },
);

export const readOptionType: Reader<1 | -1> = choice<1 | -1>({ call: 1, put: -1 }, { c: 1, p: -1 });

/** +1 for a thing that we have bought, -1 for one that we have sold. */
export const readPosition: Reader<1 | -1> = choice<1 | -1>(
  { buy: 1, sell: -1 },
  { buyer: 1, long: 1, bought: 1, seller: -1, short: -1, sold: -1 },
);
