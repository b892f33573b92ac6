/** What a simulation is asked to do, and what is kept of it. */
import type { Moments } from "../../math/statistics";
import type { KernelName } from "./builds";
import type { Program } from "./program";
import type { Tails } from "./tails";

export interface PathSampling {
  readonly paths: number;
  readonly sampler: "pseudo" | "sobol";
}

/** A simulation with all its set-up done, as plain data that can be sent to a worker. */
export interface Plan<Task = unknown> extends PathSampling {
  readonly program: Program;
  /** What the program's calls to the host are for. */
  readonly tasks: readonly Task[];
  /** Whether the host does most of the work, so that smaller blocks are worth sharing out. */
  readonly isSlow: boolean;
  /** The level of the quantile that the tails are kept for. */
  readonly confidence: number;
  /** Whether to sweep back, for the derivatives of the total loss to the program's constants. */
  readonly adjoint: boolean;
  readonly kernel?: KernelName;
  /** The statistic to show as it converges. */
  readonly headline?: number;
}

/** What is kept of a block. Summaries merge, so memory hardly grows with the paths. */
export interface Summary {
  readonly paths: number;
  readonly moments: Moments;
  readonly tails: Tails;
  /** The adjoints, summed over the paths. */
  readonly adjoints?: Float64Array;
  /** Rows that a task kept whole, each as its chunks in order. */
  readonly samples: Float64Array[][];
  /** Rows that a task added up by group of paths. */
  readonly groups: Float64Array[];
}
