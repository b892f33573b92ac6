/** Correlation matrices as their products with a vector, so that a large one is never written out. */
import { innerProduct, remember } from "../math/arrays";

export type Correlation = (values: Float64Array) => Float64Array;

/** `between` is asked only about different items. */
export function pairwise<T>(items: readonly T[], between: (a: T, b: T) => number): Correlation {
  const matrix = items.map((a, i) => items.map((b, j) => (i === j ? 1 : between(a, b))));
  return (values) => values.map((_, i) => innerProduct(matrix[i], values));
}

/** The entry of a table that has, for each item, its correlations with those after it. */
export function inTriangle(triangle: readonly (readonly number[])[], i: number, j: number): number {
  return i === j ? 1 : triangle[Math.min(i, j)][Math.abs(i - j) - 1];
}

/** A part of a correlation: it adds `weight` between any two items that have the same label. */
export interface Likeness {
  readonly weight: number;
  /** Whole numbers from zero, and fewer than the items. */
  readonly labels: Int32Array;
}

export function likeness<T>(items: readonly T[], weight: number, labelOf: (item: T, i: number) => unknown): Likeness {
  const known = new Map<unknown, number>();
  return {
    weight,
    labels: Int32Array.from(items.map((item, i) => remember(known, labelOf(item, i), () => known.size))),
  };
}

/** The parts of the entry-by-entry product of two correlations. */
export function product(first: readonly Likeness[], second: readonly Likeness[]): Likeness[] {
  return first.flatMap((a) =>
    second.map((b) =>
      likeness([...a.labels], a.weight * b.weight, (label, i) => label * b.labels.length + b.labels[i]),
    ),
  );
}

/** Applying this matrix takes time in proportion to the items, not to their square. */
export function fromLikenesses(parts: readonly Likeness[]): Correlation {
  return (values) => {
    const result = new Float64Array(values.length);
    const totals = new Float64Array(values.length);
    for (const { weight, labels } of parts) {
      totals.fill(0);
      for (let i = 0; i < values.length; i++) totals[labels[i]] += values[i];
      for (let i = 0; i < values.length; i++) result[i] += weight * totals[labels[i]];
    }
    return result;
  };
}

/** The same correlation between any two. */
export function uniform(correlation: number): Correlation {
  return (values) => {
    const total = values.reduce((a, b) => a + b, 0);
    return values.map((value) => value + correlation * (total - value));
  };
}
