import type { AnyColumn, NumberColumn } from '../core/trace.js';

/** Sorts the rows in place by time, keeping the order of equal times. False if they were in order. */
export function sortByTime(times: NumberColumn, others: readonly AnyColumn[]): boolean {
  let row = 1;
  while (row < times.length && times[row - 1] <= times[row]) row++;
  if (row >= times.length) return false;

  const order = new Int32Array(times.length);
  for (row = 0; row < order.length; row++) order[row] = row;
  new MergeSort(times, order).sort(0, times.length);
  reorder(others, order);
  return true;
}

/** Logs are nearly in order, so each merge moves only the rows in which its halves overlap. */
class MergeSort {
  private readonly spareTimes: Float64Array;
  private readonly spareOrder: Int32Array;

  constructor(
    private readonly times: NumberColumn,
    private readonly order: Int32Array,
  ) {
    // Pages that are never touched cost nothing.
    this.spareTimes = new Float64Array(times.length >> 1);
    this.spareOrder = new Int32Array(times.length >> 1);
  }

  sort(start: number, end: number): void {
    if (end - start < 2) return;
    const middle = start + ((end - start) >> 1);
    this.sort(start, middle);
    this.sort(middle, end);
    this.merge(start, middle, end);
  }

  private merge(start: number, middle: number, end: number): void {
    const { times, order, spareTimes, spareOrder } = this;
    let to = middle;
    while (to > start && times[to - 1] > times[middle]) to--;
    const count = middle - to;
    for (let index = 0; index < count; index++) {
      spareTimes[index] = times[to + index];
      spareOrder[index] = order[to + index];
    }
    for (let left = 0, right = middle; left < count; to++) {
      if (right < end && times[right] < spareTimes[left]) {
        times[to] = times[right];
        order[to] = order[right++];
      } else {
        times[to] = spareTimes[left];
        order[to] = spareOrder[left++];
      }
    }
  }
}

/** Follows each cycle of the permutation, which needs no copy of a column. It uses `order` up. */
function reorder(columns: readonly AnyColumn[], order: Int32Array): void {
  for (let first = 0; first < order.length; first++) {
    let to = first;
    for (let from = order[to]; from !== first; from = order[to]) {
      for (const column of columns) {
        const value = column[to];
        column[to] = column[from];
        column[from] = value;
      }
      order[to] = to;
      to = from;
    }
    order[to] = to;
  }
}
