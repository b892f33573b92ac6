/** The unit that a heading, a title or a `unit` cell states: "(%)", "in bp", "(EUR m)", "k€", "(years)". */
import { unaccented } from "../cells";

export interface StatedUnit {
  readonly sign?: "%" | "bp";
  /** The power of ten that its amounts are in. */
  readonly power?: number;
  readonly currency?: string;
  readonly period?: "D" | "M" | "Y";
}

/** The currencies that a word of three letters is taken for, where it could be any word. */
// prettier-ignore
export const CURRENCIES: ReadonlySet<string> = new Set([
  "EUR", "USD", "GBP", "JPY", "CHF", "MAD", "CAD", "AUD", "NZD", "SEK", "NOK", "DKK", "PLN", "CZK", "HUF", "RON", "TRY",
  "ZAR", "MXN", "BRL", "CLP", "COP", "CNY", "CNH", "HKD", "SGD", "KRW", "INR", "THB", "TWD", "ILS", "AED", "SAR", "TND",
]);
const SYMBOLS = new Map([["€", "EUR"], ["$", "USD"], ["£", "GBP"], ["¥", "JPY"], ["euros", "EUR"], ["dirhams", "MAD"], ["dh", "MAD"]]); // prettier-ignore

const UNIT_WORDS: readonly (readonly [RegExp, StatedUnit])[] = [
  [/^(%|pct|percent|pourcent|pourcentage)$/, { sign: "%" }],
  [/^(bps?|pbs?|pdb)$/, { sign: "bp" }],
  [/^(k|000s?|thousands?|milliers?)$/, { power: 3 }],
  [/^(m|mm|mn|mio|mln|millions?)$/, { power: 6 }],
  [/^(bn|mds?|billions?|milliards?)$/, { power: 9 }],
  [/^(days|jours)$/, { period: "D" }],
  [/^(months|mois)$/, { period: "M" }],
  [/^(years?|yrs|y|ans|annees)$/, { period: "Y" }],
];

function currencyOf(word: string): string | undefined {
  return CURRENCIES.has(word.toUpperCase()) ? word.toUpperCase() : SYMBOLS.get(word);
}

function unitOfWord(word: string): StatedUnit | undefined {
  const known = UNIT_WORDS.find(([pattern]) => pattern.test(word));
  if (known) return known[1];
  const currency = currencyOf(word);
  if (currency) return { currency };
  // MEUR and kEUR.
  const scaled = /^[mk]/.test(word) ? currencyOf(word.slice(1)) : undefined;
  return scaled === undefined ? undefined : { currency: scaled, power: word.startsWith("k") ? 3 : 6 };
}

function unitWords(text: string): string[] {
  const lower = unaccented(text)
    .toLowerCase()
    .replace(/basis ?points?|points? de base/g, "bp");
  const words = lower.match(/[\p{L}\p{N}]+|[%€$£¥]/gu) ?? [];
  return words.filter((word) => !["in", "en", "de", "d", "of", "business", "ouvres"].includes(word));
}

/** The unit that a text is, if it is nothing else. */
export function statedUnit(text: string): StatedUnit | undefined {
  const units = unitWords(text).map(unitOfWord);
  if (units.length === 0 || units.includes(undefined)) return undefined;
  return Object.assign({}, ...units) as StatedUnit;
}

/** The % or bp anywhere in a title. */
export function signIn(text: string): StatedUnit["sign"] {
  return unitWords(text)
    .map((word) => unitOfWord(word)?.sign)
    .findLast((sign) => sign !== undefined);
}

/** Where a unit may start at the end of a heading: after a gap, at a sign, or at a capital. */
const BREAK = /[\s_,]+|(?=[%€$£¥])|(?<=\p{Ll})(?=\p{Lu})|(?<=[a-z]{4})(?=(?:bps?|pct|percent)$)/gu;

/** A heading without the unit in its brackets or at its end, and that unit. */
export function splitUnits(heading: string): { rest: string; unit: StatedUnit } {
  let unit: StatedUnit = {};
  const rest = heading.replace(/[([]([^)\]]*)[)\]]/g, (whole, inside: string) => {
    const stated = statedUnit(inside);
    unit = { ...unit, ...stated };
    return stated ? " " : whole;
  });
  for (const { index } of rest.matchAll(BREAK)) {
    const ending = rest.slice(index);
    const stated = index > 0 ? statedUnit(ending) : undefined;
    // Days are part of many names, as in mporDays, and the M of 6 M is not a million.
    const isName = stated?.period === "D" || /\d\s*$/.test(rest.slice(0, index)) || /^\W*y$/i.test(ending);
    if (stated && !isName) return { rest: rest.slice(0, index), unit: { ...unit, ...stated } };
  }
  return { rest, unit };
}
