import { z } from 'zod';
import { GhostQueue } from '../parts/ghost-queue.js';
import { SizedQueue } from '../parts/sized-queue.js';
import { definePolicy } from '../policy.js';

/**
 * Adaptive Replacement Cache (Megiddo and Modha, FAST 2003). The paper counts pages; here its
 * lists and its steps are weighted by size, which is the same thing where sizes are equal.
 */
export const arc = definePolicy({
  options: z
    .strictObject({ name: z.literal('arc') })
    .describe('Learns from its misses how to split the cache between recency and frequency'),

  create({ slots, capacity }) {
    const [recent, frequent] = SizedQueue.family(slots, 2); // T1 and T2
    const recentGhosts = new GhostQueue(slots); // B1
    const frequentGhosts = new GhostQueue(slots, 1); // B2
    const target = { recent: 0 }; // p
    let foundIn: GhostQueue | undefined;

    /** A ghost was asked for, so the list that it left deserved more room. */
    function adapt(found: GhostQueue, other: GhostQueue, step: number): void {
      const wanted = target.recent + step * (other.used > found.used ? other.used / found.used : 1);
      target.recent = Math.max(0, Math.min(capacity, wanted));
      foundIn = found;
    }

    function recentIsTooLong(): boolean {
      const tied = recent.used === target.recent && foundIn === frequentGhosts;
      return !recent.isEmpty && (recent.used > target.recent || tied);
    }

    return {
      onHit(slot) {
        if (recent.has(slot)) recent.move(slot, frequent);
        else frequent.renew(slot);
      },
      accept(object, size) {
        if (recentGhosts.has(object)) adapt(recentGhosts, frequentGhosts, size);
        else if (frequentGhosts.has(object)) adapt(frequentGhosts, recentGhosts, -size);
        else foundIn = undefined;
        foundIn?.forget(object);
        return true;
      },
      evict() {
        const fromRecent = frequent.isEmpty || recentIsTooLong();
        const slot = (fromRecent ? recent : frequent).shift();
        (fromRecent ? recentGhosts : frequentGhosts).remember(slot);
        return slot;
      },
      remove: (slot) => (recent.has(slot) ? recent : frequent).remove(slot),
      add(slot) {
        (foundIn ? frequent : recent).push(slot);
        recentGhosts.trimTo(capacity - recent.used);
        frequentGhosts.trimTo(2 * capacity - slots.used - recentGhosts.used);
      },
    };
  },
});
