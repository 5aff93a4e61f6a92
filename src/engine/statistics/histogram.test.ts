import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Histogram } from './histogram.js';
import { mean, percentile } from './summary.js';

it('gives a value that was added, within 1% above the percentile of a sorted list', () => {
  const value = fc.oneof(fc.constant(0), fc.double({ min: 1e-6, max: 1e9, noNaN: true }));
  const rank = fc.double({ min: 0, max: 1, noNaN: true });
  const property = fc.property(fc.array(value, { minLength: 1 }), rank, (values, rank) => {
    const histogram = new Histogram();
    values.forEach((value) => histogram.add(value));
    const exact = percentile(Float64Array.from(values).sort(), rank);
    expect(values).toContain(histogram.percentile(rank));
    expect(histogram.percentile(rank)).toBeGreaterThanOrEqual(exact);
    expect(histogram.percentile(rank)).toBeLessThanOrEqual(exact * 1.0101);
    expect(histogram.mean).toBe(mean(values));
  });
  fc.assert(property, { seed: 1 });
});

it('is zero while empty', () => {
  expect([new Histogram().mean, new Histogram().percentile(0.95)]).toEqual([0, 0]);
});
