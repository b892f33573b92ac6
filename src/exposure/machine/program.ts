/** Writes a program for the kernel. Its operations are described in kernel/operations.ts. */
import * as OP from "../../kernel/operations";
import { enlarged } from "../../math/arrays";
import { valueOf, type Real } from "../../math/real";

/** A Gaussian quantity on each pair of paths. There is none where it is always zero. */
export type Gaussian = number | undefined;
/** Any quantity on each path. */
export type PathRow = number;
/** A running sum over each pair of paths. */
export type PairSums = number;

export interface Program {
  readonly code: Int32Array;
  readonly constants: Float64Array;
  /** Where each row is kept. Rows that are never needed at the same time share a slot. */
  readonly slots: Int32Array;
  readonly slotCount: number;
  readonly statistics: number;
  readonly tails: number;
}

const NO_OUTPUT = -1;

export class ProgramWriter {
  /** The constants that are on a tape, with their positions. */
  readonly tracked: { positions: number[]; values: Real[] } = { positions: [], values: [] };
  private code = new Int32Array(32_768);
  private constants = new Float64Array(16_384);
  private words = 0;
  private constantCount = 0;
  private rows = 0;
  private statistics = 0;
  private tails = 0;
  private zero?: number;

  /** With `isCommon`, other programs are likely to draw the same row, so it is worth keeping. */
  normal(keys: readonly [number, number], isCommon = false): number {
    return this.emit(OP.NORMAL, [], [Number(isCommon)], keys[0], keys[1]);
  }

  sobol(directions: readonly number[], keys: readonly [number, number], spreadShare: number): number {
    return this.emit(OP.SOBOL, [], [spreadShare, ...directions], ...keys);
  }

