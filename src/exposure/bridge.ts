import { create, invDependencies, multiplyDependencies, transposeDependencies, type MathJsInstance } from "mathjs";
import type { NormalStream } from "../math/random";
import { transition, type HullWhite, type Transition } from "../models/hullWhite";
import type { Day } from "../time/day";
import { stepState, type State } from "./scenarios";

/** The days between two simulated dates on which the direct engine needs the state too. */
export interface Bridge {
  /** `gain` regresses the state on the stop on the state at the far end. */
  readonly stops: readonly { readonly date: Day; readonly step: Transition; readonly gain: number[][] }[];
  readonly lastStep: Transition;
}

let algebra: MathJsInstance | undefined;

export function planBridge(model: HullWhite, from: Day, stops: readonly Day[], to: Day): Bridge {
  const math = (algebra ??= create({ invDependencies, multiplyDependencies, transposeDependencies }));
  const covariance = ({ xx, xy, yy }: Transition): number[][] => [[xx, xy], [xy, yy]]; // prettier-ignore
  const drift = ({ decay, loading }: Transition): number[][] => [[decay, 0], [loading, 1]]; // prettier-ignore
  const whole = transition(model, from, to);
  // With no variance there is no gap to share out, and any gain will do.
  const precision = whole.xx * whole.yy > 0 ? math.inv(covariance(whole)) : covariance(whole);
  return {
    stops: stops.map((date, i) => {
      const withEnd = math.multiply(
        covariance(transition(model, from, date)),
        math.transpose(drift(transition(model, date, to))),
      );
      return {
        date,
        step: transition(model, i > 0 ? stops[i - 1] : from, date),
        gain: math.multiply(withEnd, precision),
      };
    }),
    lastStep: transition(model, stops[stops.length - 1], to),
  };
}

/**
 * Exact draws of the states on the stops, given both ends: simulate a free path through them, then pull it
 * onto the known end by regression. Both engines thus see the same scenarios on the dates that they share.
 */
export function crossBridge(
  { stops, lastStep }: Bridge,
  from: State,
  to: State,
  normals: NormalStream,
): [Day, State][] {
  let latest = from;
  const free = stops.map(({ step }) => (latest = stepState(latest, step, normals)));
  const end = stepState(latest, lastStep, normals);
  return stops.map(({ date, gain }, k) => {
    const pull = (values: Float64Array, [onX, onY]: number[]): Float64Array =>
      values.map((value, i) => value + onX * (to.x[i] - end.x[i]) + onY * (to.y[i] - end.y[i]));
    return [date, { x: pull(free[k].x, gain[0]), y: pull(free[k].y, gain[1]) }];
  });
}
