import { z } from 'zod';
import { largest } from '../statistics/summary.js';
import { segmentCount } from '../workload/segments.js';
import { defineLayout, knobOrShare, storageShareSchema, type Site } from './layout.js';
import { independentPlacement } from './placement.js';

export const copiesSchema = (): z.ZodOptional<z.ZodNumber> =>
  z
    .number()
    .min(0)
    .optional()
    .describe(
      'Mean copies of a segment; by default 2 ln N, for the N segments of the longest clip',
    );

/** a = c ln N with c = 2, under which eq. (5) promises a whole clip with chance 1 − 1/N. */
export function defaultCopies({ clipSizes, segmentSize, proxies }: Site): number {
  const longest = largest(clipSizes);
  return Math.min(proxies, Math.max(1, 2 * Math.log(segmentCount(longest, segmentSize))));
}

export const rcache1 = defineLayout({
  options: z
    .strictObject({
      name: z.literal('rcache-1'),
      copies: copiesSchema(),
      storageShare: storageShareSchema(),
    })
    .superRefine(knobOrShare('copies'))
    .describe('Every proxy keeps every segment with the same chance'),
  copiesOption: 'copies',
  shareRange: () => [0, 1],
  plan({ copies: given, storageShare }, site) {
    const copies =
      storageShare === undefined ? (given ?? defaultCopies(site)) : storageShare * site.proxies;
    return {
      copies: new Float64Array(site.demand.length).fill(copies),
      placement: independentPlacement,
      settings: { copies },
    };
  },
});
