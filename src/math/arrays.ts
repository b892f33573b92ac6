export function sum<T>(items: Iterable<T>, amount: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += amount(item);
  return total;
}

/** A vector that is shorter than the other ends in zeros. */
export function innerProduct(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0, count = Math.min(a.length, b.length); i < count; i++) total += a[i] * b[i];
  return total;
}

/** The greatest amount, or minus infinity for no items. Unlike a spread into Math.max, it takes any number of them. */
export function greatest<T>(items: Iterable<T>, amount: (item: T) => number): number {
  let best = -Infinity;
  for (const item of items) best = Math.max(best, amount(item));
  return best;
}

export function sortedUnique(values: Iterable<number>): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

/** Groups in order of first appearance. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) remember(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** The entry under `key`, made and stored on first use. */
export function remember<K, V>(
  store: { get(key: K): V | undefined; set(key: K, value: NoInfer<V>): unknown },
  key: K,
  make: () => NoInfer<V>,
): V {
  const known = store.get(key);
  if (known !== undefined) return known;
  const made = make();
  store.set(key, made);
  return made;
}

/** The position of the last of the ascending `values` that does not exceed `x`, or -1. */
export function lastAtOrBefore(values: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function runningMaximum(values: Float64Array): Float64Array {
  let highest = -Infinity;
  return values.map((value) => {
    highest = Math.max(highest, value);
    return highest;
  });
}

/** The lists end to end. It is several times faster than `flat` on long ones. */
export function joined<T>(lists: readonly (readonly T[])[]): T[] {
  const all: T[] = [];
  for (const list of lists) for (const item of list) all.push(item);
  return all;
}

/** A longer copy of an array, filled up with zeros. */
export function enlarged<T extends Int32Array | Float64Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

/** An array of doubles. A short one is far quicker to make than a typed array is. */
export function zeros(count: number): number[] {
  const values: number[] = [];
  // Minus zero is no whole number to the engine, which therefore stores doubles from the start.
  for (let i = 0; i < count; i++) values.push(-0);
  return values;
}
