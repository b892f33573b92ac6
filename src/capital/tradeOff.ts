/**
 * Hedging for SA-CVA capital or for the volatility of P&L. With amounts x of hedges whose sensitivities are the columns
 * of H, the net sensitivities are e = c - H x, and to first order the P&L has the variance e' Sigma e.
 */
import { innerProduct, sum } from "../math/arrays";
import { cholesky, solve } from "../math/cholesky";
import { minimise, type Objective, type Slope } from "../math/minimise";
import type { Sacva } from "./sacva";

type Vector = readonly number[];

export interface Hedge {
  readonly name: string;
  /** The sensitivities of one unit, by factor. */
  readonly sensitivities: Vector;
  readonly least: number;
  readonly most: number;
}

export interface HedgeOutcome {
  readonly amounts: Vector;
  readonly capital: number;
  readonly volatility: number;
}

export type Aim = "capital" | "volatility";

/** The shortest x with G x = b, where G may be singular. */
function shortestSolution(G: readonly Vector[], b: Vector): number[] {
  const lower = cholesky(G);
  const x = solve(lower, b);
  // Each hedge that the earlier ones can copy gives a direction along which nothing changes.
  const idle = G.flatMap((row, j) => (lower[j][j] === 0 ? [solve(lower, row).map((v, i) => (i === j ? 1 : -v))] : []));
  const shares = solve(
    cholesky(idle.map((a) => idle.map((other) => innerProduct(a, other)))),
    idle.map((direction) => innerProduct(direction, x)),
  );
  return x.map((value, i) => value - sum(idle.keys(), (k) => shares[k] * idle[k][i]));
}

export const between = (from: Vector, to: Vector, share: number): number[] =>
  from.map((value, j) => value + share * (to[j] - value));

export class TradeOff {
  readonly leastCapital: HedgeOutcome;
  readonly leastVariance: HedgeOutcome;
  /** The amount of each hedge whose weighted sensitivities are as large as the book's. The search runs in these units. */
  readonly scales: Vector;
  private readonly net: Vector;
  /** For each hedge, the factors that it is sensitive to. */
  private readonly touched: readonly Vector[];
  /** H' Sigma H, the hedge of least variance without bounds, and that variance. */
  private readonly G: readonly Vector[];
  private readonly centre: Vector;
  private readonly leastOfAll: number;

  /** The factors' own `hedge` sensitivities are those of hedges that are in place, and stay. */
  constructor(
    private readonly sacva: Sacva,
    readonly hedges: readonly Hedge[],
    covariance: readonly Vector[],
  ) {
    const columns = hedges.map(({ sensitivities }) => sensitivities);
    const timesCovariance = (vector: Vector): number[] => covariance.map((row) => innerProduct(row, vector));
    const size = (vector: Vector): number => Math.sqrt(sum(vector.keys(), (k) => (sacva.weights[k] * vector[k]) ** 2));
    this.net = sacva.factors.map(({ cva, hedge }) => cva - hedge);
    this.touched = columns.map((column) => [...column.keys()].filter((k) => column[k] !== 0));
    const bookSize = size(this.net) + size(sacva.factors.map(({ hedge }) => hedge));
    this.scales = columns.map((column) => (bookSize || 1) / size(column));

    const loads = columns.map(timesCovariance);
    this.G = loads.map((load) => columns.map((column) => innerProduct(load, column)));
    this.centre = shortestSolution(
      this.G,
      loads.map((load) => innerProduct(load, this.net)),
    );
    const left = this.net.map((value, k) => value - sum(columns.keys(), (j) => columns[j][k] * this.centre[j]));
    this.leastOfAll = Math.max(innerProduct(left, timesCovariance(left)), 0);

    const clamped = this.clamp(this.centre);
    const isFree = clamped.every((value, j) => value === this.centre[j]);
    this.leastVariance = this.outcome(isFree ? clamped : this.search((x) => this.distance(x), [clamped]));
    const { amounts } = this.leastVariance;
    // The cap on a bucket's sum can make the capital non-convex, so the search starts from several points.
    const starts = [0, 1, 2, -1].map((multiple) => amounts.map((value) => multiple * value));
    this.leastCapital = this.outcome(this.search((x) => this.capital(x), [...starts, this.scales]));
  }

  outcome(amounts: Vector): HedgeOutcome {
    const volatility = Math.sqrt(this.leastOfAll + this.distance(amounts).value ** 2);
    return { amounts, capital: this.capital(amounts).value, volatility };
  }

