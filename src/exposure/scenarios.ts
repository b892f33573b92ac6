import type { NormalStream } from "../math/random";
import { shockFactors, type Transition } from "../models/hullWhite";
import type { Day } from "../time/day";

/** The state on one day, for the first path of each antithetic pair. The second path's is its negative. */
export interface State {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** The states that are still needed, by day. */
export type History = ReadonlyMap<Day, State>;

export function stateOn(history: History, date: Day): State {
  const state = history.get(date);
  if (!state) throw new Error(`no simulated state on day ${date}`);
  return state;
}

export function startingState(pairs: number): State {
  return { x: new Float64Array(pairs), y: new Float64Array(pairs) };
}

/** An exact step. */
export function stepState(from: State, step: Transition, normals: NormalStream): State {
  const { decay, loading } = step;
  const { x1, y1, y2 } = shockFactors(step);
  const pairs = from.x.length;
  const both = normals.fill(new Float64Array(2 * pairs));
  const [x, y] = [both.subarray(0, pairs), both.subarray(pairs)];
  for (let i = 0; i < pairs; i++) {
    y[i] = from.y[i] + loading * from.x[i] + y1 * x[i] + y2 * y[i];
    x[i] = decay * from.x[i] + x1 * x[i];
  }
  return { x, y };
}
