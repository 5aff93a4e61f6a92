import { describe, expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { sum } from '../statistics/summary.js';
import { UtilityCache } from './utility-cache.js';

/** The same rules, by sorting everything at each step. */
function naiveCache(capacity: number, count: number, divisible: boolean) {
  const prefixes = new Array<number>(count).fill(0);
  const utilities = new Array<number>(count).fill(0);
  const offer = (video: number, utility: number, wanted: number) => {
    utilities[video] = utility;
    prefixes[video] = Math.min(prefixes[video], wanted);
    const lower = [...prefixes.keys()].filter((other) => utilities[other] < utility);
    const reach = capacity - sum(prefixes) + prefixes[video] + sum(lower.map((v) => prefixes[v]));
    if (wanted > reach && !divisible) return;
    prefixes[video] = Math.min(wanted, reach);
    for (const victim of lower.sort((a, b) => utilities[a] - utilities[b])) {
      const excess = sum(prefixes) - capacity;
      if (excess > 0) prefixes[victim] = divisible ? Math.max(0, prefixes[victim] - excess) : 0;
    }
  };
  return { prefixes, offer };
}

describe('UtilityCache', () => {
  it.each([true, false])('matches a naive cache where divisible is %s', (divisible) => {
    const random = new Random('utility');
    for (let round = 0; round < 40; round++) {
      const capacity = random.below(120);
      const cache = new UtilityCache(capacity, 15, divisible);
      const naive = naiveCache(capacity, 15, divisible);
      for (let step = 0; step < 300; step++) {
        const offer = [random.below(15), random.uniform(), random.below(9) ** 2] as const;
        cache.offer(...offer);
        naive.offer(...offer);
        expect(cache.prefixes.join()).toBe(naive.prefixes.join());
      }
    }
  });

  it('keeps the resident on a tie, and evicts the older of two equals', () => {
    const cache = new UtilityCache(2, 3, false);
    for (const video of [0, 1, 2]) cache.offer(video, 1, 1);
    expect([...cache.prefixes]).toEqual([1, 1, 0]);
    cache.offer(2, 2, 1);
    expect([...cache.prefixes]).toEqual([0, 1, 1]);
  });

  it('allows an exact fit of fractional sizes', () => {
    const cache = new UtilityCache(0.3, 2, false);
    cache.offer(0, 1, 0.1);
    cache.offer(1, 1, 0.2);
    expect([...cache.prefixes]).toEqual([0.1, 0.2]);
  });
});
