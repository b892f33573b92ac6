/**
 * Options on one currency's rates that have yet to expire are functions of x. All of them together are tabulated once
 * a date, on nodes in standard deviations z of x, and each path reads the table.
 */
import { normalCdf, normalPdf } from "../math/normal";
import { add, div, mul, root, sub, tapeOf, valueOf, type Real } from "../math/real";
import type { Day } from "../time/day";
import type { Frame } from "./frame";
import type { PathRow } from "./machine/program";

const REACH = 6;
const NODES_PER_DEVIATION = 6;
const NODES = 2 * REACH * NODES_PER_DEVIATION + 1;
/** Beyond this many deviations, exercise is certain one way or the other. */
const CERTAIN = 7.5;

/**
 * A claim within an option: weight exp(now z - now^2 / 2) N(direction (later - boundary + tilt z)). The option's value
 * is stationary in the exercise boundary, so that needs no derivative.
 */
export interface OptionTerm {
  readonly weight: Real;
  /** The standard deviation of its logarithm so far. */
  readonly now: Real;
  /** The loading from now to expiry. */
  readonly later: Real;
  readonly direction: number;
  readonly boundary: number;
  readonly tilt: number;
}

function exercised(d: number): number {
  if (d > CERTAIN) return 1;
  return d < -CERTAIN ? 0 : normalCdf(d);
}

/** The sum of the terms at evenly spaced z, from `lowest` up. */
function tabulate(terms: readonly OptionTerm[], lowest: number, nodes: number): Real[] {
  const each = (term: OptionTerm, visit: (node: number, z: number, level: number, d: number) => void): void => {
    const now = valueOf(term.now);
    const later = valueOf(term.later);
    const ratio = Math.exp(now / NODES_PER_DEVIATION);
    for (let node = 0, level = Math.exp(now * (lowest - now / 2)); node < nodes; node++, level *= ratio) {
      const z = lowest + node / NODES_PER_DEVIATION;
      visit(node, z, level, term.direction * (later - term.boundary + term.tilt * z));
    }
  };
  const values = new Float64Array(nodes);
  for (const term of terms)
    each(term, (node, _z, level, d) => {
      values[node] += valueOf(term.weight) * level * exercised(d);
    });
  const tape = tapeOf(terms.flatMap(({ weight, now, later }) => [weight, now, later]));
  if (!tape) return Array.from(values);
  return tape.step(values, (adjoints) => {
    for (const term of terms) {
      let onWeight = 0;
      let onNow = 0;
      let onLater = 0;
      each(term, (node, z, level, d) => {
        if (adjoints[node] === 0 || d < -CERTAIN) return;
        const share = adjoints[node] * level * exercised(d);
        onWeight += share;
        onNow += share * (z - valueOf(term.now));
        onLater += adjoints[node] * level * normalPdf(d) * term.direction;
      });
      tape.seed(term.weight, onWeight);
      tape.seed(term.now, onNow * valueOf(term.weight));
      tape.seed(term.later, onLater * valueOf(term.weight));
    }
  });
}

/** The price of terms that are seen from today. */
export function priceOfTerms(terms: readonly OptionTerm[]): Real {
  return tabulate(terms, 0, 1)[0];
}

/** The terms and a constant on each path, over the currency's deflator. */
export function tableRow(
  frame: Frame,
  currency: string,
  date: Day,
  terms: readonly OptionTerm[],
  constant: Real,
): PathRow {
  const { program, dynamics, scenarios } = frame.stage;
  const rate = frame.rateOf(currency);
  const deviation = root(dynamics.covariance(date)[rate][rate]);
  if (deviation === 0) return program.sum([], [], add(priceOfTerms(terms), constant));
  const scale = div(NODES_PER_DEVIATION, deviation);
  const origin = sub(REACH * NODES_PER_DEVIATION, mul(scale, frame.centre(currency, date)));
  const values = tabulate(terms, -REACH, NODES).map((value) => add(value, constant));
  return program.table(origin, scale, values, scenarios.state(rate, date));
}
