/** Statistics of rows. An observation is the sum over an antithetic pair, since only pairs are independent. */
import { plus } from "./functions";
import { addToStatistic, constantAt, input, layout, Instruction } from "./instruction";
import { across, add, get, LANES, larger, mul, over, put, smaller, splat, splatAt } from "./lanes";

const STRIDE: usize = 8 * LANES;

export function observe(op: Instruction): void {
  const row = input(op, 0);
  const half = layout().half;
  let total = splat(0);
  let squares = splat(0);
  for (let i: usize = 0; i < half; i += STRIDE) {
    const pair = op.q === 2 ? plus(row + i, get(row + half + i)) : get(row + i);
    total = add(total, pair);
    squares = add(squares, mul(pair, pair));
  }
  addToStatistic(op.p, across(total), across(squares));
}

/**
 * Inputs: three discounted rows (what the counterparty would owe, what we would, and the value without collateral),
 * the deflator, and the pair sums so far of the two losses and of the value. Constants: the weights of those three,
 * the confidence level, and the number of deviations above which its quantile most likely lies.
 * Statistics: the discounted three; the undiscounted two; the quantile; the mean beyond it.
 */
export function measure(op: Instruction): void {
  const theirs = input(op, 0);
  const ours = input(op, 1);
  const value = input(op, 2);
  const cva = input(op, 4);
  const dva = input(op, 5);
  const mean = input(op, 6);
  const half = layout().half;
  const zero = splat(0);
  const weights = constantAt(op, 0);
  let gains = zero;
  let gainSquares = zero;
  let losses = zero;
  let lossSquares = zero;
  let values = zero;
  let valueSquares = zero;
  for (let i: usize = 0; i < half; i += STRIDE) {
    const gain = add(larger(get(theirs + i), zero), larger(get(theirs + half + i), zero));
    const loss = add(smaller(get(ours + i), zero), smaller(get(ours + half + i), zero));
    const both = plus(value + i, get(value + half + i));
    gains = add(gains, gain);
    losses = add(losses, loss);
    values = add(values, both);
    gainSquares = add(gainSquares, mul(gain, gain));
    lossSquares = add(lossSquares, mul(loss, loss));
    valueSquares = add(valueSquares, mul(both, both));
    put(cva + i, plus(cva + i, mul(splatAt(weights), gain)));
    put(dva + i, plus(dva + i, mul(splatAt(weights + 8), loss)));
    put(mean + i, plus(mean + i, mul(splatAt(weights + 16), both)));
  }
  addToStatistic(op.p, across(gains), across(gainSquares));
  addToStatistic(op.p + 1, across(losses), across(lossSquares));
  addToStatistic(op.p + 2, across(values), across(valueSquares));
  undiscounted(op, theirs, ours, half << 1);
}

function undiscounted(op: Instruction, theirs: usize, ours: usize, bytes: usize): void {
  const deflator = input(op, 3);
  const exposures = layout().scratch;
  const zero = splat(0);
  let gains = zero;
  let total = zero;
  let squares = zero;
  for (let i: usize = 0; i < bytes; i += STRIDE) {
    const exposure = over(get(theirs + i), get(deflator + i));
    put(exposures + i, exposure);
    gains = add(gains, larger(exposure, zero));
    total = add(total, exposure);
    squares = add(squares, mul(exposure, exposure));
  }
  let losses = zero;
  if (ours !== theirs)
    for (let i: usize = 0; i < bytes; i += STRIDE)
      losses = add(losses, over(smaller(get(ours + i), zero), get(deflator + i)));
  addToStatistic(op.p + 3, across(gains), 0);
  addToStatistic(op.p + 4, ours !== theirs ? across(losses) : min(across(total) - across(gains), 0), 0);

  const count = <f64>(bytes >> 3);
  const mean = across(total) / count;
  const deviation = Math.sqrt(max(across(squares) / count - mean * mean, 0));
  if (across(gains) > 0) tail(op, exposures, <i32>count, mean + load<f64>(constantAt(op, 4)) * deviation, deviation);
}

/** Copies the values that are at least `floor`, without a branch, and counts them. */
function keep(out: usize, values: usize, count: i32, floor: f64): i32 {
  let next = out;
  for (let at = values; at < values + 8 * count; at += 16) {
    const first = load<f64>(at);
    const second = load<f64>(at, 8);
    store<f64>(next, first);
    next += 8 * i32(first >= floor);
    store<f64>(next, second);
    next += 8 * i32(second >= floor);
  }
  return <i32>((next - out) >> 3);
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

/**
 * The quantile reads rank level (n + 1/4) + 3/8, Blom's position, which is all but unbiased for a bell-shaped law, so
 * that chunks can be averaged. Only the values above a guess are ranked, and the guess falls until there are enough.
 */
function tail(op: Instruction, values: usize, count: i32, guess: f64, deviation: f64): void {
  const level = load<f64>(constantAt(op, 3));
  const rank = min(max(count + 0.625 - level * (count + 0.25), 1), <f64>count - 1e-9);
  const above = <i32>rank;
  const kept = values + 8 * count;
  let found = keep(kept, values, count, guess);
  if (found <= above) found = keep(kept, values, count, guess - 0.6 * deviation);
  if (found <= above) found = keep(kept, values, count, -Infinity);
  largestFirst(kept, found, above);

  let least = Infinity;
  let next = -Infinity;
  let total: f64 = 0;
  for (let at = kept; at < kept + 8 * above; at += 8) {
    const value = load<f64>(at);
    if (value < least) least = value;
    total += value > 0 ? value : 0;
  }
  for (let at = kept + 8 * above; at < kept + 8 * found; at += 8) if (load<f64>(at) > next) next = load<f64>(at);
  const beyond = max(count * (1 - level), 1);
  const shortfall = (total + (beyond - above) * max(beyond > above ? next : least, 0)) / beyond;
  addToStatistic(op.p + 5, count * (least + (rank - above) * (next - least)), 0);
  addToStatistic(op.p + 6, count * shortfall, 0);
}
