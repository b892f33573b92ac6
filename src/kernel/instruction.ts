/** Where things are in memory, and the fields of an instruction. The host fills in the layout before a run. */
import { HEADER } from "./operations";

@unmanaged
export class Layout {
  code: usize;
  codeEnd: usize;
  constants: usize;
  /** By row, the address of its values. */
  values: usize;
  /** By row, the address of its derivatives. */
  adjoints: usize;
  constantAdjoints: usize;
  /** A sum and a sum of squares for each. */
  statistics: usize;
  /** Two full rows, and the room of a tail. */
  scratch: usize;
  /** The bytes of half a row. */
  half: usize;
  firstPair: i32;
  /** The chunk's place among the Sobol points, and the number of their randomisation. */
  firstPoint: i32;
  randomisation: i32;
  tails: usize;
  /** The values that each tail has room for. */
  tailRoom: i32;
  /** The ranks from the top, among the paths so far, between which a tail must keep its values. */
  firstRank: i32;
  lastRank: i32;
}

export const LAYOUT = memory.data(96);

export function layout(): Layout {
  return changetype<Layout>(LAYOUT);
}

@unmanaged
export class Instruction {
  operation: i32;
  output: i32;
  inputCount: i32;
  firstConstant: i32;
  constantCount: i32;
  p: i32;
  q: i32;
}

function inputRow(op: Instruction, position: i32): i32 {
  return load<i32>(changetype<usize>(op) + 4 * (HEADER + position));
}

export function input(op: Instruction, position: i32): usize {
  return load<usize>(layout().values + 4 * inputRow(op, position));
}

export function output(op: Instruction): usize {
  return load<usize>(layout().values + 4 * op.output);
}

export function moveOutput(op: Instruction, address: usize): void {
  store<usize>(layout().values + 4 * op.output, address);
}

export function inputAdjoint(op: Instruction, position: i32): usize {
  return load<usize>(layout().adjoints + 4 * inputRow(op, position));
}

export function outputAdjoint(op: Instruction): usize {
  return load<usize>(layout().adjoints + 4 * op.output);
}

export function constantAt(op: Instruction, position: i32): usize {
  return layout().constants + 8 * (op.firstConstant + position);
}

export function increase(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) + amount);
}

export function addToConstant(op: Instruction, position: i32, amount: f64): void {
  increase(layout().constantAdjoints + 8 * (op.firstConstant + position), amount);
}

export function addToStatistic(position: i32, total: f64, squares: f64): void {
  increase(layout().statistics + 16 * position, total);
  increase(layout().statistics + 16 * position + 8, squares);
}
