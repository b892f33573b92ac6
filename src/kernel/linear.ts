/** Sums, products and floors of rows. Each operation is followed by its reverse, which passes derivatives back. */
import { plus } from "./functions";
import {
  addToConstant,
  constantAt,
  input,
  inputAdjoint,
  layout,
  output,
  outputAdjoint,
  Instruction,
} from "./instruction";
import { across, add, get, LANES, larger, mul, put, splat, splatAt, whereAbove, Lane } from "./lanes";

const STRIDE: usize = 8 * LANES;

function pair(onFirst: Lane, first: usize, onSecond: Lane, second: usize): Lane {
  return add(mul(onFirst, get(first)), mul(onSecond, get(second)));
}

/** Four inputs to a pass, and two for the last if that will do. */
export function linear(op: Instruction): void {
  const out = output(op);
  const bytes = layout().half * op.p;
  const count = op.inputCount;
  const start = splatAt(constantAt(op, 0));
  if (count === 0) for (let i: usize = 0; i < bytes; i += STRIDE) put(out + i, start);
  for (let k = 0; k < count; k += 4) {
    const a = input(op, k);
    const b = input(op, min(k + 1, count - 1));
    const onA = splatAt(constantAt(op, k + 1));
    const onB = k + 1 < count ? splatAt(constantAt(op, k + 2)) : splat(0);
    if (k + 2 >= count) {
      if (k === 0)
        for (let i: usize = 0; i < bytes; i += STRIDE)
          put(out + i, add(start, add(mul(onA, get(a + i)), mul(onB, get(b + i)))));
      else
        for (let i: usize = 0; i < bytes; i += STRIDE)
          put(out + i, plus(out + i, add(mul(onA, get(a + i)), mul(onB, get(b + i)))));
      return;
    }
    const c = input(op, k + 2);
    const d = input(op, min(k + 3, count - 1));
    const onC = splatAt(constantAt(op, k + 3));
    const onD = k + 3 < count ? splatAt(constantAt(op, k + 4)) : splat(0);
    if (k === 0 && count === 3) {
      for (let i: usize = 0; i < bytes; i += STRIDE)
        put(out + i, add(add(start, mul(onA, get(a + i))), add(mul(onB, get(b + i)), mul(onC, get(c + i)))));
    } else if (k === 0) {
      for (let i: usize = 0; i < bytes; i += STRIDE)
        put(out + i, add(start, add(pair(onA, a + i, onB, b + i), pair(onC, c + i, onD, d + i))));
    } else {
      for (let i: usize = 0; i < bytes; i += STRIDE)
        put(out + i, plus(out + i, add(pair(onA, a + i, onB, b + i), pair(onC, c + i, onD, d + i))));
    }
  }
}

export function linearBack(op: Instruction): void {
  if (op.q === 1) return;
  const back = outputAdjoint(op);
  const bytes = layout().half * op.p;
  for (let k = 0; k < op.inputCount; k++) {
    const row = input(op, k);
    const rowBack = inputAdjoint(op, k);
    const weight = splatAt(constantAt(op, k + 1));
    let onWeight = splat(0);
    for (let i: usize = 0; i < bytes; i += STRIDE) {
      const seed = get(back + i);
      onWeight = add(onWeight, mul(seed, get(row + i)));
      put(rowBack + i, plus(rowBack + i, mul(seed, weight)));
    }
    addToConstant(op, k + 1, across(onWeight));
  }
  if (op.p === 1) return;
  let onStart = splat(0);
  for (let i: usize = 0; i < bytes; i += STRIDE) onStart = plus(back + i, onStart);
  addToConstant(op, 0, across(onStart));
}

export function products(op: Instruction): void {
  const out = output(op);
  const bytes = layout().half << 1;
  for (let k = 0; k < op.constantCount; k++) {
    const a = input(op, 2 * k);
    const b = input(op, 2 * k + 1);
    const weight = splatAt(constantAt(op, k));
    if (k === 0) for (let i: usize = 0; i < bytes; i += STRIDE) put(out + i, mul(weight, mul(get(a + i), get(b + i))));
    else
      for (let i: usize = 0; i < bytes; i += STRIDE)
        put(out + i, plus(out + i, mul(weight, mul(get(a + i), get(b + i)))));
  }
}

export function productsBack(op: Instruction): void {
  const back = outputAdjoint(op);
  const bytes = layout().half << 1;
  for (let k = 0; k < op.constantCount; k++) {
    const a = input(op, 2 * k);
    const b = input(op, 2 * k + 1);
    const aBack = inputAdjoint(op, 2 * k);
    const bBack = inputAdjoint(op, 2 * k + 1);
    const weight = splatAt(constantAt(op, k));
    let onWeight = splat(0);
    for (let i: usize = 0; i < bytes; i += STRIDE) {
      const onB = mul(get(back + i), get(a + i));
      onWeight = add(onWeight, mul(onB, get(b + i)));
      put(aBack + i, plus(aBack + i, mul(weight, mul(get(back + i), get(b + i)))));
      put(bBack + i, plus(bBack + i, mul(weight, onB)));
    }
    addToConstant(op, k, across(onWeight));
  }
}

export function positive(op: Instruction, isStep: bool): void {
  const out = output(op);
  const row = input(op, 0);
  const bytes = layout().half << 1;
  const zero = splat(0);
  const one = splat(1);
  for (let i: usize = 0; i < bytes; i += STRIDE)
    put(out + i, isStep ? whereAbove(get(row + i), zero, one) : larger(get(row + i), zero));
}

export function positiveBack(op: Instruction): void {
  const back = outputAdjoint(op);
  const row = input(op, 0);
  const rowBack = inputAdjoint(op, 0);
  const bytes = layout().half << 1;
  const zero = splat(0);
  for (let i: usize = 0; i < bytes; i += STRIDE)
    put(rowBack + i, plus(rowBack + i, whereAbove(get(row + i), zero, get(back + i))));
}

export function loss(op: Instruction): void {
  const row = input(op, 0);
  const total = input(op, 1);
  const half = layout().half;
  const weight = splatAt(constantAt(op, 0));
  const zero = splat(0);
  for (let i: usize = 0; i < half; i += STRIDE) {
    put(total + i, plus(total + i, mul(weight, add(larger(get(row + i), zero), larger(get(row + half + i), zero)))));
  }
}

export function lossBack(op: Instruction): void {
  const row = input(op, 0);
  const rowBack = inputAdjoint(op, 0);
  const bytes = layout().half << 1;
  const weight = splatAt(constantAt(op, 0));
  const zero = splat(0);
  let onWeight = zero;
  for (let i: usize = 0; i < bytes; i += STRIDE) {
    onWeight = add(onWeight, larger(get(row + i), zero));
    put(rowBack + i, plus(rowBack + i, whereAbove(get(row + i), zero, weight)));
  }
  addToConstant(op, 0, across(onWeight));
}
