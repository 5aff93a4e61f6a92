import { EventQueue } from '../structures/event-queue.js';
import { NONE } from '../structures/index-list.js';
import { IndexedHeap } from '../structures/indexed-heap.js';
import type { Replacement, Room } from './replacement.js';
import type { Copy, ReplicaStore } from './replica-store.js';

/** Without a bound, an object that fits nowhere would cost a walk over the whole cache. */
const MAX_GROUPS_TRIED = 16;
/** In a larger array, a group that has refused a stream is not asked until one of its own has ended. */
const MAX_GROUPS_ASKED = 128;

/**
 * Groups that hold several objects. Of those that admit the stream, the least busy with free space
 * takes the copy; failing that, the one with the policy's first victim evicts until it fits.
 */
export class SharedReplacement implements Replacement {
  private readonly ranks: Float64Array;
  /** Each group's objects by rank. A rank that has risen is put right when it reaches the head. */
  private readonly queues: EventQueue[];
  private readonly queuedRanks: Map<number, number>[];
  /** The groups by the rank at the head of their queues, put right in the same way. */
  private readonly heads: IndexedHeap;
  /** The search in which each group was last ruled out. */
  private readonly ruledOut: Float64Array;
  private readonly isResting: Uint8Array;
  private search = 0;

  constructor(private readonly store: ReplicaStore) {
    const length = store.array.groupCount;
    this.ranks = new Float64Array(store.storage.sizes.length).fill(Infinity);
    this.queues = Array.from({ length }, () => new EventQueue());
    this.queuedRanks = Array.from({ length }, () => new Map());
    this.heads = new IndexedHeap(length);
    for (let group = 0; group < length; group++) this.heads.set(group, Infinity);
    this.ruledOut = new Float64Array(length);
    this.isResting = new Uint8Array(length);
    store.onStreamEnd = (group) => {
      if (this.isResting[group]) this.heads.set(group, this.queues[group].nextTime);
      this.isResting[group] = 0;
    };
  }

  setRank(object: number, rank: number): void {
    const hasFallen = rank < this.ranks[object];
    this.ranks[object] = rank;
    if (hasFallen) for (const group of this.store.groupsOf(object)) this.enqueue(group, object);
  }

  findRoom(object: number): Room | undefined {
    this.search++;
    for (const group of this.store.groupsOf(object)) this.ruledOut[group] = this.search;
    const free = this.groupWithSpace(object);
    const room = free === NONE ? this.makeRoom(object) : { group: free, victims: [] };
    // The object's next rank will then count as fallen, and so queue its new copy too.
    if (room) this.ranks[object] = Infinity;
    return room;
  }

  private groupWithSpace(object: number): number {
    const { store } = this;
    const size = store.storage.sizes[object];
    let best = NONE;
    let least = Infinity;
    for (let group = -1; (group = store.nextGroupWithSpace(size, group + 1)) !== NONE;) {
      const busy = store.array.busyShare(group);
      if (busy < least && this.canServe(group, object)) [best, least] = [group, busy];
    }
    return best;
  }

  private makeRoom(object: number): Room | undefined {
    const { heads, queues } = this;
    const visited: number[] = [];
    let room: Room | undefined;
    for (let tried = 0; !room && tried < MAX_GROUPS_TRIED;) {
      const group = this.takeGroupWithFirstVictim();
      if (group === NONE) break;
      visited.push(group);
      if (!this.canServe(group, object)) continue;
      const victims = this.victimsIn(group, this.store.storage.sizes[object]);
      room = victims && { group, victims };
      tried++;
    }
    for (const group of visited)
      if (!this.isResting[group]) heads.set(group, queues[group].nextTime);
    return room;
  }

  private takeGroupWithFirstVictim(): number {
    const { heads, queues } = this;
    while (heads.size > 0 && heads.keyOf(heads.peek()) < Infinity) {
      const group = heads.peek();
      this.settleHead(group);
      if (queues[group].nextTime === heads.keyOf(group)) return heads.pop();
      heads.set(group, queues[group].nextTime);
    }
    return NONE;
  }

  private canServe(group: number, object: number): boolean {
    const { store, ruledOut, search } = this;
    if (ruledOut[group] === search || this.isResting[group]) return false;
    if (store.array.admits(group, store.blocksOf(object))) return true;
    ruledOut[group] = search;
    // An idle group has no stream whose end would wake it.
    if (ruledOut.length > MAX_GROUPS_ASKED && store.array.streamsOn(group) > 0)
      this.isResting[group] = 1;
    return false;
  }

  /** The first copies in the policy's order that together free `size`, if there are enough. */
  private victimsIn(group: number, size: number): Copy[] | undefined {
    const { store } = this;
    const drained: Copy[] = [];
    const kept: Copy[] = [];
    let space = store.free[group];
    while (space < size) {
      const object = this.dequeue(group);
      if (object === NONE) break;
      const copy = store.copiesOf(object)[store.groupsOf(object).indexOf(group)];
      const isDrained = store.drain(copy);
      (isDrained ? drained : kept).push(copy);
      if (isDrained) space += store.storage.sizes[object];
    }
    const isEnough = space >= size;
    for (const { object } of isEnough ? kept : [...kept, ...drained]) this.enqueue(group, object);
    return isEnough ? drained : undefined;
  }

  private enqueue(group: number, object: number): void {
    const rank = this.ranks[object];
    if (rank >= (this.queuedRanks[group].get(object) ?? Infinity)) return;
    this.queuedRanks[group].set(object, rank);
    this.queues[group].push(rank, object);
    if (this.heads.has(group) && rank < this.heads.keyOf(group)) this.heads.set(group, rank);
  }

  /** Takes the group's object of least rank. */
  private dequeue(group: number): number {
    if (!this.settleHead(group)) return NONE;
    const object = this.queues[group].pop();
    this.queuedRanks[group].delete(object);
    return object;
  }

  /** Brings the group's object of least rank to the head of its queue. False if there is none. */
  private settleHead(group: number): boolean {
    const queue = this.queues[group];
    const queued = this.queuedRanks[group];
    while (queue.size > 0) {
      const { nextTime: rank, next: object } = queue;
      const isCurrent = queued.get(object) === rank;
      if (isCurrent && this.ranks[object] === rank) return true;
      queue.pop();
      if (!isCurrent) continue;
      queued.delete(object);
      this.enqueue(group, object);
    }
    return false;
  }
}
