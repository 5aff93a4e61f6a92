import { IndexList } from '../../structures/index-list.js';
import type { Slots } from '../slots.js';

/** A queue of slots, oldest first, that knows its members and the sum of their sizes. */
export class SizedQueue {
  private total = 0;

  private constructor(
    private readonly slots: Slots,
    private readonly order: IndexList,
    private readonly tags: Uint8Array,
    private readonly tag: number,
  ) {}

  /** Queues that share their memory, so a slot may be in only one of them at a time. */
  static family(slots: Slots, queues: number): SizedQueue[] {
    const order = new IndexList(slots.limit);
    const tags = new Uint8Array(slots.limit);
    return Array.from(
      { length: queues },
      (_, tag) => new SizedQueue(slots, new IndexList(order), tags, tag),
    );
  }

  get used(): number {
    return this.total;
  }

  get isEmpty(): boolean {
    return this.order.isEmpty;
  }

  get oldest(): number {
    return this.order.oldest;
  }

  /** Whether a slot that is in the family is in this queue. */
  has(slot: number): boolean {
    return this.tags[slot] === this.tag;
  }

  /** Whether the queue holds something, and more than `limit`. */
  exceeds(limit: number): boolean {
    return this.total > limit && !this.isEmpty;
  }

  push(slot: number): void {
    this.order.push(slot);
    this.tags[slot] = this.tag;
    this.total += this.slots.sizeIn(slot);
  }

  /** Takes the oldest slot. The queue must not be empty. */
  shift(): number {
    const slot = this.order.shift();
    this.total -= this.slots.sizeIn(slot);
    return slot;
  }

  remove(slot: number): void {
    this.order.remove(slot);
    this.total -= this.slots.sizeIn(slot);
  }

  /** Makes a member the newest. */
  renew(slot: number): void {
    this.order.renew(slot);
  }

  /** Makes a member the newest of another queue of the family. */
  move(slot: number, to: SizedQueue): void {
    this.remove(slot);
    to.push(slot);
  }
}
