import type { SegmentMap } from '../../layouts/segment-map.js';
import { firstAtLeast } from '../../structures/search.js';

/**
 * The segments that the layout gives to one proxy, numbered afresh from 0 as places. What is kept
 * by place takes memory in proportion to the layout, and not to proxies times segments.
 */
export class Allotment {
  /** The first place in each block of 2^`blockBits` segments, where a search starts. */
  private readonly blockStarts: Int32Array;
  private readonly blockBits: number;

  /** `segments` ascends. */
  constructor(
    readonly segments: Int32Array,
    segmentCount: number,
  ) {
    this.blockBits = Math.ceil(Math.log2(segmentCount / Math.max(1, segments.length)));
    this.blockStarts = new Int32Array((segmentCount >> this.blockBits) + 2);
    for (const segment of segments) this.blockStarts[(segment >> this.blockBits) + 1]++;
    for (let block = 1; block < this.blockStarts.length; block++) {
      this.blockStarts[block] += this.blockStarts[block - 1];
    }
  }

  /** The segment must be one of this proxy's. */
  placeOf(segment: number): number {
    const block = segment >> this.blockBits;
    const { segments, blockStarts } = this;
    return firstAtLeast(segments, segment, blockStarts[block], blockStarts[block + 1] - 1);
  }
}

export function allotments(potential: SegmentMap): Allotment[] {
  const counts = new Int32Array(potential.proxies);
  potential.forEach((_, proxy) => counts[proxy]++);
  const lists = Array.from(counts, (count) => new Int32Array(count));
  counts.fill(0);
  potential.forEach((segment, proxy) => (lists[proxy][counts[proxy]++] = segment));
  return lists.map((list) => new Allotment(list, potential.segments));
}
