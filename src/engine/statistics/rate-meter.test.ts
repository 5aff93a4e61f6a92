import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RateMeter } from './rate-meter.js';
import { sum } from './summary.js';

it('gives each window the rates that overlap it, in proportion', () => {
  const flow = fc.tuple(fc.nat(1000), fc.nat(130), fc.nat(60));
  const property = fc.property(fc.array(flow), (flows) => {
    const meter = new RateMeter(20, 90, 10);
    for (const [rate, from, length] of flows) meter.add(rate, from, from + length);
    meter.byWindow().forEach((mean, window) => {
      const start = 20 + 7 * window;
      const overlaps = flows.map(
        ([rate, from, length]) =>
          rate * Math.max(0, Math.min(from + length, start + 7) - Math.max(from, start)),
      );
      expect(mean).toBeCloseTo(sum(overlaps) / 7, 8);
    });
  });
  fc.assert(property, { seed: 1 });
});
