import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { effectiveBandwidth, largeDeviationLoss, meanLoad, peakLoad } from './large-deviation.js';
import type { Mix } from './large-deviation.js';
import { Random } from '../core/random.js';
import { SizeDistribution } from './size-distribution.js';
import { sum } from './summary.js';

/** Eq. (7) as printed, with no table, and s* by bisection. */
function naiveLoss(mix: Mix, capacity: number): number {
  const at = (s: number) => {
    let [value, slope, curvature] = [0, 0, 0];
    for (const { distribution, count } of mix) {
      const { sizes, probabilities } = distribution.points();
      const [m0, m1, m2] = [0, 1, 2].map((power) =>
        sum(sizes.map((size, i) => probabilities[i] * size ** power * Math.exp(s * size))),
      );
      value += count * Math.log(m0);
      slope += (count * m1) / m0;
      curvature += count * (m2 / m0 - (m1 / m0) ** 2);
    }
    return { value, slope, curvature };
  };
  let [low, s] = [0, 300 / Math.max(...mix.map(({ distribution }) => distribution.peak))];
  for (let step = 0; step < 45; step++) {
    const middle = (low + s) / 2;
    if (at(middle).slope < capacity) low = middle;
    else s = middle;
  }
  const { value, curvature } = at(s);
  const scale = meanLoad(mix) * s * s * Math.sqrt(2 * Math.PI * curvature);
  return Math.min(1, Math.exp(value - s * capacity) / scale);
}

const onOff = SizeDistribution.of([0, 10], [0.8, 0.2]);

describe('largeDeviationLoss', () => {
  it('is 0 where the peaks fit and 1 where the means do not', () => {
    const mix = [{ distribution: onOff, count: 10 }];
    expect(largeDeviationLoss(mix, 100)).toBe(0);
    expect(largeDeviationLoss(mix, 20)).toBe(1);
    expect(largeDeviationLoss(mix, -5)).toBe(1);
    expect(largeDeviationLoss([], 0)).toBe(0);
  });

  it('equals the printed formula for any mix', () => {
    const streamClass = fc.record({
      distribution: fc
        .uniqueArray(fc.integer({ min: 0, max: 20 }), { minLength: 2, maxLength: 6 })
        .map((sizes) => SizeDistribution.of(sizes).scaled(1000)),
      count: fc.integer({ min: 1, max: 60 }),
    });
    const mixes = fc.array(streamClass, { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(mixes, fc.integer({ min: 1, max: 90 }), (mix, percent) => {
        const capacity = meanLoad(mix) + ((peakLoad(mix) - meanLoad(mix)) * percent) / 100;
        expect(largeDeviationLoss(mix, capacity) / naiveLoss(mix, capacity)).toBeCloseTo(1, 3);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('is within 0.1% of the printed formula on a long trace, which it coarsens', () => {
    const random = new Random(1);
    const trace = Float64Array.from({ length: 5000 }, () => random.lognormal(6e4, 0.6));
    const mix = [{ distribution: SizeDistribution.of(trace), count: 12 }];
    expect(Math.abs(largeDeviationLoss(mix, 1.6e6) / naiveLoss(mix, 1.6e6) - 1)).toBeLessThan(1e-3);
  });

  it('stays a probability at the edges of its range', () => {
    for (const rare of [0.5, 1e-9, 1e-200]) {
      const mix = [{ distribution: SizeDistribution.of([1, 1e6], [1 - rare, rare]), count: 7 }];
      for (const capacity of [meanLoad(mix) * (1 + 1e-9), 5e6, peakLoad(mix) * (1 - 1e-11)]) {
        expect(largeDeviationLoss(mix, capacity)).toSatisfy((loss) => loss >= 0 && loss <= 1);
      }
    }
  });
});

describe('effectiveBandwidth', () => {
  it('follows the closed form for an on-off source, from its mean to its peak', () => {
    expect(effectiveBandwidth(onOff, 0)).toBeCloseTo(2, 12);
    for (const s of [1e-5, 0.01, 0.3, 5]) {
      expect(effectiveBandwidth(onOff, s)).toBeCloseTo(
        Math.log(0.8 + 0.2 * Math.exp(10 * s)) / s,
        5,
      );
    }
    expect(effectiveBandwidth(onOff, 1e20)).toBeCloseTo(10, 9);
  });

  it('ignores a size that cannot occur', () => {
    expect(effectiveBandwidth(SizeDistribution.of([3, 99], [1, 0]), 50)).toBeCloseTo(3, 12);
  });
});
