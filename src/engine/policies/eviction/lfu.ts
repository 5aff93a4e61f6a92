import { z } from 'zod';
import { IndexedHeap } from '../../structures/indexed-heap.js';
import { definePolicy } from '../policy.js';

export const lfu = definePolicy({
  options: z
    .strictObject({ name: z.literal('lfu') })
    .describe('Evicts the least requested since insertion, and of those the least recently used'),

  create({ slots }) {
    const byCount = new IndexedHeap(slots.limit);
    return {
      onHit: (slot) => byCount.set(slot, byCount.keyOf(slot) + 1),
      evict: () => byCount.pop(),
      remove: (slot) => byCount.remove(slot),
      add: (slot) => byCount.set(slot, 1),
    };
  },
});
