import { z } from 'zod';
import { fraction } from '../../core/quantity.js';
import { RecentFrequency } from '../parts/recent-frequency.js';
import { protectedShareSchema, SegmentedLru } from '../parts/segmented-lru.js';
import { SizedQueue } from '../parts/sized-queue.js';
import { definePolicy } from '../policy.js';

/** Counts are halved when they cover this many requests for each held object. */
const SAMPLE_FACTOR = 10;

/** Window TinyLFU (Einziger, Friedman and Manes, 2017). */
export const wtinylfu = definePolicy({
  options: z
    .strictObject({
      name: z.literal('wtinylfu'),
      windowShare: fraction().default(0.01).describe('The share of the LRU window for new objects'),
      protectedShare: protectedShareSchema(),
    })
    .describe('A small LRU window, then a segmented LRU that takes only the more requested'),

  create({ slots, capacity }, { windowShare, protectedShare }) {
    const windowCapacity = Math.floor(capacity * windowShare);
    const [window, probation, proven] = SizedQueue.family(slots, 3);
    const main = new SegmentedLru(probation, proven, (capacity - windowCapacity) * protectedShare);
    const frequency = new RecentFrequency(slots.limit);
    const incoming = { sizeInWindow: 0 };

    function countRequest(object: number): void {
      frequency.record(object, SAMPLE_FACTOR * Math.max(1, slots.count));
    }

    function beatsVictim(object: number): boolean {
      return frequency.of(object) > frequency.of(slots.objectIn(main.victim));
    }

    return {
      onHit(slot) {
        countRequest(slots.objectIn(slot));
        if (window.has(slot)) window.renew(slot);
        else main.onHit(slot);
      },
      onMiss: countRequest,
      accept(object, size) {
        const fitsWindow = size <= windowCapacity;
        incoming.sizeInWindow = fitsWindow ? size : 0;
        // An object too large for the window must win its place in the main cache at once.
        return fitsWindow || slots.used + size <= capacity || main.isEmpty || beatsVictim(object);
      },
      evict() {
        if (main.isEmpty) return window.shift();
        const overflows = window.exceeds(windowCapacity - incoming.sizeInWindow);
        const loses = overflows && !beatsVictim(slots.objectIn(window.oldest));
        return loses ? window.shift() : main.evict();
      },
      remove: (slot) => (window.has(slot) ? window : main).remove(slot),
      add(slot) {
        (slots.sizeIn(slot) <= windowCapacity ? window : probation).push(slot);
        while (window.exceeds(windowCapacity)) window.move(window.oldest, probation);
      },
    };
  },
});
