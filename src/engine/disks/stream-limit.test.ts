import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sum } from '../statistics/summary.js';
import { normalise } from '../workload/popularity.js';
import { apportion, streamLimit } from './stream-limit.js';

describe('streamLimit', () => {
  it.each([0, 1, 2, 63, 64, 10_000_000])('finds a limit of %d', (limit) => {
    expect(streamLimit((streams) => streams <= limit)).toBe(limit);
  });

  it('refuses a disk without a limit', () => {
    expect(() => streamLimit(() => true)).toThrow(/params.disk: would carry over 10,000,000/);
  });
});

describe('apportion', () => {
  it('adds one stream at a time, and meets whole proportions exactly', () => {
    const weightLists = fc.array(fc.integer({ min: 0, max: 9 }), { maxLength: 6 });
    fc.assert(
      fc.property(weightLists, (rest) => {
        const weights = [...rest, 3];
        const shares = normalise(weights);
        expect(apportion(shares, sum(weights))).toEqual(weights);
        for (let streams = 1; streams < 80; streams++) {
          const before = apportion(shares, streams - 1);
          const changes = apportion(shares, streams).map((count, i) => count - before[i]);
          expect(changes.filter((change) => change !== 0)).toEqual([1]);
        }
      }),
      { seed: 1, numRuns: 60 },
    );
  });
});
