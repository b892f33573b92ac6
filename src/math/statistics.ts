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

export function emptyMoments(quantities: number, count = 0): Moments {
  return { count, mean: new Float64Array(quantities), squares: new Float64Array(quantities) };
}

/** Stores the moments of `sample` as quantity `position`. */
export function observe(moments: Moments, position: number, sample: Float64Array): void {
  // Measured from the first value, so that a constant sample has no spread at all.
  const origin = sample[0];
  let total = 0;
  let squares = 0;
  for (let i = 1; i < sample.length; i++) {
    const gap = sample[i] - origin;
    total += gap;
    squares += gap * gap;
  }
  moments.mean[position] = origin + total / sample.length;
  moments.squares[position] = Math.max(0, squares - (total * total) / sample.length);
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

export function estimate({ count, mean, squares }: Moments, position: number): Estimate {
  return { value: mean[position], error: Math.sqrt(squares[position] / (count * (count - 1))) };
}

/**
 * The `level` quantile of a sample, which it reorders. It reads rank level (n + 1/4) + 3/8, Blom's position,
 * which is all but unbiased for a bell-shaped law, so that the quantiles of separate samples can be averaged.
 */
export function sampleQuantile(sample: Float64Array, level: number): number {
  const position = Math.min(Math.max(level * (sample.length + 0.25) - 0.625, 0), sample.length - 1);
  const k = Math.min(Math.floor(position), sample.length - 2);
  select(sample, k);
  let next = Infinity;
  for (let i = k + 1; i < sample.length; i++) if (sample[i] < next) next = sample[i];
  return sample[k] + (position - k) * (next - sample[k]);
}

/** Hoare's selection: puts the value of rank `k` in its sorted place, with nothing smaller after it. */
function select(values: Float64Array, k: number): void {
  let low = 0;
  let high = values.length - 1;
  while (low < high) {
    const pivot = values[k];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i <= j) {
        const held = values[i];
        values[i++] = values[j];
        values[j--] = held;
      }
    }
    if (j < k) low = i;
    if (k < i) high = j;
  }
}
