import { z } from 'zod';
import { IndexList } from '../../structures/index-list.js';
import { definePolicy } from '../policy.js';

export const clock = definePolicy({
  options: z
    .strictObject({ name: z.literal('clock') })
    .describe('FIFO in which an object that has hit goes round once more'),

  create({ slots }) {
    const queue = new IndexList(slots.limit);
    const visited = new Uint8Array(slots.limit);
    return {
      onHit(slot) {
        visited[slot] = 1;
      },
      evict() {
        while (visited[queue.oldest]) {
          visited[queue.oldest] = 0;
          queue.renew(queue.oldest);
        }
        return queue.shift();
      },
      remove(slot) {
        visited[slot] = 0;
        queue.remove(slot);
      },
      add: (slot) => queue.push(slot),
    };
  },
});
