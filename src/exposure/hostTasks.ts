/** The work that a program hands to its host, because it is not arithmetic on rows. */
import { remember } from "../math/arrays";
import { NormalStream } from "../math/random";
import { Dynamics, type Economy } from "../models/dynamics";
import type { Day } from "../time/day";
import { DirectValuer, type DirectHolding } from "./direct/directEngine";
import { Observations, PathHistory } from "./direct/history";
import { addToGroups, groupCount } from "./machine/groups";
import { Machine, type Chunk, type HostCall } from "./machine/machine";
import type { Plan } from "./machine/plan";
import { Workspace } from "./machine/workspace";
import { loadOtherModel, type OtherModelTask } from "./otherModels/otherModelEngine";
import { pathIntensity, type IntensityModel } from "./wrongWay/pathIntensity";
import { PathLosses, type DefaultModel } from "./wrongWay/pathLosses";

export type HostTask =
  /** Records the states of the day that is its argument, for the direct engine. */
  | {
      readonly kind: "states";
      readonly economy: Economy;
      readonly seed: number;
      readonly neededUntil: ReadonlyMap<Day, Day>;
    }
  /** Values a holding on that day. */
  | ({ readonly kind: "direct" } & DirectHolding)
  | OtherModelTask
  | { readonly kind: "intensity"; readonly model: IntensityModel }
  | { readonly kind: "losses"; readonly model: DefaultModel }
  /** Keeps its input, as the sample whose number is its argument. */
  | { readonly kind: "sample" }
  /** Adds its input, of sums over pairs, to the groups of the row whose number is its argument. */
  | { readonly kind: "groups" };

type Call = (argument: number, inputs: readonly Float64Array[], output: Float64Array) => void;

export function loadPlan(plan: Plan<HostTask>, workspace: Workspace): Machine {
  const states = plan.tasks.find((task) => task.kind === "states");
  const dynamics = states && new Dynamics(states.economy);
  const observations = dynamics && new Observations(dynamics, states.neededUntil);
  const otherModel = plan.tasks.filter((task) => task.kind === "otherModel").map(loadOtherModel);

  const hostFor = (chunk: Chunk): HostCall => {
    const { firstPair, pairs, samples, groups } = chunk;
    const history = observations && new PathHistory(observations, new NormalStream(states.seed, firstPair));
    const start = (task: HostTask): Call => {
      switch (task.kind) {
        case "states":
          return (date, inputs) =>
            history?.record(
              date,
              inputs.map((row) => row.slice(0, pairs)),
            );
        case "direct":
          if (!history) throw new Error("the direct engine has no states");
          return (date, _inputs, output) => new DirectValuer(task, dynamics, history, date).valueInto(output);
        case "otherModel":
          return otherModel[0](firstPair, pairs);
        case "intensity":
          return pathIntensity(task.model, 2 * pairs);
        case "losses": {
          const losses = new PathLosses(task.model, 2 * pairs);
          return (step, inputs, output) => losses.call(step, inputs, output);
        }
        case "sample":
          return (sample, [row]) => {
            samples[sample] ??= [];
            samples[sample].push(row.slice());
          };
        case "groups":
          return (position, [row]) => {
            groups[position] ??= new Float64Array(groupCount(plan));
            addToGroups(groups[position], row, chunk, plan);
          };
      }
    };
    const started = new Map<number, Call>();
    return (task, argument, inputs, output) =>
      remember(started, task, () => start(plan.tasks[task]))(argument, inputs, output);
  };
  return new Machine(plan, workspace, hostFor);
}
