/** The last whole number from `low` to `high` that passes. `low` is taken to pass. */
export function lastPassing(passes: (n: number) => boolean, low: number, high: number): number {
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (passes(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The first index from `low` whose value is `bound` or more, or else `high`. For hot loops. */
export function firstAtLeast(
  ascending: Float64Array | Int32Array,
  bound: number,
  low: number,
  high: number,
): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle] < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}
