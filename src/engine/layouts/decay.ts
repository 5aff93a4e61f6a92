import { z } from 'zod';
import { sum } from '../statistics/summary.js';
import { mapSegments } from '../workload/segments.js';
import {
  firstSegmentShare,
  storageShareSchema,
  type LayoutPlan,
  type SegmentedSite,
  type Site,
} from './layout.js';
import { independentPlacement } from './placement.js';

/*
 * What RCache-III and IV share (Tables 1 and 2): the first segment is everywhere, and the chance
 * of each later one is its clip's factor over β^min(position, m − 1).
 */

const DEFAULT_BETA = 1.07;
const MAX_BETA = 1e12;

export const decayFields = {
  beta: z.number().min(1).max(MAX_BETA).optional().meta({
    description: 'Each segment is this many times less likely to be kept than the one before',
    default: DEFAULT_BETA,
  }),
  decaySegments: z.int().min(1).default(18).describe('The segment at which the chance levels off'),
  storageShare: storageShareSchema(),
};

interface DecayOptions {
  readonly beta?: number;
  readonly decaySegments: number;
  readonly storageShare?: number;
}

/** From an unbounded β, which leaves only first segments, to β = 1. */
export function decayShareRange(
  { decaySegments }: DecayOptions,
  site: Site,
  clipFactors: Float64Array,
): [number, number] {
  const { clipSizes, segmentSize } = site;
  const first = firstSegmentShare(site);
  const later = clipSizes.map((size, clip) => Math.max(0, size - segmentSize) * clipFactors[clip]);
  const most = first + sum(later) / sum(clipSizes);
  return [decaySegments === 1 ? most : first, most];
}

export function decayPlan(
  { beta: given = DEFAULT_BETA, decaySegments, storageShare }: DecayOptions,
  site: SegmentedSite,
  clipFactors: Float64Array,
): LayoutPlan {
  const { proxies, segments } = site;
  const beta =
    storageShare === undefined
      ? given
      : betaForShare(storageShare, shareByStep(site, decaySegments, clipFactors));
  const copies = mapSegments(segments, (clip, position) =>
    position === 0
      ? proxies
      : proxies * clipFactors[clip] * beta ** -Math.min(position, decaySegments - 1),
  );
  return { copies, placement: independentPlacement, settings: { beta } };
}

/** Eqs. (7) to (10) as a polynomial: the storage share is the sum of entry k over β^k. */
function shareByStep(
  { segments: { starts, clipOf, sizes }, clipSizes }: SegmentedSite,
  decaySegments: number,
  clipFactors: Float64Array,
): number[] {
  const total = sum(clipSizes);
  const shares: number[] = [];
  clipOf.forEach((clip, segment) => {
    const step = Math.min(segment - starts[clip], decaySegments - 1);
    const factor = segment === starts[clip] ? 1 : clipFactors[clip];
    shares[step] = (shares[step] ?? 0) + (factor * sizes[segment]) / total;
  });
  return shares;
}

function betaForShare(wanted: number, shares: readonly number[]): number {
  let [low, high] = [1 / MAX_BETA, 1];
  for (let round = 0; round < 60; round++) {
    const decay = (low + high) / 2;
    if (shares.reduceRight((total, share) => total * decay + share) > wanted) high = decay;
    else low = decay;
  }
  return 1 / high;
}
