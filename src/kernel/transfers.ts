/**
 * A margin call is made or not, so a path's loss jumps as the market moves, and no derivative along the path sees that.
 * For each call that was nearly decided the other way, this follows the balance that the other decision would have left,
 * until the two meet. The difference in loss, times the density at the boundary, is the derivative to the call's trigger.
 *
 * For each call, the inputs are its target, the balance after it, its trigger (positive if it was made) and then the
 * exposures that it secures. The constants are the number of those exposures, 1 if the call is to be differentiated,
 * and the exposures' weights in the loss.
 * With p = 1 the calls restore a maintenance margin, and otherwise they are subject to a minimum transfer.
 */
import { constantAt, increase, input, inputAdjoint, layout, Instruction } from "./instruction";

/** A call counts as nearly decided within these shares of the gap, and of the target's usual move since the last call. */
const OF_GAP = 0.25;
const OF_MOVE = 0.3;

function cell(op: Instruction, position: i32, path: usize): f64 {
  return load<f64>(input(op, position) + path);
}

/** What the loss gains if the balance after the call whose inputs start at `firstInput` is `given`. */
function lossGained(op: Instruction, firstInput: i32, firstConstant: i32, path: usize, given: f64): f64 {
  let row = firstInput;
  let constant = firstConstant;
  let other = given;
  let balance = cell(op, row + 1, path);
  const met = 1e-6 * abs(other - balance);
  let gained: f64 = 0;
  while (abs(other - balance) > met) {
    const count = <i32>load<f64>(constantAt(op, constant));
    for (let k = 0; k < count; k++) {
      const exposure = cell(op, row + 3 + k, path);
      gained += load<f64>(constantAt(op, constant + 2 + k)) * (max(exposure + balance - other, 0) - max(exposure, 0));
    }
    row += 3 + count;
    constant += 2 + count;
    if (row === op.inputCount) break;
    const target = cell(op, row, path);
    const shift = op.p === 1 ? balance - other : abs(target - other) - abs(target - balance);
    if (cell(op, row + 2, path) + shift > 0) other = target;
    balance = cell(op, row + 1, path);
  }
  return gained;
}

/** The mean size of the move from one row to another, over the paths on which there is one. */
function usualMove(from: usize, to: usize, bytes: usize): f64 {
  let total: f64 = 0;
  let count = 0;
  for (let path: usize = 0; path < bytes; path += 8) {
    const move = abs(load<f64>(to + path) - load<f64>(from + path));
    total += move;
    count += i32(move > 0);
  }
  return total / max(count, 1);
}

/** The inputs of the call start at `row`, and those of the one before at `before`. */
function differentiateCall(op: Instruction, before: i32, row: i32, constant: i32): void {
  const bytes = layout().half << 1;
  const targets = input(op, row);
  const triggers = input(op, row + 2);
  const lastTargets = input(op, before);
  const lastBalances = input(op, before + 1);
  const atZero = layout().scratch;
  const widest = OF_MOVE * usualMove(lastTargets, targets, bytes);
  for (let path: usize = 0; path < bytes; path += 8) {
    const target = load<f64>(targets + path);
    const trigger = load<f64>(triggers + path);
    const held = load<f64>(lastBalances + path);
    const minimum = abs(target - held) - (op.p === 1 ? 0 : trigger);
    const band = min(OF_GAP * abs(minimum), widest);
    // Within a threshold the target stops at 0. A balance just under the minimum is then stuck, and is decided only once.
    const wasAtZero = load<f64>(atZero + path) === 1;
    store<f64>(atZero + path, f64(trigger <= 0 && (wasAtZero || target === 0)));
    if (abs(trigger) >= band || target === load<f64>(lastTargets + path)) continue;
    const isOneSided = op.p === 0 && target * held >= 0 && abs(target) < abs(held) && abs(held) - minimum < band;
    const isStuck = isOneSided && abs(held) <= minimum;
    if (isStuck ? wasAtZero || target !== 0 : target === 0) continue;
    if (isOneSided && trigger > 0) continue;
    // A first transfer that was not made would have been of the minimum at least, and so could be returned later.
    const made = held === 0 ? copysign(max(abs(target), minimum * 1.001), target) : target;
    const jump = trigger > 0 ? -lossGained(op, row, constant, path, held) : lossGained(op, row, constant, path, made);
    increase(inputAdjoint(op, row + 2) + path, jump / (isOneSided ? band : 2 * band));
  }
}

export function transfersBack(op: Instruction): void {
  let before = -1;
  memory.fill(layout().scratch, 0, layout().half << 1);
  for (let row = 0, constant = 0; row < op.inputCount;) {
    if (before >= 0 && load<f64>(constantAt(op, constant + 1)) === 1) differentiateCall(op, before, row, constant);
    const count = <i32>load<f64>(constantAt(op, constant));
    before = row;
    row += 3 + count;
    constant += 2 + count;
  }
}
