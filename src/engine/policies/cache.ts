import { NONE } from '../structures/index-list.js';
import { type Batch, type BatchCache, HIT, PASSED_OVER, WRITTEN } from './batch/batch-cache.js';
import { favouring } from './parts/favouring.js';
import type { AdmissionFilter, EvictionPolicy } from './policy.js';
import { createPolicy, type Choice } from './registry.js';
import { Slots } from './slots.js';

export interface CacheOptions {
  /** As `policySchema` parses it. */
  readonly policy: Choice;
  /** Bytes, or objects with `countsObjects`. */
  readonly capacity: number;
  /** Objects are numbered from 0 to `objectCount` − 1. */
  readonly objectCount: number;
  /** Gives every object the size 1. The admission filter still sees its bytes. */
  readonly countsObjects?: boolean;
  /** From `createFilter`. Without one, every miss is admitted. */
  readonly admits?: AdmissionFilter;
  /** Every lookup to come, in order, for the policies that read ahead. */
  readonly future?: Int32Array;
  /** Asked of an object that is being inserted: whether it is to be kept before all others. */
  readonly isFavoured?: (object: number) => boolean;
  /** Insertions evict nothing, and may overfill the cache until the caller has used `evict`. */
  readonly evictsLater?: boolean;
  /** Told of each eviction, with the size that it freed. It must not insert. */
  readonly onEvict?: (object: number, size: number) => void;
}

/** A cache of whole objects: the rules that hold under every policy. */
export class Cache implements BatchCache {
  readonly capacity: number;
  private readonly countsObjects: boolean;
  /** What an insertion may fill. */
  private readonly limit: number;
  private readonly slots: Slots;
  private readonly policy: EvictionPolicy;
  private readonly admits?: AdmissionFilter;
  private readonly onEvict?: CacheOptions['onEvict'];

  constructor(options: CacheOptions) {
    const { capacity, future } = options;
    const slots = new Slots(options.objectCount);
    const context = { slots, capacity, future };
    const chosen = createPolicy(options.policy, context);
    const policy = options.isFavoured ? favouring(chosen, options.isFavoured, context) : chosen;
    const { onHit, onMiss, accept, evict, remove, add, leastRecent } = policy;
    // Copied into an object of one shape, so that the code below stays monomorphic.
    this.policy = { onHit, onMiss, accept, evict, remove, add, leastRecent };
    this.slots = slots;
    this.capacity = capacity;
    this.limit = options.evictsLater ? Infinity : capacity;
    this.countsObjects = options.countsObjects ?? false;
    this.admits = options.admits;
    this.onEvict = options.onEvict;
  }

  /** How much of the capacity is taken. */
  get used(): number {
    return this.slots.used;
  }

  get knowsRecency(): boolean {
    return this.policy.leastRecent !== undefined;
  }

  /** The object that was used longest ago; NONE if the cache is empty or does not know. */
  get leastRecent(): number {
    const slot = this.policy.leastRecent?.() ?? NONE;
    return slot === NONE ? NONE : this.slots.objectIn(slot);
  }

  /** Whether the object is held. The policy does not hear of it. */
  has(object: number): boolean {
    return this.slots.slotOf(object) !== NONE;
  }

  /** A request: true on a hit. A miss inserts nothing. */
  lookup(object: number): boolean {
    const slot = this.slots.slotOf(object);
    if (slot === NONE) this.policy.onMiss?.(object);
    else this.policy.onHit(slot);
    return slot !== NONE;
  }

  /**
   * Offers an object, evicting until it fits. False, with nothing evicted, if it is held already,
   * is larger than the cache, or is turned away by the filter or the policy.
   */
  insert(object: number, bytes: number): boolean {
    const { slots, policy, capacity } = this;
    const size = this.countsObjects ? 1 : bytes;
    if (size > capacity || this.has(object)) return false;
    if (this.admits && !this.admits(object, bytes)) return false;
    if (policy.accept && !policy.accept(object, size)) return false;
    while (slots.used + size > this.limit) this.evict();
    policy.add(slots.take(object, size));
    return true;
  }

  /** Looks each object up, and offers it if it misses. */
  play({ objects, sizes, outcomes }: Batch): void {
    this.slots.prefetch(objects);
    for (let row = 0; row < objects.length; row++) {
      if (this.lookup(objects[row])) outcomes[row] = HIT;
      else outcomes[row] = this.insert(objects[row], sizes[row]) ? WRITTEN : PASSED_OVER;
    }
  }

  /** A hint that an object is about to be looked up. The answer means nothing, but must be used, or the read is dropped. */
  touch(object: number): number {
    return this.slots.touch(object);
  }

  /** Takes out an object that is held. This is no eviction, and leaves no ghost. */
  remove(object: number): void {
    const slot = this.slots.slotOf(object);
    this.policy.remove(slot);
    this.slots.release(slot);
  }

  /** Gives up the policy's next victim. The cache must not be empty. */
  evict(): void {
    const { slots } = this;
    const slot = this.policy.evict();
    const object = slots.objectIn(slot);
    const size = slots.sizeIn(slot);
    slots.release(slot);
    this.onEvict?.(object, size);
  }
}
