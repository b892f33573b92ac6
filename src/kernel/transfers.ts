/**
 * A margin call is made or not, so a path's loss jumps as the market moves, and no derivative along the path sees that.
 * For each call that was nearly decided the other way, this follows the balance that the other decision would have left,
 * until the two meet. The difference in loss, times the density at the boundary, is the derivative to the call's trigger.
 *
 * For each call, the inputs are its target, the balance after it, its trigger (positive if it was made) and then the
 * exposures that it secures. The constants are the number of those exposures, and their weights in the loss.
 * With p = 1 the calls restore a maintenance margin, and otherwise they are subject to a minimum transfer.
 */
import { constantAt, increase, input, inputAdjoint, layout, Instruction } from "./instruction";

/** A call counts as nearly decided within this share of the gap, and of the target's move since the last call. */
const BAND = 0.25;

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
      gained += load<f64>(constantAt(op, constant + 1 + k)) * (max(exposure + balance - other, 0) - max(exposure, 0));
    }
    row += 3 + count;
    constant += 1 + count;
    if (row === op.inputCount) break;
    const target = cell(op, row, path);
    const shift = op.p === 1 ? balance - other : abs(target - other) - abs(target - balance);
    if (cell(op, row + 2, path) + shift > 0) other = target;
    balance = cell(op, row + 1, path);
  }
  return gained;
}

export function transfersBack(op: Instruction): void {
  const bytes = layout().half << 1;
  let before = 0;
  let constant = 1 + <i32>load<f64>(constantAt(op, 0));
  for (let row = 2 + constant; row < op.inputCount;) {
    const targets = input(op, row);
    const triggers = input(op, row + 2);
    const lastTargets = input(op, before);
    const lastBalances = input(op, before + 1);
    for (let path: usize = 0; path < bytes; path += 8) {
      const target = load<f64>(targets + path);
      const trigger = load<f64>(triggers + path);
      const held = load<f64>(lastBalances + path);
      const band = BAND * min(abs(target - held), abs(target - load<f64>(lastTargets + path)));
      if (abs(trigger) >= band) continue;
      const jump =
        trigger > 0 ? -lossGained(op, row, constant, path, held) : lossGained(op, row, constant, path, target);
      increase(inputAdjoint(op, row + 2) + path, jump / (2 * band));
    }
    const count = <i32>load<f64>(constantAt(op, constant));
    before = row;
    row += 3 + count;
    constant += 1 + count;
  }
}
