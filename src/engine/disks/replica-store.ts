import type { SizeDistribution } from '../statistics/size-distribution.js';
import { sum } from '../statistics/summary.js';
import { NONE } from '../structures/index-list.js';
import { IndexedHeap } from '../structures/indexed-heap.js';
import { MaxTree } from '../structures/max-tree.js';
import type { DiskArray } from './disk-array.js';

/** One copy of an object, and how many streams read it. Streams of an object are all alike. */
export interface Copy {
  readonly object: number;
  readonly group: number;
  streams: number;
}

export interface Storage {
  /** The space that each object takes, and that a group has: whole bytes, or a count of objects. */
  readonly sizes: ArrayLike<number>;
  readonly groupSpace: number;
  /** Whether no two objects ever share a group. */
  readonly isExclusive: boolean;
}

/** Groups that hold objects by their real sizes. */
export function storageOfBytes(sizes: Float64Array, groupSpace: number): Storage {
  return {
    sizes: sizes.map((size) => Math.max(1, Math.round(size))),
    groupSpace,
    isExclusive: false,
  };
}

const NO_COPIES: readonly Copy[] = [];
const NO_GROUPS: readonly number[] = [];

/** The copies on an array and the streams that read them. It never decides what to keep. */
export class ReplicaStore {
  /** Told of each group that a stream has left. */
  onStreamEnd?: (group: number) => void;
  /** The space that is left, by group. */
  readonly free: Float64Array;
  private readonly copies: (Copy[] | undefined)[];
  /** Those of the copies, side by side, so that comparing them does not visit each copy. */
  private readonly groups: (number[] | undefined)[];
  private readonly streamCounts: Int32Array;
  /** Keyed by the space used. */
  private readonly emptiest: IndexedHeap;
  private readonly byFree: MaxTree;

  constructor(
    readonly array: DiskArray,
    readonly storage: Storage,
    readonly blocksOf: (object: number) => SizeDistribution,
  ) {
    this.copies = new Array(storage.sizes.length);
    this.groups = new Array(storage.sizes.length);
    this.streamCounts = new Int32Array(storage.sizes.length);
    this.free = new Float64Array(array.groupCount);
    this.emptiest = new IndexedHeap(array.groupCount);
    this.byFree = new MaxTree(array.groupCount);
    for (let group = 0; group < array.groupCount; group++) this.setUsed(group, 0);
  }

  copiesOf(object: number): readonly Copy[] {
    return this.copies[object] ?? NO_COPIES;
  }

  /** In the order of `copiesOf`. */
  groupsOf(object: number): readonly number[] {
    return this.groups[object] ?? NO_GROUPS;
  }

  get usedSpace(): number {
    return sum(this.free.map((_, group) => this.emptiest.keyOf(group)));
  }

  /** The group with the most free space. */
  get emptiestGroup(): number {
    return this.emptiest.peek();
  }

  /** The first group from `from` on with this much free space, or NONE. */
  nextGroupWithSpace(space: number, from: number): number {
    const group = this.byFree.nextAtLeast(space, from);
    return group < this.free.length ? group : NONE;
  }

  /** Writes a copy to a group that has the space and none of this object. */
  add(object: number, group: number): Copy {
    const copy = { object, group, streams: 0 };
    (this.copies[object] ??= []).push(copy);
    (this.groups[object] ??= []).push(group);
    this.setUsed(group, this.emptiest.keyOf(group) + this.storage.sizes[object]);
    return copy;
  }

  remove(copy: Copy): void {
    const { object, group, streams } = copy;
    if (streams > 0) throw new Error('removing this copy would interrupt a stream');
    const place = this.groupsOf(object).indexOf(group);
    if (this.groupsOf(object).length === 1) this.copies[object] = this.groups[object] = undefined;
    this.copies[object]?.splice(place, 1);
    this.groups[object]?.splice(place, 1);
    this.setUsed(group, this.emptiest.keyOf(group) - this.storage.sizes[object]);
  }

  /** The copy on the least busy group that admits another stream. */
  availableCopy(object: number, except?: Copy): Copy | undefined {
    const { array } = this;
    const copies = this.copiesOf(object);
    if (this.storage.isExclusive && copies.length > 0) {
      // Alone on their groups, the copies are alike, and the first with a free place will do.
      const limit = array.limitFor(this.blocksOf(object));
      if (this.streamCounts[object] === limit * copies.length) return undefined;
      return copies.findLast((copy) => copy.streams < limit && copy !== except);
    }
    const groups = this.groupsOf(object);
    let best: Copy | undefined;
    for (let i = 0, least = Infinity; i < groups.length; i++) {
      const busy = array.busyShare(groups[i]);
      if (busy >= least || copies[i] === except) continue;
      if (!array.admits(groups[i], this.blocksOf(object))) continue;
      best = copies[i];
      least = busy;
    }
    return best;
  }

  startStream(copy: Copy): void {
    this.array.admit(copy.group, this.blocksOf(copy.object));
    this.streamCounts[copy.object]++;
    copy.streams++;
  }

  /** Streams may move between copies, so whichever ends, the place is freed on the busiest group. */
  endStream(object: number): void {
    const copies = this.copiesOf(object);
    const groups = this.groupsOf(object);
    let busiest = copies[0];
    let most = -1;
    for (let i = copies.length - 1; i >= 0; i--) {
      const busy = this.array.busyShare(groups[i]);
      if (busy <= most || copies[i].streams === 0) continue;
      busiest = copies[i];
      most = busy;
      if (this.storage.isExclusive) break;
    }
    this.stopStream(busiest);
  }

  /** Moves a copy's streams to the object's other copies. Says whether they all found room. */
  drain(copy: Copy): boolean {
    while (copy.streams > 0) {
      const other = this.availableCopy(copy.object, copy);
      if (!other) return false;
      this.stopStream(copy);
      this.startStream(other);
    }
    return true;
  }

  /** False where no copy of the object can be drained; true is certain only with exclusive groups. */
  maySpareCopy(object: number): boolean {
    const copies = this.copiesOf(object).length;
    const streams = this.streamCounts[object];
    if (copies < 2) return copies === 1 && streams === 0;
    if (!this.storage.isExclusive) return true;
    return streams <= (copies - 1) * this.array.limitFor(this.blocksOf(object));
  }

  private setUsed(group: number, used: number): void {
    this.emptiest.set(group, used);
    this.free[group] = this.storage.groupSpace - used;
    this.byFree.set(group, this.free[group]);
  }

  private stopStream(copy: Copy): void {
    this.array.release(copy.group, this.blocksOf(copy.object));
    this.streamCounts[copy.object]--;
    copy.streams--;
    this.onStreamEnd?.(copy.group);
  }
}
