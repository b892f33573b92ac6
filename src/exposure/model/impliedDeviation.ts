/** The standard deviation at which the model gives an option its price, with its derivatives. */
import { innerProduct, sum } from "../../math/arrays";
import { normalCdf, normalPdf } from "../../math/normal";
import { black } from "../../math/optionFormulas";
import { derive, valueOf, type Real } from "../../math/real";
import { findRoot } from "../../math/solvers";
import { exerciseBoundary } from "../../models/optionValue";

export interface Implied {
  readonly deviation: Real;
  /** Whether the price settles it. If not, it is a bound: the option has next to no time value, or more than any deviation gives. */
  readonly isSettled: boolean;
  /** The part of the price that the deviation does not give. */
  readonly residual: Real;
}

/** A time value below this share of an option's legs is lost in their rounding. */
const LEAST_TIME_VALUE = 1e-10;

interface Valued {
  readonly value: number;
  readonly vega: number;
  /** The derivatives to the option's other inputs. */
  readonly partials: readonly number[];
}

interface Pricing {
  readonly inputs: readonly Real[];
  readonly at: (deviation: number) => Valued;
  readonly intrinsic: number;
  /** The size of the legs, and their change for a deviation of 1. */
  readonly size: number;
  readonly risk: number;
  readonly most: number;
}

function imply(price: Real, { inputs, at, intrinsic, size, risk, most }: Pricing): Implied {
  const least = intrinsic + LEAST_TIME_VALUE * size;
  const wanted = Math.max(valueOf(price), least);
  const guess = (2.5 * (wanted - intrinsic) + Math.abs(intrinsic) / 8) / risk;
  const root = findRoot((deviation) => at(deviation).value - wanted, guess, guess / 16, [0, most]);
  const deviation = root ?? most;
  const { value, vega, partials } = at(deviation);
  const all = [price, ...inputs];
  const ofGap = (i: number): number => (i === 0 ? 1 : -partials[i - 1]);
  if (root === undefined || valueOf(price) < least)
    return { deviation, isSettled: false, residual: derive(valueOf(price) - value, all, ofGap) };
  return { deviation: derive(deviation, all, (i) => ofGap(i) / vega), isSettled: true, residual: 0 };
}

/** The deviation of the logarithm of what the holder gains over what it costs. Both are positive. */
export function exchangeDeviation(gain: Real, cost: Real, price: Real): Implied {
  const at = (deviation: number): Valued => {
    const { value, deviationVega, delta, strikeDelta } = black(1, valueOf(gain), valueOf(cost), deviation);
    return { value, vega: deviationVega, partials: [delta, strikeDelta] };
  };
  const size = valueOf(gain);
  return imply(price, {
    inputs: [gain, cost],
    at,
    intrinsic: Math.max(size - valueOf(cost), 0),
    size,
    risk: size,
    most: 8,
  });
}

/** Where a swap is exercised: on one side of a level of x, less its mean. The level is infinite if the swap never changes sign. */
export interface Exercise {
  readonly level: number;
  readonly direction: number;
}

/** A swap's claims, as plain numbers. */
export class SwapClaims {
  readonly values: readonly number[];
  readonly slopes: readonly number[];
  /** Newton's method starts from the last answer. */
  private level = 0;

  constructor(values: readonly Real[], slopes: readonly Real[]) {
    this.values = values.map(valueOf);
    this.slopes = slopes.map(valueOf);
  }

  /** The exercise, if x at expiry has this variance. */
  exercise(variance: number): Exercise {
    const { values, slopes } = this;
    let level = this.level;
    for (let round = 0; round < 12 && Math.abs(level) < 1; round++) {
      let total = 0;
      let slope = 0;
      for (let i = 0; i < values.length; i++) {
        const value = values[i] * Math.exp(slopes[i] * (level - (slopes[i] * variance) / 2));
        total += value;
        slope += value * slopes[i];
      }
      level -= total / slope;
      if (!(Math.abs(total / slope) < 1e-9)) continue;
      this.level = level;
      return { level, direction: Math.sign(slope) };
    }
    const deviation = Math.sqrt(variance);
    const { crossing, direction } = exerciseBoundary(
      values.map((value, i) => ({ value, spread: deviation * slopes[i] })),
    );
    return { level: Number.isFinite(crossing) ? crossing * deviation : crossing, direction };
  }

  /** The option's price is each claim times its chance of exercise, by Jamshidian's argument. */
  priceAt(given: number): Valued {
    const { values, slopes } = this;
    const deviation = Math.max(given, 1e-12);
    const { level, direction } = this.exercise(deviation ** 2);
    const distances = slopes.map((slope) => direction * (slope * deviation - level / deviation));
    const chances = distances.map(normalCdf);
    const onSpreads = distances.map((distance, i) => direction * values[i] * normalPdf(distance));
    return {
      value: innerProduct(values, chances),
      vega: innerProduct(onSpreads, slopes),
      partials: [...chances, ...onSpreads.map((each) => each * deviation)],
    };
  }
}

/** The deviation of x at expiry, for the right to claims with these values and slopes. */
export function swapDeviation(values: readonly Real[], slopes: readonly Real[], price: Real): Implied {
  const claims = new SwapClaims(values, slopes);
  return imply(price, {
    inputs: [...values, ...slopes],
    at: (deviation) => claims.priceAt(deviation),
    intrinsic: Math.max(sum(claims.values, Number), 0),
    size: Math.max(...claims.values.map(Math.abs)),
    risk: Math.abs(innerProduct(claims.values, claims.slopes)) || 1,
    most: 1,
  });
}
