/**
 * Quantiles and shortfalls from all the paths, in memory that grows only as the root of their number (Munro and Paterson,
 * 1980). After any number of paths, the final quantile is all but certain to lie within five standard errors of the one
 * so far. So a tail keeps only the values in that window, and the count and the sum of those above it.
 * kernel/tail.ts fills the tails of a block.
 */
import { TAIL_HEADER } from "../../kernel/operations";
import { largestFirst } from "../../math/selection";

/** Each tail is a header and the room for its values. A value that ties with a bound counts as beyond it. */
export interface Tails {
  readonly room: number;
  readonly cells: Float64Array;
}

const FLOOR = 0;
const CEILING = 1;
const ABOVE = 2;
const ABOVE_SUM = 3;
const LENGTH = 4;

function marginOf(paths: number, confidence: number): number {
  return Math.ceil(5 * Math.sqrt(paths * confidence * (1 - confidence))) + 5;
}

/** The ranks from the top, among so many paths, between which values must be kept. */
export function keptRanks(paths: number, confidence: number): { firstRank: number; lastRank: number } {
  const rank = Math.round(paths * (1 - confidence));
  const margin = marginOf(paths, confidence);
  return { firstRank: rank - margin, lastRank: rank + margin };
}

export function tailRoom(paths: number, confidence: number): number {
  return 3 * marginOf(paths, confidence);
}

/** Exposure is never negative, so a tail starts with a floor of 0. */
export function clearTails({ room, cells }: Tails): void {
  for (let at = 0; at < cells.length; at += TAIL_HEADER + room) {
    cells.fill(0, at, at + TAIL_HEADER);
    cells[at + CEILING] = Infinity;
  }
}

function tailOf({ room, cells }: Tails, position: number): Float64Array {
  return cells.subarray(position * (TAIL_HEADER + room), (position + 1) * (TAIL_HEADER + room));
}

/** Moves the bounds of `tail` in to the ranks that must be kept. */
function narrow(tail: Float64Array, paths: number, confidence: number): void {
  const { firstRank, lastRank } = keptRanks(paths, confidence);
  const values = tail.subarray(TAIL_HEADER, TAIL_HEADER + tail[LENGTH]);
  const last = Math.min(Math.max(lastRank - tail[ABOVE], 0), values.length);
  const first = Math.min(Math.max(firstRank - tail[ABOVE], 0), last);
  largestFirst(values, last);
  for (let i = last; i < values.length; i++) tail[FLOOR] = Math.max(tail[FLOOR], values[i]);
  largestFirst(values.subarray(0, last), first);
  for (let i = 0; i < first; i++) {
    tail[CEILING] = Math.min(tail[CEILING], values[i]);
    tail[ABOVE_SUM] += values[i];
  }
  values.copyWithin(0, first, last);
  tail[ABOVE] += first;
  tail[LENGTH] = last - first;
}

/** Adds to `tail` the first `count` values of `from`, which may be the tail itself. */
function sift(tail: Float64Array, from: Float64Array, count: number): void {
  let next = TAIL_HEADER + tail[LENGTH];
  for (let at = TAIL_HEADER; at < TAIL_HEADER + count; at++) {
    const value = from[at];
    if (value >= tail[CEILING]) {
      tail[ABOVE]++;
      tail[ABOVE_SUM] += value;
    } else if (value > tail[FLOOR]) tail[next++] = value;
  }
  tail[LENGTH] = next - TAIL_HEADER;
}

function withRoom(tails: Tails, room: number): Tails {
  if (tails.room >= room) return tails;
  const count = tails.cells.length / (TAIL_HEADER + tails.room);
  const cells = new Float64Array(count * (TAIL_HEADER + room));
  for (let i = 0; i < count; i++) cells.set(tailOf(tails, i), i * (TAIL_HEADER + room));
  return { room, cells };
}

/** `paths` are those of both, and `run` has those of the whole run. It takes over the cells of `whole`. */
export function mergeTails(
  whole: Tails,
  block: Tails,
  paths: number,
  run: { readonly paths: number; readonly confidence: number },
): Tails {
  const merged = withRoom(whole, tailRoom(run.paths, run.confidence) + block.room);
  for (let i = 0; i < block.cells.length / (TAIL_HEADER + block.room); i++) {
    const tail = tailOf(merged, i);
    const added = tailOf(block, i);
    if (added[FLOOR] > tail[FLOOR] || added[CEILING] < tail[CEILING]) {
      const length = tail[LENGTH];
      tail[FLOOR] = Math.max(tail[FLOOR], added[FLOOR]);
      tail[CEILING] = Math.min(tail[CEILING], added[CEILING]);
      tail[LENGTH] = 0;
      sift(tail, tail, length);
    }
    tail[ABOVE] += added[ABOVE];
    tail[ABOVE_SUM] += added[ABOVE_SUM];
    sift(tail, added, added[LENGTH]);
    if (tail[LENGTH] > merged.room - block.room) narrow(tail, paths, run.confidence);
  }
  return merged;
}

/** The value at a rank from the top, counted from 1, the value after it, and the sum of the values up to it. */
function upTo(tail: Float64Array, rank: number): { value: number; next: number; total: number } {
  const values = tail.subarray(TAIL_HEADER, TAIL_HEADER + tail[LENGTH]);
  const within = rank - tail[ABOVE];
  if (within < 0) return { value: tail[CEILING], next: tail[CEILING], total: tail[ABOVE_SUM] + within * tail[CEILING] };
  const count = Math.min(within, values.length);
  largestFirst(values, count);
  let least = tail[CEILING];
  let total = tail[ABOVE_SUM];
  for (let i = 0; i < count; i++) {
    if (values[i] < least) least = values[i];
    total += values[i];
  }
  let next = tail[FLOOR];
  for (let i = count; i < values.length; i++) if (values[i] > next) next = values[i];
  return { value: within > count ? next : least, next, total: total + (within - count) * next };
}

/** The quantile reads Blom's position among the ranks, which is all but unbiased for a bell-shaped law. */
export function readTail(
  tails: Tails,
  position: number,
  paths: number,
  confidence: number,
): { quantile: number; shortfall: number } {
  const rank = Math.min(Math.max(paths + 0.625 - confidence * (paths + 0.25), 1), paths - 1e-9);
  const above = Math.floor(rank);
  const { value, next, total } = upTo(tailOf(tails, position), above);
  const beyond = Math.max(paths * (1 - confidence), 1);
  return {
    quantile: value + (rank - above) * (next - value),
    shortfall: (total + (beyond - above) * (beyond > above ? next : value)) / beyond,
  };
}
