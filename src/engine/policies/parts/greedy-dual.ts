import { IndexedHeap } from '../../structures/indexed-heap.js';
import type { EvictionPolicy } from '../policy.js';
import type { Slots } from '../slots.js';

/**
 * Evicts the least priority, and of equals the least recently used. An object's priority is its
 * requests, in all or for each byte, plus the last evicted priority. That rises, so what was once
 * popular ages out.
 */
export function greedyDual(slots: Slots, { perByte }: { perByte: boolean }): EvictionPolicy {
  const byPriority = new IndexedHeap(slots.limit);
  const requests = new Uint32Array(slots.limit);
  // In an array, because V8 would allocate for each fraction stored in a captured variable.
  const lastEvicted = new Float64Array(1);

  function countRequest(slot: number): void {
    const worth = ++requests[slot] / (perByte ? slots.sizeIn(slot) : 1);
    byPriority.set(slot, lastEvicted[0] + worth);
  }

  return {
    onHit: countRequest,
    evict() {
      lastEvicted[0] = byPriority.keyOf(byPriority.peek());
      return byPriority.pop();
    },
    remove: (slot) => byPriority.remove(slot),
    add(slot) {
      requests[slot] = 0;
      countRequest(slot);
    },
  };
}
