/** How paths are divided into blocks, and how the blocks' summaries add up. Neither depends on the number of workers. */
import { mergeMoments } from "../../math/statistics";
import type { PathSampling, Plan, Summary } from "./plan";
import { mergeTails } from "./tails";

/** The standard error of Sobol points is the scatter of this many independent scramblings. */
export const RANDOMISATIONS = 32;

/** The kernel works on four pairs at a time, and every randomisation is of one size. */
export function usablePaths(paths: number, sampler: PathSampling["sampler"]): number {
  const unit = sampler === "sobol" ? 8 * RANDOMISATIONS : 8;
  return unit * Math.ceil(paths / unit);
}

/** Pairs of paths that follow each other in one sequence of points. */
export interface PairRange {
  readonly firstPair: number;
  readonly pairs: number;
  readonly randomisation: number;
}

export interface BlockLayout {
  readonly count: number;
  /** The most paths that a block has. */
  readonly largest: number;
  /** A block of pseudo-random paths is one range, and one of Sobol points has a range for each of its randomisations. */
  readonly block: (number: number) => PairRange[];
}

export function blockLayout({ paths, sampler, isSlow }: Plan): BlockLayout {
  const pairs = paths / 2;
  // Sixteen blocks share out well, and large runs have more so that progress and Cancel stay prompt.
  const usual = Math.min(Math.max(pairs / 16, isSlow ? 512 : 2048), 8192);
  const wanted = Math.max(Math.floor(pairs / usual), 1);
  if (sampler === "pseudo") {
    const boundary = (number: number): number => 4 * Math.floor((number * pairs) / 4 / wanted);
    return {
      count: wanted,
      largest: Math.ceil(paths / wanted) + 8,
      block: (number) => [
        { firstPair: boundary(number), pairs: boundary(number + 1) - boundary(number), randomisation: 0 },
      ],
    };
  }
  const count = Math.min(2 ** Math.floor(Math.log2(wanted)), RANDOMISATIONS);
  const each = RANDOMISATIONS / count;
  const size = pairs / RANDOMISATIONS;
  const rangeOf = (randomisation: number): PairRange => ({
    firstPair: randomisation * size,
    pairs: size,
    randomisation,
  });
  return {
    count,
    largest: paths / count,
    block: (number) => Array.from({ length: each }, (_, k) => rangeOf(number * each + k)),
  };
}

function addInto(totals: Float64Array, amounts: Float64Array): void {
  for (let i = 0; i < totals.length; i++) totals[i] += amounts[i];
}

/** Merged in block order, the result is the same to the last bit whoever ran the blocks. It takes over the arrays of both. */
export function mergeSummary(plan: Plan, whole: Summary | undefined, block: Summary): Summary {
  if (!whole) return block;
  const { adjoints, samples, groups } = whole;
  const paths = whole.paths + block.paths;
  mergeMoments(whole.moments, block.moments);
  if (adjoints && block.adjoints) addInto(adjoints, block.adjoints);
  block.samples.forEach((chunks, i) => samples[i].push(...chunks));
  block.groups.forEach((sums, i) => addInto(groups[i], sums));
  return { ...whole, paths, tails: mergeTails(whole.tails, block.tails, paths, plan) };
}