  /** The best hedge for the other aim, with `limited` at most `limit`. There is none if no hedge gets that low. */
  within(limited: Aim, limit: number, near?: HedgeOutcome): HedgeOutcome | undefined {
    const ends = [this.leastVariance, this.leastCapital];
    const [safe, free] = limited === "volatility" ? ends : ends.reverse();
    if (limit >= free[limited]) return free;
    if (limit < safe[limited] * (1 - 1e-12)) return undefined;
    const measures: Objective[] = [(x) => this.distance(x), (x) => this.capital(x)];
    const [constraint, objective] = limited === "volatility" ? measures : measures.reverse();
    const bound = limited === "volatility" ? Math.sqrt(Math.max(limit ** 2 - this.leastOfAll, 0)) : limit;
    const room = bound - constraint(safe.amounts).value;
    if (!(room > 0)) return safe;

    // For convex functions the Lagrange multiplier is at most the ratio of these two gaps, so this penalty is exact.
    const penalty = (4 * Math.max(objective(safe.amounts).value - objective(free.amounts).value, 0)) / room;
    const penalised: Objective = (x) => {
      const own = objective(x);
      const held = constraint(x);
      if (held.value <= bound) return own;
      const gradient = own.gradient.map((value, j) => value + penalty * held.gradient[j]);
      return { value: own.value + penalty * (held.value - bound), gradient };
    };
    const found = this.search(penalised, near ? [near.amounts] : [safe.amounts, free.amounts]);
    // The search may end a rounding error outside the limit.
    let inside = 0;
    let outside = 1;
    for (let round = 0; round < 60 && inside < 1; round++) {
      const share = round === 0 ? 1 : (inside + outside) / 2;
      if (constraint(between(safe.amounts, found, share)).value <= bound) inside = share;
      else outside = share;
    }
    return this.outcome(between(safe.amounts, found, inside));
  }

  /** The frontier runs from the least capital to the least variance, without points that another beats on both counts. */
  frontier(count: number): HedgeOutcome[] {
    const first = this.leastCapital;
    const last = this.leastVariance;
    const points = [first];
    for (let i = 1; i < count - 1; i++) {
      const share = i / (count - 1);
      const limit = first.volatility + share * (last.volatility - first.volatility);
      points.push(
        this.hedges.length === 1
          ? this.outcome(between(first.amounts, last.amounts, share))
          : (this.within("volatility", limit, points[i - 1]) ?? last),
      );
    }
    points.push(last);
    const covers = (a: HedgeOutcome, b: HedgeOutcome): boolean =>
      a.capital <= b.capital && a.volatility <= b.volatility;
    return points.filter(
      (point, i) => !points.some((other, j) => covers(other, point) && (j < i || !covers(point, other))),
    );
  }

  private capital(amounts: Vector): Slope {
    const { sacva, hedges, touched } = this;
    const held = sacva.factors.map(({ hedge }) => hedge);
    hedges.forEach(({ sensitivities }, j) => {
      for (const k of touched[j]) held[k] += amounts[j] * sensitivities[k];
    });
    const { capital, slopes } = sacva.charge(held);
    const gradient = hedges.map(({ sensitivities }, j) => sum(touched[j], (k) => slopes[k] * sensitivities[k]));
    return { value: capital, gradient };
  }

  /** The root of the variance that is left to remove. Unlike the volatility, it is not flat near its minimum. */
  private distance(amounts: Vector): Slope {
    const gap = amounts.map((value, j) => value - this.centre[j]);
    const pull = this.G.map((row) => innerProduct(row, gap));
    const value = Math.sqrt(Math.max(innerProduct(gap, pull), 0));
    return { value, gradient: pull.map((each) => (value > 0 ? each / value : 0)) };
  }

  private clamp(amounts: Vector): number[] {
    return this.hedges.map(({ least, most }, j) => Math.min(Math.max(amounts[j], least), most));
  }

  /** The best amounts inside the bounds. Outside them, the function is that of the nearest point inside, plus a slope. */
  private search(f: Objective, starts: readonly Vector[]): number[] {
    const { scales } = this;
    const amountsAt = (y: Vector): number[] => y.map((value, j) => value * scales[j]);
    const inside = starts.map((start) => this.clamp(start));
    const wall = Math.max(f(inside[0]).value, ...f(inside[0]).gradient.map((g, j) => Math.abs(g) * scales[j]));
    const bounded: Objective = (y) => {
      const amounts = amountsAt(y);
      const clamped = this.clamp(amounts);
      const { value, gradient } = f(clamped);
      const beyond = amounts.map((amount, j) => (amount - clamped[j]) / scales[j]);
      return {
        value: value + wall * sum(beyond, Math.abs),
        gradient: gradient.map((slope, j) => (beyond[j] === 0 ? slope * scales[j] : wall * Math.sign(beyond[j]))),
      };
    };
    const ends = inside.map((start) => {
      const y = minimise(
        bounded,
        start.map((amount, j) => amount / scales[j]),
      );
      // A hedge of no use ends a rounding error from zero.
      const amounts = this.clamp(amountsAt(y.map((value) => (Math.abs(value) < 1e-10 ? 0 : value))));
      return { amounts, value: f(amounts).value };
    });
    return ends.reduce((best, end) => (end.value < best.value * (1 - 1e-12) ? end : best)).amounts;
  }
}
