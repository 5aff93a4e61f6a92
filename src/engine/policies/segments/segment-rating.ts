import { IndexedHeap } from '../../structures/indexed-heap.js';
import type { Allotment } from './allotment.js';
import type { Replacement, Shelf } from './shelf.js';

/**
 * Evicts the segment with the lowest local segment hotness rating (LSHR): the requests that this
 * proxy has had for it, from viewers and peers. A rating outlives eviction, and of equal ratings
 * the least recently used goes first.
 */
export class SegmentRating implements Replacement {
  private readonly ratings: Uint32Array;
  /** The heap orders slots, one for each segment held, which are far fewer than the places. */
  private readonly byRating: IndexedHeap;
  private readonly slotOfPlace: Int32Array;
  private readonly segmentInSlot: Int32Array;
  private readonly freeSlots: number[] = [];

  constructor(
    private readonly shelf: Shelf,
    private readonly allotment: Allotment,
  ) {
    const slots = shelf.mostHeld(allotment.segments);
    this.ratings = new Uint32Array(allotment.segments.length);
    this.slotOfPlace = new Int32Array(allotment.segments.length);
    this.byRating = new IndexedHeap(slots);
    this.segmentInSlot = new Int32Array(slots);
  }

  noteHit(segment: number): void {
    this.rate(this.allotment.placeOf(segment));
  }

  offer(segment: number): number {
    const { shelf, byRating, freeSlots } = this;
    let evicted = 0;
    for (; byRating.size > 0 && !shelf.hasRoomFor(segment); evicted++) {
      const slot = byRating.pop();
      shelf.remove(this.segmentInSlot[slot]);
      freeSlots.push(slot);
    }
    const place = this.allotment.placeOf(segment);
    const slot = (this.slotOfPlace[place] = freeSlots.pop() ?? byRating.size);
    this.segmentInSlot[slot] = segment;
    shelf.add(segment);
    this.rate(place);
    return evicted;
  }

  private rate(place: number): void {
    this.byRating.set(this.slotOfPlace[place], ++this.ratings[place]);
  }
}
