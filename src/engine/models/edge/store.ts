import { NONE } from '../../structures/index-list.js';
import { mixBits } from '../../core/random.js';
import type { SizeDistribution } from '../../statistics/size-distribution.js';
import { sum } from '../../statistics/summary.js';
import { Cache, type CacheOptions } from '../../policies/cache.js';
import type { MeteredArray } from './metered-array.js';

/**
 * The storage of one proxy. Each stripe group is a cache of its own, with an equal share of the
 * space, so a failure takes only what lies on that group. Without disks there is one group, which is
 * never busy.
 */
export class Store {
  private readonly caches: Cache[];
  private readonly groupOptions: CacheOptions;

  constructor(
    options: CacheOptions,
    private readonly replicates: boolean,
    readonly disks?: MeteredArray,
  ) {
    const groups = disks?.groupCount ?? 1;
    this.groupOptions = { ...options, capacity: options.capacity / groups };
    this.caches = Array.from({ length: groups }, () => new Cache(this.groupOptions));
  }

  get usedBytes(): number {
    return sum(this.caches.map((cache) => cache.used));
  }

  isWorking(group: number): boolean {
    return !this.disks || this.disks.isWorking(group);
  }

  /** A working group that holds the piece, or NONE. */
  holder(piece: number): number {
    const { caches } = this;
    for (let group = 0; group < caches.length; group++) {
      if (caches[group].has(piece) && this.isWorking(group)) return group;
    }
    return NONE;
  }

  /** The least busy group that holds the piece and admits another stream, or NONE. */
  reader(piece: number, blocks: SizeDistribution): number {
    const { caches, disks } = this;
    if (!disks) return this.holder(piece);
    let best = NONE;
    for (let group = 0; group < caches.length; group++) {
      if (!caches[group].has(piece)) continue;
      if (best !== NONE && disks.busyShare(group) >= disks.busyShare(best)) continue;
      if (disks.admits(group, blocks)) best = group;
    }
    return best;
  }

  noteHit(piece: number, group: number): void {
    this.caches[group].lookup(piece);
  }

  /**
   * Offers a piece that comes from elsewhere, and returns the group that will write it, or NONE.
   * That is the group which the piece hashes to, or else the next that has time for it.
   */
  offer(piece: number, bytes: number, blocks?: SizeDistribution): number {
    const { caches, disks } = this;
    const holder = this.holder(piece);
    if (holder !== NONE) this.noteHit(piece, holder);
    if (holder !== NONE && !this.replicates) return NONE;
    const first = mixBits(piece) >>> 1;
    for (let step = 0; step < caches.length; step++) {
      const group = (first + step) % caches.length;
      const cache = caches[group];
      if (cache.has(piece) || (disks && blocks && !disks.admits(group, blocks))) continue;
      // The policy must hear of the miss, whether or not it then takes the piece.
      cache.lookup(piece);
      return cache.insert(piece, bytes) ? group : NONE;
    }
    return NONE;
  }

  /** Empties one group, or all. */
  wipe(only?: number): void {
    this.caches.forEach((cache, group) => {
      if ((only ?? group) !== group || cache.used === 0) return;
      this.caches[group] = new Cache(this.groupOptions);
    });
  }
}
