/**
 * Options on one currency's rates that have yet to expire are functions of x. All of them together are tabulated once
 * a date, on nodes in standard deviations z of x, and each path reads the table.
 */
import { zeros } from "../math/arrays";
import { normalPdf } from "../math/normal";
import { add, div, mul, root, sub, tapeOf, valueOf, type Real, type Tape } from "../math/real";
import { quickNormalCdf } from "../math/tabulatedNormal";
import type { Day } from "../time/day";
import type { Frame } from "./frame";
import type { PathRow } from "./machine/program";

const REACH = 6;
/** The nodes to a deviation: more of them if an option is near enough to its expiry to bend sharply. */
const DENSITY = { smooth: 3, sharp: 6 };
const SHARP_TILT = 1;
/** Beyond this many deviations, exercise is certain one way or the other. */
const CERTAIN = 7;

/**
 * An option on one date. Each of its claims is worth value exp(now z - now^2 / 2) N(direction (later - boundary + tilt z)),
 * where now = level + scale slope is the deviation of its logarithm so far, and later = left times its loading is that
 * still to come. The option's value is stationary in the exercise boundary, so that needs no derivative.
 */
export interface TabledOption {
  readonly size: Real;
  readonly values: readonly Real[];
  readonly slopes: readonly Real[];
  readonly loadings: readonly Real[];
  readonly level: Real;
  readonly scale: Real;
  readonly left: Real;
  readonly direction: number;
  readonly boundary: number;
  readonly tilt: number;
}

/** So many values of z, evenly spaced. */
interface Nodes {
  readonly lowest: number;
  readonly spacing: number;
  readonly count: number;
}

function addValues(option: TabledOption, { lowest, spacing, count }: Nodes, totals: number[]): void {
  const { values, slopes, loadings, direction, boundary, tilt } = option;
  const rise = direction * tilt * spacing;
  for (let i = 0; i < values.length; i++) {
    const now = valueOf(option.level) + valueOf(option.scale) * valueOf(slopes[i]);
    const ratio = Math.exp(now * spacing);
    let worth = valueOf(option.size) * valueOf(values[i]) * Math.exp(now * (lowest - now / 2));
    let d = direction * (valueOf(option.left) * valueOf(loadings[i]) - boundary + tilt * lowest);
    for (let node = 0; node < count; node++) {
      if (d > -CERTAIN) totals[node] += d > CERTAIN ? worth : worth * quickNormalCdf(d);
      worth *= ratio;
      d += rise;
    }
  }
}

/** The derivatives to `later` need the normal density only where exercise is open, and it is a product from node to node. */
function passBack(option: TabledOption, { lowest, spacing, count }: Nodes, adjoints: Float64Array, tape: Tape): void {
  const { size, values, slopes, loadings, level, scale, left, direction, boundary, tilt } = option;
  const rise = direction * tilt * spacing;
  const bend = Math.exp(-rise * rise);
  for (let i = 0; i < values.length; i++) {
    const now = valueOf(level) + valueOf(scale) * valueOf(slopes[i]);
    const ratio = Math.exp(now * spacing);
    let grown = Math.exp(now * (lowest - now / 2));
    let d = direction * (valueOf(left) * valueOf(loadings[i]) - boundary + tilt * lowest);
    let density = 0;
    let densityRatio = 0;
    let onWeight = 0;
    let onZ = 0;
    let onLater = 0;
    for (let node = 0; node < count; node++, grown *= ratio, d += rise) {
      if (d <= -CERTAIN) continue;
      let share = adjoints[node] * grown;
      if (d < CERTAIN) {
        if (density === 0) densityRatio = Math.exp(-rise * (d + rise / 2));
        if (density === 0) density = normalPdf(d);
        onLater += share * density;
        density *= densityRatio;
        densityRatio *= bend;
        share *= quickNormalCdf(d);
      }
      onWeight += share;
      onZ += share * (lowest + node * spacing);
    }
    const weight = valueOf(size) * valueOf(values[i]);
    const onNow = weight * (onZ - now * onWeight);
    tape.seed(size, onWeight * valueOf(values[i]));
    tape.seed(values[i], onWeight * valueOf(size));
    tape.seed(level, onNow);
    tape.seed(scale, onNow * valueOf(slopes[i]));
    tape.seed(slopes[i], onNow * valueOf(scale));
    tape.seed(left, weight * direction * onLater * valueOf(loadings[i]));
    tape.seed(loadings[i], weight * direction * onLater * valueOf(left));
  }
}

function tabulate(options: readonly TabledOption[], nodes: Nodes): Real[] {
  const totals = zeros(nodes.count);
  for (const option of options) addValues(option, nodes, totals);
  const tape = tapeOf([options[0].size, options[0].values[0]]);
  if (!tape) return totals;
  return tape.step(totals, (adjoints) => options.forEach((option) => passBack(option, nodes, adjoints, tape)));
}

/** The options and a constant on each path, over the currency's deflator. */
export function tableRow(
  frame: Frame,
  currency: string,
  date: Day,
  options: readonly TabledOption[],
  constant: Real,
): PathRow {
  const { program, dynamics, scenarios } = frame.stage;
  const rate = frame.rateOf(currency);
  const deviation = root(dynamics.covariance(date)[rate][rate]);
  if (deviation === 0)
    return program.sum([], [], add(tabulate(options, { lowest: 0, spacing: 1, count: 1 })[0], constant));
  const density = options.some(({ tilt }) => Math.abs(tilt) > SHARP_TILT) ? DENSITY.sharp : DENSITY.smooth;
  const scale = div(density, deviation);
  const origin = sub(REACH * density, mul(scale, frame.centre(currency, date)));
  const values = tabulate(options, { lowest: -REACH, spacing: 1 / density, count: 2 * REACH * density + 1 });
  const shifted = constant === 0 ? values : values.map((value) => add(value, constant));
  return program.table(origin, scale, shifted, scenarios.state(rate, date));
}
