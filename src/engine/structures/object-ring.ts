const LEAST_ROOM = 1024;

/**
 * A queue of objects with their sizes, which is written and read in the order of memory.
 * Each push takes the next place, counted from 1, and no place is given twice.
 */
export class ObjectRing {
  /** The sum of the sizes. */
  used = 0;
  /** The place of the oldest entry. */
  first = 1;
  private next = 1;
  private mask = LEAST_ROOM - 1;
  private objects = new Int32Array(LEAST_ROOM);
  private sizes = new Float64Array(LEAST_ROOM);

  get length(): number {
    return this.next - this.first;
  }

  get oldest(): number {
    return this.objects[this.first & this.mask];
  }

  /** Returns the entry's place. */
  push(object: number, size: number): number {
    if (this.length > this.mask) this.enlarge();
    const at = this.next & this.mask;
    this.objects[at] = object;
    this.sizes[at] = size;
    this.used += size;
    return this.next++;
  }

  /** Drops the oldest entry, and returns its size. */
  shift(): number {
    const size = this.sizes[this.first++ & this.mask];
    this.used -= size;
    return size;
  }

  /** Leaves a hole, which is an entry of size 0. */
  empty(place: number): void {
    this.used -= this.sizes[place & this.mask];
    this.sizes[place & this.mask] = 0;
  }

  /** Makes an entry the newest, which leaves a hole, and returns its new place. There must be room. */
  renew(place: number, object: number): number {
    const { sizes, mask } = this;
    this.objects[this.next & mask] = object;
    sizes[this.next & mask] = sizes[place & mask];
    sizes[place & mask] = 0;
    return this.next++;
  }

  /** Drops the oldest entries until the rest fit in `limit`. */
  trimTo(limit: number): void {
    const { sizes, mask } = this;
    let { first, used } = this;
    while (used > limit) used -= sizes[first++ & mask];
    this.first = first;
    this.used = used;
  }

  /** Makes room for `count` pushes by taking the holes out, and writes the new places by object. */
  closeUpFor(count: number, placeOf: Int32Array): void {
    if (this.length + count <= this.mask) return;
    for (let left = this.length; left > 0; left--) {
      const object = this.oldest;
      const size = this.shift();
      if (size > 0) placeOf[object] = this.push(object, size);
    }
    while (2 * (this.length + count) > this.mask) this.enlarge();
  }

  private enlarge(): void {
    const { objects, sizes, mask } = this;
    this.mask = 2 * mask + 1;
    this.objects = new Int32Array(this.mask + 1);
    this.sizes = new Float64Array(this.mask + 1);
    for (let place = this.first; place < this.next; place++) {
      this.objects[place & this.mask] = objects[place & mask];
      this.sizes[place & this.mask] = sizes[place & mask];
    }
  }
}
