import { z } from 'zod';
import { share } from '../statistics/summary.js';
import { mapSegments } from '../workload/segments.js';
import { defineLayout, firstSegmentShare, knobOrShare, storageShareSchema } from './layout.js';
import { independentPlacement } from './placement.js';
import { copiesSchema, defaultCopies } from './rcache-1.js';

export const rcache2 = defineLayout({
  options: z
    .strictObject({
      name: z.literal('rcache-2'),
      copies: copiesSchema(),
      storageShare: storageShareSchema(),
    })
    .superRefine(knobOrShare('copies'))
    .describe('As rcache-1, with the first segment of every clip on every proxy'),
  copiesOption: 'copies',
  shareRange: (_, site) => [firstSegmentShare(site), 1],
  plan({ copies: given, storageShare }, site) {
    const { proxies, segments } = site;
    const first = firstSegmentShare(site);
    const copies =
      storageShare === undefined
        ? (given ?? defaultCopies(site))
        : proxies * share(storageShare - first, 1 - first);
    return {
      copies: mapSegments(segments, (_, position) => (position === 0 ? proxies : copies)),
      placement: independentPlacement,
      settings: { copies },
    };
  },
});
