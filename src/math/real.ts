/**
 * Numbers that can remember how they were made, for reverse-mode differentiation. Code written on `Real` runs on plain
 * numbers at little cost, and when some inputs are on a tape it records whatever depends on them.
 */
import { enlarged } from "./arrays";

export type Real = number | Tracked;

export class Tracked {
  constructor(
    readonly tape: Tape,
    readonly id: number,
    readonly value: number,
  ) {}
}

/** Passes the derivatives of a step's outputs back to its inputs, through `tape.seed`. */
type Pullback = (outputAdjoints: Float64Array) => void;

export class Tape {
  private adjoints = new Float64Array(0);
  private nodes = 0;
  /** An edge is a node and one of its inputs, with the partial derivative. */
  private ends = new Int32Array(2 * 4096);
  private partials = new Float64Array(4096);
  private used = 0;
  private readonly steps: { used: number; first: number; count: number; pullback: Pullback }[] = [];

  /** A number that depends on nothing yet. */
  node(value: number): Tracked {
    return new Tracked(this, this.nodes++, value);
  }

  /** Makes the latest node depend on `input`. */
  link(input: Real, partial: number): void {
    if (typeof input === "number") return;
    if (this.used === this.partials.length) {
      this.ends = enlarged(this.ends, 4 * this.used);
      this.partials = enlarged(this.partials, 2 * this.used);
    }
    this.ends[2 * this.used] = this.nodes - 1;
    this.ends[2 * this.used + 1] = input.id;
    this.partials[this.used++] = partial;
  }

  /** Records a step whose partial derivatives are too many to store, and are worked out on the way back. */
  step(values: readonly number[], pullback: Pullback): Tracked[] {
    this.steps.push({ used: this.used, first: this.nodes, count: values.length, pullback });
    const outputs: Tracked[] = [];
    for (const value of values) outputs.push(this.node(value));
    return outputs;
  }

  seed(output: Real, adjoint: number): void {
    if (this.adjoints.length < this.nodes) this.adjoints = enlarged(this.adjoints, this.nodes);
    if (typeof output !== "number") this.adjoints[output.id] += adjoint;
  }

  /** After all recording and seeding, this carries the seeds back to every node. */
  sweep(): void {
    this.seed(0, 0);
    const { ends, partials, adjoints } = this;
    let at = this.used;
    const backTo = (stop: number): void => {
      for (let edge = at - 1; edge >= stop; edge--) {
        const adjoint = adjoints[ends[2 * edge]];
        if (adjoint !== 0) adjoints[ends[2 * edge + 1]] += adjoint * partials[edge];
      }
      at = stop;
    };
    for (const { used, first, count, pullback } of this.steps.reverse()) {
      backTo(used);
      pullback(adjoints.subarray(first, first + count));
    }
    backTo(0);
  }

  adjoint(input: Real): number {
    return typeof input === "number" ? 0 : this.adjoints[input.id];
  }
}

export function valueOf(x: Real): number {
  return typeof x === "number" ? x : x.value;
}

export function tapeOf(inputs: readonly Real[]): Tape | undefined {
  for (const input of inputs) if (typeof input !== "number") return input.tape;
  return undefined;
}

/** A value with its partial derivatives to one or two inputs. */
function derived(value: number, a: Real, onA: number, b: Real = 0, onB = 0): Real {
  const second = typeof b === "number" ? undefined : b.tape;
  const tape = typeof a === "number" ? second : a.tape;
  if (!tape) return value;
  const node = tape.node(value);
  tape.link(a, onA);
  tape.link(b, onB);
  return node;
}

/** A value with its partial derivative to each input. */
export function derive(value: number, inputs: readonly Real[], partial: (position: number) => number): Real {
  const tape = tapeOf(inputs);
  if (!tape) return value;
  const node = tape.node(value);
  for (let i = 0; i < inputs.length; i++) if (typeof inputs[i] !== "number") tape.link(inputs[i], partial(i));
  return node;
}

export function add(a: Real, b: Real): Real {
  if (typeof a === "number" && typeof b === "number") return a + b;
  if (a === 0) return b;
  return b === 0 ? a : derived(valueOf(a) + valueOf(b), a, 1, b, 1);
}

export function sub(a: Real, b: Real): Real {
  if (typeof a === "number" && typeof b === "number") return a - b;
  return b === 0 ? a : derived(valueOf(a) - valueOf(b), a, 1, b, -1);
}

export function mul(a: Real, b: Real): Real {
  if (typeof a === "number" && typeof b === "number") return a * b;
  if (a === 0 || b === 0) return 0;
  if (a === 1) return b;
  return b === 1 ? a : derived(valueOf(a) * valueOf(b), a, valueOf(b), b, valueOf(a));
}

/** The sum of a and b times c, as one node. */
export function addProduct(a: Real, b: Real, c: Real): Real {
  if (typeof a === "number" && typeof b === "number" && typeof c === "number") return a + b * c;
  if (b === 0 || c === 0) return a;
  const node = derived(valueOf(a) + valueOf(b) * valueOf(c), b, valueOf(c), c, valueOf(b));
  if (typeof node === "number") return add(a, valueOf(b) * valueOf(c));
  node.tape.link(a, 1);
  return node;
}

export function div(a: Real, b: Real): Real {
  const ratio = valueOf(a) / valueOf(b);
  return derived(ratio, a, 1 / valueOf(b), b, -ratio / valueOf(b));
}

export function exp(a: Real): Real {
  const grown = Math.exp(valueOf(a));
  return derived(grown, a, grown);
}

/** The square root of a variance, which rounding may have taken just below zero. */
export function root(a: Real): Real {
  const deviation = Math.sqrt(valueOf(a));
  return deviation > 0 ? derived(deviation, a, 0.5 / deviation) : 0;
}

/** The sum of a[from + k] b[k], for k below `count`. */
export function dot(a: readonly Real[], b: readonly Real[], from = 0, count = a.length - from): Real {
  let total = 0;
  let tape: Tape | undefined;
  for (let k = 0; k < count; k++) {
    const x = a[from + k];
    const y = b[k];
    if (typeof x === "number" && typeof y === "number") {
      total += x * y;
    } else {
      tape = typeof x === "number" ? (y as Tracked).tape : x.tape;
      total += valueOf(x) * valueOf(y);
    }
  }
  if (!tape) return total;
  const node = tape.node(total);
  for (let k = 0; k < count; k++) {
    tape.link(a[from + k], valueOf(b[k]));
    tape.link(b[k], valueOf(a[from + k]));
  }
  return node;
}

export function total<T>(items: Iterable<T>, term: (item: T) => Real): Real {
  let result: Real = 0;
  for (const item of items) result = add(result, term(item));
  return result;
}
