import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { largeDeviationLoss, meanLoad, peakLoad, type Mix } from '../statistics/large-deviation.js';
import { Random } from '../core/random.js';
import { SizeDistribution } from '../statistics/size-distribution.js';
import { exactLoss } from './exact-loss.js';

/** Convolves one stream at a time, keeping every total. */
function naiveLoss(mix: Mix, capacity: number): number {
  let totals = new Map([[0, 1]]);
  for (const { distribution, count } of mix) {
    const { sizes, probabilities } = distribution.points();
    for (let stream = 0; stream < count; stream++) {
      const next = new Map<number, number>();
      for (const [total, chance] of totals) {
        sizes.forEach((size, i) => {
          const key = Math.round((total + size) * 1e6) / 1e6;
          next.set(key, (next.get(key) ?? 0) + chance * probabilities[i]);
        });
      }
      totals = next;
    }
  }
  let lost = 0;
  for (const [total, chance] of totals) lost += chance * Math.max(0, total - capacity);
  return lost / meanLoad(mix);
}

const relativeError = (mix: Mix, capacity: number) =>
  Math.abs(exactLoss(mix, capacity) / naiveLoss(mix, capacity) - 1);

describe('exactLoss', () => {
  it('equals plain convolution for sizes with a common step, from overload to the far tail', () => {
    const streamClass = fc.record({
      distribution: fc
        .array(fc.integer({ min: 0, max: 12 }), { minLength: 1, maxLength: 5 })
        .map((sizes) => SizeDistribution.of([...sizes, 3].map((size) => size * 250))),
      count: fc.integer({ min: 1, max: 25 }),
    });
    const mixes = fc.array(streamClass, { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(mixes, fc.integer({ min: 1, max: 999 }), (mix, permille) => {
        expect(relativeError(mix, (peakLoad(mix) * permille) / 1000)).toBeLessThan(1e-6);
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  it('is within 0.2% for sizes with no common step', () => {
    const random = new Random(1);
    for (let trial = 0; trial < 25; trial++) {
      const mix = [5, 4].map((count) => ({
        distribution: SizeDistribution.of([1, 2, 3, 4].map(() => random.lognormal(5e4, 0.8))),
        count,
      }));
      expect(relativeError(mix, peakLoad(mix) * random.between(0.3, 0.99))).toBeLessThan(2e-3);
    }
  });

  it('holds for many streams, where it covers only a stretch of the totals', () => {
    const mix = [{ distribution: SizeDistribution.of([0, 1], [0.7, 0.3]), count: 1200 }];
    for (const capacity of [300, 365, 450.5])
      expect(relativeError(mix, capacity)).toBeLessThan(1e-6);
  });

  it('lies a little below eq. (7) near a loss of 1e-6, even for 50,000 streams', () => {
    const random = new Random(2);
    const distribution = SizeDistribution.of(
      Array.from({ length: 3000 }, () => random.exponential(1)),
    );
    const mix = [{ distribution, count: 50_000 }];
    const capacity = meanLoad(mix) + 3.3 * Math.sqrt(50_000 * distribution.variance);
    const ratio = largeDeviationLoss(mix, capacity) / exactLoss(mix, capacity);
    expect(ratio).toBeGreaterThan(1.1);
    expect(ratio).toBeLessThan(1.35);
  });

  it('is the overflow itself for constant sizes, and everything without capacity', () => {
    const mix = [{ distribution: SizeDistribution.of([10]), count: 5 }];
    expect([50, 40, 0].map((capacity) => exactLoss(mix, capacity))).toEqual([0, 0.2, 1]);
  });
});
