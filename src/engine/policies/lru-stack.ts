/** Places to a block: their sizes fill two lines of the processor's cache. */
const BLOCK_BITS = 4;
const BLOCK = 1 << BLOCK_BITS;
const LEAST_PLACES = 64;

/**
 * Objects in order of their last request, which tells how deep each lay (Mattson and others, 1970).
 *
 * Each request takes the next place in a row, and empties the object's last. A Fenwick tree sums
 * the sizes by block. When the row is full its objects are closed up, so the memory follows the
 * objects and not the requests.
 */
export class LruStack {
  /** Place + 1, so that fresh memory means none. */
  private readonly placeOf: Int32Array;
  private readonly objects: Int32Array;
  /** Zero in an empty place. */
  private readonly sizes: Float64Array;
  /** From index 1. It has only the blocks that are full. */
  private readonly tree: Float64Array;
  private next = 0;
  private total = 0;
  /** Kept only so that the compiler cannot drop the reads of `prefetch`. */
  private prefetched = 0;
  /** The size that the object of the last request has in the stack: that of its first request. */
  heldSize = 0;

  constructor(objectCount: number) {
    const places = BLOCK * Math.ceil(Math.max(LEAST_PLACES, 2 * objectCount) / BLOCK);
    this.placeOf = new Int32Array(objectCount);
    this.objects = new Int32Array(places);
    this.sizes = new Float64Array(places);
    this.tree = new Float64Array(places / BLOCK + 1);
  }

  /** The sizes of all objects so far. */
  get depth(): number {
    return this.total;
  }

  /**
   * Puts an object on top. Returns its size and those of the objects that were above it, which is
   * the least capacity at which LRU hits, or Infinity for a first request.
   */
  request(object: number, size: number): number {
    if (this.next === this.sizes.length) this.closeUp();
    const place = this.placeOf[object] - 1;
    let distance = Infinity;
    if (place < 0) this.total += size;
    else {
      size = this.sizes[place];
      distance = this.total - this.sizeBelow(place);
      this.empty(place, size);
    }
    this.append(object, (this.heldSize = size));
    return distance;
  }

  /** Reading ahead in tight loops lets the processor wait for all that memory at once. */
  prefetch(objects: Int32Array, from: number, to: number): void {
    const { placeOf, sizes } = this;
    let read = 0;
    for (let row = from; row < to; row++) read += placeOf[objects[row]];
    for (let row = from; row < to; row++) read += sizes[Math.max(0, placeOf[objects[row]] - 1)];
    this.prefetched += read;
  }

  private sizeBelow(place: number): number {
    const { sizes, tree } = this;
    let size = 0;
    for (let at = place & -BLOCK; at < place; at++) size += sizes[at];
    for (let node = place >> BLOCK_BITS; node > 0; node &= node - 1) size += tree[node];
    return size;
  }

  private empty(place: number, size: number): void {
    const { tree } = this;
    const fullBlocks = this.next >> BLOCK_BITS;
    this.sizes[place] = 0;
    for (let node = (place >> BLOCK_BITS) + 1; node <= fullBlocks; node += node & -node) {
      tree[node] -= size;
    }
  }

  private append(object: number, size: number): void {
    const place = this.next++;
    this.placeOf[object] = place + 1;
    this.objects[place] = object;
    this.sizes[place] = size;
    if (this.next % BLOCK === 0) this.addBlock(this.next >> BLOCK_BITS);
  }

  /** A node is its own block and the nodes just before it, which are there already. */
  private addBlock(node: number): void {
    const { sizes, tree } = this;
    let size = 0;
    for (let at = (node - 1) * BLOCK; at < node * BLOCK; at++) size += sizes[at];
    for (let step = 1; (node & step) === 0; step *= 2) size += tree[node - step];
    tree[node] = size;
  }

  private closeUp(): void {
    const { objects, sizes } = this;
    this.next = 0;
    for (let place = 0; place < sizes.length; place++) {
      if (sizes[place] > 0) this.append(objects[place], sizes[place]);
    }
  }
}
