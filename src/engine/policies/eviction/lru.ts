import { z } from 'zod';
import { IndexList } from '../../structures/index-list.js';
import { BatchLru } from '../batch/batch-lru.js';
import { definePolicy } from '../policy.js';

export const lru = definePolicy({
  options: z.strictObject({ name: z.literal('lru') }).describe('Evicts the least recently used'),

  create({ slots }) {
    const recency = new IndexList(slots.limit);
    return {
      onHit: (slot) => recency.renew(slot),
      evict: () => recency.shift(),
      remove: (slot) => recency.remove(slot),
      add: (slot) => recency.push(slot),
      leastRecent: () => recency.oldest,
    };
  },

  createBatch: (context) => new BatchLru(context),
});
