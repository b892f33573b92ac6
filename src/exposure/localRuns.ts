/** Runs the simulations of a piece of work on this thread. */
import { remember } from "../math/arrays";
import { collectNotices, type Noticed } from "../notices";
import { loadPlan, type HostTask } from "./hostTasks";
import type { PathJob } from "./job";
import { blockLayout, mergeSummary } from "./machine/blocks";
import { kernelBuild, type KernelBuild } from "./machine/builds";
import type { Plan, Summary } from "./machine/plan";
import { Workspace } from "./machine/workspace";

/** The pieces that one of these runs share a kernel, and the random numbers that it keeps. */
export class LocalRuns {
  private readonly workspaces = new Map<KernelBuild, Workspace>();

  async finish<T>(job: PathJob<T>): Promise<Noticed<T>> {
    let step = collectNotices(() => job.next());
    while (!step.result.done) {
      const plan = step.result.value;
      const summary = this.simulate(plan, await kernelBuild(plan.kernel));
      step = collectNotices(() => job.next(summary), step.notices);
    }
    return { result: step.result.value, notices: step.notices };
  }

  private simulate(plan: Plan<HostTask>, build: KernelBuild): Summary {
    const workspace = remember(this.workspaces, build, () => new Workspace(build, true));
    const machine = loadPlan(plan, workspace);
    let whole = machine.simulate(0);
    for (let block = 1; block < blockLayout(plan).count; block++)
      whole = mergeSummary(plan, whole, machine.simulate(block));
    return whole;
  }
}
