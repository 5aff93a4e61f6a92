import { IndexList, NONE } from '../../structures/index-list.js';
import type { Slots } from '../slots.js';

/** The names and sizes of evicted objects, oldest first. They take no room in the cache. */
export class GhostQueue {
  private readonly ghosts: Slots;
  private readonly order: IndexList;

  constructor(private readonly held: Slots) {
    this.ghosts = held.companion();
    this.order = new IndexList(held.limit);
  }

  /** The sum of the sizes that the objects had. */
  get used(): number {
    return this.ghosts.used;
  }

  has(object: number): boolean {
    return this.ghosts.slotOf(object) !== NONE;
  }

  /** Adds the object in one of the cache's slots, which is about to be evicted. */
  remember(slot: number): void {
    this.order.push(this.ghosts.take(this.held.objectIn(slot), this.held.sizeIn(slot)));
  }

  /** False if the object was not there. */
  forget(object: number): boolean {
    const ghost = this.ghosts.slotOf(object);
    if (ghost === NONE) return false;
    this.order.remove(ghost);
    this.ghosts.release(ghost);
    return true;
  }

  /** Forgets the oldest until the rest fit in `limit`. */
  trimTo(limit: number): void {
    while (this.used > limit && !this.order.isEmpty) this.ghosts.release(this.order.shift());
  }
}