  /** A weighted sum. A row may be given as a function, which is called only if its weight is not zero. */
  gaussian(weights: readonly Real[], rows: readonly (Gaussian | (() => Gaussian))[]): Gaussian {
    const constants: Real[] = [0];
    const inputs: number[] = [];
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] === 0) continue;
      const given = rows[i];
      const row = typeof given === "function" ? given() : given;
      if (row === undefined) continue;
      constants.push(weights[i]);
      inputs.push(row);
    }
    if (inputs.length === 1 && constants[1] === 1) return inputs[0];
    return inputs.length === 0 ? undefined : this.emit(OP.LINEAR, inputs, constants, 1);
  }

  sum(weights: readonly Real[], rows: readonly PathRow[], constant: Real = 0): PathRow {
    return this.emit(OP.LINEAR, rows, [constant, ...weights], 2);
  }

  /** A sum that derivatives take as fixed. */
  heldSum(weights: readonly number[], rows: readonly PathRow[]): PathRow {
    return this.emit(OP.LINEAR, rows, [0, ...weights], 2, 1);
  }

  /** With no rows, a new sum that starts at zero. */
  pairSums(weights: readonly number[] = [], rows: readonly PairSums[] = []): PairSums {
    return this.emit(OP.LINEAR, rows, [0, ...weights], 1);
  }

  exp(scale: Real, exponent: Gaussian): PathRow {
    return exponent === undefined || valueOf(scale) === 0
      ? this.sum([], [], scale)
      : this.emit(OP.EXP, [exponent], [scale]);
  }

  /** The coefficients run from the constant up. */
  polynomial(coefficients: readonly Real[], x: Gaussian, extra?: Gaussian): PathRow {
    const even = coefficients.length % 2 === 0 ? coefficients : [...coefficients, 0];
    return this.emit(OP.POLYNOMIAL, extra === undefined ? [this.dense(x)] : [this.dense(x), extra], even);
  }

  table(origin: Real, scale: Real, values: readonly Real[], x: Gaussian): PathRow {
    return this.emit(OP.TABLE, [this.dense(x)], [origin, scale, ...values]);
  }

  /** The sum of each weight times its two rows. */
  products(terms: readonly (readonly [Real, PathRow, PathRow])[]): PathRow {
    if (terms.length === 0) return this.sum([], []);
    const rows: PathRow[] = [];
    for (const term of terms) rows.push(term[1], term[2]);
    return this.emit(
      OP.PRODUCTS,
      rows,
      terms.map((term) => term[0]),
    );
  }

  positive(row: PathRow): PathRow {
    return this.emit(OP.POSITIVE, [row], []);
  }

  step(row: PathRow): PathRow {
    return this.emit(OP.STEP, [row], []);
  }

  exchange(a: PathRow, b: PathRow, logRatio: number, logRatioShock: Gaussian, deviation: Real): PathRow {
    return this.emit(
      OP.EXCHANGE,
      [a, b, this.dense(logRatioShock)],
      [logRatio, deviation],
      Number(logRatioShock === undefined),
    );
  }

  loss(weight: Real, row: PathRow, total: PairSums): void {
    this.emit(OP.LOSS, [row, total], [weight], 0, 0, false);
  }

  /** The rows and constants are as kernel/transfers.ts has them. */
  transfers(rows: readonly PathRow[], constants: readonly number[], isMaintenance: boolean): void {
    this.emit(OP.TRANSFERS, rows, constants, Number(isMaintenance), 0, false);
  }

  /** Returns the first of its five statistics, and its tail. */
  measure(rows: readonly number[], weights: readonly number[]): { statistic: number; tail: number } {
    const kept = { statistic: this.statistics, tail: this.tails };
    this.emit(OP.MEASURE, rows, weights, kept.statistic, kept.tail, false);
    this.statistics += 5;
    this.tails++;
    return kept;
  }

  /** Returns the statistic that is the mean over paths. */
  observe(row: PathRow, kind: "row" | "pairSums"): number {
    this.emit(OP.OBSERVE, [row], [], this.statistics, kind === "row" ? 2 : 1, false);
    return this.statistics++;
  }

  /** Calls a task of the host's with an argument and some rows, for a row of its making. */
  host(task: number, argument: number, inputs: readonly (PathRow | Gaussian)[]): number {
    return this.emit(
      OP.HOST,
      inputs.map((row) => this.dense(row)),
      [],
      task,
      argument,
    );
  }

  finish(): Program {
    const code = this.code.subarray(0, this.words);
    const starts: number[] = [];
    for (let at = 0; at < code.length; at += OP.HEADER + code[at + 2] + 1) starts.push(at);
    // Going backwards, a row takes its slot at its last use, and gives it up where it is made.
    const slots = new Int32Array(this.rows).fill(NO_OUTPUT);
    const free: number[] = [];
    let slotCount = 0;
    for (let i = starts.length - 1; i >= 0; i--) {
      const at = starts[i];
      const output = code[at + 1];
      if (output !== NO_OUTPUT && slots[output] === NO_OUTPUT) slots[output] = free.pop() ?? slotCount++;
      for (let k = at + OP.HEADER; k < at + OP.HEADER + code[at + 2]; k++)
        if (slots[code[k]] === NO_OUTPUT) slots[code[k]] = free.pop() ?? slotCount++;
      // The output gives its slot up last, so that it never overwrites an input.
      if (output !== NO_OUTPUT) free.push(slots[output]);
    }
    return {
      code,
      constants: this.constants.subarray(0, this.constantCount),
      slots,
      slotCount,
      statistics: this.statistics,
      tails: this.tails,
    };
  }

  private dense(row: Gaussian): number {
    if (row !== undefined) return row;
    this.zero ??= this.sum([], []);
    return this.zero;
  }

  private emit(
    operation: number,
    inputs: readonly number[],
    constants: readonly Real[],
    p = 0,
    q = 0,
    hasOutput = true,
  ): number {
    const length = OP.HEADER + inputs.length + 1;
    if (this.words + length > this.code.length) this.code = enlarged(this.code, 2 * (this.words + length));
    const code = this.code;
    const output = hasOutput ? this.rows++ : NO_OUTPUT;
    let at = this.words;
    code[at++] = operation;
    code[at++] = output;
    code[at++] = inputs.length;
    code[at++] = this.constantCount;
    code[at++] = constants.length;
    code[at++] = p;
    code[at++] = q;
    for (let i = 0; i < inputs.length; i++) code[at++] = inputs[i];
    code[at] = length;
    this.words += length;

    const first = this.constantCount;
    this.constantCount += constants.length;
    if (this.constantCount > this.constants.length) this.constants = enlarged(this.constants, 2 * this.constantCount);
    for (let i = 0; i < constants.length; i++) {
      const constant = constants[i];
      if (typeof constant === "number") {
        this.constants[first + i] = constant;
        continue;
      }
      this.constants[first + i] = constant.value;
      this.tracked.positions.push(first + i);
      this.tracked.values.push(constant);
    }
    return output;
  }
}
