/** Functions of a Gaussian row, which give a full one. Each operation is followed by its reverse. */
import { bell, exponential, meanExcess, plus, probability } from "./functions";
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
import {
  across,
  add,
  get,
  LANES,
  larger,
  mul,
  over,
  put,
  size,
  smaller,
  splat,
  splatAt,
  squareRoot,
  sub,
} from "./lanes";

const STRIDE: usize = 8 * LANES;

export function exp(op: Instruction): void {
  const out = output(op);
  const g = input(op, 0);
  const half = layout().half;
  const scale = splatAt(constantAt(op, 0));
  for (let i: usize = 0; i < half; i += STRIDE) {
    const grown = exponential(get(g + i));
    put(out + i, mul(scale, grown));
    put(out + half + i, over(scale, grown));
  }
}

export function expBack(op: Instruction): void {
  const out = output(op);
  const back = outputAdjoint(op);
  const gBack = inputAdjoint(op, 0);
  const half = layout().half;
  let onLogScale = splat(0);
  for (let i: usize = 0; i < half; i += STRIDE) {
    const first = mul(get(back + i), get(out + i));
    const twin = mul(get(back + half + i), get(out + half + i));
    onLogScale = add(onLogScale, add(first, twin));
    put(gBack + i, plus(gBack + i, sub(first, twin)));
  }
  addToConstant(op, 0, across(onLogScale) / load<f64>(constantAt(op, 0)));
}

/** A path and its twin share the even part and negate the odd one. Two strides at a time keep the multipliers busy. */
export function polynomial(op: Instruction): void {
  const out = output(op);
  const g = input(op, 0);
  const extra = op.inputCount > 1 ? input(op, 1) : 0;
  const half = layout().half;
  const lowest = constantAt(op, 0);
  const highest = constantAt(op, op.constantCount - 2);
  for (let i: usize = 0; i < half; i += 2 * STRIDE) {
    const j = i + STRIDE;
    const square = mul(get(g + i), get(g + i));
    const nextSquare = mul(get(g + j), get(g + j));
    let even = splatAt(highest);
    let odd = splatAt(highest + 8);
    let nextEven = even;
    let nextOdd = odd;
    for (let at = highest; at > lowest; at -= 16) {
      even = add(mul(even, square), splatAt(at - 16));
      odd = add(mul(odd, square), splatAt(at - 8));
      nextEven = add(mul(nextEven, nextSquare), splatAt(at - 16));
      nextOdd = add(mul(nextOdd, nextSquare), splatAt(at - 8));
    }
    odd = mul(odd, get(g + i));
    nextOdd = mul(nextOdd, get(g + j));
    if (extra) {
      odd = plus(extra + i, odd);
      nextOdd = plus(extra + j, nextOdd);
    }
    put(out + i, add(even, odd));
    put(out + j, add(nextEven, nextOdd));
    put(out + half + i, sub(even, odd));
    put(out + half + j, sub(nextEven, nextOdd));
  }
}

/** One pass for each two powers, carrying the seeds times the power so far. */
export function polynomialBack(op: Instruction): void {
  const back = outputAdjoint(op);
  const g = input(op, 0);
  const gBack = inputAdjoint(op, 0);
  const extraBack = op.inputCount > 1 ? inputAdjoint(op, 1) : 0;
  const half = layout().half;
  for (let i: usize = 0; i < half; i += STRIDE) {
    const first = get(back + i);
    const twin = get(back + half + i);
    put(back + i, add(first, twin));
    put(back + half + i, sub(first, twin));
    if (extraBack) put(extraBack + i, plus(extraBack + i, sub(first, twin)));
  }
  for (let n = 0; n < op.constantCount; n += 2) {
    const oddSlope = splat((n + 1) * load<f64>(constantAt(op, n + 1)));
    const evenSlope = splat(n + 2 < op.constantCount ? (n + 2) * load<f64>(constantAt(op, n + 2)) : 0);
    let onEven = splat(0);
    let onOdd = splat(0);
    for (let i: usize = 0; i < half; i += STRIDE) {
      const x = get(g + i);
      const even = get(back + i);
      const odd = get(back + half + i);
      const evenTimesX = mul(even, x);
      const oddTimesX = mul(odd, x);
      onEven = add(onEven, even);
      onOdd = add(onOdd, oddTimesX);
      put(gBack + i, plus(gBack + i, add(mul(oddSlope, odd), mul(evenSlope, evenTimesX))));
      put(back + i, mul(evenTimesX, x));
      put(back + half + i, mul(oddTimesX, x));
    }
    addToConstant(op, n, across(onEven));
    addToConstant(op, n + 1, across(onOdd));
  }
}

