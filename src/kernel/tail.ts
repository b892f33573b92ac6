/**
 * The exposures around a quantile. A tail keeps each value between its floor and its ceiling, and only the count and the
 * sum of those above. The two bounds close in as paths come. exposure/machine/tails.ts merges tails, and reads them.
 */
import { layout } from "./instruction";
import { TAIL_HEADER } from "./operations";

@unmanaged
class Tail {
  floor: f64;
  ceiling: f64;
  above: f64;
  aboveSum: f64;
  length: f64;
}

/** Moves the values above the pivot, or with `orEqual` those not below it, to the front without a branch. Returns their end. */
function partition(from: usize, to: usize, pivot: f64, orEqual: bool): usize {
  let split = from;
  for (let at = from; at < to; at += 8) {
    const value = load<f64>(at);
    store<f64>(at, load<f64>(split));
    store<f64>(split, value);
    split += 8 * i32(orEqual ? value >= pivot : value > pivot);
  }
  return split;
}

/** Puts the `wanted` largest of the values first. */
function largestFirst(values: usize, count: i32, wanted: i32): void {
  const boundary = values + 8 * <usize>wanted;
  let from = values;
  let to = values + 8 * count;
  while (from < boundary && boundary < to) {
    const pivot = load<f64>(from + (((to - from) >> 4) << 3));
    let split = partition(from, to, pivot, false);
    if (split === from) {
      split = partition(from, to, pivot, true);
      if (split >= boundary || split === from) return;
    }
    if (split > boundary) to = split;
    else from = split;
  }
}

function copy(to: usize, from: usize, count: i32): void {
  for (let i: usize = 0; i < <usize>(8 * count); i += 8) store<f64>(to + i, load<f64>(from + i));
}

/** Counts the values that are above the ceiling, and moves those between the bounds to the front. Returns their number. */
function sift(tail: Tail, values: usize, bytes: usize): i32 {
  const floor = tail.floor;
  const ceiling = tail.ceiling;
  let next = values;
  for (let at = values; at < values + bytes; at += 16) {
    const first = load<f64>(at);
    const second = load<f64>(at, 8);
    store<f64>(next, first);
    next += 8 * i32(first > floor);
    store<f64>(next, second);
    next += 8 * i32(second > floor);
  }
  const end = next;
  let total: f64 = 0;
  next = values;
  for (let at = values; at < end; at += 8) {
    const value = load<f64>(at);
    const isWithin = i32(value < ceiling);
    store<f64>(next, value);
    next += 8 * isWithin;
    total += value * f64(1 - isWithin);
  }
  tail.above += f64((end - next) >> 3);
  tail.aboveSum += total;
  return <i32>((next - values) >> 3);
}

/** Drops the values whose ranks are too far from the quantile's, and keeps the rest at `kept`. */
function narrow(tail: Tail, values: usize, count: i32, kept: usize): void {
  const last = min(max(layout().lastRank - <i32>tail.above, 0), count);
  const first = min(max(layout().firstRank - <i32>tail.above, 0), last);
  largestFirst(values, count, last);
  let floor = tail.floor;
  for (let at = values + 8 * last; at < values + 8 * count; at += 8) if (load<f64>(at) > floor) floor = load<f64>(at);
  tail.floor = floor;
  largestFirst(values, last, first);
  for (let at = values; at < values + 8 * first; at += 8) {
    const value = load<f64>(at);
    if (value < tail.ceiling) tail.ceiling = value;
    tail.aboveSum += value;
  }
  tail.above += first;
  tail.length = last - first;
  copy(kept, values + 8 * first, last - first);
}

/** The values are overwritten, and need the room of a tail after them. */
export function addToTail(position: i32, values: usize, bytes: usize): void {
  const address = layout().tails + 8 * position * (TAIL_HEADER + layout().tailRoom);
  const tail = changetype<Tail>(address);
  const kept = address + 8 * TAIL_HEADER;
  const length = <i32>tail.length;
  const count = sift(tail, values, bytes);
  if (length + count <= layout().tailRoom) {
    copy(kept + 8 * length, values, count);
    tail.length = length + count;
    return;
  }
  copy(values + 8 * count, kept, length);
  narrow(tail, values, count + length, kept);
}
