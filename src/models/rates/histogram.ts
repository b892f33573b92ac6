/** Reads a large sample in three passes, without sorting it. */

export const BINS = 2048;

export interface SampleSummary {
  readonly mean: number;
  readonly negativeShare: number;
  /** The quantiles are exact, and linear between the two nearest ranks. */
  readonly quantiles: number[];
}

export class Histogram {
  /** The counts of the values in each of the equal bins between the least and the greatest. */
  readonly counts = new Int32Array(BINS);
  readonly sums = new Float64Array(BINS);
  private readonly isWanted = new Uint8Array(BINS);
  private bins = new Uint16Array(0);

  fill(values: Float64Array, levels: readonly number[]): SampleSummary {
    const { counts, sums } = this;
    const size = values.length;
    if (this.bins.length !== size) this.bins = new Uint16Array(size);
    const { bins } = this;
    let least = Infinity;
    let most = -Infinity;
    let negatives = 0;
    for (let i = 0; i < size; i++) {
      const value = values[i];
      if (value < least) least = value;
      if (value > most) most = value;
      negatives += +(value < 0);
    }
    const scale = most - least > 1e-300 ? (BINS - 0.001) / (most - least) : 0;
    counts.fill(0);
    sums.fill(0);
    for (let i = 0; i < size; i++) {
      bins[i] = ((values[i] - least) * scale) | 0;
      const bin = bins[i];
      counts[bin]++;
      sums[bin] += values[i];
    }
    const places = levels.map((level) => level * (size - 1));
    const ranked = this.ranked(
      values,
      places.flatMap((place) => [Math.floor(place), Math.ceil(place)]),
    );
    return {
      mean: scale === 0 ? least : sums.reduce((total, part) => total + part) / size,
      negativeShare: negatives / size,
      quantiles: places.map((place, i) => ranked[2 * i] + (place % 1) * (ranked[2 * i + 1] - ranked[2 * i])),
    };
  }

  /** Only the bins that hold the ranks are gathered and sorted. */
  private ranked(values: Float64Array, ranks: readonly number[]): number[] {
    const { counts, bins, isWanted } = this;
    isWanted.fill(0);
    const places = ranks.map((rank) => {
      let bin = 0;
      let left = rank;
      while (left >= counts[bin]) left -= counts[bin++];
      isWanted[bin] = 1;
      return { bin, left };
    });
    const starts = new Map<number, number>();
    let size = 0;
    for (let bin = 0; bin < BINS; bin++)
      if (isWanted[bin]) {
        starts.set(bin, size);
        size += counts[bin];
      }
    const kept = new Float64Array(size);
    for (let i = 0, next = 0; i < values.length; i++) if (isWanted[bins[i]]) kept[next++] = values[i];
    kept.sort();
    return places.map(({ bin, left }) => kept[(starts.get(bin) ?? 0) + left]);
  }
}
