import { z } from 'zod';
import { IndexList } from '../../structures/index-list.js';
import { definePolicy } from '../policy.js';

export const fifo = definePolicy({
  options: z.strictObject({ name: z.literal('fifo') }).describe('Evicts the oldest insertion'),

  create({ slots }) {
    const queue = new IndexList(slots.limit);
    return {
      onHit: () => {},
      evict: () => queue.shift(),
      remove: (slot) => queue.remove(slot),
      add: (slot) => queue.push(slot),
    };
  },
});
