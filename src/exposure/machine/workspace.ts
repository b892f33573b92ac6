/** A kernel with its memory. One that serves many programs in turn keeps the random numbers that they have in common. */
import { HEADER, NORMAL } from "../../kernel/operations";
import type { Kernel, KernelBuild } from "./builds";
import type { Plan } from "./plan";

const PAGE = 65_536;
/** Drawing normals is most of a path's cost. This many bytes hold most of those that a bank's netting sets share at 4,096 paths. */
const KEPT_BYTES = 48e6;
/** A kept row starts with the count of the pairs that it has, and its keys. */
const ROW_HEADER = 64;

export interface KernelMemory {
  readonly kernel: Kernel;
  readonly words: Int32Array;
  readonly doubles: Float64Array;
}

export class Workspace {
  /** The address from which a program may lay itself out. */
  readonly start: number;
  onHostCall?: (instruction: number) => void;
  private memory?: KernelMemory;
  private readonly keptRows = new Map<number, number>();
  private keptPaths = 0;

  /** With `isShared`, each program must have run all its blocks, in order, before the next is loaded. */
  constructor(
    private readonly build: KernelBuild,
    private readonly isShared = false,
  ) {
    this.start = PAGE + (isShared ? KEPT_BYTES : 0);
  }

  /** The memory, which reaches at least to the address `end`. */
  reaching(end: number): KernelMemory {
    if (this.memory && this.memory.words.byteLength >= end) return this.memory;
    // Pages that are never touched cost nothing, and growing loses the kept rows.
    const pages = Math.ceil((this.isShared ? end + (end - this.start) + 32e6 : end) / PAGE);
    const { kernel, buffer } = this.build.start(pages, (instruction) => this.onHostCall?.(instruction >> 2));
    this.keptRows.clear();
    this.memory = { kernel, words: new Int32Array(buffer), doubles: new Float64Array(buffer) };
    return this.memory;
  }

  /** Tells each draw of a program where its row is kept, if it is. `constants` are the program's, in memory. */
  placeDraws({ program: { code }, paths }: Plan, { words }: KernelMemory, constants: Float64Array): void {
    const { keptRows } = this;
    if (paths !== this.keptPaths) keptRows.clear();
    this.keptPaths = paths;
    const rowBytes = ROW_HEADER + 4 * paths;
    for (let at = 0; at < code.length; at += HEADER + code[at + 2] + 1) {
      if (code[at] !== NORMAL || constants[code[at + 3]] === 0) continue;
      const free = PAGE + keptRows.size * rowBytes;
      // A map is quickest on small whole numbers, so each row's header has its two keys in full.
      const key = code[at + 5] >> 2;
      let address = keptRows.get(key) ?? 0;
      if (address === 0 && free + rowBytes <= this.start) {
        address = free;
        keptRows.set(key, address);
        words.set([0, code[at + 5], code[at + 6]], address >> 2);
      }
      const isOwn = words[(address >> 2) + 1] === code[at + 5] && words[(address >> 2) + 2] === code[at + 6];
      constants[code[at + 3]] = isOwn ? address : 0;
    }
  }
}
