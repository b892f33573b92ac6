/** Fits any model to prices, and says how far they pin its parameters down. */
import { placed, UnavailableError, type Source } from "../../errors";
import { groupBy, sum } from "../../math/arrays";
import { leastSquares, parameterErrors, type LeastSquaresProblem, type Solution } from "../../math/leastSquares";
import { findRoot } from "../../math/solvers";
import { buildModel, MODELS, type ModelSpec } from "./catalogue";
import type { RateModel } from "./model";

export interface FitTarget {
  readonly source: Source;
  /** The last time whose volatility it depends on. A bond has none. */
  readonly expiry?: number;
  readonly maturity: number;
  /** The error in a bond's price, or in an option's volatility as a share of the market's. */
  readonly error: (model: RateModel) => number;
  readonly weight: number;
}

export interface FitSettings {
  /** The parameters to find. Any value that the model has for one is where the search starts. */
  readonly free: readonly string[];
  /** Whether sigma steps at each expiry: all fitted together, or in turn with the other parameters fitted first. */
  readonly steps?: "joint" | "bootstrap";
  /** The weight on the squares of the relative changes between steps. */
  readonly smoothing?: number;
  /** The weight of each parameter's move from its start, in its own scale, as an error. It settles what the prices leave open. */
  readonly anchoring?: number;
  readonly feller?: boolean;
}

export interface Fit {
  readonly spec: ModelSpec;
  readonly model: RateModel;
  /** The root of the mean squared error. */
  readonly error: number;
  readonly warnings: readonly string[];
}

/** No quote is taken to be more precise than this: a bond's price, and an option's volatility relative to itself. */
const PRECISION = { bond: 1e-5, option: 1e-3 };
const SCALES = { rate: 0.02, speed: 0.1, normalVol: 0.01, rootVol: 0.05, lognormalVol: 0.2, correlation: 0.5, years: 1, number: 1, count: 1 }; // prettier-ignore
const STARTS = 3;

interface Search extends LeastSquaresProblem {
  readonly names: readonly string[];
  readonly start: readonly number[];
  readonly specOf: (values: readonly number[]) => ModelSpec;
}

/** The search is over the free parameters, and then each step of sigma if `from` has steps and sigma is free. */
function searchOf(from: ModelSpec, targets: readonly FitTarget[], settings: FitSettings, isOnFeller = false): Search {
  const definition = MODELS[from.name];
  const stepped = settings.free.includes("sigma") ? from.steps : undefined;
  const plain = settings.free.filter((name) => name !== "sigma" || !(stepped || isOnFeller));
  const names = [...plain, ...(stepped?.sigmas.map(() => "sigma") ?? [])];
  const start = [...plain.map((name) => from.values[name]), ...(stepped?.sigmas ?? [])];
  const scales = names.map((name) => SCALES[definition.parameters[name].kind]);
  const specOf = (found: readonly number[]): ModelSpec => {
    const values = { ...from.values, ...Object.fromEntries(plain.map((name, j) => [name, found[j]])) };
    if (isOnFeller) values.sigma = definition.fellerSigma?.(values) ?? values.sigma;
    return { ...from, values, steps: stepped ? { ...stepped, sigmas: found.slice(plain.length) } : from.steps };
  };
  const residuals = (found: readonly number[]): number[] => {
    const model = buildModel(specOf(found));
    const sigmas = found.slice(plain.length);
    const { smoothing = 0, anchoring = 0 } = settings;
    return [
      ...targets.map(({ error, weight }) => weight * error(model)),
      ...sigmas.slice(1).map((sigma, i) => (Math.sqrt(smoothing) * (sigma - sigmas[i])) / (from.values.sigma || 1)),
      ...found.map((value, j) => (anchoring * (value - start[j])) / scales[j]),
    ];
  };
  const ranges = names.map((name) => definition.parameters[name].search?.range ?? definition.parameters[name].limits);
  return { names, start, scales, ranges, specOf, residuals };
}

