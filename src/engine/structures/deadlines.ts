import { IndexList } from './index-list.js';
import { IndexedHeap } from './indexed-heap.js';

/**
 * Dense ids in order of a time that can be changed or taken back. Times that are set in rising
 * order, as those of one lifetime are, go in a list and never touch the heap.
 */
export class Deadlines {
  private readonly rising: IndexList;
  private readonly stragglers: IndexedHeap;
  private readonly isListed: Uint8Array;
  private latest = -Infinity;

  /** The caller writes an id's time there, and then calls `set`. */
  constructor(private readonly times: Float64Array) {
    const idCount = times.length;
    this.rising = new IndexList(idCount);
    this.stragglers = new IndexedHeap(idCount);
    this.isListed = new Uint8Array(idCount);
  }

  /** The id that is due first, or NONE. Of equal times, that which was set first. */
  get first(): number {
    const { rising, stragglers, times } = this;
    if (stragglers.size === 0) return rising.oldest;
    const id = stragglers.peek();
    return rising.isEmpty || times[id] < times[rising.oldest] ? id : rising.oldest;
  }

  /** Adds an id, or moves it to the time that it now has. */
  set(id: number): void {
    this.remove(id);
    const time = this.times[id];
    if (time < this.latest) return this.stragglers.set(id, time);
    this.latest = time;
    this.isListed[id] = 1;
    this.rising.push(id);
  }

  /** Does nothing if the id is absent. */
  remove(id: number): void {
    if (this.isListed[id] === 1) {
      this.isListed[id] = 0;
      this.rising.remove(id);
    } else if (this.stragglers.size > 0 && this.stragglers.has(id)) {
      this.stragglers.remove(id);
    }
  }
}
