import { describe, expect, it } from 'vitest';
import { largeDeviationLoss } from '../statistics/large-deviation.js';
import { Random } from '../core/random.js';
import { SizeDistribution } from '../statistics/size-distribution.js';
import { DiskArray } from './disk-array.js';
import { PAPER_DISK, roundCapacity } from './disk.js';

const paper = { disk: PAPER_DISK, round: 0.25, maxLoss: 1e-6, disks: 1, stripeWidth: 1 };
const twoMbit = SizeDistribution.of([62_500]);

describe('DiskArray', () => {
  it.each([
    ['a slow disk', paper],
    ['a lax limit', { ...paper, maxLoss: 0.02 }],
    [
      'a fast disk',
      { ...paper, disk: { transferRate: 4e8, seekTime: 0, rotationalLatency: 1e-4 } },
    ],
  ])('admits to %s exactly the mixes that eq. (7) admits', (_, options) => {
    const random = new Random(1);
    const videos = Array.from({ length: 60 }, () =>
      SizeDistribution.of(Array.from({ length: 30 }, () => random.lognormal(6e4, 0.7))),
    );
    const array = new DiskArray(options);
    const playing: SizeDistribution[] = [];
    let refusals = 0;
    for (let step = 0; step < 3000; step++) {
      if (playing.length > 0 && random.chance(0.35)) {
        array.release(0, playing.splice(random.below(playing.length), 1)[0]);
        continue;
      }
      const video = videos[random.below(videos.length)];
      const mix = [...playing, video].map((distribution) => ({ distribution, count: 1 }));
      const passes = largeDeviationLoss(mix, roundCapacity(options, mix.length)) <= options.maxLoss;
      expect(array.admits(0, video)).toBe(passes);
      if (passes) array.admit(0, playing[playing.push(video) - 1]);
      else refusals++;
    }
    expect(refusals).toBeGreaterThan(300);
  });

  it('has the bandwidth of eq. (1): 63.1 Mbit/s less 1.36 for each stream', () => {
    const array = new DiskArray({ ...paper, disks: 2 });
    for (let stream = 0; stream < 10; stream++) array.admit(1, twoMbit);
    expect(array.bandwidth / 1e6).toBeCloseTo(2 * 63.104 - 13.6, 6);
    expect(array.meanRate).toBe(20e6);
  });

  it('loses a whole stripe group until its last failed disk is back', () => {
    const array = new DiskArray({ ...paper, disks: 4, stripeWidth: 2 });
    const whole = array.bandwidth;
    const admitting = () => [0, 1].map((group) => array.admits(group, twoMbit));
    array.admit(1, twoMbit);
    expect([2, 3, 3].map((disk) => array.setFailed(disk, true))).toEqual([1, 1, 1]);
    array.release(1, twoMbit);
    array.setFailed(3, false);
    expect(admitting()).toEqual([true, false]);
    expect(array.bandwidth).toBeCloseTo(whole / 2, 3);
    array.setFailed(2, false);
    expect(admitting()).toEqual([true, true]);
    expect(array.bandwidth).toBeCloseTo(whole, 3);
  });
});
