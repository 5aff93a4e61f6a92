import { z } from 'zod';
import { protectedShareSchema, SegmentedLru } from '../parts/segmented-lru.js';
import { SizedQueue } from '../parts/sized-queue.js';
import { definePolicy } from '../policy.js';

/** Segmented LRU (Karedla, Love and Wherry, 1994). */
export const slru = definePolicy({
  options: z
    .strictObject({ name: z.literal('slru'), protectedShare: protectedShareSchema() })
    .describe('LRU in two segments, which evicts first from the objects that have not hit'),

  create({ slots, capacity }, { protectedShare }) {
    const [probation, proven] = SizedQueue.family(slots, 2);
    const segments = new SegmentedLru(probation, proven, capacity * protectedShare);
    return {
      onHit: (slot) => segments.onHit(slot),
      evict: () => segments.evict(),
      remove: (slot) => segments.remove(slot),
      add: (slot) => probation.push(slot),
    };
  },
});
