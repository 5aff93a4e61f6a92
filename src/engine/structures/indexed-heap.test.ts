import { expect, it } from 'vitest';
import { IndexedHeap } from './indexed-heap.js';
import { Random } from '../core/random.js';

it.each([1, 2, 7, 200])('agrees with a sorted array under random use of %i ids', (idCount) => {
  const random = new Random(idCount);
  const heap = new IndexedHeap(idCount);
  let sorted: { id: number; key: number }[] = [];
  for (let step = 0; step < 4000; step++) {
    const id = random.below(idCount);
    const known = sorted.find((entry) => entry.id === id);
    expect(heap.has(id) ? heap.keyOf(id) : undefined).toBe(known?.key);
    if (random.chance(0.7)) {
      // Few keys, so that ties are common; the sort is stable, so they go oldest first.
      const key = [-Infinity, -1.5, 0, 1, 2, 3, 4, Infinity][random.below(8)];
      heap.set(id, key);
      sorted = [...sorted.filter((entry) => entry !== known), { id, key }];
      sorted.sort((a, b) => a.key - b.key || 0);
    } else if (known && random.chance(0.5)) {
      heap.remove(id);
      sorted = sorted.filter((entry) => entry !== known);
    } else if (sorted.length > 0) {
      expect(heap.peek()).toBe(sorted[0].id);
      expect(heap.pop()).toBe(sorted.shift()?.id);
    }
    expect(heap.size).toBe(sorted.length);
  }
});
