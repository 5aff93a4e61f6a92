import type { Slots } from '../slots.js';

const LEAST_PLACES = 16;

/**
 * The names and sizes of evicted objects, oldest first. They take no room in the cache.
 *
 * Ghosts stand in a row and leave holes, so that coming and going in order, as most do, reads and
 * writes memory in order too. When the row is full, they are closed up.
 */
export class GhostQueue {
  private objects = new Int32Array(LEAST_PLACES);
  /** Below zero in a hole. */
  private sizes = new Float64Array(LEAST_PLACES);
  private first = 0;
  private next = 0;
  private count = 0;
  private total = 0;

  /** A cache may have two queues, each with its own `side`. A ghost's note holds that and its place. */
  constructor(
    private readonly held: Slots,
    private readonly side: 0 | 1 = 0,
  ) {}

  /** The sum of the sizes that the objects had. */
  get used(): number {
    return this.total;
  }

  has(object: number): boolean {
    return this.placeOf(object) >= 0;
  }

  /** Adds the object in one of the cache's slots, which is about to be evicted. */
  remember(slot: number): void {
    if (this.next === this.sizes.length) this.closeUp();
    const size = this.held.sizeIn(slot);
    this.append(this.held.objectIn(slot), size);
    this.count++;
    this.total += size;
  }

  /** False if the object was not there. */
  forget(object: number): boolean {
    const place = this.placeOf(object);
    if (place >= 0) this.empty(place);
    return place >= 0;
  }

  /** Forgets the oldest until the rest fit in `limit`. */
  trimTo(limit: number): void {
    for (; this.total > limit && this.count > 0; this.first++) {
      if (this.sizes[this.first] >= 0) this.empty(this.first);
    }
  }

  /** Below zero for an object that is not there. */
  private placeOf(object: number): number {
    const note = this.held.noteOn(object);
    return (note & 1) === this.side ? (note >> 1) - 1 : -1;
  }

  private append(object: number, size: number): void {
    this.objects[this.next] = object;
    this.sizes[this.next] = size;
    this.held.setNote(object, 2 * ++this.next + this.side);
  }

  private empty(place: number): void {
    // Fractional sizes leave rounding errors, which must not make an empty queue look occupied.
    this.total = --this.count === 0 ? 0 : this.total - this.sizes[place];
    this.held.setNote(this.objects[place], 0);
    this.sizes[place] = -1;
  }

  private closeUp(): void {
    const { objects, sizes, first } = this;
    if (4 * this.count > sizes.length) {
      this.objects = new Int32Array(2 * sizes.length);
      this.sizes = new Float64Array(2 * sizes.length);
    }
    this.first = this.next = 0;
    for (let place = first; place < sizes.length; place++) {
      if (sizes[place] >= 0) this.append(objects[place], sizes[place]);
    }
  }
}
