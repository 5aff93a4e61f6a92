import { formatValue } from '../core/format.js';
import { IndexedHeap } from '../structures/indexed-heap.js';
import { LimitError } from '../core/input-error.js';
import { largeDeviationLoss, type Mix } from '../statistics/large-deviation.js';
import { lastPassing } from '../structures/search.js';
import type { SizeDistribution } from '../statistics/size-distribution.js';
import { roundCapacity, type StripeGroup } from './disk.js';

export const MAX_STREAMS = 10_000_000;

/** The most streams that a rule admits. */
export function streamLimit(admits: (streams: number) => boolean): number {
  let admitted = 0;
  let next = 1;
  while (admits(next)) {
    if (next > MAX_STREAMS) {
      const most = formatValue(MAX_STREAMS);
      throw LimitError.at('params.disk', `would carry over ${most} streams, the most we model`);
    }
    admitted = next;
    next = Math.min(2 * next, MAX_STREAMS + 1);
  }
  return lastPassing(admits, admitted, next - 1);
}

/** The most streams that a group carries by eq. (7), where `mixOf` says what they would be. */
export function groupLimit(
  group: StripeGroup,
  maxLoss: number,
  mixOf: (streams: number) => Mix,
): number {
  return streamLimit((n) => largeDeviationLoss(mixOf(n), roundCapacity(group, n)) <= maxLoss);
}

/** The most streams of one video that a group carries: the paper's b_m. */
export function videoLimit(group: StripeGroup, maxLoss: number, blocks: SizeDistribution): number {
  return groupLimit(group, maxLoss, (count) => [{ distribution: blocks, count }]);
}

/**
 * Shares whole streams among videos in proportion to `shares`, which add up to 1. Sainte-Laguë's
 * method never takes a stream from a video as the total grows, so loss only rises with the total.
 */
export function apportion(shares: ArrayLike<number>, streams: number): number[] {
  const assured = Math.max(0, streams - shares.length);
  const counts = Array.from(shares, (share) => Math.round(share * assured));
  const claims = new IndexedHeap(counts.length);
  // The last term settles a tie for the earlier video, however the total was reached.
  const claim = (video: number): void =>
    claims.set(video, (-shares[video] / (counts[video] + 0.5)) * (1 - video * 1e-13));
  counts.forEach((_, video) => claim(video));
  for (let given = counts.reduce((a, b) => a + b); given < streams; given++) {
    const video = claims.peek();
    counts[video]++;
    claim(video);
  }
  return counts;
}
