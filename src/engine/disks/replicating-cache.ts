import { ExclusiveReplacement, type Replacement } from './replacement.js';
import type { Copy, ReplicaStore } from './replica-store.js';
import { SharedReplacement } from './shared-replacement.js';

/** What to cache and what to evict. `copies` is always how many the object has now. */
export interface CachingPolicy {
  /** Sees every request first. Returns other objects whose eviction rank it has changed. */
  onRequest(object: number, copies: number, time: number): readonly number[];
  wantsCopy(object: number, copies: number): boolean;
  /** The least goes first; Infinity keeps every copy. */
  evictionRank(object: number, copies: number): number;
}

/**
 * `hit` and `replicated` are served from disk, the second by a copy made for it. `filled` is a miss
 * that is written to disk as it plays. `busy` (cached) and `bypassed` (not) never touch a disk.
 */
export type Outcome = 'hit' | 'replicated' | 'filled' | 'busy' | 'bypassed';

/** The proxy of section 5: a cache that needs bandwidth as well as space, and cuts no stream. */
export class ReplicatingCache {
  private readonly replacement: Replacement;

  constructor(
    readonly store: ReplicaStore,
    private readonly policy: CachingPolicy,
  ) {
    this.replacement = store.storage.isExclusive
      ? new ExclusiveReplacement(store)
      : new SharedReplacement(store);
  }

  /** Unless the outcome is `busy` or `bypassed`, a stream has started that the caller must end. */
  request(object: number, time: number): Outcome {
    const { store } = this;
    const copies = store.copiesOf(object).length;
    this.noteRequest(object, time);
    const available = store.availableCopy(object);
    const copy = available ?? this.addCopy(object);
    if (copy) store.startStream(copy);
    this.reconsider(object);
    if (available) return 'hit';
    if (copy) return copies > 0 ? 'replicated' : 'filled';
    return copies > 0 ? 'busy' : 'bypassed';
  }

  noteRequest(object: number, time: number): void {
    const copies = this.store.copiesOf(object).length;
    for (const changed of this.policy.onRequest(object, copies, time)) this.reconsider(changed);
  }

  endStream(object: number): void {
    this.store.endStream(object);
    this.reconsider(object);
  }

  /** Call when the object's copies, streams or requests have changed. */
  reconsider(object: number): void {
    const { store } = this;
    const rank = store.maySpareCopy(object)
      ? this.policy.evictionRank(object, store.copiesOf(object).length)
      : Infinity;
    this.replacement.setRank(object, rank);
  }

  /** For an object whose copies are all busy, if the policy wants one and there is room. */
  addCopy(object: number): Copy | undefined {
    const { store, policy } = this;
    if (!policy.wantsCopy(object, store.copiesOf(object).length)) return undefined;
    if (store.storage.sizes[object] > store.storage.groupSpace) return undefined;
    const room = this.replacement.findRoom(object);
    if (!room) return undefined;
    for (const victim of room.victims) {
      store.remove(victim);
      this.reconsider(victim.object);
    }
    return store.add(object, room.group);
  }
}
