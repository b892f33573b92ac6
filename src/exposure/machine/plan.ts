/** What a simulation is asked to do, and what is kept of it. */
import type { Moments } from "../../math/statistics";
import type { KernelName } from "./builds";
import type { Program } from "./program";

export interface PathSampling {
  /** With a target error, these are the most paths to use. */
  readonly paths: number;
  readonly sampler: "pseudo" | "sobol";
  /** Stop when the headline's standard error is this small: a share of it if below 1, and otherwise an amount. */
  readonly targetError?: number;
}

/** A simulation with all its set-up done, as plain data that can be sent to a worker. */
export interface Plan<Task = unknown> extends PathSampling {
  readonly program: Program;
  /** What the program's calls to the host are for. */
  readonly tasks: readonly Task[];
  /** Whether to sweep back, for the derivatives of the total loss to the program's constants. */
  readonly adjoint: boolean;
  readonly kernel?: KernelName;
  /** The statistic to show as it converges, with its currency. */
  readonly headline?: { readonly statistic: number; readonly currency: string };
}

/** What is kept of a block. Summaries merge, so memory does not grow with the paths. */
export interface Summary {
  readonly paths: number;
  readonly moments: Moments;
  /** The adjoints, summed over the paths. */
  readonly adjoints?: Float64Array;
  /** Rows that a task kept whole, each as its chunks in order. */
  readonly samples: Float64Array[][];
}
