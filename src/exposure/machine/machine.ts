/** Runs a plan's program on blocks of paths. Each block's summary depends on its number alone, so any worker can run any block. */
import { HEADER, TAIL_HEADER } from "../../kernel/operations";
import { emptyMoments, mergeMoments, type Moments } from "../../math/statistics";
import { blockLayout, type PairRange } from "./blocks";
import type { Plan, Summary } from "./plan";
import { clearTails, keptRanks, tailRoom, type Tails } from "./tails";
import type { KernelMemory, Workspace } from "./workspace";

/** A chunk of paths, and where its tasks put what they keep. */
export type Chunk = PairRange & Pick<Summary, "samples" | "groups">;

/** A task's work on one chunk. A Gaussian input fills only the first half of its row. */
export type HostCall = (task: number, argument: number, inputs: readonly Float64Array[], output: Float64Array) => void;

/** Enough paths for the host's regressions. Without those, half as many keep the rows in the processor's cache. */
const CHUNK_PAIRS = 512;
/** A reverse sweep keeps every row, so it narrows the chunk to stay near this many bytes. */
const SWEEP_BYTES = 12e6;
/** The room for the cubics of the largest table. */
const TABLE_BYTES = 4096;
// prettier-ignore
const LAYOUT = [
  "code", "codeEnd", "constants", "values", "adjoints", "constantAdjoints", "statistics", "scratch",
  "half", "firstPair", "firstPoint", "randomisation", "tails", "tailRoom", "firstRank", "lastRank",
] as const;

function chunkWidth({ adjoint, isSlow, program }: Plan): number {
  if (!adjoint) return isSlow ? CHUNK_PAIRS : CHUNK_PAIRS / 2;
  return Math.min(Math.max(2 ** Math.floor(Math.log2(SWEEP_BYTES / (16 * program.slots.length + 1))), 32), 256);
}

export class Machine {
  private readonly memory: KernelMemory;
  private readonly at: Record<(typeof LAYOUT)[number], number>;
  private readonly width: number;
  private host?: HostCall;

  constructor(
    private readonly plan: Plan,
    workspace: Workspace,
    private readonly hostFor: (chunk: Chunk) => HostCall,
  ) {
    const { code, constants, slots, slotCount, statistics, tails } = plan.program;
    this.width = chunkWidth(plan);
    // A remainder is shared among the chunks, which may double one. The odd line keeps rows out of each other's cache sets.
    const rowBytes = 16 * this.width * (plan.adjoint ? 1 : 2) + 64;
    const room = tailRoom(blockLayout(plan).largest, plan.confidence);

    let end = workspace.start;
    const reserve = (bytes: number): number => {
      const start = end;
      end += Math.ceil(bytes / 64) * 64;
      return start;
    };
    const start = reserve(code.byteLength);
    this.at = {
      code: start,
      codeEnd: start + code.byteLength,
      constants: reserve(constants.byteLength),
      values: reserve(slots.byteLength),
      adjoints: reserve(slots.byteLength),
      statistics: reserve(16 * statistics),
      constantAdjoints: reserve(plan.adjoint ? constants.byteLength : 0),
      scratch: reserve(Math.max(2 * rowBytes + 8 * room, TABLE_BYTES)),
      tails: reserve(8 * tails * (TAIL_HEADER + room)),
      tailRoom: room,
      ...{ half: 0, firstPair: 0, firstPoint: 0, randomisation: 0, firstRank: 0, lastRank: 0 },
    };
    const shared = reserve(slotCount * rowBytes);
    const kept = reserve(plan.adjoint ? slots.length * rowBytes : 0);
    this.memory = workspace.reaching(end);
    workspace.onHostCall = (instruction): void => this.callHost(instruction);

    const { words, doubles } = this.memory;
    words.set(code, start >> 2);
    doubles.set(constants, this.at.constants >> 3);
    workspace.placeDraws(plan, this.memory, this.doublesAt(this.at.constants, constants.length));
    if (plan.adjoint) doubles.fill(0, shared >> 3, kept >> 3);
    for (let row = 0; row < slots.length; row++) {
      const slot = shared + slots[row] * rowBytes;
      words[(this.at.values >> 2) + row] = plan.adjoint ? kept + row * rowBytes : slot;
      words[(this.at.adjoints >> 2) + row] = slot;
    }
  }

