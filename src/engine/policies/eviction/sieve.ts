import { z } from 'zod';
import { IndexList, NONE } from '../../structures/index-list.js';
import { BatchSieve } from '../batch/batch-sieve.js';
import { definePolicy } from '../policy.js';

/** Zhang and others, NSDI 2024. Survivors stay in place, so new objects are sifted out sooner. */
export const sieve = definePolicy({
  options: z
    .strictObject({ name: z.literal('sieve') })
    .describe('A hand sweeps from old to new and evicts what has not hit since it last passed'),

  create({ slots }) {
    const queue = new IndexList(slots.limit);
    const visited = new Uint8Array(slots.limit);
    let hand = NONE;
    return {
      onHit(slot) {
        visited[slot] = 1;
      },
      evict() {
        for (;;) {
          const slot = hand === NONE ? queue.oldest : hand;
          hand = queue.newerThan(slot);
          if (!visited[slot]) {
            queue.remove(slot);
            return slot;
          }
          visited[slot] = 0;
        }
      },
      remove(slot) {
        if (hand === slot) hand = queue.newerThan(slot);
        visited[slot] = 0;
        queue.remove(slot);
      },
      add: (slot) => queue.push(slot),
    };
  },

  createBatch: (context) => new BatchSieve(context),
});
