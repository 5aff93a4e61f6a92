import { describe, expect, it } from 'vitest';
import { Random } from '../../core/random.js';
import { sum } from '../../statistics/summary.js';
import { bestSubset, type Item } from './best-subset.js';

function bruteForce([first, ...rest]: Item[], room: number): number {
  if (!first) return 0;
  const taken = first.size <= room ? first.value + bruteForce(rest, room - first.size) : 0;
  return Math.max(taken, bruteForce(rest, room));
}

function drawItems(count: number, random: Random, valueOf: (size: number) => number): Item[] {
  return Array.from({ length: count }, () => random.between(1, 10))
    .map((size) => ({ size, value: valueOf(size) }))
    .sort((a, b) => b.value / b.size - a.value / a.size);
}

describe('bestSubset', () => {
  const random = new Random('knapsack');

  it.each<[string, (size: number) => number]>([
    ['unrelated to', () => random.below(10)],
    ['one above', (size) => size + 1],
    ['equal to', (size) => size],
  ])('finds and proves the optimum with values %s sizes', (_, valueOf) => {
    for (let round = 0; round < 100; round++) {
      const items = drawItems(random.below(12), random, valueOf);
      const capacity = random.between(0, 50);
      const { chosen, value, bound } = bestSubset(items, capacity);
      const taken = items.filter((_, item) => chosen[item]);
      expect(sum(taken.map(({ size }) => size))).toBeLessThanOrEqual(capacity);
      expect(sum(taken.map((item) => item.value))).toBeCloseTo(value, 9);
      expect(value).toBeCloseTo(bruteForce(items, capacity), 9);
      expect(bound).toBe(value);
    }
  });

  it('brackets the optimum when it has to stop early', () => {
    const items = drawItems(14, random, (size) => size + 1);
    const { value, bound } = bestSubset(items, 30, 5);
    const optimum = bruteForce(items, 30);
    expect(value).toBeLessThan(optimum);
    expect(bound).toBeGreaterThan(optimum);
  });

  it('proves the optimum among many identical items', () => {
    const items = Array.from({ length: 300 }, () => ({ size: 2, value: 3 }));
    expect(bestSubset(items, 301)).toMatchObject({ value: 450, bound: 450 });
  });
});
