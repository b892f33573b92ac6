/** Simulates any rate model in the host, with each path's own fixings and exercises, and values positions on its paths. */
import { greatest, remember } from "../../math/arrays";
import { Sampler } from "../../math/samplers";
import { buildModel, type ModelSpec } from "../../models/rates/catalogue";
import type { Right } from "../../models/rates/instruments";
import { addScaled, portfolioOn, type Bond, type OptionOnBonds } from "../../models/rates/model";

/** At `time`, the bond that matures at `source` is turned into the one that matures at `paid`, or into a bank account. */
export interface BondRollover {
  readonly time: number;
  readonly source: number;
  readonly paid: number;
  readonly compounds: boolean;
}

/** Values are today's, in the reporting currency. Fixings and options go by their positions in the task. */
export interface SetPosition {
  readonly bonds: readonly Bond[];
  readonly running: readonly { readonly fixing: number; readonly value: number }[];
  /** An option that has not been settled. Past its expiry, it is its payoff, in a bank account. */
  readonly held?: { readonly option: number; readonly weight: number };
  readonly ifExercised?: number;
}

export interface OtherModelTask {
  readonly kind: "otherModel";
  readonly spec: ModelSpec;
  readonly seed: number;
  readonly fixings: BondRollover[];
  readonly options: Right[];
  /** The requests are in order of time. A call's argument is a position in this list. */
  readonly requests: { readonly time: number; readonly positions: readonly SetPosition[] }[];
}

type Call = (request: number, inputs: unknown, output: Float64Array) => void;

/** Does the set-up that all chunks of paths share. */
export function loadOtherModel({
  spec,
  seed,
  fixings,
  options,
  requests,
}: OtherModelTask): (firstPair: number, pairs: number) => Call {
  const model = buildModel(spec);
  const priced = new Map<number, OptionOnBonds>();
  const last = greatest(requests, ({ time }) => time);
  const events = [
    ...fixings.map(({ time }, fixing) => ({ time, fixing, option: undefined })),
    ...options.map(({ expiry }, option) => ({ time: expiry, fixing: undefined, option })),
  ]
    .filter(({ time }) => time <= last)
    .sort((a, b) => a.time - b.time);
  const simulator = model.simulator(
    [...events, ...requests].map(({ time }) => time),
    Infinity,
  );

  return (firstPair, pairs) => {
    const paths = simulator(pairs, new Sampler(seed, firstPair));
    const fixed = new Map<number, Float64Array>();
    const payoffs = new Map<number, Float64Array>();
    let next = 0;
    const advance = (to: number): void => {
      for (; next < events.length && events[next].time <= to; next++) {
        const { time, fixing, option } = events[next];
        paths.advance(time);
        if (option !== undefined) {
          payoffs.set(
            option,
            portfolioOn(paths, options[option].bonds).map((value) => Math.max(value, 0)),
          );
          continue;
        }
        const { source, paid, compounds } = fixings[fixing];
        const row = paths.bond(source);
        if (!compounds) for (let i = 0, later = paths.bond(paid); i < row.length; i++) row[i] /= later[i];
        fixed.set(fixing, row);
        if (fixed.size % 64 === 0) for (const old of fixed.keys()) if (fixings[old].paid < time) fixed.delete(old);
      }
      paths.advance(to);
    };
    const optionRow = (option: number): Float64Array => {
      const { expiry, bonds } = options[option];
      const row = payoffs.get(option) ?? remember(priced, option, () => model.option(expiry, bonds)).valueOn?.(paths);
      if (!row) throw new Error(`${spec.name} cannot value an option on its paths`);
      return row;
    };

    return (request, _inputs, output) => {
      const { time, positions } = requests[request];
      advance(time);
      output.fill(0);
      for (const { bonds, running, held, ifExercised } of positions) {
        const total = portfolioOn(paths, bonds);
        for (const { fixing, value } of running) {
          const row = fixed.get(fixing);
          const { paid, compounds } = fixings[fixing];
          if (!row) throw new Error(`no fixing for ${paid} years`);
          if (compounds) addScaled(total, value, row);
          else for (let i = 0, bond = paths.bond(paid); i < row.length; i++) total[i] += value * row[i] * bond[i];
        }
        if (held) addScaled(total, held.weight, optionRow(held.option));
        const payoff = ifExercised === undefined ? undefined : optionRow(ifExercised);
        for (let i = 0; i < total.length; i++) if (!payoff || payoff[i] > 0) output[i] += total[i];
      }
    };
  };
}
