import { NONE } from '../structures/index-list.js';
import { prefetch } from '../structures/prefetch.js';

/**
 * Gives each held object a slot: a small number that is used again once the object has left.
 *
 * Policies keep their arrays by slot. However large the catalogue, they then touch only as much
 * memory as the cache has objects. That is faster, and the rest of a large array costs nothing
 * until it is written.
 */
export class Slots {
  /** Slot + 1, so that fresh memory means NONE; or minus the note on an object that has left. */
  private readonly slotByObject: Int32Array;
  /** For a slot that was released, the next such slot instead. */
  private readonly objects: Int32Array;
  private readonly sizes: Float64Array;
  private lastReleased = NONE;
  private taken = 0;
  private total = 0;

  /** Both objects and slots are numbered below `limit`. */
  constructor(readonly limit: number) {
    this.slotByObject = new Int32Array(limit);
    this.objects = new Int32Array(limit);
    this.sizes = new Float64Array(limit);
  }

  get count(): number {
    return this.taken;
  }

  /** The sum of the held sizes. */
  get used(): number {
    return this.total;
  }

  /** NONE if the object is not held. */
  slotOf(object: number): number {
    const entry = this.slotByObject[object];
    return entry > 0 ? entry - 1 : NONE;
  }

  objectIn(slot: number): number {
    return this.objects[slot];
  }

  sizeIn(slot: number): number {
    return this.sizes[slot];
  }

  /** Zero if there is none. */
  noteOn(object: number): number {
    return Math.max(0, 0 - this.slotByObject[object]);
  }

  /**
   * Keeps a policy's number for an object that is not held, or is being evicted, until it is held
   * again. It takes the place of the slot, and so costs no second wait for memory.
   */
  setNote(object: number, note: number): void {
    this.slotByObject[object] = 0 - note;
  }

  prefetch(objects: Int32Array): void {
    prefetch(this.slotByObject, objects);
  }

  /** One read of `prefetch`, for a caller with a loop of its own. The answer means nothing. */
  touch(object: number): number {
    return this.slotByObject[object];
  }

  take(object: number, size: number): number {
    let slot = this.lastReleased;
    if (slot === NONE) slot = this.taken;
    else this.lastReleased = this.objects[slot];
    this.slotByObject[object] = slot + 1;
    this.objects[slot] = object;
    this.sizes[slot] = size;
    this.taken++;
    this.total += size;
    return slot;
  }

  release(slot: number): void {
    const object = this.objects[slot];
    if (this.slotByObject[object] > 0) this.slotByObject[object] = 0;
    this.objects[slot] = this.lastReleased;
    this.lastReleased = slot;
    // Fractional sizes leave rounding errors, which must not make an empty cache look occupied.
    this.total = --this.taken === 0 ? 0 : this.total - this.sizes[slot];
  }
}
