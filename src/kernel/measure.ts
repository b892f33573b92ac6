/** Statistics of rows. An observation is the sum over an antithetic pair, since only pairs are independent. */
import { plus } from "./functions";
import { addToStatistic, constantAt, input, layout, Instruction } from "./instruction";
import { across, add, get, LANES, larger, mul, over, put, smaller, splat, splatAt } from "./lanes";
import { addToTail } from "./tail";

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
 * the deflator, and the pair sums so far of the two losses and of the value. Constants: the weights of those three.
 * Statistics: the discounted three, and the undiscounted two.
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
  for (let i: usize = 0; i < bytes; i += STRIDE) {
    const exposure = over(get(theirs + i), get(deflator + i));
    put(exposures + i, exposure);
    gains = add(gains, larger(exposure, zero));
    total = add(total, exposure);
  }
  let losses = zero;
  if (ours !== theirs)
    for (let i: usize = 0; i < bytes; i += STRIDE)
      losses = add(losses, over(smaller(get(ours + i), zero), get(deflator + i)));
  addToStatistic(op.p + 3, across(gains), 0);
  addToStatistic(op.p + 4, ours !== theirs ? across(losses) : min(across(total) - across(gains), 0), 0);
  if (across(gains) > 0) addToTail(op.q, exposures, bytes);
}
