import { IndexedHeap } from '../structures/indexed-heap.js';

/**
 * A finite queue whose members leave at their deadlines. It hands out places, from 0 to
 * `size` − 1, under which the caller keeps what it knows of each member.
 */
export class WaitingQueue {
  private readonly byRank: IndexedHeap;
  private readonly byDeadline: IndexedHeap;
  private readonly freePlaces: Int32Array;

  constructor(private readonly size: number) {
    this.byRank = new IndexedHeap(size);
    this.byDeadline = new IndexedHeap(size);
    this.freePlaces = new Int32Array(size).map((_, place) => place);
  }

  get isEmpty(): boolean {
    return this.byRank.size === 0;
  }

  get isFull(): boolean {
    return this.byRank.size === this.size;
  }

  /** The place of the least rank, and the earliest among equals. The queue must not be empty. */
  get head(): number {
    return this.byRank.peek();
  }

  /** The place whose deadline comes first. The queue must not be empty. */
  get mostImpatient(): number {
    return this.byDeadline.peek();
  }

  /** Infinity if nobody waits. */
  get nextDeadline(): number {
    return this.isEmpty ? Infinity : this.byDeadline.keyOf(this.mostImpatient);
  }

  /** Returns the new member's place. The queue must not be full. */
  join(rank: number, deadline: number): number {
    const place = this.freePlaces[this.byRank.size];
    this.byRank.set(place, rank);
    this.byDeadline.set(place, deadline);
    return place;
  }

  leave(place: number): void {
    this.byRank.remove(place);
    this.byDeadline.remove(place);
    this.freePlaces[this.byRank.size] = place;
  }
}
