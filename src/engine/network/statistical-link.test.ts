import { describe, expect, it } from 'vitest';
import { largeDeviationLoss } from '../statistics/large-deviation.js';
import { Random } from '../core/random.js';
import { SizeDistribution } from '../statistics/size-distribution.js';
import { StatisticalLink } from './statistical-link.js';

const options = { capacity: 800, reservedShare: 0, round: 2, maxLoss: 1e-4 };

describe('StatisticalLink', () => {
  it('judges by the loss of exactly the flows that it carries, as they come and go', () => {
    const flows = [10, 20, 30, 40].map((peak) => SizeDistribution.of([1, peak], [4, 1]));
    const link = new StatisticalLink(options);
    const random = new Random(1);
    const carried: SizeDistribution[][] = [];
    const answers = new Set<boolean>();
    for (let step = 0; step < 500; step++) {
      const stream = flows.slice(random.below(2), 2 + random.below(3));
      const mix = [...carried, stream].flat().map((distribution) => ({ distribution, count: 1 }));
      const fits = link.fits(stream, false);
      expect(fits).toBe(largeDeviationLoss(mix, 200) <= 1e-4);
      answers.add(fits);
      if (fits) link.take(carried[carried.push(stream) - 1]);
      if (random.chance(0.4))
        carried.splice(random.below(carried.length), 1).forEach((ended) => link.release(ended));
    }
    expect(answers.size).toBe(2);
  });

  it('keeps the reserved trunk for privileged streams', () => {
    const link = new StatisticalLink({ ...options, reservedShare: 0.5 });
    const stream = [SizeDistribution.of([150])];
    expect([link.fits(stream, false), link.fits(stream, true)]).toEqual([false, true]);
    link.take(stream);
    expect([link.fits(stream, true), link.fitsWhenIdle(stream, true)]).toEqual([false, true]);
  });
});
