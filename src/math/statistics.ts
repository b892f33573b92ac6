/** A mean, with its standard error. */
export interface Estimate {
  readonly value: number;
  readonly error: number;
}

/** The mean and the sum of squared deviations of several quantities, each observed `count` times. */
export interface Moments {
  count: number;
  readonly mean: Float64Array;
  readonly squares: Float64Array;
}

export function emptyMoments(quantities: number): Moments {
  return { count: 0, mean: new Float64Array(quantities), squares: new Float64Array(quantities) };
}

/** Adds the observations of `part` to `whole` (Chan, Golub and LeVeque's update). */
export function mergeMoments(whole: Moments, part: Moments): void {
  const share = part.count / (whole.count + part.count);
  for (let i = 0; i < whole.mean.length; i++) {
    const gap = part.mean[i] - whole.mean[i];
    whole.mean[i] += gap * share;
    whole.squares[i] += part.squares[i] + gap * gap * whole.count * share;
  }
  whole.count += part.count;
}

/** An error that is only the rounding of the mean counts as none. */
export function estimate({ count, mean, squares }: Moments, position: number): Estimate {
  const error = count > 1 ? Math.sqrt(squares[position] / (count * (count - 1))) : 0;
  return { value: mean[position], error: error > 1e-13 * Math.abs(mean[position]) ? error : 0 };
}
