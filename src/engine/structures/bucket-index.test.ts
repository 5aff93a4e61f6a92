import { expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { BucketIndex } from './bucket-index.js';

it.each([0, 0.3, 1])('finds what a scan finds, where a share of %d are repeats', (repeats) => {
  const random = new Random(1);
  const values = new Float64Array(200);
  for (let i = 1; i < values.length; i++) {
    values[i] = values[i - 1] + (random.chance(repeats) ? 0 : random.lognormal(1, 2));
  }
  const index = new BucketIndex(values);
  for (const bound of [...values].flatMap((value) => [value - 0.01, value, value + 0.01, 1e99])) {
    expect(index.lastBelow(bound)).toBe(
      Math.max(
        0,
        values.findLastIndex((one) => one < bound),
      ),
    );
  }
});
