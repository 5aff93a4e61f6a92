import { expect, it } from 'vitest';
import { Random } from './random.js';
import { summarise } from '../statistics/summary.js';

const draws = (count, draw) => Array.from({ length: count }, draw) as number[];

it('gives a child stream the same numbers whatever its parent has drawn', () => {
  const busy = new Random(7);
  draws(100, () => busy.uniform());
  expect(busy.stream('arrivals').uniform()).toBe(new Random(7).stream('arrivals').uniform());
});

it('gives unrelated first numbers to neighbouring seeds and streams', () => {
  const firsts = draws(20_000, (_, i) => new Random(i >> 7).stream(i & 127).uniform());
  const products = firsts.slice(1).map((value, i) => (value - 0.5) * (firsts[i] - 0.5) * 12);
  expect(new Set(firsts).size).toBe(firsts.length);
  expect(summarise(firsts).mean).toBeCloseTo(0.5, 2);
  expect(Math.abs(summarise(products).mean)).toBeLessThan(0.03);
});

it.each([
  ['uniform', (r) => r.between(2, 4), 3, Math.sqrt(1 / 3)],
  ['whole', (r) => r.below(6), 2.5, Math.sqrt(35 / 12)],
  ['exponential', (r) => r.exponential(3), 3, 3],
  ['normal', (r) => r.normal(), 0, 1],
  ['lognormal', (r) => r.lognormal(2, 0.5), 2, 2 * Math.sqrt(Math.exp(0.25) - 1)],
])('draws %s numbers with the right mean and deviation', (_, draw, mean, stddev) => {
  const random = new Random(1);
  const sample = summarise(draws(100_000, () => draw(random)));
  expect(Math.abs(sample.mean - mean) / stddev).toBeLessThan(0.015);
  expect(Math.abs(Number(sample.stddev) / stddev - 1)).toBeLessThan(0.02);
});

it('shuffles into every order equally often', () => {
  const random = new Random(1);
  const counts = new Map();
  for (const order of draws(30_000, () => random.shuffle([1, 2, 3]).join(''))) {
    counts.set(order, (counts.get(order) ?? 0) + 1);
  }
  expect(counts.size).toBe(6);
  for (const count of counts.values()) expect(Math.abs(count - 5000)).toBeLessThan(260);
});
