import { z } from 'zod';
import { IndexedHeap } from '../../structures/indexed-heap.js';
import { definePolicy } from '../policy.js';

/** No real cache can run this. With equal sizes, no policy that admits every miss hits more. */
export const belady = definePolicy({
  options: z
    .strictObject({ name: z.literal('belady') })
    .describe('Reads ahead, and evicts the object whose next request is furthest away'),
  needsFuture: true,

  create({ slots, future }) {
    if (!future) throw new Error('Belady needs the requests to come');
    const nextRow = nextRequests(future, slots.limit);
    const furthestFirst = new IndexedHeap(slots.limit);
    // Other lookups may come between a miss and its insertion, while the object is fetched.
    const wantedAt = new Int32Array(slots.limit);
    let row = -1;
    return {
      onHit: (slot) => furthestFirst.set(slot, -nextRow[++row]),
      onMiss(object) {
        wantedAt[object] = nextRow[++row];
      },
      evict: () => furthestFirst.pop(),
      remove: (slot) => furthestFirst.remove(slot),
      add: (slot) => furthestFirst.set(slot, -wantedAt[slots.objectIn(slot)]),
    };
  },
});

/** For each row, the next row that asks for the same object; the number of rows if none does. */
function nextRequests(objects: Int32Array, objectCount: number): Int32Array {
  const nextRow = new Int32Array(objects.length);
  const upcoming = new Int32Array(objectCount).fill(objects.length);
  for (let row = objects.length - 1; row >= 0; row--) {
    nextRow[row] = upcoming[objects[row]];
    upcoming[objects[row]] = row;
  }
  return nextRow;
}
