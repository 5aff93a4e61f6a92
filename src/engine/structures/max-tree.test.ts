import { expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { MaxTree } from './max-tree.js';

it.each([1, 2, 7, 8, 100])('finds among %i values what a scan finds', (size) => {
  const random = new Random(size);
  const tree = new MaxTree(size);
  const values = new Array(size).fill(-Infinity);
  for (let step = 0; step < 1000; step++) {
    const changed = random.below(size);
    tree.set(changed, (values[changed] = random.below(20)));
    const [bound, from] = [random.below(22), random.below(size + 1)];
    const found = values.findIndex((value, index) => index >= from && value >= bound);
    expect(tree.nextAtLeast(bound, from)).toBe(found < 0 ? size : found);
  }
});
