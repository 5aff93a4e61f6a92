import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { byDefinition, given, MIXED, run, smallCases } from './layered.testing.js';

/** Layers of one unit of 100 MB for each Mbit/s. */
const video = (rates: number[], popularity: number[], revenue = rates.map(() => 1)) => ({
  length: 800,
  layerRates: rates.map((rate) => rate * 1e6),
  popularity,
  revenue,
});

const placed = (placement: unknown, units: number, videos: object[]) =>
  run({ placement, cacheSize: units * 1e8, videos }).details.cachedLayers;

describe('the utility heuristics', () => {
  it.each([
    ['popularity', [1, 0, 0]],
    ['revenue', [0, 1, 0]],
    ['revenue-density', [0, 0, 1]],
  ])('rank by %s', (name, expected) => {
    const videos = [video([3], [5], [1]), video([3], [2], [4]), video([1], [1], [3])];
    expect(placed(name, 3, videos)).toEqual(expected);
  });

  it('credit a base layer with the requests for every quality', () => {
    expect(placed('popularity', 1, [video([1], [4]), video([1, 1], [2, 3])])).toEqual([0, 1]);
  });

  it('skip the rest of a video whose layer does not fit, and pack on', () => {
    expect(placed('popularity', 2, [video([3, 1], [0, 9]), video([1, 1], [0, 1])])).toEqual([0, 2]);
  });
});

describe('the searches', () => {
  const heuristics = fc.constantFrom('popularity', 'revenue', 'revenue-density');

  it('exhaustive finds the best of all placements that fit', () => {
    fc.assert(
      fc.property(smallCases, (params) => {
        const all = params.videos.reduce<number[][]>(
          (heads, { layerRates }) =>
            heads.flatMap((head) =>
              [0, 1, 2, 3].slice(0, layerRates.length + 1).map((n) => [...head, n]),
            ),
          [[]],
        );
        const revenues = all
          .map((placement) => byDefinition(params, placement))
          .filter(({ bytes }) => bytes <= params.cacheSize)
          .map(({ revenuePerHour }) => revenuePerHour);
        const { revenuePerHour } = run({ ...params, placement: 'exhaustive' });
        expect(revenuePerHour).toBeCloseTo(Math.max(...revenues), 8);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it('exhaustive refuses a large catalogue', () => {
    expect(() => run({ placement: 'exhaustive' })).toThrow(
      /params\.placement: an exhaustive search/,
    );
  });

  it('shadow-price fits the cache, and lies between each heuristic and the best', () => {
    fc.assert(
      fc.property(
        smallCases,
        fc.constantFrom(undefined, {}),
        heuristics,
        (params, negotiation, name) => {
          const [heuristic, shadow, best] = [name, 'shadow-price', 'exhaustive'].map((placement) =>
            run({ ...params, placement, negotiation }),
          );
          expect(shadow.cachedBytes).toBeLessThanOrEqual(params.cacheSize);
          expect(shadow.revenuePerHour).toBeGreaterThanOrEqual(heuristic.revenuePerHour);
          expect(shadow.revenuePerHour).toBeLessThanOrEqual(best.revenuePerHour);
        },
      ),
      { seed: 2 },
    );
  });

  it('shadow-price gains on revenue density where the link is scarce', () => {
    const shareOf = (placement: string) => run({ originLink: '10Mbit/s', placement }).revenueShare;
    expect(shareOf('shadow-price')).toBeGreaterThan(shareOf('revenue-density') + 0.005);
  });
});

describe('partial caching', () => {
  it.each([
    [1, [0, 2, 0, 2]],
    [0.5, [1, 2, 0, 1]],
    [0, [1, 1, 1, 1]],
  ])(
    'gives a share of %d to whole videos, and the rest to base layers',
    (completeShare, expected) => {
      const videos = [2, 4, 1, 3].map((weight) => video([1, 1], [0, weight]));
      expect(placed({ name: 'partial', completeShare }, 4, videos)).toEqual(expected);
    },
  );
});

describe('a given placement', () => {
  const videos = MIXED.videos.map((entry, index) => ({ ...entry, name: 'abc'[index] }));

  it('may name only the videos to store', () => {
    expect(placed({ ...given([2, 1]), names: ['c', 'a'] }, 6, videos)).toEqual([1, 0, 2]);
  });

  it.each([
    [given([1, 1]), /cachedLayers: expected 3 entries/],
    [given([2, 0, 0]), /cachedLayers\.0: must be at most 1/],
    [given([1, 2, 0]), /cachedLayers: takes 1.2 GB, which is more than the cacheSize of 600 MB/],
    [{ ...given([1]), names: ['z'] }, /names\.0: expected the name of a video/],
    [{ ...given([1, 1]), names: ['a', 'a'] }, /names\.1/],
  ])('is refused as %j', (placement, message) => {
    expect(() => placed(placement, 6, videos)).toThrow(message);
  });
});