/** Lagrange's cubic through the four nearest nodes, flat beyond the table. Each interval's coefficients are found first. */
export function table(op: Instruction): void {
  const g = input(op, 0);
  const out = output(op);
  const half = layout().half;
  const cubics = layout().scratch;
  for (let node = 1; node < op.constantCount - 4; node++) {
    const at = constantAt(op, node + 1);
    const left = load<f64>(at, 8);
    const right = load<f64>(at, 16);
    const leftBend = (load<f64>(at) - 2 * left + right) * (1.0 / 6);
    const rightBend = (left - 2 * right + load<f64>(at, 24)) * (1.0 / 6);
    const cubic = cubics + 32 * node;
    store<f64>(cubic, left);
    store<f64>(cubic, right - left - 2 * leftBend - rightBend, 8);
    store<f64>(cubic, 3 * leftBend, 16);
    store<f64>(cubic, rightBend - leftBend, 24);
  }
  const origin = splatAt(constantAt(op, 0));
  const scale = splatAt(constantAt(op, 1));
  const first = splat(1);
  const last = splat(<f64>(op.constantCount - 4) - 1e-9);
  for (let i: usize = 0; i < half; i += STRIDE) {
    const move = mul(scale, get(g + i));
    put(out + i, smaller(larger(add(origin, move), first), last));
    put(out + half + i, smaller(larger(sub(origin, move), first), last));
  }
  for (let at = out; at < out + 2 * half; at += 8) {
    // Adding this leaves the whole number below a position in the lowest bits, which is quicker than a conversion.
    const rounded = load<f64>(at) - 0.4999999999 + 6755399441055744.0;
    const t = load<f64>(at) - (rounded - 6755399441055744.0);
    const cubic = cubics + 32 * <usize>reinterpret<i64>(rounded);
    store<f64>(
      at,
      load<f64>(cubic) + t * (load<f64>(cubic, 8) + t * (load<f64>(cubic, 16) + t * load<f64>(cubic, 24))),
    );
  }
}

export function tableBack(op: Instruction): void {
  const g = input(op, 0);
  const back = outputAdjoint(op);
  const half = layout().half;
  const origin = load<f64>(constantAt(op, 0));
  const scale = load<f64>(constantAt(op, 1));
  const last = <f64>(op.constantCount - 4) - 1e-9;
  for (let side: usize = 0; side < 2; side++) {
    const sign = 1 - 2 * <f64>side;
    for (let i: usize = 0; i < half; i += 8) {
      const seed = load<f64>(back + side * half + i);
      if (seed === 0) continue;
      const x = sign * load<f64>(g + i);
      const free = origin + scale * x;
      const capped = free > last ? last : free;
      const position = free < 1 ? 1.0 : capped;
      const node = <i32>position;
      const t = position - node;
      const at = constantAt(op, node + 1);
      const before = load<f64>(at);
      const left = load<f64>(at, 8);
      const right = load<f64>(at, 16);
      const leftBend = (before - 2 * left + right) * (1.0 / 6);
      const rightBend = (left - 2 * right + load<f64>(at, 24)) * (1.0 / 6);
      const onLeft = t * (t - 1) * (2 - t);
      const onRight = t * (t - 1) * (t + 1);
      addToConstant(op, node + 1, (seed * onLeft) / 6);
      addToConstant(op, node + 2, seed * (1 - t + (onRight - 2 * onLeft) / 6));
      addToConstant(op, node + 3, seed * (t + (onLeft - 2 * onRight) / 6));
      addToConstant(op, node + 4, (seed * onRight) / 6);
      if (position !== free) continue;
      const slope = seed * (right - left + (6 * t - 3 * t * t - 2) * leftBend + (3 * t * t - 1) * rightBend);
      addToConstant(op, 0, slope);
      addToConstant(op, 1, slope * x);
      store<f64>(inputAdjoint(op, 0) + i, load<f64>(inputAdjoint(op, 0) + i) + slope * scale * sign);
    }
  }
}

