import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as all from './all.js';
import { parseInput } from '../schema/validation.js';
import { sum } from '../statistics/summary.js';
import { createPlayback, DEFAULT_PLAYBACK } from '../workload/playback.js';
import { segmentClips } from '../workload/segments.js';
import type { LayoutDefinition, SegmentedSite } from './layout.js';
import { layoutIssue, layoutSchema, planLayout } from './registry.js';
import { expectedDemand } from './site.js';

function siteOf(
  sizes: number[],
  proxies: number,
  weights = sizes.map((_, i) => 1 / (i + 1)),
): SegmentedSite {
  const [clipSizes, popularity] = [sizes, weights].map((list) => Float64Array.from(list));
  const segments = segmentClips(clipSizes, 10);
  const demand = expectedDemand(segments, popularity, createPlayback(DEFAULT_PLAYBACK, 10));
  return { proxies, segmentSize: 10, clipSizes, popularity, segments, demand };
}

const parse = (layout: unknown) => parseInput(layoutSchema(), layout, 'layout');
const copiesOf = (layout: unknown, site: SegmentedSite) => [
  ...planLayout(parse(layout), site).copies,
];

describe('layouts', () => {
  it('give the copies of Table 2, by rank and not by the order of the clips', () => {
    const layout = { name: 'rcache-4', beta: 2, decaySegments: 3 };
    expect(copiesOf(layout, siteOf([40, 40], 8, [1, 5]))).toEqual([8, 2, 1, 1, 8, 4, 2, 2]);
  });

  it('spend what rendezvous has left on the most wanted segments', () => {
    const site = siteOf([30, 30], 5);
    expect(copiesOf('rendezvous', site)).toEqual([5, 1, 1, 5, 1, 1]);
    expect(copiesOf({ name: 'rendezvous', storageShare: 20 / 30 }, site)).toEqual([
      5, 5, 3, 5, 1, 1,
    ]);
  });

  it.each(Object.values(all) as LayoutDefinition[])(
    'meet any share in their range, and refuse those outside it: $options.shape.name.value',
    (layout) => {
      const name = layout.options.shape.name.value;
      const sizes = fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1, maxLength: 6 });
      const ints = (min: number, max: number) => fc.integer({ min, max });
      const property = fc.property(sizes, ints(1, 40), ints(0, 10), (clips, proxies, tenths) => {
        const site = siteOf(clips, proxies);
        const [low, high] = layout.shareRange(parse(name), site);
        const storageShare = low + ((high - low) * tenths) / 10;
        const copies = copiesOf({ name, storageShare }, site);
        const stored = sum(copies.map((count, segment) => count * site.segments.sizes[segment]));
        const unused = storageShare * proxies * sum(clips) - stored;
        expect(unused).toBeGreaterThan(-1e-5);
        // Whole copies can leave less than one segment over.
        expect(unused).toBeLessThan(name.startsWith('rcache') ? 1e-5 : 10);
        expect(Math.max(...copies)).toBeLessThanOrEqual(proxies);
        for (const outside of low > 0 ? [0.99 * low, 1.01 * high] : [1.01 * high]) {
          expect(layoutIssue({ name, storageShare: outside }, site)?.path).toBe(
            'layout.storageShare',
          );
        }
      });
      fc.assert(property, { seed: 1, numRuns: 60 });
    },
  );

  it('accept the bounds that a refusal prints', () => {
    const site = siteOf([70, 130, 55], 9);
    const { message = '' } = layoutIssue(parse({ name: 'rcache-4', storageShare: 1 }), site) ?? {};
    const bounds = /from (\S+) to (\S+) here/.exec(message)?.slice(1).map(Number) ?? [];
    const issues = bounds.map((storageShare) =>
      layoutIssue(parse({ name: 'rcache-4', storageShare }), site),
    );
    expect(issues).toEqual([undefined, undefined]);
  });

  it('have one share only when nothing decays', () => {
    const flat = (storageShare: number) => ({ name: 'rcache-4', decaySegments: 1, storageShare });
    expect(copiesOf(flat(7 / 8), siteOf([20, 20], 4))).toEqual([4, 4, 4, 2]);
    expect(() => copiesOf(flat(0.7), siteOf([20, 20], 4))).toThrow('from 0.875 to 0.875');
  });
});
