import { mixBits } from '../core/random.js';
import type { Cache } from '../policies/cache.js';
import type { SizeDistribution } from '../statistics/size-distribution.js';
import { sum } from '../statistics/summary.js';
import { NONE } from '../structures/index-list.js';
import type { DiskArray } from './disk-array.js';

/** What one proxy keeps, and on which stripe group. Without disks there is one group, never busy. */
export interface Store {
  readonly usedBytes: number;
  /** Whether a working group has the piece, however busy it is. */
  holds(piece: number): boolean;
  /** The least busy group that has the piece and admits another stream, or NONE. */
  reader(piece: number, blocks: SizeDistribution): number;
  noteHit(piece: number, group: number): void;
  /** Offers a piece that comes from elsewhere. Returns the group that will write it, or NONE. */
  offer(piece: number, bytes: number, blocks?: SizeDistribution): number;
  /** Starts and ends a stream that reads or writes a piece. */
  open(piece: number, group: number, blocks: SizeDistribution): void;
  close(piece: number, group: number, blocks: SizeDistribution): void;
  /** Empties one group, or all. No stream may be open on them. */
  wipe(group?: number): void;
}

/** Decides what one group keeps. */
export type Keeper = Pick<Cache, 'used' | 'has' | 'lookup' | 'insert'>;

/**
 * Each stripe group evicts for itself, so any policy will do, and a failure takes only what lies on
 * one group. A stream stays on its group, and outlives its copy.
 */
export class GroupStore implements Store {
  private readonly keepers: Keeper[];

  constructor(
    private readonly createKeeper: (group: number) => Keeper,
    private readonly replicates: boolean,
    private readonly disks?: DiskArray,
  ) {
    this.keepers = Array.from({ length: disks?.groupCount ?? 1 }, (_, group) =>
      createKeeper(group),
    );
  }

  get usedBytes(): number {
    return sum(this.keepers.map((keeper) => keeper.used));
  }

  holds(piece: number): boolean {
    return this.holder(piece) !== NONE;
  }

  reader(piece: number, blocks: SizeDistribution): number {
    const { keepers, disks } = this;
    if (!disks) return this.holder(piece);
    let best = NONE;
    for (let group = 0; group < keepers.length; group++) {
      if (!keepers[group].has(piece)) continue;
      if (best !== NONE && disks.busyShare(group) >= disks.busyShare(best)) continue;
      if (disks.admits(group, blocks)) best = group;
    }
    return best;
  }

  noteHit(piece: number, group: number): void {
    this.keepers[group].lookup(piece);
  }

  /** To the group that the piece hashes to, or else the next that has time for it. */
  offer(piece: number, bytes: number, blocks?: SizeDistribution): number {
    const { keepers, disks } = this;
    const holder = this.holder(piece);
    if (holder !== NONE) this.noteHit(piece, holder);
    if (holder !== NONE && !this.replicates) return NONE;
    const first = mixBits(piece) >>> 1;
    for (let step = 0; step < keepers.length; step++) {
      const group = (first + step) % keepers.length;
      const keeper = keepers[group];
      if (keeper.has(piece) || (disks && blocks && !disks.admits(group, blocks))) continue;
      // The policy must hear of the miss, whether or not it then takes the piece.
      keeper.lookup(piece);
      return keeper.insert(piece, bytes) ? group : NONE;
    }
    return NONE;
  }

  open(_piece: number, group: number, blocks: SizeDistribution): void {
    this.disks?.admit(group, blocks);
  }

  close(_piece: number, group: number, blocks: SizeDistribution): void {
    this.disks?.release(group, blocks);
  }

  wipe(only?: number): void {
    this.keepers.forEach((keeper, group) => {
      if ((only ?? group) === group && keeper.used > 0)
        this.keepers[group] = this.createKeeper(group);
    });
  }

  private holder(piece: number): number {
    const { keepers, disks } = this;
    for (let group = 0; group < keepers.length; group++) {
      if (keepers[group].has(piece) && (!disks || disks.isWorking(group))) return group;
    }
    return NONE;
  }
}

/** Lets one keeper decide for all groups, which pool their space and are only ever wiped together. */
export function pooled(
  create: () => Keeper,
  groups: number,
  pieces: number,
): (group: number) => Keeper {
  if (groups === 1) return create;
  const groupOf = new Int16Array(pieces);
  let latest: Keeper;
  return (group) => {
    const keeper = group === 0 ? (latest = create()) : latest;
    return {
      get used() {
        return keeper.used / groups;
      },
      has: (piece) => groupOf[piece] === group && keeper.has(piece),
      lookup: (piece) => keeper.lookup(piece),
      insert(piece, bytes) {
        const isTaken = keeper.insert(piece, bytes);
        if (isTaken) groupOf[piece] = group;
        return isTaken;
      },
    };
  };
}
