/** Below this many values, the tables of a radix sort cost more than comparing does. */
const FEW = 256;
const DIGITS = 256;
const HIGH_WORD = new Uint8Array(Uint16Array.of(1).buffer)[0];

/** Indices from the greatest value to the least, in linear time; equal values keep their order. */
export function rankDescending(values: ArrayLike<number>): Int32Array {
  const count = values.length;
  let order = new Int32Array(count);
  let isRanked = true;
  for (let index = 1; index < count; index++) {
    order[index] = index;
    if (values[index] > values[index - 1]) isRanked = false;
  }
  if (isRanked) return order;
  if (count < FEW) return order.sort((a, b) => values[b] - values[a] || a - b);

  let spare = new Int32Array(count);
  for (const keys of descendingKeys(values)) {
    for (let shift = 0; shift < 32; shift += 8) {
      sortByDigit(keys, shift, order, spare);
      [order, spare] = [spare, order];
    }
  }
  return order;
}

/** The low and the high halves of 64-bit whole numbers that rise as the values fall. */
function descendingKeys(values: ArrayLike<number>): Int32Array[] {
  const value = new Float64Array(1);
  const words = new Int32Array(value.buffer);
  const [low, high] = [new Int32Array(values.length), new Int32Array(values.length)];
  for (let index = 0; index < values.length; index++) {
    // Subtracting from 0 gives both zeros the same sign.
    value[0] = 0 - values[index];
    const sign = words[HIGH_WORD] >> 31;
    low[index] = words[1 - HIGH_WORD] ^ sign;
    high[index] = words[HIGH_WORD] ^ (sign | (1 << 31));
  }
  return [low, high];
}

function sortByDigit(keys: Int32Array, shift: number, from: Int32Array, to: Int32Array): void {
  const starts = new Int32Array(DIGITS + 1);
  for (let i = 0; i < keys.length; i++) starts[((keys[i] >> shift) & (DIGITS - 1)) + 1]++;
  for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
  for (let i = 0; i < from.length; i++) {
    to[starts[(keys[from[i]] >> shift) & (DIGITS - 1)]++] = from[i];
  }
}

/** The value that sorting would put at `place`, in linear time (Hoare). It reorders `values`. */
export function select(values: Float64Array, place: number): number {
  let [low, high] = [0, values.length - 1];
  // Pivots are poor this often only by design, and then sorting bounds the work.
  for (let rounds = 64; low < high; rounds--) {
    if (rounds === 0) return values.sort()[place];
    const pivot = values[(low + high) >> 1];
    let [left, right] = [low, high];
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const value = values[left];
      values[left++] = values[right];
      values[right--] = value;
    }
    if (right < place) low = left;
    if (left > place) high = right;
  }
  return values[place];
}
