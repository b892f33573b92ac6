import { UnavailableError } from "../errors";
import { sum } from "../math/arrays";

/** In binary, 500 * (1 - 0.99) is just above 5. Ranks are rounded first, so that such dust cannot move them. */
function clean(rank: number): number {
  return Number(rank.toFixed(9));
}

/** The rank, counted from the worst loss, that each rule reads among `n` outcomes with a tail of probability `p`. */
const RANKS = {
  interpolated: (n, p) => clean(n * p),
  conservative: (n, p) => Math.floor(clean(n * p)),
  lower: (n, p) => Math.floor(clean(n * p)) + 1,
  inc: (n, p) => clean(1 + (n - 1) * p),
  exc: (n, p) => clean((n + 1) * p),
} as const satisfies Record<string, (n: number, p: number) => number>;

export type QuantileRule = keyof typeof RANKS;
export const QUANTILE_RULES = Object.keys(RANKS) as readonly QuantileRule[];

export interface RiskSettings {
  readonly confidence: number;
  readonly quantile: QuantileRule;
  /** Days. The one-day figure is scaled by the square root. */
  readonly horizon: number;
}

export interface Measures {
  readonly var: number;
  readonly es: number;
}

function lossesWorstFirst(pnl: ArrayLike<number>): Float64Array {
  return Float64Array.from(pnl)
    .sort()
    .map((gain) => 0 - gain);
}

function checkedRank(count: number, confidence: number, rule: QuantileRule): number {
  const rank = RANKS[rule](count, 1 - confidence);
  if (rank >= 1 && rank <= count) return rank;
  const needed = Math.ceil(clean(1 / Math.min(confidence, 1 - confidence))) - (rule === "exc" ? 1 : 0);
  throw new UnavailableError(
    `${count} observations are too few for a confidence of ${confidence}: it takes at least ${needed}. Add history or lower the confidence.`,
  );
}

function lossQuantile(losses: Float64Array, { confidence, quantile }: RiskSettings): number {
  const rank = checkedRank(losses.length, confidence, quantile);
  const whole = Math.floor(rank);
  return rank === whole ? losses[whole - 1] : losses[whole - 1] + (rank - whole) * (losses[whole] - losses[whole - 1]);
}

/** VaR is positive for a loss, and not floored: it is negative if even the bad outcomes are gains. */
export function valueAtRisk(pnl: readonly number[], settings: RiskSettings): number {
  return lossQuantile(lossesWorstFirst(pnl), settings) * Math.sqrt(settings.horizon);
}

function meanOfFirst(losses: Float64Array, { confidence }: RiskSettings): number {
  const tail = checkedRank(losses.length, confidence, "interpolated");
  const whole = Math.floor(tail);
  const total = sum(losses.subarray(0, whole), (loss) => loss) + (tail > whole ? (tail - whole) * losses[whole] : 0);
  return total / tail;
}

function tailMean(losses: Float64Array, settings: RiskSettings): number {
  // The mean of equal losses may round to just below them.
  return Math.max(meanOfFirst(losses, settings), lossQuantile(losses, { ...settings, quantile: "interpolated" }));
}

/** The mean of the worst n (1 - confidence) losses, the last of them in part. It is coherent, and needs no quantile rule. */
export function expectedShortfall(pnl: readonly number[], settings: RiskSettings): number {
  return tailMean(lossesWorstFirst(pnl), settings) * Math.sqrt(settings.horizon);
}

/** The measures, from losses that are sorted, worst first. */
export function measuresOfLosses(losses: Float64Array, settings: RiskSettings): Measures {
  const scale = Math.sqrt(settings.horizon);
  return { var: lossQuantile(losses, settings) * scale, es: tailMean(losses, settings) * scale };
}

export function measures(pnl: ArrayLike<number>, settings: RiskSettings): Measures {
  return measuresOfLosses(lossesWorstFirst(pnl), settings);
}

/** The positions of the outcomes, worst first. Of equal ones, the earlier comes first. */
export function worstFirst(pnl: ArrayLike<number>): number[] {
  return Array.from(pnl, (_, i) => i).sort((a, b) => pnl[a] - pnl[b]);
}

/** The position of the outcome that VaR is read from, or of the nearer of the two. */
export function varScenario(pnl: ArrayLike<number>, { confidence, quantile }: RiskSettings): number {
  return worstFirst(pnl)[Math.round(checkedRank(pnl.length, confidence, quantile)) - 1];
}

/**
 * The standard errors of the measures of independent draws. VaR's is half the distance between the losses one binomial
 * deviation either side of its rank. ES is VaR plus the mean excess over it divided by the tail's probability.
 */
export function samplingErrors(pnl: ArrayLike<number>, settings: RiskSettings): Measures {
  const losses = lossesWorstFirst(pnl);
  const count = losses.length;
  const tail = 1 - settings.confidence;
  const scale = Math.sqrt(settings.horizon);
  const deviation = Math.sqrt(count * tail * (1 - tail));
  const high = Math.max(Math.floor(count * tail - deviation), 1);
  const low = Math.min(Math.ceil(count * tail + deviation), count);
  const threshold = lossQuantile(losses, settings);
  const moment = (power: number): number => sum(losses, (loss) => Math.max(loss - threshold, 0) ** power) / count;
  return {
    var: (scale * deviation * (losses[high - 1] - losses[low - 1])) / (low - high),
    es: (scale * Math.sqrt((moment(2) - moment(1) ** 2) / count)) / tail,
  };
}

/** A part's losses in the outcomes that make the VaR and the ES of `whole`. Those of all the parts add up to them. */
export function contributionsTo(whole: Float64Array, settings: RiskSettings): (part: Float64Array) => Measures {
  const order = worstFirst(whole);
  const scale = Math.sqrt(settings.horizon);
  return (part) => {
    const losses = Float64Array.from(order, (i) => 0 - part[i]);
    return { var: lossQuantile(losses, settings) * scale, es: meanOfFirst(losses, settings) * scale };
  };
}

/** The mean of the losses strictly above VaR. */
export function strictTailMean(pnl: readonly number[], settings: RiskSettings): number {
  const losses = lossesWorstFirst(pnl);
  const threshold = lossQuantile(losses, settings);
  const beyond = losses.filter((loss) => loss > threshold);
  if (beyond.length === 0)
    throw new UnavailableError("No loss is strictly above VaR. Add history, or use tail=coherent.");
  return (sum(beyond, (loss) => loss) / beyond.length) * Math.sqrt(settings.horizon);
}

/** The P&L of a holding worth `value` today, under each simple return of prices in date order. */
export function holdingPnl(prices: readonly number[], value: number): number[] {
  return prices.slice(1).map((price, i) => (value * (price - prices[i])) / prices[i]);
}
