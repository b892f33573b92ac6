/** The results of netting sets, so that a book with one trade changed needs only that trade's set again. */
import { LRUCache } from "lru-cache";
import type { Noticed } from "../notices";

/** The size is in bytes, and holds some four thousand netting sets. */
const CACHE_SIZE = 100e6;

/** A rough size of plain data. */
function bytesOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return 100 + value.byteLength;
  if (typeof value === "string") return 16 + value.length;
  if (typeof value !== "object" || value === null) return 8;
  if (Array.isArray(value) && typeof value[0] === "number") return 16 + 8 * value.length;
  return Object.values(value).reduce((total: number, each) => total + bytesOf(each), 32);
}

const results = new LRUCache<string, Noticed<unknown>>({ maxSize: CACHE_SIZE, sizeCalculation: bytesOf });
/** A context is as long as its market, so each has a number in its place. */
const contexts = new LRUCache<string, number>({ max: 8 });
let contextCount = 0;

export interface PieceCache {
  readonly get: (key: string) => Noticed<unknown> | undefined;
  readonly set: (key: string, result: Noticed<unknown>) => void;
}

/** `context` stands for everything that a piece's result depends on, apart from its own key. */
export function pieceCache(context: string): PieceCache {
  const number = contexts.get(context) ?? contextCount++;
  contexts.set(context, number);
  return {
    get: (key) => results.get(`${number} ${key}`),
    set: (key, result) => void results.set(`${number} ${key}`, result),
  };
}
