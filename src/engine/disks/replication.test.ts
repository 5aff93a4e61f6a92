import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { sum } from '../statistics/summary.js';
import { rankDescending } from '../structures/order.js';
import { normalise } from '../workload/popularity.js';
import { expectedServed } from './binomial.js';
import { dealCopies } from './deal-copies.js';
import { Matching } from './matching.js';
import { allotByGain, proportionalCopies } from './replication.js';
import { servedCurve } from './served-requests.js';

const between = (min: number, max: number) => fc.integer({ min, max });
const popularities = (maxLength: number) =>
  fc.array(between(1, 100), { minLength: 2, maxLength }).map((w) => normalise(w.map((x) => x * x)));

describe('expectedServed', () => {
  it('equals the sum over the whole binomial distribution', () => {
    fc.assert(
      fc.property(between(0, 150), between(0, 20), between(0, 200), (n, twentieths, halves) => {
        const [q, capacity] = [twentieths / 20, halves / 2];
        let chances = [1];
        for (let i = 0; i < n; i++) {
          chances = [...chances, 0].map((p, k) => p * (1 - q) + (chances[k - 1] ?? 0) * q);
        }
        const direct = sum(chances.map((p, k) => p * Math.min(k, capacity)));
        expect(expectedServed(n, q, capacity)).toBeCloseTo(direct, 9);
      }),
      { seed: 1 },
    );
  });
});

describe('Algorithm 1 and the dealing of its copies', () => {
  it('takes surplus copies one from each video in turn, from the least popular up', () => {
    const shares = normalise([50, 45, 1, 1, 1, 1, 1]);
    const copies = proportionalCopies(shares, rankDescending(shares), {
      groups: 10,
      videosPerGroup: 1,
    });
    expect(copies).toEqual([3, 2, 1, 1, 1, 1, 1]);
  });

  it('fills every group with different videos, and gives every video a copy', () => {
    fc.assert(
      fc.property(
        popularities(12),
        between(12, 40),
        between(1, 12),
        (popularity, groups, width) => {
          const videosPerGroup = Math.min(width, popularity.length);
          const copies = proportionalCopies(popularity, rankDescending(popularity), {
            groups,
            videosPerGroup,
          });
          const layout = dealCopies(copies, popularity, new Array(groups).fill(1));
          expect(Math.min(...copies)).toBeGreaterThan(0);
          expect(layout.map((videos) => new Set(videos).size)).toEqual(
            new Array(groups).fill(videosPerGroup),
          );
          expect(
            copies.map((_, m) => layout.filter((videos) => videos.includes(m)).length),
          ).toEqual(copies);
        },
      ),
      { seed: 1 },
    );
  });

  it('pairs the busiest video with the quietest', () => {
    const layout = dealCopies([1, 1, 1, 1], normalise([8, 4, 2, 1]), [1, 1]);
    expect(layout).toEqual([
      [0, 3],
      [1, 2],
    ]);
  });
});

describe('allotByGain', () => {
  it('serves as many requests as the best of all allotments', () => {
    const limitLists = fc.array(between(1, 9), { minLength: 4, maxLength: 4 });
    fc.assert(
      fc.property(
        popularities(4),
        limitLists,
        between(4, 10),
        between(1, 70),
        (q, limits, disks, requests) => {
          const best = (video: number, left: number): number => {
            if (video === q.length) return left === 0 ? 0 : -Infinity;
            const choices = Array.from(
              { length: left },
              (_, extra) =>
                expectedServed(requests, q[video], (extra + 1) * limits[video]) +
                best(video + 1, left - extra - 1),
            );
            return Math.max(...choices);
          };
          const places = new Array(disks).fill(Float64Array.from(limits));
          const { served } = allotByGain(q, places, { requests, maxCopies: disks });
          expect(served).toBeCloseTo(best(0, disks), 9);
        },
      ),
      { seed: 1 },
    );
  });
});

describe('requests on groups that share videos', () => {
  it('are seated up to the least cut between demand and capacity', () => {
    const pool = fc.record({
      videos: fc.subarray([0, 1, 2, 3, 4], { minLength: 1, maxLength: 3 }),
      capacity: between(0, 9),
    });
    const batches = fc.array(fc.tuple(between(0, 4), between(1, 4)), { maxLength: 25 });
    fc.assert(
      fc.property(fc.array(pool, { minLength: 1, maxLength: 6 }), batches, (pools, requests) => {
        const matching = new Matching(pools, 5);
        matching.seat(0, 99);
        matching.clear();
        const seated = sum(requests.map(([video, count]) => matching.seat(video, count)));
        const cuts = Array.from({ length: 32 }, (_, set) => {
          const inSet = (video: number) => (set >> video) % 2 === 1;
          const demand = sum(requests.map(([video, count]) => (inSet(video) ? 0 : count)));
          return demand + sum(pools.map((p) => (p.videos.some(inSet) ? p.capacity : 0)));
        });
        expect(seated).toBe(Math.min(...cuts));
      }),
      { seed: 1, numRuns: 400 },
    );
  });

  it.each([1, 100])('are measured close to the closed form, at %d times the size', (scale) => {
    const popularity = normalise([3, 1]);
    const apart = [
      { videos: [0], capacity: 20 * scale },
      { videos: [1], capacity: 20 * scale },
    ];
    // A shared group without capacity changes nothing but the method.
    const linked = [...apart, { videos: [0, 1], capacity: 0 }];
    const [exact, measured] = [apart, linked].map((pools) =>
      servedCurve(pools, popularity, 50 * scale, new Random(1)),
    );
    for (const requests of [10, 27, 50].map((n) => n * scale - 1)) {
      expect(Math.abs(measured(requests) / exact(requests) - 1)).toBeLessThan(0.008);
    }
  });
});