/** Up to this deviation, the time value of an exchange is that of a normal law to within 0.03% of its value at the money. */
const NEARLY_NORMAL = 0.2;

/** The time value is the root of a b, times the deviation, times the mean excess of a normal. Calls and puts share it. */
function nearlyNormalExchange(op: Instruction, deviation: f64): void {
  const a = input(op, 0);
  const b = input(op, 1);
  const g = input(op, 2);
  const out = output(op);
  const half = layout().half;
  const centre = splat(load<f64>(constantAt(op, 0)) / deviation);
  const width = splat(deviation * (1 - (deviation * deviation) / 24));
  const zero = splat(0);
  for (let side: usize = 0; side < 2; side++) {
    const scale = splat((1 - 2 * <f64>side) / deviation);
    for (let i: usize = 0; i < half; i += STRIDE) {
      const j = side * half + i;
      const excess = meanExcess(size(add(centre, mul(scale, get(g + i)))));
      const timeValue = mul(mul(width, squareRoot(mul(get(a + j), get(b + j)))), excess);
      put(out + j, add(larger(sub(get(a + j), get(b + j)), zero), timeValue));
    }
  }
}

/** Margrabe's formula. The value does not move with the logarithm while a and b stand still, so that gets no derivative. */
export function exchange(op: Instruction, reverse: bool): void {
  const a = input(op, 0);
  const b = input(op, 1);
  const g = input(op, 2);
  const out = reverse ? outputAdjoint(op) : output(op);
  const aBack = reverse ? inputAdjoint(op, 0) : 0;
  const bBack = reverse ? inputAdjoint(op, 1) : 0;
  const half = layout().half;
  const deviation = load<f64>(constantAt(op, 1));
  if (!reverse && op.p === 0 && deviation <= NEARLY_NORMAL) {
    nearlyNormalExchange(op, deviation);
    return;
  }
  const centre = splat(load<f64>(constantAt(op, 0)) / deviation + deviation / 2);
  const width = splat(deviation);
  let onDeviation = splat(0);
  for (let side: usize = 0; side < 2; side++) {
    const scale = splat((1 - 2 * <f64>side) / deviation);
    for (let i: usize = 0; i < half; i += STRIDE) {
      const j = side * half + i;
      const d1 = add(centre, mul(scale, get(g + i)));
      const height = bell(d1);
      const onA = probability(d1, height);
      const onB = probability(sub(d1, width), over(mul(height, get(a + j)), get(b + j)));
      if (reverse) {
        const seed = get(out + j);
        put(aBack + j, plus(aBack + j, mul(seed, onA)));
        put(bBack + j, sub(get(bBack + j), mul(seed, onB)));
        onDeviation = add(onDeviation, mul(seed, mul(height, get(a + j))));
      } else {
        put(out + j, sub(mul(get(a + j), onA), mul(get(b + j), onB)));
      }
    }
  }
  if (reverse) addToConstant(op, 1, across(onDeviation) / Math.sqrt(2 * Math.PI));
}
