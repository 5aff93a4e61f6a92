import type { Clock } from '../simulation/scheduler.js';
import { NONE } from '../structures/index-list.js';
import type { ReplicatingCache } from './replicating-cache.js';
import type { Store } from './store.js';

/**
 * A `ReplicatingCache` as a proxy's store. It evicts across the whole array and never what is playing,
 * for which streams move between copies: so a stream's group is only where it began.
 */
export class ArrayStore implements Store {
  private cache: ReplicatingCache;

  constructor(
    private readonly create: () => ReplicatingCache,
    private readonly clock: Clock,
  ) {
    this.cache = create();
  }

  get usedBytes(): number {
    return this.cache.store.usedSpace;
  }

  holds(piece: number): boolean {
    return this.cache.store.copiesOf(piece).length > 0;
  }

  reader(piece: number): number {
    return this.cache.store.availableCopy(piece)?.group ?? NONE;
  }

  noteHit(piece: number): void {
    this.cache.noteRequest(piece, this.clock.now);
    this.cache.reconsider(piece);
  }

  offer(piece: number): number {
    const { cache } = this;
    cache.noteRequest(piece, this.clock.now);
    const copy = cache.addCopy(piece);
    cache.reconsider(piece);
    return copy?.group ?? NONE;
  }

  open(piece: number): void {
    const { store } = this.cache;
    store.startStream(store.availableCopy(piece) ?? store.copiesOf(piece)[0]);
    this.cache.reconsider(piece);
  }

  close(piece: number): void {
    this.cache.endStream(piece);
  }

  wipe(): void {
    this.cache = this.create();
  }
}
