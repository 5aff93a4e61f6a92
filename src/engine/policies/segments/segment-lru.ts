import { IndexList } from '../../structures/index-list.js';
import type { Allotment } from './allotment.js';
import type { Replacement, Shelf } from './shelf.js';

/** Evicts the segment that has gone longest without being served, to a viewer or to a peer. */
export class SegmentLru implements Replacement {
  private readonly recency: IndexList;

  constructor(
    private readonly shelf: Shelf,
    private readonly allotment: Allotment,
  ) {
    this.recency = new IndexList(allotment.segments.length);
  }

  noteHit(segment: number): void {
    this.recency.renew(this.allotment.placeOf(segment));
  }

  offer(segment: number): number {
    const { shelf, recency, allotment } = this;
    let evicted = 0;
    for (; !recency.isEmpty && !shelf.hasRoomFor(segment); evicted++) {
      shelf.remove(allotment.segments[recency.shift()]);
    }
    shelf.add(segment);
    recency.push(allotment.placeOf(segment));
    return evicted;
  }
}
