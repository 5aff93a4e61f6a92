import { expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { WeightedSampler } from './weighted-sampler.js';

const WEIGHTS = [5, 0, 1, 3, 0, 1];
const sampler = new WeightedSampler(WEIGHTS);

it('draws in proportion to the weights, and never a weight of zero', () => {
  const drawn = sampler.drawMany(new Random(1), 100_000);
  WEIGHTS.forEach((weight, index) => {
    const share = drawn.filter((each) => each === index).length / drawn.length;
    expect(share).toBeCloseTo(weight / 10, weight === 0 ? 9 : 2);
  });
});

it('draws the same in a batch as one at a time', () => {
  const random = new Random(2);
  const singly = Int32Array.from({ length: 2500 }, () => sampler.draw(random));
  expect(sampler.drawMany(new Random(2), 2500)).toEqual(singly);
});
