/** The CRR's advanced CVA charge: VaR and stressed VaR of CVA and its hedges, from moves in credit spreads alone. */
import { UnavailableError } from "../errors";
import { sum } from "../math/arrays";
import { interpolate } from "../math/interpolation";
import { valueAtRisk, type QuantileRule, type RiskSettings } from "../risk/historicalVar";
import { windowsOfCount, worstWindow } from "../risk/windows";
import { isoDate, type Day } from "../time/day";
import { CRR_ADVANCED } from "./rules/cva";

const RULE = CRR_ADVANCED.parameters;
/** A longer gap, in calendar days, is a break in the history, as between a year of stress and the latest. No period spans one. */
const LONGEST_GAP = 31;

/** A name's past spreads: for each tenor in years, ascending, its level on each day of the history. */
export interface SpreadHistory {
  readonly tenors: readonly number[];
  readonly levels: readonly (readonly number[])[];
}

/** Something whose worth depends on one name's spreads at some times. */
export interface SpreadRisk {
  readonly name: string;
  readonly history: SpreadHistory;
  readonly times: readonly number[];
  /** Today's spreads, at those times. */
  readonly spreads: readonly number[];
  /** The worth is to us, so that CVA is negative. `isStressed` asks for it on the stressed exposure. */
  readonly worth: (spreads: ArrayLike<number>, isStressed: boolean) => number;
}

/** The formula of Article 383(1). Times ascend from zero, and exposures are discounted. */
export function regulatoryCva(
  times: readonly number[],
  exposures: readonly number[],
  spreads: ArrayLike<number>,
  lgd: number,
): number {
  let cva = 0;
  let before = 1;
  for (let i = 1; i < times.length; i++) {
    const survival = Math.exp((-spreads[i] * times[i]) / lgd);
    cva += (Math.max(before - survival, 0) * (exposures[i - 1] + exposures[i])) / 2;
    before = survival;
  }
  return lgd * cva;
}

/** One unit of protection bought at `coupon`, with a flat hazard rate, a flat interest rate and a continuous premium. */
export function protectionValue(spread: number, coupon: number, years: number, lgd: number, rate: number): number {
  const decay = spread / lgd + rate;
  return (spread - coupon) * (decay === 0 ? years : -Math.expm1(-decay * years) / decay);
}

export interface AdvancedSettings {
  readonly multiplier: number;
  readonly quantile: QuantileRule;
  readonly shock: "relative" | "absolute";
  /** How many moves make a period. */
  readonly window: number;
  /** Days that each move spans: 1, scaled by the root of time, or the whole horizon. */
  readonly span: number;
  /** The share by which today's spreads rise, in place of a period of stress. */
  readonly stress?: number;
  /** The last day of the period of stress. By default it is the period with the highest VaR. */
  readonly stressEnd?: Day;
}

/** The P&L of each risk under the moves that end on `dates`, and its VaR. */
export interface VarPeriod {
  readonly dates: readonly Day[];
  readonly pnl: readonly Float64Array[];
  readonly total: readonly number[];
  readonly var: number;
}

export interface AdvancedCharge {
  readonly capital: number;
  readonly current: VarPeriod;
  readonly stressed: VarPeriod;
  /** The stress is set if it stood in for a period of stress. */
  readonly stress?: number;
}

function riskSettings({ quantile, span }: AdvancedSettings): RiskSettings {
  return { confidence: RULE.confidence, quantile, horizon: RULE.horizonDays / span };
}

export function periodVar(pnl: readonly number[], settings: AdvancedSettings): number {
  return Math.max(valueAtRisk(pnl, riskSettings(settings)), 0);
}

/** The P&L under each move that ends on a day from `first` to `last`. A move is linear between tenors, and flat beyond them. */
function spreadPnl(
  { history: { tenors, levels }, times, spreads, worth }: SpreadRisk,
  [first, last]: readonly [number, number],
  { shock, span }: AdvancedSettings,
  scale: number,
  isStressed: boolean,
): Float64Array {
  const today = Float64Array.from(spreads, (spread) => scale * spread);
  const base = worth(today, isStressed);
  const moved = today.slice();
  const places = times.map((time) => interpolate(tenors, (j) => j, time));
  return new Float64Array(last - first + 1).map((_, n) => {
    const day = first + n;
    const moves = levels.map((own) =>
      shock === "relative" ? own[day] / own[day - span] - 1 : own[day] - own[day - span],
    );
    for (let i = 0; i < places.length; i++) {
      const j = Math.floor(places[i]);
      const move = moves[j] + (places[i] > j ? (places[i] - j) * (moves[j + 1] - moves[j]) : 0);
      moved[i] = Math.max(today[i] + move * (shock === "relative" ? today[i] : scale), 0);
    }
    return worth(moved, isStressed) - base;
  });
}

/** `days` are those of the histories, oldest first. There are at least a window and a span of them, also up to `stressEnd`. */
export function crrAdvanced(
  risks: readonly SpreadRisk[],
  days: readonly Day[],
  settings: AdvancedSettings,
): AdvancedCharge {
  const { window, span, stressEnd } = settings;
  const totalOf = (pnl: readonly Float64Array[]): number[] => Array.from(pnl[0], (_, n) => sum(pnl, (own) => own[n]));
  const breaks = [...days.keys()].filter((i) => i > 0 && days[i] - days[i - 1] > LONGEST_GAP);
  const breakWithin = (last: number): number | undefined =>
    breaks.find((i) => i <= last && i > last - window + 1 - span);
  const period = (last: number, scale: number, isStressed: boolean): VarPeriod => {
    const first = last - window + 1;
    const cut = breakWithin(last);
    if (cut !== undefined)
      throw new UnavailableError(
        `history has no day with every spread between ${isoDate(days[cut - 1])} and ${isoDate(days[cut])}, within the ${window} moves up to ${isoDate(days[last])}. Add days, or lower the option window.`,
      );
    const pnl = risks.map((risk) => spreadPnl(risk, [first, last], settings, scale, isStressed));
    const total = totalOf(pnl);
    return { dates: days.slice(first, last + 1), pnl, total, var: periodVar(total, settings) };
  };
  const latest = days.length - 1;
  const worstEnd = (): number => {
    const total = totalOf(risks.map((risk) => spreadPnl(risk, [span, latest], settings, 1, true)));
    const whole = windowsOfCount(total.length, window).filter(({ to }) => breakWithin(span + to - 1) === undefined);
    return span + worstWindow(total, whole, riskSettings(settings)).to - 1;
  };
  // A history of little more than one period has no other to choose.
  const isShort = stressEnd === undefined && days.length - span < 2 * window;
  const stress = settings.stress ?? (isShort ? RULE.presetStress : undefined);
  const current = period(latest, 1, false);
  const stressed =
    stress === undefined
      ? period(stressEnd === undefined ? worstEnd() : days.filter((day) => day <= stressEnd).length - 1, 1, true)
      : period(latest, 1 + stress, true);
  return { capital: settings.multiplier * (current.var + stressed.var), current, stressed, stress };
}

/** An indication only, and no regulatory VaR: the charge's multiplier on some measure of CVA and on its stressed value. */
export function capitalProxy(measure: number, stressed: number): number {
  return RULE.multiplier * (measure + stressed);
}
