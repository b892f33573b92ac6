/** Paths are simulated in blocks, each with random streams of its own, so that any worker can run any block. */
import { hashText, NormalStream } from "../math/random";
import { observe, sampleQuantile } from "../math/statistics";
import type { Day } from "../time/day";
import { blockPairs } from "./blockLayout";
import { crossBridge } from "./bridge";
import { valueDirectly } from "./directEngine";
import { valueCollapsed } from "./fastEngine";
import type { EconomyPlan, Plan, SetPlan } from "./plan";
import { startingState, stepState, type History, type State } from "./scenarios";
import { emptySummary, PATH_MEASURES, PROFILE_MEASURES, type SetSummary, type Summary } from "./summary";

/** A netting set's progress through a block. */
interface Tally {
  readonly set: SetPlan;
  readonly summary: SetSummary;
  /** For each pair, the PATH_MEASURES so far. */
  readonly totals: readonly Float64Array[];
  /** The position of the set's next date. */
  next: number;
}

export function simulateBlock(plan: Plan, block: number): Summary {
  const { paths, seed, confidence } = plan.settings;
  const pairs = blockPairs(paths, block);
  const vector = (): Float64Array => new Float64Array(pairs);
  const summary = emptySummary(plan, pairs);
  const values = new Float64Array(2 * pairs);
  const noise = vector();
  const deflators = vector();
  const measures = PROFILE_MEASURES.map(vector);
  const bookTotals = PATH_MEASURES.map(vector);

  let position = 0;
  for (const economy of plan.economies) {
    const [scenarioStream, bridgeStream, noiseStream] = [0, 1, 2].map(
      (purpose) => new NormalStream(seed, block, hashText(economy.currency), purpose),
    );
    const tallies = economy.sets.map((set): Tally => ({
      set,
      summary: summary.sets[position++],
      totals: PATH_MEASURES.map(vector),
      next: 0,
    }));
    for (const { date, state, history } of walk(economy, pairs, scenarioStream, bridgeStream)) {
      noiseStream.fill(noise);
      for (let i = 0; i < pairs; i++) deflators[i] = Math.exp(-state.y[i]);
      for (const tally of tallies) {
        const { dates, valuation, exchangeRate } = tally.set;
        if (dates.at(tally.next) !== date) continue;
        if ("collapsed" in valuation) valueCollapsed(valuation.collapsed[tally.next], date, history, noise, values);
        else valueDirectly(valuation.trades, economy.model, date, history, values);
        record(tally, values, deflators, measures);
        tally.summary.quantiles.mean[tally.next++] = exchangeRate * sampleQuantile(values, confidence);
      }
    }
    for (const { totals, summary: own } of tallies) {
      totals.forEach((total, k) => {
        observe(own.totals, k, total);
        for (let i = 0; i < pairs; i++) bookTotals[k][i] += total[i];
      });
    }
  }
  bookTotals.forEach((total, k) => observe(summary.totals, k, total));
  return summary;
}

/** Steps through an economy's dates, keeping only the past states that a later date reads. */
function* walk(
  { dates, steps, bridges, neededUntil }: EconomyPlan,
  pairs: number,
  scenarioStream: NormalStream,
  bridgeStream: NormalStream,
): Generator<{ date: Day; state: State; history: History }> {
  const history = new Map<Day, State>();
  let state = startingState(pairs);
  for (const [i, date] of dates.entries()) {
    const previous = state;
    if (i > 0) state = stepState(previous, steps[i - 1], scenarioStream);
    const bridge = bridges.get(date);
    if (bridge) for (const [day, stop] of crossBridge(bridge, previous, state, bridgeStream)) history.set(day, stop);
    history.set(date, state);
    yield { date, state, history };
    for (const day of history.keys()) if ((neededUntil.get(day) ?? day) <= date) history.delete(day);
  }
}

/** Floors each path's netted value, and adds the date to the set's profile and to each pair's totals. */
function record(
  { set, summary, totals, next }: Tally,
  values: Float64Array,
  deflators: Float64Array,
  measures: Float64Array[],
): void {
  const [ee, ene, discountedEe, discountedEne, discountedValue] = measures;
  const [cva, dva, averageValue] = totals;
  const [onCva, onDva, onTime] = [set.weights.cva[next], set.weights.dva[next], set.weights.time[next]];
  const half = set.exchangeRate / 2;
  const discount = set.discounts[next];
  const pairs = deflators.length;
  for (let i = 0; i < pairs; i++) {
    const value = half * values[i];
    const twin = half * values[pairs + i];
    // The floor without a branch, which on random signs the processor could not predict.
    const gain = (value + Math.abs(value)) / 2;
    const twinGain = (twin + Math.abs(twin)) / 2;
    const deflator = discount * deflators[i];
    const twinDeflator = discount / deflators[i];
    const positive = deflator * gain + twinDeflator * twinGain;
    const negative = deflator * (value - gain) + twinDeflator * (twin - twinGain);
    ee[i] = gain + twinGain;
    ene[i] = value - gain + (twin - twinGain);
    discountedEe[i] = positive;
    discountedEne[i] = negative;
    discountedValue[i] = positive + negative;
    cva[i] += onCva * positive;
    dva[i] -= onDva * negative;
    averageValue[i] += onTime * (positive + negative);
  }
  measures.forEach((sample, k) => observe(summary.profile, next * measures.length + k, sample));
}
