import { IndexedHeap } from '../structures/indexed-heap.js';
import type { Copy, ReplicaStore } from './replica-store.js';

/** A group that can serve a new copy once `victims`, which have no streams, are removed. */
export interface Room {
  readonly group: number;
  readonly victims: readonly Copy[];
}

/** Chooses where a new copy goes and what gives way to it. */
export interface Replacement {
  /** The least goes first; Infinity for an object that has no copy to give. */
  setRank(object: number, rank: number): void;
  /** Asked only when every copy of the object has refused its stream. May move other streams. */
  findRoom(object: number): Room | undefined;
}

/** The paper's case of one object on each disk. */
export class ExclusiveReplacement implements Replacement {
  private readonly candidates: IndexedHeap;

  constructor(private readonly store: ReplicaStore) {
    this.candidates = new IndexedHeap(store.storage.sizes.length);
  }

  setRank(object: number, rank: number): void {
    if (rank !== Infinity) this.candidates.set(object, rank);
    else if (this.candidates.has(object)) this.candidates.remove(object);
  }

  findRoom(object: number): Room | undefined {
    const { store, candidates } = this;
    const hasEmptyGroup = store.free[store.emptiestGroup] > 0;
    if (!hasEmptyGroup && candidates.size === 0) return undefined;
    if (store.array.limitFor(store.blocksOf(object)) === 0) return undefined;
    if (hasEmptyGroup) return { group: store.emptiestGroup, victims: [] };
    const victim = store.copiesOf(candidates.peek()).at(-1) as Copy;
    store.drain(victim);
    return { group: victim.group, victims: [victim] };
  }
}
