import { z } from 'zod';
import { BatchS3Fifo, type S3FifoRules } from '../batch/batch-s3fifo.js';
import { GhostQueue } from '../parts/ghost-queue.js';
import { SizedQueue } from '../parts/sized-queue.js';
import { definePolicy } from '../policy.js';

/** A two-bit counter. */
const MAX_HITS = 3;

/** Yang and others, SOSP 2023. What fails in the small queue becomes a ghost. */
export const s3fifo = definePolicy({
  options: z
    .strictObject({
      name: z.literal('s3fifo'),
      smallShare: z.number().gt(0).lt(1).default(0.1).describe("The small queue's share"),
      ghostShare: z.number().min(0).max(10).default(0.9).describe("The ghost queue's share"),
      hitsToPromote: z
        .int()
        .min(1)
        .max(MAX_HITS)
        .default(2)
        .describe('Hits in the small queue that earn a place in the main one'),
    })
    .describe('A small FIFO queue filters new objects for a main one'),

  create({ slots, capacity }, options) {
    const { smallCapacity, mainCapacity, ghostCapacity, hitsToPromote } = rulesOf(
      capacity,
      options,
    );
    const [small, main] = SizedQueue.family(slots, 2);
    const ghosts = new GhostQueue(slots);
    const hits = new Uint8Array(slots.limit);
    let wasGhost = false;

    function evictFromMain(): number {
      while (hits[main.oldest] > 0) {
        hits[main.oldest]--;
        main.renew(main.oldest);
      }
      return main.shift();
    }

    function evictFromSmall(): number {
      while (!small.isEmpty) {
        const slot = small.shift();
        const promoted = hits[slot] >= hitsToPromote;
        hits[slot] = 0;
        if (!promoted) {
          ghosts.remember(slot);
          ghosts.trimTo(ghostCapacity);
          return slot;
        }
        main.push(slot);
      }
      return evictFromMain();
    }

    return {
      onHit(slot) {
        hits[slot] = Math.min(hits[slot] + 1, MAX_HITS);
      },
      accept(object, size) {
        wasGhost = ghosts.forget(object);
        return size <= smallCapacity;
      },
      evict: () => (main.exceeds(mainCapacity) ? evictFromMain() : evictFromSmall()),
      remove(slot) {
        hits[slot] = 0;
        (small.has(slot) ? small : main).remove(slot);
      },
      add: (slot) => (wasGhost ? main : small).push(slot),
    };
  },

  createBatch: (context, options) => new BatchS3Fifo(context, rulesOf(context.capacity, options)),
});

function rulesOf(
  capacity: number,
  options: Record<'smallShare' | 'ghostShare' | 'hitsToPromote', number>,
): S3FifoRules {
  const smallCapacity = Math.floor(capacity * options.smallShare);
  return {
    smallCapacity,
    mainCapacity: capacity - smallCapacity,
    ghostCapacity: Math.floor(capacity * options.ghostShare),
    hitsToPromote: options.hitsToPromote,
    maxHits: MAX_HITS,
  };
}
