/** Puts the `wanted` largest of the values first, in no order, by Hoare's selection. */
export function largestFirst(values: Float64Array, wanted: number): void {
  let low = 0;
  let high = values.length - 1;
  while (low < wanted && wanted <= high) {
    const pivot = values[(low + high) >> 1];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] > pivot) left++;
      while (values[right] < pivot) right--;
      if (left > right) break;
      const moved = values[left];
      values[left++] = values[right];
      values[right--] = moved;
    }
    if (wanted <= right) high = right;
    else low = left;
  }
}
