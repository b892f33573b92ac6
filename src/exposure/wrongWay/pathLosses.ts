/** The losses where default depends on the path. They are found in the host, on one chunk of paths at a time. */
import { cholesky, solve } from "../../math/cholesky";
import { BarrierWatch, type Barrier } from "./barrier";
import { pathHazards, type HazardModel, type PathInputs } from "./hazards";

export interface DefaultModel extends HazardModel {
  readonly barrier?: Barrier;
  /** With `risky`, recovery is on the value after CVA, which is found by working backwards. */
  readonly closeOut: "riskFree" | "risky";
  readonly lossGivenDefault: number;
  /** Our own credit, which is independent of the paths. */
  readonly own?: { readonly survival: readonly number[]; readonly lossGivenDefault: number };
}

/**
 * After the last date, a call with one of these gives the losses: on each path, or summed over pairs. The unlinked loss
 * has each step's mean probability of default on every path. The last two count only the party that defaults first.
 */
export const RESULTS = { paths: -1, pairSums: -2, unlinkedPairSums: -3, ftdCva: -4, ftdDva: -5 } as const;

/** The mean of `targets` given `values`, by least squares on a constant, the value and its size. */
function fitted(targets: Float64Array, values: Float64Array): (value: number) => number {
  const gram = [0, 1, 2].map(() => [0, 0, 0]);
  const moments = [0, 0, 0];
  values.forEach((value, i) => {
    const basis = [1, value, Math.abs(value)];
    for (let j = 0; j < 3; j++) {
      moments[j] += basis[j] * targets[i];
      for (let k = 0; k <= j; k++) gram[j][k] += basis[j] * basis[k];
    }
  });
  const [level, slope, bend] = solve(cholesky(gram), moments);
  return (value) => level + slope * value + bend * Math.abs(value);
}

/** A step's exposure at its two ends, before the floor, and the chance of default in it for a path that has survived. */
interface Step {
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly defaults: Float64Array;
}

export class PathLosses {
  private readonly alive: Float64Array;
  private readonly losses: Record<"cva" | "unlinked" | "ftdCva" | "ftdDva", Float64Array>;
  private readonly hazards: ReturnType<typeof pathHazards>;
  private readonly watch?: BarrierWatch;
  private readonly kept: Step[] = [];
  private before: Pick<PathInputs, "theirs" | "ours">;

  constructor(
    private readonly model: DefaultModel,
    paths: number,
  ) {
    const zeros = (): Float64Array => new Float64Array(paths);
    this.alive = zeros().fill(1);
    this.losses = { cva: zeros(), unlinked: zeros(), ftdCva: zeros(), ftdDva: zeros() };
    this.hazards = pathHazards(model, this.alive);
    this.watch = model.barrier && new BarrierWatch(model.barrier);
    this.before = { theirs: zeros(), ours: zeros() };
  }

  /** The argument is the number of a date, each in turn, and after the last of them one of `RESULTS`. */
  call(argument: number, [theirs, ours, value, deflator, driver]: readonly Float64Array[], output: Float64Array): void {
    if (argument < 0) return this.writeResult(argument, output);
    const inputs = { theirs, ours, value, deflator, driver };
    if (argument === 0) this.watch?.step(0, inputs, false);
    else this.takeStep(argument, inputs);
    this.before = { theirs: theirs.slice(), ours: ours.slice() };
  }

  private stepTo(number: number, inputs: PathInputs): Step {
    const defaults = this.hazards(number, inputs).map((hazard) => -Math.expm1(-hazard));
    const step = { start: this.before.theirs, end: inputs.theirs.slice(), defaults };
    if (!this.watch) return step;
    const { chances, fromStart, fromEnd } = this.watch.step(number, inputs, this.model.endShares[number] === 0);
    chances.forEach((chance, i) => {
      if (chance === 0) return;
      defaults[i] += chance * (1 - defaults[i]);
      step.start[i] += (chance / defaults[i]) * fromStart[i];
      step.end[i] += (chance / defaults[i]) * fromEnd[i];
    });
    return step;
  }

  private takeStep(number: number, inputs: PathInputs): void {
    const { alive, losses, before } = this;
    const { endShares, lossGivenDefault, own, closeOut } = this.model;
    const share = endShares[number];
    const step = this.stepTo(number, inputs);
    const { start, end, defaults } = step;
    const mean = alive.reduce((total, each, i) => total + each * defaults[i], 0) / alive.length;
    const ownSurvival = own?.survival[number - 1] ?? 1;
    const ownLoss = own ? own.lossGivenDefault * (ownSurvival - own.survival[number]) : 0;
    for (let i = 0; i < alive.length; i++) {
      const atRisk = lossGivenDefault * (share * Math.max(end[i], 0) + (1 - share) * Math.max(start[i], 0));
      const owed = -share * Math.min(inputs.ours[i], 0) - (1 - share) * Math.min(before.ours[i], 0);
      losses.cva[i] += alive[i] * defaults[i] * atRisk;
      losses.unlinked[i] += mean * atRisk;
      losses.ftdCva[i] += ownSurvival * alive[i] * defaults[i] * atRisk;
      losses.ftdDva[i] += ownLoss * alive[i] * owed;
      alive[i] *= 1 - defaults[i];
    }
    if (closeOut === "risky") this.kept.push(step);
  }

  /** A(j - 1) = A(j) + LGD q (W - A(j)), where the value after CVA is expected to be positive. `counts` weighs each step's q. */
  private workBackwards(counts: (number: number) => number): Float64Array {
    const { endShares, lossGivenDefault } = this.model;
    const losses = new Float64Array(this.alive.length);
    for (let number = this.kept.length; number > 0; number--) {
      const { start, end, defaults } = this.kept[number - 1];
      const later = losses.slice();
      for (const exposure of [end, start]) {
        const weight =
          (exposure === end ? endShares[number] : 1 - endShares[number]) * lossGivenDefault * counts(number);
        if (weight === 0) continue;
        const expected = fitted(later, exposure);
        exposure.forEach((value, i) => {
          if (value > Math.max(expected(value), 0)) losses[i] += weight * defaults[i] * (value - later[i]);
        });
      }
    }
    return losses;
  }

  private writeResult(kind: number, output: Float64Array): void {
    const { losses, kept } = this;
    const { own } = this.model;
    if (kept.length > 0) {
      losses.cva = this.workBackwards(() => 1);
      losses.ftdCva = own ? this.workBackwards((number) => own.survival[number - 1]) : losses.cva;
      kept.length = 0;
    }
    if (kind === RESULTS.paths) return output.set(losses.cva);
    const rows = [losses.cva, losses.unlinked, losses.ftdCva, losses.ftdDva];
    const row = rows[RESULTS.pairSums - kind];
    const pairs = row.length / 2;
    for (let i = 0; i < pairs; i++) output[i] = row[i] + row[pairs + i];
  }
}