function bootstrap(from: ModelSpec, targets: readonly FitTarget[], times: readonly number[]): ModelSpec {
  const { parameters } = MODELS[from.name];
  const sigmas: number[] = [];
  const spec = { ...from, steps: { times, sigmas } };
  const groups = groupBy(targets, ({ expiry }) => expiry);
  times.forEach((time, i) => {
    const group = groups.get(time) ?? [];
    const excess = (sigma: number): number => {
      sigmas[i] = sigma;
      const model = buildModel(spec);
      return sum(group, ({ error, weight }) => weight * weight * error(model));
    };
    const guess = sigmas[i - 1] ?? from.values.sigma;
    const sigma = findRoot(excess, guess, SCALES[parameters.sigma.kind] / 5, parameters.sigma.limits);
    if (sigma === undefined) {
      throw placed(
        group[0].source,
        new UnavailableError(
          `${excess(0) > 0 ? "the earlier expiries already give it more variance than its quote, so its own would be negative" : "no volatility reprices it"}. Check it, or use steps=joint.`,
        ),
      );
    }
    sigmas[i] = sigma;
  });
  return spec;
}

function identificationWarnings(
  search: Search,
  { values, converged }: Solution,
  noise: number,
  count: number,
): string[] {
  const { names, scales, ranges } = search;
  const errors = parameterErrors({ ...search, residuals: (found) => search.residuals(found).slice(0, count) }, values);
  const which = (test: (j: number) => boolean): string => [...new Set(names.filter((_, j) => test(j)))].join(", ");
  const loose = which((j) => !(noise * errors[j] < Math.max(Math.abs(values[j]), scales[j]) / 2));
  const held = which((j) => ranges[j].includes(values[j]));
  return [
    ...(loose
      ? [`Not identified: ${loose}. Quite different values fit about as well, so fix some or add quotes.`]
      : []),
    ...(held ? [`At a limit of the search: ${held}.`] : []),
    ...(converged ? [] : ["The search stopped before it had settled."]),
  ];
}

export function fitModel(given: ModelSpec, targets: readonly FitTarget[], settings: FitSettings): Fit {
  const definition = MODELS[given.name];
  const { free, steps, feller, anchoring } = settings;
  const solveFrom = (
    from: ModelSpec,
    isOnFeller?: boolean,
  ): { search: Search; solution: Solution; spec: ModelSpec } => {
    const search = searchOf(from, targets, settings, isOnFeller);
    const solution = leastSquares(search, search.start, definition.isSlow ? 25 : 200);
    return { search, solution, spec: search.specOf(solution.values) };
  };
  const startOf = (attempt: number): ModelSpec => {
    const own = free.map((name): [string, number] => {
      const { starts = [0] } = definition.parameters[name].search ?? {};
      return [name, (attempt === 0 ? given.values[name] : undefined) ?? starts[attempt % starts.length]];
    });
    return { ...given, values: { ...given.values, ...Object.fromEntries(own) } };
  };

  let best = solveFrom(startOf(0));
  const tries = definition.isSlow || anchoring || free.length < 2 ? 1 : STARTS;
  for (let attempt = 1; attempt < tries && best.solution.cost > 1e-22; attempt++) {
    const other = solveFrom(startOf(attempt));
    if (other.solution.cost < best.solution.cost * (1 - 1e-6)) best = other;
  }
  if (
    feller &&
    free.includes("sigma") &&
    best.spec.values.sigma > (definition.fellerSigma?.(best.spec.values) ?? Infinity)
  )
    best = solveFrom(best.spec, true);
  const times = [...new Set(targets.flatMap(({ expiry }) => expiry ?? []))].sort((a, b) => a - b);
  if (steps === "joint")
    best = solveFrom({ ...best.spec, steps: { times, sigmas: times.map(() => best.spec.values.sigma) } });
  const spec = steps === "bootstrap" ? bootstrap(best.spec, targets, times) : best.spec;

  const model = buildModel(spec);
  const weights = sum(targets, ({ weight }) => weight * weight);
  const errorOf = (on: RateModel): number =>
    Math.sqrt(sum(targets, ({ error, weight }) => (weight * error(on)) ** 2) / weights);
  const precision = times.length > 0 ? PRECISION.option : PRECISION.bond;
  const noise = Math.max(errorOf(buildModel(best.spec)), precision) * Math.sqrt(weights / targets.length);
  return {
    spec,
    model,
    error: errorOf(model),
    warnings: [
      ...identificationWarnings(best.search, best.solution, noise, targets.length),
      ...(model.warnings?.(Math.max(...targets.map(({ maturity }) => maturity))) ?? []),
    ],
  };
}
