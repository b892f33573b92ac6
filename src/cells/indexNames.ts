/** The built-in indices under the names that ISDA, FpML, clearing houses and data vendors give them. */
import { LRUCache } from "lru-cache";
import { INDICES } from "../market/indices";
import { remember } from "../math/arrays";
import { keyword, unaccented } from "./cells";
import { CURRENCIES } from "./headings/statedUnits";

/** The words for a family of indices, with Keel's name for it and its currency. Libor has several currencies. */
const FAMILIES: readonly (readonly [RegExp, string, string?])[] = [
  [/^(estr|ester|eurostr|estron|eurestr)$/, "ESTR", "EUR"],
  [/^(sofr|sofrrate|usdsofr)$/, "SOFR", "USD"],
  [/^(sonia|iudsoia|sonion)$/, "SONIA", "GBP"],
  [/^(tonar?|mutkcalm)$/, "TONA", "JPY"],
  [/^(saron|srfxon3)$/, "SARON", "CHF"],
  [/^monia$/, "MONIA", "MAD"],
  [/^eonia$/, "EONIA", "EUR"],
  [/^(euribor|eurib)$/, "EURIBOR", "EUR"],
  [/^libor$/, "LIBOR"],
];
/** These say who publishes a rate, or that an overnight one compounds as Keel's do. */
const NOISE = /^(compound(ed|ing)?|ois|reuters|telerate|bloomberg|bba|ice|wmba|emmi|index|curncy|act|360)$/;
/** Bloomberg's tickers, such as EUR006M and US0003M, start with these. */
const TICKERS = new Map([["eur", "eur euribor"], ["us", "usd libor"], ["bp", "gbp libor"], ["jy", "jpy libor"], ["sf", "chf libor"]]); // prettier-ignore

/** What a text says of an index, and the words that it has besides. */
export interface IndexWords {
  readonly currency?: string;
  readonly family?: string;
  /** The text's tenors in months, where 0 is overnight. */
  readonly terms: readonly number[];
  readonly others: readonly string[];
}

function spelledOut(text: string): string {
  return unaccented(text)
    .toLowerCase()
    .replace(/€\s?str|euro[\s-]?str|euro short[\s-]term rate/g, "estr")
    .replace(
      /\b(eur|us|bp|jy|sf)0{1,3}(\d\d?)m\b/g,
      (_, code: string, count: string) => `${TICKERS.get(code)} ${count}m`,
    )
    .replace(/\b(?:e|eur)(1|3|6|12)m\b/g, "euribor $1m")
    .replace(/sonio\/n/g, "sonia")
    .replace(/\b(eur|usd|gbp|jpy|chf)(?=libor|euribor|sonia|tona|saron|eonia)/g, "$1 ")
    .replace(/(\d)[\s-]?(?:months?|mois|mths?|mo|md)(?![a-z])/g, "$1m")
    .replace(/(\d)[\s-]?(?:years?|yr|yd|ans?)(?![a-z])/g, "$1y")
    .replace(/\bo\/n\b|\bovernight\b|\b1d\b|[-_]on$/g, " 0m ");
}

export function indexWords(text: string): IndexWords {
  const words = spelledOut(text).match(/srfxon3|\d+ ?[my](?![a-z])|[a-z]+|\d+/g) ?? [];
  const terms: number[] = [];
  const others: string[] = [];
  let currency: string | undefined;
  let family: (typeof FAMILIES)[number] | undefined;
  for (const word of words) {
    const named = FAMILIES.find(([pattern]) => pattern.test(word));
    if (named && (family ?? named) === named) family = named;
    else if (/^\d+ ?[my]$/.test(word)) terms.push(parseInt(word) * (word.endsWith("y") ? 12 : 1));
    else if (CURRENCIES.has(word.toUpperCase()) && currency === undefined) currency = word.toUpperCase();
    else if (!NOISE.test(word)) others.push(word);
  }
  return { currency: currency ?? family?.[2], family: family?.[1], terms, others };
}

/** The built-in index of a family, with a term if it has several. */
export function builtInName(currency: string | undefined, family: string | undefined, term = 0): string | undefined {
  const name = `${currency}-${family}${term > 0 ? `-${term}M` : ""}`;
  return INDICES.some((index) => index.name === name) ? name : undefined;
}

const names = new LRUCache<string, { name?: string }>({ max: 500 });

/** Keel's name for the built-in index that a text names, and nothing more. SOFR 3M is a term rate, and so is none. */
export function indexName(text: string): string | undefined {
  const find = (): string | undefined => {
    const own = INDICES.find(({ name }) => keyword(name) === keyword(text));
    if (own) return own.name;
    const { currency, family, terms, others } = indexWords(text);
    return others.length === 0 && terms.length <= 1 ? builtInName(currency, family, terms.at(0)) : undefined;
  };
  return text.length > 60 ? undefined : remember(names, text, () => ({ name: find() })).name;
}

/** The currency of a cell that names an index, whether or not Keel knows that index. */
export function currencyOfIndex(cell: unknown): string | undefined {
  if (typeof cell !== "string") return undefined;
  return (indexName(cell) ?? /^[a-z]{3}(?=-)/i.exec(cell)?.[0])?.slice(0, 3).toUpperCase();
}