  simulate(block: number): Summary {
    const { plan, at } = this;
    const { statistics, constants, tails: tailCount } = plan.program;
    const adjoints = plan.adjoint ? this.doublesAt(at.constantAdjoints, constants.length).fill(0) : undefined;
    const tails: Tails = {
      room: at.tailRoom,
      cells: this.doublesAt(at.tails, tailCount * (TAIL_HEADER + at.tailRoom)),
    };
    clearTails(tails);
    const kept = { samples: [], groups: [] };
    const moments = emptyMoments(statistics);
    let paths = 0;
    for (const range of blockLayout(plan).block(block)) {
      mergeMoments(moments, this.run(range, paths, kept));
      paths += 2 * range.pairs;
    }
    return { ...kept, paths, moments, adjoints: adjoints?.slice(), tails: { ...tails, cells: tails.cells.slice() } };
  }

  private doublesAt(address: number, count: number): Float64Array {
    return this.memory.doubles.subarray(address >> 3, (address >> 3) + count);
  }

  /** `pathsBefore` are those of the block that have been run. */
  private run(range: PairRange, pathsBefore: number, kept: Pick<Summary, "samples" | "groups">): Moments {
    const { plan, at } = this;
    const { kernel, words } = this.memory;
    const { firstPair, pairs, randomisation } = range;
    const sums = this.doublesAt(at.statistics, 2 * plan.program.statistics).fill(0);
    const chunks = Math.max((plan.adjoint ? Math.ceil : Math.floor)(pairs / this.width), 1);
    const boundary = (chunk: number): number => 4 * Math.floor((chunk * pairs) / 4 / chunks);
    for (let chunk = 0; chunk < chunks; chunk++) {
      const first = boundary(chunk);
      const count = boundary(chunk + 1) - first;
      Object.assign(at, { half: 8 * count, firstPair: firstPair + first, firstPoint: first, randomisation });
      Object.assign(at, keptRanks(pathsBefore + 2 * (first + count), plan.confidence));
      words.set(
        LAYOUT.map((field) => at[field]),
        kernel.layoutAddress() >> 2,
      );
      this.host = this.hostFor({ ...kept, firstPair: at.firstPair, pairs: count, randomisation });
      kernel.forward();
      if (plan.adjoint) kernel.backward();
    }
    return momentsOf(sums, pairs, plan.sampler === "sobol");
  }

  private callHost(instruction: number): void {
    const { at } = this;
    const { words } = this.memory;
    const row = (id: number): Float64Array => this.doublesAt(words[(at.values >> 2) + id], at.half / 4);
    const inputs = Array.from(words.subarray(instruction + HEADER, instruction + HEADER + words[instruction + 2]), row);
    this.host?.(words[instruction + 5], words[instruction + 6], inputs, row(words[instruction + 1]));
  }
}

/** Sobol points are not independent, but whole randomisations are, so each is one observation. */
function momentsOf(sums: Float64Array, pairs: number, isOne: boolean): Moments {
  const moments = { ...emptyMoments(sums.length / 2), count: isOne ? 1 : pairs };
  for (let i = 0; i < moments.mean.length; i++) {
    const mean = sums[2 * i] / (2 * pairs);
    const squares = sums[2 * i + 1] / 4 - pairs * mean * mean;
    moments.mean[i] = mean;
    // Any less is the rounding of a constant.
    if (!isOne && squares > 1e-11 * pairs * mean * mean) moments.squares[i] = squares;
  }
  return moments;
}
