/** What a worker can be asked to do. Inputs and outputs are plain data. */
import { toFailure, type Failure } from "../errors";
import { loadPlan, type HostTask } from "../exposure/hostTasks";
import type { BatchOutcome, Job } from "../exposure/job";
import { kernelBuild } from "../exposure/machine/builds";
import type { Machine } from "../exposure/machine/machine";
import type { Plan, Summary } from "../exposure/machine/plan";
import { Workspace } from "../exposure/machine/workspace";
import { ImpossibleCorrelations } from "../models/correlations";
import { collectNotices, type Noticed } from "../notices";
import type { Revalued, ScenarioRun } from "../risk/scenarioRun";
import { HeldJob, type PieceStep, type Step } from "./heldJob";

export interface Tasks {
  readonly value: (job: { name: string; inputs: unknown }) => Promise<Noticed<unknown>>;
  readonly start: (job: { name: string; inputs: unknown }) => Promise<Step>;
  readonly resume: (outcome: BatchOutcome) => Step;
  /** Runs a piece of the job's batch, with all its paths. */
  readonly piece: (position: number) => Promise<Noticed<unknown>>;
  /** These two step through a piece whose paths are to be shared out. */
  readonly startPiece: (position: number) => PieceStep;
  readonly resumePiece: (summary: Summary) => PieceStep;
  /** Lets go of the job. */
  readonly leave: (nothing: null) => void;
  /** Holds a plan for the blocks that follow: the one given, or the worker's own latest. With `none` it lets go. */
  readonly load: (plan: Plan<HostTask> | "own" | "none") => Promise<void>;
  readonly simulate: (block: number) => Summary;
  /** Reads a book and its scenarios, and holds them until `close`. */
  readonly open: (job: { name: string; inputs: unknown }) => Promise<Omit<ScenarioRun<unknown>, "revalue">>;
  readonly revalue: (scenarios: { from: number; to: number }) => Revalued;
  readonly close: (nothing: null) => void;
}

export type TaskName = keyof Tasks;
export type TaskInput<N extends TaskName> = Parameters<Tasks[N]>[0];
export type TaskOutput<N extends TaskName> = Awaited<ReturnType<Tasks[N]>>;

export interface Request {
  readonly task: TaskName;
  readonly input: unknown;
}

export type Reply = { readonly output: unknown } | { readonly failure: Failure };

export type Calculation = (inputs: unknown) => unknown;
export type TaskHandler = (request: Request) => Promise<Reply>;

/** One worker's side of the conversation. */
export function taskHandler(findCalculation: (name: string) => Promise<Calculation>): TaskHandler {
  const held = new HeldJob();
  let machine: Machine | undefined;
  let revalue: ScenarioRun<unknown>["revalue"] | undefined;
  const tasks: Tasks = {
    value: async ({ name, inputs }) => {
      const calculate = await findCalculation(name);
      return collectNotices(() => calculate(inputs));
    },
    start: async ({ name, inputs }) => {
      const calculate = await findCalculation(name);
      return held.start(() => calculate(inputs) as Job<unknown>);
    },
    resume: (outcome) => held.resume(outcome),
    piece: (position) => held.runPiece(position),
    startPiece: (position) => held.startPiece(position),
    resumePiece: (summary) => {
      machine = undefined;
      return held.resumePiece(summary);
    },
    leave: () => held.leave(),
    load: async (given) => {
      const sent = typeof given === "string" ? undefined : given;
      const plan = given === "own" ? held.plan : sent;
      machine = plan && loadPlan(plan, new Workspace(await kernelBuild(plan.kernel)));
    },
    simulate: (block) => {
      if (!machine) throw new Error("a worker was asked to simulate before it had a plan");
      return machine.simulate(block);
    },
    open: async ({ name, inputs }) => {
      const calculate = await findCalculation(name);
      const { revalue: own, ...sweep } = collectNotices(() => calculate(inputs) as ScenarioRun<unknown>).result;
      revalue = own;
      return sweep;
    },
    revalue: ({ from, to }) => {
      if (!revalue) throw new Error("a worker was asked to revalue before it had a book");
      return revalue(from, to);
    },
    close: () => {
      revalue = undefined;
    },
  };
  return async ({ task, input }) => {
    try {
      return { output: await (tasks[task] as (input: unknown) => unknown)(input) };
    } catch (error) {
      return { failure: toFailure(error instanceof ImpossibleCorrelations ? await error.withRemedy() : error) };
    }
  };
}
