import { expect, it } from 'vitest';
import { EventQueue } from './event-queue.js';
import { Random } from '../core/random.js';

it('gives events in the order of a sorted list, as it grows and drains', () => {
  const random = new Random(1);
  const queue = new EventQueue();
  const sorted: [number, number][] = [];
  for (let step = 0; step < 1500 || sorted.length > 0; step++) {
    if (step < 1500 && (sorted.length === 0 || random.chance(0.7))) {
      const time = random.uniform();
      queue.push(time, step);
      sorted.push([time, step]);
      sorted.sort(([a], [b]) => a - b);
    } else {
      expect([queue.nextTime, queue.pop()]).toEqual(sorted.shift());
    }
  }
  expect(queue.nextTime).toBe(Infinity);
});
