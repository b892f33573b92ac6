/** Statistics of a model's simulated paths. */
import { greatest, remember, sum } from "../../math/arrays";
import { Sampler } from "../../math/samplers";
import { emptyMoments, estimate, mergeMoments, type Estimate } from "../../math/statistics";
import { Histogram } from "./histogram";
import { rightsOf, type ModelInstrument } from "./instruments";
import { addScaled, portfolioOn, timeGrid, type Paths, type RateLaw, type RateModel } from "./model";

export interface Sampling {
  /** An even number. */
  readonly paths: number;
  readonly seed: number;
}

const BLOCK_PAIRS = 1024;

function* blocks(
  model: RateModel,
  times: readonly number[],
  reach: number,
  { paths, seed }: Sampling,
): Generator<Paths> {
  const simulator = model.simulator(times, reach);
  for (let first = 0; first < paths / 2; first += BLOCK_PAIRS)
    yield simulator(Math.min(BLOCK_PAIRS, paths / 2 - first), new Sampler(seed, first));
}

/** The short rate on every path, at each of some ascending times. The first half of the paths are independent. The row is reused. */
export function* simulatedRates(
  model: RateModel,
  times: readonly number[],
  sampling: Sampling,
): Generator<Float64Array> {
  const all = [...blocks(model, times, 0, sampling)];
  const rates = new Float64Array(sampling.paths);
  for (const time of times) {
    all.forEach((paths, block) => {
      paths.advance(time);
      const own = paths.rates();
      rates.set(own.subarray(0, own.length / 2), BLOCK_PAIRS * block);
      rates.set(own.subarray(own.length / 2), BLOCK_PAIRS * block + rates.length / 2);
    });
    yield rates;
  }
}

export interface RateSummary extends Omit<RateLaw, "quantile"> {
  readonly quantiles: readonly number[];
}

/** The law of the rate at ascending times. It is exact, unless a simulation is asked for or the model has no other way. */
export function rateSummaries(
  model: RateModel,
  times: readonly number[],
  levels: readonly number[],
  sampling: Sampling,
  isSimulated: boolean,
): RateSummary[] {
  const { law } = model;
  if (law && !isSimulated)
    return times.map(law).map(({ quantile, ...rest }) => ({ ...rest, quantiles: levels.map(quantile) }));
  const histogram = new Histogram();
  return Array.from(simulatedRates(model, times, sampling), (rates) => {
    const { mean, negativeShare, quantiles } = histogram.fill(rates, levels);
    const squares = rates.reduce((total, rate) => total + (rate - mean) ** 2, 0);
    return { mean, deviation: Math.sqrt(squares / rates.length), negativeProbability: negativeShare, quantiles };
  });
}

/** Each instrument's mean discounted payoff. */
export function simulatedPrices(
  model: RateModel,
  instruments: readonly ModelInstrument[],
  sampling: Sampling,
): Estimate[] {
  const due = new Map<number, ((paths: Paths, totals: Float64Array[]) => void)[]>();
  instruments.forEach((instrument, i) => {
    const { kind, maturity } = instrument;
    const rights =
      kind === "bond"
        ? [{ expiry: maturity, bonds: [{ maturity, value: model.discount(maturity) }] }]
        : rightsOf(instrument, model.discount);
    for (const { expiry, bonds } of rights)
      remember(due, expiry, () => []).push((paths, totals) =>
        addScaled(
          totals[i],
          1,
          portfolioOn(paths, bonds).map((value) => Math.max(value, 0)),
        ),
      );
  });
  const times = timeGrid([...due.keys()]);
  const moments = emptyMoments(instruments.length);
  for (const paths of blocks(
    model,
    times,
    greatest(instruments, ({ maturity }) => maturity),
    sampling,
  )) {
    const count = paths.factors[0].length / 2;
    const totals = instruments.map(() => new Float64Array(2 * count));
    for (const time of times) {
      paths.advance(time);
      for (const pay of due.get(time) ?? []) pay(paths, totals);
    }
    // Only pairs are independent.
    const pairs = totals.map((row) => row.subarray(0, count).map((value, i) => (value + row[count + i]) / 2));
    const mean = Float64Array.from(pairs, (row) => sum(row, Number) / count);
    const squares = Float64Array.from(pairs, (row, k) => sum(row, (value) => (value - mean[k]) ** 2));
    mergeMoments(moments, { count, mean, squares });
  }
  return instruments.map((_, i) => estimate(moments, i));
}
