import quantile from '@stdlib/stats-base-dists-t-quantile';
import { expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { percentile, studentT95, summarise } from './summary.js';

it.each([1, 2, 3, 4, 9, 30, 59, 1000, 99_999])('matches the library t at %i degrees', (degrees) => {
  expect(studentT95(degrees)).toBeCloseTo(quantile(0.975, degrees), 8);
});

it('has no spread for one value, and none for equal values', () => {
  expect(summarise([0.1])).toEqual({ mean: 0.1, stddev: null, ci95: null, n: 1 });
  expect(summarise([0.1, 0.1, 0.1])).toEqual({ mean: 0.1, stddev: 0, ci95: [0.1, 0.1], n: 3 });
});

it('gives intervals that cover the true mean 95% of the time', () => {
  const random = new Random(1);
  const covering = Array.from({ length: 10_000 }, () =>
    summarise([random.normal(), random.normal(), random.normal()]),
  ).filter(({ ci95 }) => ci95 && ci95[0] < 0 && 0 < ci95[1]);
  expect(Math.abs(covering.length - 9500)).toBeLessThan(80);
});

it('takes percentiles by nearest rank', () => {
  expect([0, 0.5, 0.51, 1].map((rank) => percentile([1, 2, 3, 4], rank))).toEqual([1, 2, 3, 4]);
});
