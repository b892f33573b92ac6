/** The part of an economy's law that its volatilities have no part in. Netting sets with different volatilities share it. */
import { LRUCache } from "lru-cache";
import { remember } from "../math/arrays";
import { cholesky } from "../math/cholesky";
import { add, addProduct, derive, div, dot, mul, root, sub, tapeOf, valueOf, type Real, type Tape } from "../math/real";
import { bondLoading } from "./hullWhite";

export type RealMatrix = readonly (readonly Real[])[];

/** A step's shocks from independent normals. */
export interface ShockFactor {
  /** The Cholesky factor of all the states, or else of the factors' own. */
  readonly lower: RealMatrix;
  /** In the second case, each integral's regression on its rate's shock, and the deviation that is left. */
  readonly integrals: readonly { readonly onShock: Real; readonly rest: Real }[];
  /** If these are given, each state's shock is still to be multiplied by its scale. */
  readonly scales?: readonly Real[];
}

/** Gauss and Legendre's six-point rule on [0, 1], as [node, weight]. It is exact to rounding over a piece. */
export const QUADRATURE = [
  [0.2386191860831969, 0.467913934572691],
  [0.6612093864662645, 0.3607615730481386],
  [0.9324695142031521, 0.1713244923791704],
].flatMap(([node, weight]) => [-1, 1].map((side) => [(1 + side * node) / 2, weight / 2]));
const LONGEST_PIECE = 120;

function loadingOver(a: Real, years: number): Real {
  const speed = valueOf(a);
  const loading = bondLoading(speed, years);
  if (typeof a === "number") return loading;
  const z = speed * years;
  return derive(loading, [a], () =>
    Math.abs(z) < 1e-4 ? years * years * (z / 3 - 0.5) : (years * Math.exp(-z) - loading) / speed,
  );
}

/** Things that are made from some numbers, each once. Those on a tape last as long as it does. */
class SharedByValue<T extends object> {
  private readonly plain = new LRUCache<string, T>({ max: 64 });
  private readonly tracked = new WeakMap<Tape, Map<string, T>>();

  get(numbers: readonly Real[], make: () => T): T {
    const tape = tapeOf(numbers);
    const store = tape ? remember(this.tracked, tape, () => new Map()) : this.plain;
    return remember(store, numbers.map((each) => (typeof each === "number" ? each : `#${each.id}`)).join(), make);
  }
}

/** Hull-White's B and the decay of x, by whole days, for one mean reversion. */
export class Loadings {
  private readonly loadings: (Real | undefined)[] = [];
  private readonly decays: (Real | undefined)[] = [];

  constructor(readonly meanReversion: Real) {}

  loading(days: number): Real {
    const { loadings } = this;
    while (loadings.length <= days) loadings.push(undefined);
    loadings[days] ??= loadingOver(this.meanReversion, days / 365);
    return loadings[days];
  }

  decay(days: number): Real {
    const { decays } = this;
    while (decays.length <= days) decays.push(undefined);
    decays[days] ??= sub(1, mul(this.meanReversion, this.loading(days)));
    return decays[days];
  }
}

const sharedLoadings = new SharedByValue<Loadings>();

export function loadingsOf(meanReversion: Real): Loadings {
  return sharedLoadings.get([meanReversion], () => new Loadings(meanReversion));
}

/** The states are those of `Dynamics`: one for each factor, with the rates first, and then the integral of each rate. */
export class UnitLaw {
  readonly rates: readonly Loadings[];
  readonly dimension: number;
  private readonly shocksByDays = new Map<number, RealMatrix>();
  private readonly factorsByDays = new Map<number, ShockFactor>();

  constructor(
    meanReversions: readonly Real[],
    private readonly correlations: RealMatrix,
  ) {
    this.rates = meanReversions.map(loadingsOf);
    this.dimension = correlations.length + meanReversions.length;
  }

  /** The covariance of a step's shocks if every sigma were 1. */
  shocks(days: number): RealMatrix {
    return this.shocksByDays.get(days) ?? remember(this.shocksByDays, days, () => this.integrate(days));
  }

  /** The factor of those shocks. */
  factor(days: number, isWhole: boolean): ShockFactor {
    return remember(this.factorsByDays, isWhole ? days : -days, () => this.factorOf(this.shocks(days), isWhole));
  }

  factorOf(shocks: RealMatrix, isWhole: boolean): ShockFactor {
    if (isWhole) return { lower: cholesky(shocks), integrals: [] };
    const factors = this.correlations.length;
    const integrals = this.rates.map((_, rate) => {
      const onY = shocks[factors + rate];
      const onShock = valueOf(shocks[rate][rate]) > 0 ? div(onY[rate], shocks[rate][rate]) : 0;
      return { onShock, rest: root(sub(onY[factors + rate], mul(onShock, onY[rate]))) };
    });
    return { lower: cholesky(shocks.slice(0, factors)), integrals };
  }

  /** A covariance carried forward without shocks. */
  carried(covariance: RealMatrix, days: number): Real[][] {
    const { dimension, rates } = this;
    const matrix = covariance.map((row) => row.slice());
    for (let rate = 0; rate < rates.length; rate++) {
      const loading = rates[rate].loading(days);
      const decay = rates[rate].decay(days);
      const integral = this.correlations.length + rate;
      const onX = matrix[rate];
      const onY = matrix[integral];
      const xx = onX[rate];
      const xy = addProduct(onX[integral], loading, xx);
      const yy = addProduct(onY[integral], loading, add(onX[integral], xy));
      for (let other = 0; other < dimension; other++) {
        if (other === rate || other === integral) continue;
        onY[other] = addProduct(onY[other], loading, onX[other]);
        onX[other] = mul(decay, onX[other]);
        matrix[other][integral] = onY[other];
        matrix[other][rate] = onX[other];
      }
      onX[rate] = mul(mul(decay, decay), xx);
      onX[integral] = mul(decay, xy);
      onY[rate] = onX[integral];
      onY[integral] = yy;
    }
    return matrix;
  }

  symmetric(entry: (i: number, j: number) => Real): Real[][] {
    const rows: Real[][] = [];
    for (let i = 0; i < this.dimension; i++) {
      rows.push([]);
      for (let j = 0; j <= i; j++) {
        rows[i][j] = entry(i, j);
        rows[j][i] = rows[i][j];
      }
    }
    return rows;
  }

  private integrate(days: number): RealMatrix {
    if (days > LONGEST_PIECE) {
      const first = days >> 1;
      const early = this.carried(this.shocks(first), days - first);
      const late = this.shocks(days - first);
      return this.symmetric((i, j) => add(early[i][j], late[i][j]));
    }
    const { correlations, rates } = this;
    const factors = correlations.length;
    const responses = Array.from({ length: this.dimension }, (_, state) =>
      QUADRATURE.map(([node, weight]) => {
        const a = rates.at(state % factors)?.meanReversion ?? 0;
        const loading = loadingOver(a, (node * days) / 365);
        return mul(state < factors ? sub(1, mul(a, loading)) : loading, Math.sqrt((weight * days) / 365));
      }),
    );
    return this.symmetric((i, j) => {
      const correlation = correlations[i % factors][j % factors];
      return correlation === 0 ? 0 : mul(correlation, dot(responses[i], responses[j]));
    });
  }
}

const sharedLaws = new SharedByValue<UnitLaw>();

export function unitLawOf(meanReversions: readonly Real[], correlations: RealMatrix): UnitLaw {
  const numbers = [meanReversions.length, ...meanReversions, ...correlations.flat()];
  return sharedLaws.get(numbers, () => new UnitLaw(meanReversions, correlations));
}
