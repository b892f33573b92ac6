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

function grown<T extends Int32Array | Float64Array>(array: T, needed: number): T {
  return needed <= array.length ? array : enlarged(array, 2 * needed);
}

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
    return this.emit(OP.EXCHANGE, [a, b, this.dense(logRatioShock)], [logRatio, deviation]);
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
    const code = this.code.slice(0, this.words);
    const lastUse = new Int32Array(this.rows);
    const next = (at: number): number => at + OP.HEADER + code[at + 2] + 1;
    for (let at = 0; at < code.length; at = next(at)) {
      if (code[at + 1] !== NO_OUTPUT) lastUse[code[at + 1]] = at;
      for (let k = 0; k < code[at + 2]; k++) lastUse[code[at + OP.HEADER + k]] = at;
    }
    const slots = new Int32Array(this.rows);
    const free: number[] = [];
    let slotCount = 0;
    const release = (row: number, at: number): void => {
      if (row === NO_OUTPUT || lastUse[row] !== at) return;
      lastUse[row] = -1;
      free.push(slots[row]);
    };
    for (let at = 0; at < code.length; at = next(at)) {
      // The output takes its slot first, so that it never overwrites an input.
      if (code[at + 1] !== NO_OUTPUT) slots[code[at + 1]] = free.pop() ?? slotCount++;
      for (let k = 0; k < code[at + 2]; k++) release(code[at + OP.HEADER + k], at);
      release(code[at + 1], at);
    }
    return {
      code,
      constants: this.constants.slice(0, this.constantCount),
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
    this.code = grown(this.code, this.words + length);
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
    for (const input of inputs) code[at++] = input;
    code[at] = length;
    this.words += length;

    this.constants = grown(this.constants, this.constantCount + constants.length);
    for (const constant of constants) {
      if (typeof constant !== "number") {
        this.tracked.positions.push(this.constantCount);
        this.tracked.values.push(constant);
      }
      this.constants[this.constantCount++] = valueOf(constant);
    }
    return output;
  }
}
