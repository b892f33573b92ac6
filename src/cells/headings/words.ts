/** A heading, taken apart into the meanings of its words and the unit that it states. */
import { LRUCache } from "lru-cache";
import { remember } from "../../math/arrays";
import { keyword, unaccented } from "../cells";
import { CONTRACT_WORDS, DESCRIPTIVE_WORDS, LINKING_WORDS, MARKET_WORDS, MEANINGS, SMALL_WORDS } from "./glossary";
import { splitUnits, type StatedUnit } from "./statedUnits";

export interface Heading extends StatedUnit {
  readonly text: string;
  /** The heading's keyword, without the unit. */
  readonly key: string;
  /** A word that the glossary lacks stands for itself. */
  readonly words: ReadonlySet<string>;
  /** The words that make it a remark or a report, such as the second of "Barrier comment". */
  readonly descriptiveWords: ReadonlySet<string>;
  readonly hasUnknownWord: boolean;
}

/** Excel allows no longer heading in a table. */
const LONGEST_HEADING = 255;
const LONGEST_PHRASE = 6;
/** Shorter words would be found inside any other. */
const SHORTEST_PART = 3;

const INITIALS = new Map([
  ["b/s", "buy sell"],
  ["l/s", "buy sell"],
  ["a/v", "buy sell"],
  ["p/r", "pay receive"],
  ["c/p", "call put"],
  ["p/c", "call put"],
]);

/** A text's words, in lower case. A change of case, and a digit, also start a word. */
export function wordsOf(text: string): string[] {
  const spelt = unaccented(text)
    .replace(/\b[a-z]\/[a-z]\b/gi, (pair) => INITIALS.get(pair.toLowerCase()) ?? pair)
    .replace(/#|\bn[°º]/gi, " number ");
  const words = spelt.match(/\p{Lu}{2,}s?(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}|\p{N}+/gu) ?? [];
  return words.map((word) => word.toLowerCase());
}

/** The meanings in a word such as FIXEDDAYCOUNT, if the glossary has every part of it. */
function partsOf(word: string): string[] | undefined {
  const from: (string[] | undefined)[] = [];
  from[word.length] = [];
  for (let start = word.length - SHORTEST_PART; start >= 0; start--) {
    for (let end = word.length; end >= start + SHORTEST_PART && !from[start]; end--) {
      const meaning = MEANINGS.get(word.slice(start, end));
      const rest = from[end];
      if (meaning && rest) from[start] = [meaning, ...rest];
    }
  }
  return from[0];
}

/** The longest phrase of the glossary that starts at a word, and how many words it takes. */
function phraseAt(words: readonly string[], start: number): { meaning: string; length: number } | undefined {
  for (let length = Math.min(LONGEST_PHRASE, words.length - start); length > 0; length--) {
    const meaning = MEANINGS.get(words.slice(start, start + length).join(""));
    if (meaning) return { meaning, length };
  }
  return undefined;
}

/** Whether a word describes the row, given the words that are written before it. */
function describes(meaning: string, before: readonly string[]): boolean {
  if (MARKET_WORDS.has(meaning)) return true;
  const qualifiers = before.slice(1);
  if (qualifiers.some((word) => LINKING_WORDS.has(word))) return false;
  if (CONTRACT_WORDS.has(meaning) && qualifiers.some((word) => SMALL_WORDS.has(word))) return false;
  return DESCRIPTIVE_WORDS.has(meaning);
}

function parse(text: string): Heading {
  const { rest, unit } = splitUnits(text);
  const written = wordsOf(rest);
  const words = new Set<string>();
  const descriptiveWords = new Set<string>();
  let hasUnknownWord = false;
  const add = (meaning: string, position: number): void => {
    words.add(meaning);
    if (describes(meaning, written.slice(0, position))) descriptiveWords.add(meaning);
  };
  for (let i = 0; i < written.length; i++) {
    const phrase = phraseAt(written, i);
    if (phrase) {
      add(phrase.meaning, i);
      i += phrase.length - 1;
    } else if (!SMALL_WORDS.has(written[i])) {
      const parts = partsOf(written[i]);
      hasUnknownWord ||= parts === undefined;
      for (const word of parts ?? [written[i]]) add(word, i);
    }
  }
  return { ...unit, text: text.trim(), key: keyword(rest), words, descriptiveWords, hasUnknownWord };
}

const NO_HEADING: Heading = { text: "", key: "", words: new Set(), descriptiveWords: new Set(), hasUnknownWord: false };
const headings = new LRUCache<string, Heading>({ max: 2000 });

export function headingOf(cell: unknown): Heading {
  if (typeof cell !== "string" || cell.length > LONGEST_HEADING || !/\p{L}/u.test(cell)) return NO_HEADING;
  return remember(headings, cell, () => parse(cell));
}

export function hasAny({ words }: Heading, ...meanings: string[]): boolean {
  return meanings.some((meaning) => words.has(meaning));
}

export function isDescriptive({ descriptiveWords }: Heading): boolean {
  return descriptiveWords.size > 0;
}

/** Any heading may have these words as well. */
const FILLERS = ["leg", "trade", "swap", "convention", "flag"];

/**
 * A test of a heading's words. The pattern "fixed rate (coupon)" needs the first two meanings, allows the third, and
 * allows no other. One that ends in * allows any other word that is not descriptive.
 */
export function wordPattern(pattern: string): (heading: Heading) => boolean {
  const [needed, optional = []] = pattern.split("(").map((part) => part.match(/\w+/g) ?? []);
  const allowed = new Set([...needed, ...optional, ...FILLERS]);
  const isOpen = pattern.endsWith("*");
  return ({ words, descriptiveWords }) => {
    const isAllowed = (word: string): boolean => allowed.has(word) || (isOpen && !descriptiveWords.has(word));
    return needed.every((word) => words.has(word)) && [...words].every(isAllowed);
  };
}

/** A test for any of the patterns, which have commas between them. */
export function anyPattern(patterns: string): (heading: Heading) => boolean {
  const tests = patterns.split(",").map((pattern) => wordPattern(pattern.trim()));
  return (heading) => tests.some((test) => test(heading));
}
