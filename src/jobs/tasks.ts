/** What a worker can be asked to do. Inputs and outputs are plain data. */
import { toFailure, type Failure } from "../errors";
import { simulateBlock } from "../exposure/block";
import type { Plan } from "../exposure/plan";
import type { Summary } from "../exposure/summary";
import { bookValues } from "../tables/bookValues";
import { calibrationReport } from "../tables/calibrationReport";
import { setUpXva } from "../tables/xvaSetup";

export interface Tasks {
  readonly bookValues: typeof bookValues;
  readonly calibrationReport: typeof calibrationReport;
  readonly setUpXva: typeof setUpXva;
  /** Holds a plan for the blocks that follow, or lets go of it. */
  readonly load: (plan: Plan | undefined) => void;
  readonly simulate: (block: number) => Summary;
}

export type TaskName = keyof Tasks;
export type TaskInput<N extends TaskName> = Parameters<Tasks[N]>[0];
export type TaskOutput<N extends TaskName> = ReturnType<Tasks[N]>;

export interface Request {
  readonly task: TaskName;
  readonly input: unknown;
}

export type Reply = { readonly output: unknown } | { readonly failure: Failure };

/** One worker's side of the conversation. */
export function taskHandler(): (request: Request) => Reply {
  let loaded: Plan | undefined;
  const tasks: Tasks = {
    bookValues,
    calibrationReport,
    setUpXva,
    load: (plan) => {
      loaded = plan;
    },
    simulate: (block) => {
      if (!loaded) throw new Error("a worker was asked to simulate before it had a plan");
      return simulateBlock(loaded, block);
    },
  };
  return ({ task, input }) => {
    try {
      return { output: (tasks[task] as (input: unknown) => unknown)(input) };
    } catch (error) {
      return { failure: toFailure(error) };
    }
  };
}
